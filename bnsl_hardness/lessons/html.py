"""A lesson as one page that needs no other file and no network."""

import re
from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from bnsl_hardness.drawing.scene import Scene, safe_text
from bnsl_hardness.drawing.svg import to_svg
from bnsl_hardness.lessons.page import Figure, Page
from bnsl_hardness.parts import Part, stable_text
from bnsl_hardness.provenance import Provenance


@cache
def _environment() -> Environment:
    return Environment(
        loader=PackageLoader("bnsl_hardness.lessons"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: safe_text(value) if type(value) is str else value,
    )


def _with_subscripts(text: str) -> Markup:
    return Markup(re.sub(r"(?<=[a-z])_(\w(?:,\w)?)\b", r"<sub>\1</sub>", str(escape(text))))


def to_html(page: Page, *, in_course: bool = False, is_stepped: bool = True) -> str:
    """Unless it `is_stepped`, all steps stand one below the other."""
    numbers: dict[Part, int] = {}

    def listed(parts: set[Part]) -> str:
        """Parts of the source become numbers, so that no name gets into an attribute or a script."""
        ordered = sorted(parts, key=stable_text)
        return " ".join(map(str, sorted(numbers.setdefault(part, len(numbers)) for part in ordered)))

    def attributes(provenance: Provenance | None, part: Part | None) -> Markup:
        """Pointing at a thing lights up all that its reasons are involved in."""
        if not (provenance and part and provenance.reasons[part]):
            return Markup()
        reasons, involved = listed(provenance.reasons[part]), listed(provenance.involved[part])
        return Markup(f' tabindex="0" data-points-to="{reasons}" data-part-of="{involved}"')

    def picture(figure: Figure) -> Markup:
        return Markup(to_svg(figure.scene, lambda drawn: str(attributes(figure.provenance, drawn.part))))

    template = _environment().get_template("page.html")
    return template.render(
        page=page,
        in_course=in_course,
        is_stepped=is_stepped and len(page.steps) > 1,
        kind=lambda block: type(block).__name__,
        prose=_with_subscripts,
        attributes=attributes,
        picture=picture,
        thumbnail=lambda scene: Markup(to_svg(scene, frame=scene.bounds())),
        height=_largest_height,
    )


def _largest_height(scene: Scene) -> float:
    """In lines of text, so that a small picture is not blown up until its labels dwarf the page."""
    low, high = scene.bounds()
    return round((max((high - low).imag, 70) + 30 * min(len(scene.legend()), 2)) / 14, 1)

"""A lesson as one page that needs no other file and no network."""

import re
from collections.abc import Hashable
from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from bnsl_hardness.drawing.provenance import stable_text
from bnsl_hardness.drawing.scene import Scene, Tags, safe_text
from bnsl_hardness.drawing.svg import to_svg
from bnsl_hardness.lessons.page import Entries, Page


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
    return Markup(re.sub(r"(?<=\b\w)_(\w(?:,\w)?)\b", r"<sub>\1</sub>", str(escape(text))))


def to_html(page: Page, *, in_course: bool = False) -> str:
    numbers: dict[Hashable, int] = {}

    def listed(keys: frozenset[Hashable]) -> str:
        """Parts of the source become numbers, so that no name gets into an attribute or a script."""
        ordered = sorted(keys, key=stable_text)
        return " ".join(map(str, sorted(numbers.setdefault(key, len(numbers)) for key in ordered)))

    def attributes(tags: Tags) -> Markup:
        if not tags.points_to:
            return Markup()
        return Markup(f' tabindex="0" data-points-to="{listed(tags.points_to)}" data-part-of="{listed(tags.part_of)}"')

    def picture(scene: Scene, is_interactive: bool) -> Markup:
        return Markup(to_svg(scene, lambda drawn: str(attributes(drawn.tags))) if is_interactive else to_svg(scene))

    return (
        _environment()
        .get_template("page.html")
        .render(
            page=page,
            in_course=in_course,
            kind=lambda block: type(block).__name__,
            prose=_with_subscripts,
            attributes=attributes,
            picture=picture,
            thumbnail=lambda scene: Markup(to_svg(scene, frame=scene.bounds())),
            is_interactive=lambda step: any(isinstance(block, Entries) for block in step.blocks),
            height=_largest_height,
        )
    )


def _largest_height(scene: Scene) -> float:
    """In lines of text, so that a small picture is not blown up until its labels dwarf the page."""
    low, high = scene.bounds()
    return round((max((high - low).imag, 70) + 30 * min(len(scene.legend()), 2)) / 14, 1)

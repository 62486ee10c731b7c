"""One side of the page: its drawing, and how it is solved and tried. A shape that needs more has a subclass."""

import json
from collections.abc import Collection
from typing import Any

from bnsl_hardness.drawing.of_instances import unrouted
from bnsl_hardness.drawing.routing import route
from bnsl_hardness.drawing.scene import Link, Node, Scene
from bnsl_hardness.drawing.svg import legend_of, to_svg
from bnsl_hardness.lessons.page import Rows
from bnsl_hardness.parts import NAMED_WITH_SORT, Part, part_id
from bnsl_hardness.play.answers import Side
from bnsl_hardness.play.attempts import Attempt
from bnsl_hardness.play.steady import Places, frame, settle
from bnsl_hardness.text import describe
from problems import Problem
from problems.formats.writers.certificates import certificate_json


class Picture:
    """Draws one instance again and again, and always in the same places."""

    def __init__(self, instance: Problem, places: Places, source: "Picture | None" = None) -> None:
        self.instance, self.places, self.source = instance, places, source or self
        self.plain = instance
        """The instance as far as it shapes the layout."""

    def side(self) -> Side:
        return Side(self.instance)

    def attempt(self) -> Attempt:
        return Attempt(self.instance)

    def written(self, certificate: Any) -> str:
        return json.dumps(certificate_json(self.instance, certificate), ensure_ascii=False)

    def _panel(self, scene: Scene, certificate: Any, is_best: bool) -> dict[str, Any]:
        """What stands beside the drawing."""
        return {"entries": [], "unlisted": 0, "meters": []}

    def scene(self, certificate: Any = None, fault: Collection[Any] = ()) -> Scene:
        scene = unrouted(self.instance, certificate, self.source.plain, keeps_potential_arcs=True)
        for node in scene.nodes:
            node.label = node.label.subscripted()
        places = settle(scene, self.places)
        route(scene)
        everything: list[Node | Link] = [*scene.nodes, *scene.links]
        for drawn in everything:
            drawn.is_at_fault = drawn.part is not None and _is_among(drawn.part, fault)
        if scene.nodes:
            is_known = not self.places.keys().isdisjoint(places)
            low, high = frame(scene, self.places if is_known else {})
            self.places = places | {"low": low, "high": high}
        return scene

    def to_json(self, certificate: Any = None, fault: Collection[Any] = (), *, is_best: bool = False) -> dict[str, Any]:
        scene = self.scene(certificate, fault)
        return {
            "svg": to_svg(scene, _attributes, (self.places["low"], self.places["high"]) if scene.nodes else None),
            "is_drawn": bool(scene.nodes or scene.is_empty),
            "caption": describe.caption(self.instance),
            "legend": legend_of(scene),
            "places": {name: [round(at.real, 1), round(at.imag, 1)] for name, at in self.places.items()},
            **self._panel(scene, certificate, is_best),
            "certificate": None if certificate is None else self.written(certificate),
        }


def rows_json(rows: Rows) -> dict[str, Any]:
    listed = [{"svg": to_svg(row.figure.scene), "facts": row.facts} for row in rows.rows]
    return {"title": rows.title, "switches": rows.switches, "rows": listed}


def _attributes(drawn: Node | Link) -> str:
    if drawn.part is None:
        return ""
    fault = " data-fault=''" if drawn.is_at_fault else ""
    return f' tabindex="0" role="button" data-part="{part_id(drawn.part)}"{fault}'


def _is_among(part: Part, fault: Collection[Any]) -> bool:
    """An element is named with its sort, since a set may have its name. So is a clause, unlike a literal."""
    spellings: list[Any] = [(part.sort, part.item)]
    if part.sort not in NAMED_WITH_SORT:
        spellings.append(part.item)
    if part.sort in ("edge", "arc"):
        spellings.append(frozenset(part.item))
    if part.sort == "edge":
        spellings.append(part.item[::-1])
    return any(spelling in fault for spelling in spellings)

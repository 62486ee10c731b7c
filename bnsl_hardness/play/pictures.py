"""One side of the page: its drawing, its score entries, and its score and budget."""

import json
from collections.abc import Collection, Iterator
from typing import Any

from bnsl_hardness.drawing.of_instances import unrouted
from bnsl_hardness.drawing.routing import route
from bnsl_hardness.drawing.scene import Label, Link, Node, Part, Scene
from bnsl_hardness.drawing.svg import legend_of, to_svg
from bnsl_hardness.play.parts import part_id
from bnsl_hardness.play.steady import Places, frame, settle
from bnsl_hardness.text import describe
from problems import EDGES, Edgeless, Instance, Problem, Solution
from problems.bnsl.extension import as_bnsl
from problems.formats.writers.certificates import certificate_json

_MOST_ENTRIES = 300


class Picture:
    """Draws one instance again and again, and always in the same places."""

    def __init__(self, instance: Problem, source: Problem, places: Places) -> None:
        self.instance, self.source, self.places = instance, source, places

    def scene(self, certificate: Any = None, fault: Collection[Any] = ()) -> Scene:
        origin = as_bnsl(self.source) or self.source
        scene = unrouted(self.instance, certificate, origin, keeps_potential_arcs=True)
        places = settle(scene, self.places)
        route(scene)
        everything: list[Node | Link] = [*scene.nodes, *scene.links]
        for drawn in everything:
            drawn.is_at_fault = drawn.part is not None and _is_among(drawn.part, fault)
        if scene.nodes:
            is_known = not self.places.keys().isdisjoint(places)
            self.places = places | dict(
                zip(("low", "high"), frame(scene, self.places if is_known else {}), strict=True)
            )
        return scene

    def to_json(self, certificate: Any = None, fault: Collection[Any] = (), *, is_best: bool = False) -> dict[str, Any]:
        scene, bnsl = self.scene(certificate, fault), as_bnsl(self.instance)
        entries = list(_entries(bnsl, certificate)) if bnsl and scene.nodes else []
        return {
            "svg": to_svg(scene, _attributes, (self.places["low"], self.places["high"]) if scene.nodes else None),
            "is_drawn": bool(scene.nodes or scene.is_empty),
            "caption": describe.caption(self.instance),
            "legend": legend_of(scene),
            "places": {name: [round(at.real, 1), round(at.imag, 1)] for name, at in self.places.items()},
            "entries": entries,
            "unlisted": len(bnsl.entries) - len(entries) if bnsl and entries else 0,
            "meters": _meters(bnsl, certificate, "best score" if is_best else "score") if bnsl else [],
            "certificate": None if certificate is None else written(self.instance, certificate),
        }


def written(instance: Problem, certificate: Any) -> str:
    data = certificate_json(instance, certificate)
    if as_bnsl(instance):
        data = {"parents": {v: listed for v, listed in data["parents"].items() if listed}, "deleted": data["deleted"]}
    return json.dumps(data, ensure_ascii=False)


def _attributes(drawn: Node | Link) -> str:
    if drawn.part is None:
        return ""
    return f' tabindex="0" role="button" data-part="{part_id(drawn.part)}"' + (
        " data-fault=''" if drawn.is_at_fault else ""
    )


def _is_among(part: Part, fault: Collection[Any]) -> bool:
    """An element is named with its sort, since a set may have its name. So is a clause, unlike a literal."""
    spellings: list[Any] = [(part.sort, part.item)]
    if part.sort not in ("element", "clause", "membership", "occurrence"):
        spellings.append(part.item)
    if part.sort in ("edge", "arc"):
        spellings.append(frozenset(part.item))
    if part.sort == "edge":
        spellings.append(part.item[::-1])
    return any(spelling in fault for spelling in spellings)


def _entries(instance: Instance, network: Solution | None) -> Iterator[dict[str, Any]]:
    """The first ones, and each that is chosen."""
    for number, (v, parents, score, _, _) in enumerate(instance.entries):
        is_chosen = network is not None and network.parents[v] == parents
        if number >= _MOST_ENTRIES and not is_chosen:
            continue
        yield {
            "part": part_id(Part("scores", "entry", (v, parents))),
            "child": Label.of(v),
            "parents": [Label.of(u) for u in instance.scores if u in parents],
            "score": str(score),
            "is_chosen": is_chosen,
        }


def _meters(instance: Instance, network: Solution | None, title: str) -> list[dict[str, Any]]:
    """Numbers go as text, since JavaScript would round large ones."""

    def meter(label: str, value: int | None, symbol: str, goal: int, is_met: bool) -> dict[str, Any]:
        scale = max(value or 0, goal, 1)
        shown = {"label": label, "value": "?" if value is None else str(value), "goal": f"{symbol} = {goal}"}
        return shown | {"filled": (value or 0) / scale, "mark": goal / scale, "is_met": value is not None and is_met}

    score, t = None if network is None else instance.score(network), instance.threshold or 0
    meters = [meter(title, score, "t", t, (score or 0) >= t)]
    if constraint := instance.constraint:
        counts_edges = constraint.deletion == EDGES and constraint.graph_class == Edgeless()
        used = None if network is None else len(network.deleted)
        meters.append(
            meter("edges" if counts_edges else "deleted", used, "k", constraint.k, (used or 0) <= constraint.k)
        )
    return meters

"""Pictures of instances, certificates and networks, as SVG, DOT and TikZ."""

import bnsl_guard

bnsl_guard.require("problems")

from typing import Any

from bnsl_hardness.drawing.dot import to_dot
from bnsl_hardness.drawing.of_instances import scene_of
from bnsl_hardness.drawing.svg import to_svg
from bnsl_hardness.drawing.tikz import to_tikz
from problems import Constraint, InputError, Instance, Problem, Solution, Treewidth
from problems.vertices import label

__all__ = ["draw"]


def draw(instance: Problem, certificate: Any = None, *, source: Problem | None = None, format: str = "svg") -> str:
    """An instance, or a certificate in it. `format` is svg, dot or tex. What is too large gets a summary.

    For a constructed BNSL instance, `source` lets the layout follow the source's colour classes.
    """
    scene = scene_of(instance, certificate, source)
    if format == "svg":
        return to_svg(scene)
    if format in ("dot", "tex"):
        return to_dot(scene) if format == "dot" else to_tikz(scene)
    raise InputError(f"a drawing is svg, dot or tex, not {format!r}")


def notebook_svg(item: Problem | Solution) -> str:
    """A solution does not know its instance, so it shows the vertices that it touches, and its moral edges."""
    if isinstance(item, Problem):
        return draw(item)
    edges = {e for e in item.deleted if isinstance(e, frozenset)}
    vertices = sorted({*item.parents, *(item.deleted - edges)}.union(*item.parents.values()), key=label)
    constraint = Constraint("moral", Treewidth(len(vertices)), len(item.deleted), "e" if edges else "v")
    scene = scene_of(Instance({v: {} for v in vertices}, constraint), item)
    arcs = sum(map(len, item.parents.values()))
    scene.description = f"A network with {arcs} arcs{'' if scene.nodes or not vertices else ', too large to draw'}"
    return to_svg(scene)

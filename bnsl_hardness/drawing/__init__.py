"""Pictures of instances, certificates and networks, as SVG, DOT and TikZ."""

import bnsl_guard

bnsl_guard.require("problems", "reductions")

from collections.abc import Callable, Iterable
from typing import Any

from bnsl_hardness.drawing.dot import to_dot
from bnsl_hardness.drawing.of_instances import scene_of
from bnsl_hardness.drawing.of_pieces import piece_scene
from bnsl_hardness.drawing.scene import Scene
from bnsl_hardness.drawing.svg import to_svg
from bnsl_hardness.drawing.tikz import to_tikz
from problems import Constraint, InputError, Instance, Problem, Solution, Treewidth, Vertex
from problems.vertices import label
from reductions.pieces.piece import piece_of

__all__ = ["draw"]

_WRITERS: dict[str, Callable[[Scene], str]] = {"svg": to_svg, "dot": to_dot, "tex": to_tikz}


def draw(
    instance: Problem,
    certificate: Any = None,
    *,
    source: Problem | None = None,
    format: str = "svg",
    terminals: Iterable[Vertex] | None = None,
) -> str:
    """A picture of `instance`, returned as text in the `format` `"svg"`, `"dot"` (Graphviz) or `"tex"` (TikZ).

    A `certificate` is marked in it, or drawn as a network. For a constructed BNSL instance, `source` is the instance
    that it was built from, which the layout then follows. A piece is drawn with its `terminals` around it.
    Beyond 80 vertices or 240 links, the picture is a summary.
    """
    write = _WRITERS.get(format)
    if write is None:
        raise InputError(f"a drawing is svg, dot or tex, not {format!r}")
    if terminals is not None:
        return write(piece_scene(piece_of(instance, terminals), certificate))
    return write(scene_of(instance, certificate, source))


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

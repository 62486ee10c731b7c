"""The scene of any instance: a piece for each of its shapes, one below the other, with weights and marks."""

from collections.abc import Callable
from typing import Any

from bnsl_hardness.drawing.compact import compact
from bnsl_hardness.drawing.layouts import Layout
from bnsl_hardness.drawing.marks import marks_of
from bnsl_hardness.drawing.of_scores import scores_piece
from bnsl_hardness.drawing.of_shapes import (
    Piece,
    View,
    cells_piece,
    formula_piece,
    graph_piece,
    numbers_piece,
    set_system_piece,
)
from bnsl_hardness.drawing.routing import route
from bnsl_hardness.drawing.scene import VALUES, Scene
from bnsl_hardness.parts import Part
from bnsl_hardness.text.describe import caption
from problems import Problem
from problems.bnsl.shape import ScoresShape
from problems.shapes.anatomy import anatomy
from problems.shapes.attached import Attached, PairsShape, TerminalsShape, WeightsShape
from problems.shapes.cells import CellsShape
from problems.shapes.formulas import FormulaShape
from problems.shapes.graphs import GraphShape
from problems.shapes.numbers import NumbersShape
from problems.shapes.set_system import SetSystemShape

_BETWEEN_SHAPES = 90
# Each gives None if the shape is too large to draw.
_PIECES: dict[type, Callable[[Any, Any, View], Piece | None]] = {
    GraphShape: graph_piece,
    SetSystemShape: set_system_piece,
    FormulaShape: formula_piece,
    NumbersShape: numbers_piece,
    CellsShape: cells_piece,
    ScoresShape: scores_piece,
}


def scene_of(
    instance: Problem, certificate: Any = None, source: Problem | None = None, layout: Layout | None = None
) -> Scene:
    """`source` is the instance that a BNSL instance was built from; it shapes the layout."""
    route(scene := unrouted(instance, certificate, source, layout))
    return scene


def unrouted(
    instance: Problem,
    certificate: Any = None,
    source: Problem | None = None,
    layout: Layout | None = None,
    *,
    keeps_potential_arcs: bool = False,
) -> Scene:
    """Its nodes can still be moved."""
    shapes = anatomy(type(instance))
    marks = marks_of(instance, certificate)
    view = View(certificate, marks, source, layout, keeps_potential_arcs)
    fills = dict(zip(marks.values, VALUES, strict=False)) if len(marks.values) <= len(VALUES) else {}
    whole = Scene(caption(instance))
    for shape in shapes.carriers:
        piece = next(make for kind, make in _PIECES.items() if isinstance(shape, kind))(shape, instance, view)
        if piece is None:
            return Scene(f"Too large to draw: {caption(instance)}")
        for attached in shapes.attached:
            if attached.carrier == shape and piece.nodes:
                _annotate(piece, attached, instance)
        for (sort, item), node in piece.nodes.items():
            note = marks.notes.get(item, "") if sort not in ("clause", "row") else ""
            node.add_note(note, "→")
            node.part, node.fill = Part(shape.field, sort, item), fills.get(note, "")
        if not (layout or piece.keeps_its_layout):
            compact(piece.scene)
        whole.append(piece.scene, _BETWEEN_SHAPES)
    return whole


def _annotate(piece: Piece, shape: Attached, instance: Problem) -> None:
    if isinstance(shape, WeightsShape):
        for item, weight in shape.of(instance).items():
            if shape.sort == "edge":
                piece.links[item].weight += f"/{weight}" if piece.links[item].weight else str(weight)
            else:
                piece.nodes[shape.sort, item].add_note(str(weight))
    elif isinstance(shape, TerminalsShape):
        for number, mark in enumerate(shape.marks(instance), 1):
            for node in (piece.nodes["vertex", v] for v in mark):
                node.kind = "terminal" if node.kind in ("plain", "terminal") else "chosen terminal"
                if type(shape) is not TerminalsShape:
                    node.add_note(f"#{number}" if isinstance(shape, PairsShape) else shape.field)

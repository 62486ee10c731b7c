"""The piece of a scene for a graph, a set system, a formula, numbers and a matrix."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any

from bnsl_hardness.drawing import layouts
from bnsl_hardness.drawing.compact import by_distance
from bnsl_hardness.drawing.layouts import Layout
from bnsl_hardness.drawing.marks import Marks
from bnsl_hardness.drawing.scene import NODE_HEIGHT, Box, Label, Link, LinkKind, Node, Scene, is_too_large
from bnsl_hardness.parts import Part
from bnsl_hardness.text.describe import fact
from problems import Digraph, Gadget, Membership, Problem, Vertex, edge
from problems.shapes.cells import CellsShape
from problems.shapes.colored import ColoredGraphShape
from problems.shapes.formulas import FormulaShape, clause_text, literal_text
from problems.shapes.graphs import GraphShape
from problems.shapes.numbers import NumbersShape
from problems.shapes.quadratic import QuadraticShape
from problems.shapes.set_system import SetSystemShape
from problems.shapes.shape import Draft
from problems.vertices import label

_LARGEST_RING, _LONGEST_ROW = 12, 8
_BETWEEN_CELLS = 14


@dataclass(frozen=True)
class View:
    """What is shown with an instance, and how."""

    certificate: Any
    marks: Marks
    source: Problem | None
    layout: Layout | None
    keeps_potential_arcs: bool


@dataclass
class Piece:
    """A scene, and where in it the items of its shape are, each by its sort, for weights and marks to be put on."""

    scene: Scene
    nodes: dict[tuple[str, Hashable], Node] = field(default_factory=dict)
    links: dict[Hashable, Link] = field(default_factory=dict)
    keeps_its_layout: bool = False


def graph_piece(shape: GraphShape, instance: Draft, view: View) -> Piece | None:
    graph = shape.of(instance)
    if is_too_large(graph.order, len(graph.edges)):
        return None
    is_colored = isinstance(shape, ColoredGraphShape)
    layout = layouts.ring_of_classes(instance.classes) if is_colored else layouts.ring(graph.vertices)
    scene, number = layout.scene(dict.fromkeys(view.marks.items, "chosen"), graph.vertices)
    piece = Piece(scene, {("vertex", v): scene.nodes[i] for v, i in number.items()})
    is_directed, used = isinstance(graph, Digraph), view.marks.items | view.marks.edges_within(graph)
    kinds: tuple[LinkKind, ...] = (
        ("directed", "unused arc", "chosen arc") if is_directed else ("edge", "unused", "chosen")
    )
    for u, v in graph.edges:
        is_used = (u, v) in used or (not is_directed and not used.isdisjoint([(v, u), edge(u, v)]))
        title = f"arc {shape.text((u, v))}" if is_directed else fact(edge(u, v))
        kind = kinds[2 if is_used else bool(view.marks.items) or (view.marks.is_given and not view.marks.notes)]
        piece.links[u, v] = Link(number[u], number[v], kind, title, part=Part(shape.field, "edge", (u, v)))
    scene.links += piece.links.values()
    if graph.order > _LARGEST_RING and not is_colored:
        for node, at in zip(scene.nodes, by_distance(scene), strict=True):
            node.at = at
    return piece


def set_system_piece(shape: SetSystemShape, instance: Draft, view: View) -> Piece | None:
    universe, sets = instance.universe, shape.of(instance)
    if is_too_large(len(universe) + len(sets), sum(map(len, sets.values()))):
        return None
    # A set may have an element's name, so it is drawn as a gadget without a subscript.
    drawn: dict[Vertex, Vertex] = {X: Gadget(label(X)) if X in universe else X for X in sets}
    arcs = [(drawn[X], u) for X, members in sets.items() for u in members]
    layout = layouts.rows([list(drawn.values()), universe], arcs, keep=universe)
    scene, number = layout.scene({drawn.get(item, item): "chosen" for item in view.marks.items})
    piece = Piece(scene, {("element", u): scene.nodes[number[u]] for u in universe})
    for X, members in sets.items():
        node = piece.nodes["set", X] = scene.nodes[number[drawn[X]]]
        node.label, node.title = Label.of(X), f"set {label(X)}"
        kind: LinkKind = "chosen" if X in view.marks.items else "unused" if view.marks.is_given else "edge"
        for u in members:
            part = Part(shape.field, "membership", (X, u))
            scene.links.append(Link(number[drawn[X]], number[u], kind, fact(Membership(u, X)), part=part))
    return piece


def formula_piece(shape: FormulaShape, instance: Draft, view: View) -> Piece | None:
    """A row of literals, with the clauses below it, or on both sides if they are many."""
    formula = shape.of(instance)
    if is_too_large(2 * formula.variables + len(formula.clauses), sum(map(len, formula.clauses))):
        return None
    literals = {x: Gadget("¬x" if x < 0 else "x", abs(x)) for v in shape.items(instance, "variable") for x in (v, -v)}
    clauses = [Gadget("C", i) for i in range(1, len(formula.clauses) + 1)]
    occurrences = [(x, C) for C, clause in zip(clauses, formula.clauses, strict=True) for x in dict.fromkeys(clause)]
    top = list(literals.values())
    above = len(clauses) // 2 if len(clauses) > _LONGEST_ROW else 0
    layout = layouts.rows([clauses[:above], top, clauses[above:]], [(literals[x], C) for x, C in occurrences], keep=top)
    scene, number = layout.scene({literal: "chosen" for x, literal in literals.items() if x in view.marks.items})
    piece = Piece(scene, {("variable", x): scene.nodes[number[literals[x]]] for x in literals}, keeps_its_layout=True)
    for i, C in enumerate(clauses):
        piece.nodes["clause", i] = scene.nodes[number[C]]
        piece.nodes["clause", i].title = clause_text(formula.clauses[i])
    for x, C in occurrences:
        kind: LinkKind = "chosen" if x in view.marks.items else "unused" if view.marks.is_given else "edge"
        title, part = f"{literal_text(x)} in clause {C.subscript}", Part(shape.field, "occurrence", (C.of[0] - 1, x))
        times = formula.clauses[C.of[0] - 1].count(x)
        weight = f"×{times}" if times > 1 else ""
        scene.links.append(Link(number[literals[x]], number[C], kind, title, weight=weight, part=part))
    return piece


def numbers_piece(shape: NumbersShape, instance: Draft, view: View) -> Piece | None:
    if is_too_large(shape.size(instance), 0):
        return None
    texts = [Numbered(shape.text(row), i) for i, row in enumerate(shape.rows(instance))]
    layout = layouts.by_depth(texts, [], widest_row=4 if shape.record else 8)
    scene, number = layout.scene({text: "chosen" for text in texts if text.place in view.marks.items})
    for text in texts:
        scene.nodes[number[text]].label = Label.of(text)
        scene.nodes[number[text]].title = f"position {text.place}: {text}"
    return Piece(scene, {("position", text.place): scene.nodes[number[text]] for text in texts})


def cells_piece(shape: CellsShape, instance: Draft, view: View) -> Piece | None:
    """A table in a box, with its rows named on the left and its columns above. Terms fill the upper triangle."""
    row_sort, column_sort = shape.sorts[0], shape.sorts[-1]
    rows = {item: y for y, item in enumerate(shape.items(instance, row_sort))}
    columns = {item: x for x, item in enumerate(shape.items(instance, column_sort))}
    is_triangle, chosen = isinstance(shape, QuadraticShape), view.marks.items
    if is_too_large(len(rows) + len(columns), len(rows) * len(columns) // (2 if is_triangle else 1)):
        return None
    piece, cells = Piece(Scene("")), shape.filled(instance)

    def add(text: Any, title: str, x: float, y: float, is_chosen: bool = False) -> Node:
        piece.scene.nodes.append(Node(Label.of(text), title, complex(x, y), "chosen" if is_chosen else "plain"))
        return piece.scene.nodes[-1]

    for u, y in rows.items():  # of a square, the node above the column replaces this one as the item's own
        piece.nodes[row_sort, u] = add(u, f"row {label(u)}", -1.4, y)
        piece.nodes[row_sort, u].is_heading = row_sort == column_sort
    for v, x in columns.items():
        piece.nodes[column_sort, v] = add(v, f"{shape.word(column_sort)} {label(v)}", x, -1.4, v in chosen)
    for (u, v), number in cells.items():
        y, x = sorted((rows[u], columns[v])) if is_triangle else (rows[u], columns[v])
        is_used = bool(number) and {u, v} <= chosen if is_triangle else (u, v) in chosen
        piece.nodes["cell", (u, v)] = add(number, f"{shape.text((u, v))} = {number}", x, y, is_used)
    _space_out(piece.scene, len(columns), len(rows))
    return piece


def _space_out(scene: Scene, width: int, height: int) -> None:
    """From places in a table to places in the picture. The steps leave room for a weight beside each name."""
    across = max((node.label.width for node in scene.nodes), default=0) + 2 * _BETWEEN_CELLS
    down = NODE_HEIGHT + _BETWEEN_CELLS
    for node in scene.nodes:
        node.at = complex(node.at.real * across, node.at.imag * down)
    if width and height:
        corner = complex(-across, -down) / 2
        scene.boxes.append(Box(Label(""), corner, corner + complex(width * across, height * down), corner))
    scene.is_empty = not scene.nodes


@dataclass(frozen=True)
class Numbered:
    """Equal numbers are different nodes."""

    text: str
    place: int

    def __str__(self) -> str:
        return self.text

"""The piece of a scene for local scores and networks, laid out so that the gadgets of a construction show."""

from collections.abc import Mapping, Sequence
from itertools import combinations, pairwise, permutations

from bnsl_hardness.drawing.layouts import ROW, Arcs, Layout, by_depth, ring, ring_of_classes, row_width, rows
from bnsl_hardness.drawing.of_shapes import Piece, View
from bnsl_hardness.drawing.scene import Label, Link, LinkKind, NodeKind, is_too_large
from bnsl_hardness.parts import Part
from bnsl_hardness.text.describe import counts_edges
from problems import ColoredGraphProblem, Gadget, GraphProblem, Instance, Problem, Solution, Vertex, edge
from problems.bnsl.checker import directed_cycle
from problems.bnsl.constraints import COPARENT, EDGES, SKELETON
from problems.bnsl.shape import ScoresShape
from problems.shapes.anatomy import anatomy
from problems.shapes.attached import PairsShape
from problems.shapes.shape import Draft
from problems.vertices import unique_names


def scores_piece(shape: ScoresShape, drawn: Draft, view: View) -> Piece | None:
    """Pairs that are attached to the scores are required arcs. So the piece lists no items to put marks on."""
    instance = Instance(drawn.scores, drawn.constraint)
    solution: Solution | None = view.certificate
    required = [
        arc for pairs in anatomy(type(drawn)).attached if isinstance(pairs, PairsShape) for arc in pairs.of(drawn)
    ]
    vertices, constraint = instance.vertices, instance.constraint
    if is_too_large(len(vertices), 0):
        return None
    kind_of: dict[tuple[Vertex, Vertex], LinkKind] = {}
    if solution is None or view.keeps_potential_arcs:
        kind_of = dict.fromkeys(_superstructure(instance), "passed over" if solution else "possible")
    kind_of |= dict.fromkeys(required, "required")
    if solution:
        kind_of |= {(u, v): "arc" for v in vertices for u in vertices if u in solution.parents[v]}
        kind_of |= {arc: "required arc" for arc in required if kind_of[arc] == "arc"}
        cycle = directed_cycle(solution.parents)
        kind_of |= dict.fromkeys(pairwise(cycle + cycle[:1]), "cycle")
        kind_of = {(u, v): kind for (u, v), kind in kind_of.items() if u != v}  # a loop has no curve
    arcs = list(kind_of)
    if is_too_large(0, len(arcs)):
        return None
    is_learned = solution is not None and view.source is None and not any(isinstance(v, Gadget) for v in vertices)
    layout = view.layout or (
        by_depth(vertices, arcs) if is_learned and len(vertices) > 4 else _layout(instance, view.source)
    )
    kinds: dict[Vertex, NodeKind] = {v: "gadget" for v in vertices if isinstance(v, Gadget)}
    if solution:
        kinds |= dict.fromkeys(solution.deleted, "deleted")
    scene, number = layout.scene(kinds, vertices)
    name = unique_names(vertices)
    for v, i in number.items():
        scene.nodes[i].part = Part(shape.field, "vertex", v)

    # Where every edge is deleted, crossing them all out would only hide the network.
    shows_cuts = constraint and constraint.deletion == EDGES and not counts_edges(constraint)
    cut = solution.deleted if solution and shows_cuts else frozenset()
    for (u, v), kind in kind_of.items():
        is_cut, part = kind in ("arc", "required arc", "cycle") and edge(u, v) in cut, Part(shape.field, "arc", (u, v))
        title = f"{name[u]} → {name[v]}"
        scene.links.append(Link(number[u], number[v], kind, title, is_cut, part=part))
    if solution and constraint and constraint.graph != SKELETON:
        married = solution.edges(COPARENT) - solution.edges(SKELETON)
        for u, v in combinations(vertices, 2):
            if edge(u, v) in married:
                title, part = f"{name[u]} – {name[v]}", Part(shape.field, "moral", edge(u, v))
                scene.links.append(Link(number[u], number[v], "moral", title, edge(u, v) in cut, part=part))
    return Piece(scene, keeps_its_layout=is_learned)


def _superstructure(instance: Instance) -> list[tuple[Vertex, Vertex]]:
    possible = {v: frozenset[Vertex]().union(*listed) for v, listed in instance.scores.items()}
    return [(u, v) for v in instance.scores for u in instance.scores if u in possible[v]]


def _layout(instance: Instance, source: Problem | None) -> Layout:
    """The source's vertices stay where the source's picture has them, if the gadgets leave room for that."""
    inherited = source.scores if isinstance(source, Instance) else {}
    roles: dict[str | None, list[Vertex]] = {}
    for v in instance.scores:
        roles.setdefault(v.role if isinstance(v, Gadget) and v not in inherited else None, []).append(v)
    hubs: list[Vertex] = [v for v in instance.scores if isinstance(v, Gadget) and not v.of and v not in inherited]
    plain, arcs = roles.get(None, []), _superstructure(instance)
    if isinstance(source, ColoredGraphProblem) and (layout := _with_classes(instance, source, hubs)):
        return layout
    if len(plain) + len(hubs[:1]) == len(instance.scores):
        if hubs or isinstance(source, GraphProblem | Instance) or len(plain) <= 6:
            return ring(plain, hubs[0] if hubs else None)
        return by_depth(plain, arcs)
    return rows(_stacked(roles, arcs), arcs, keep=plain) if len(roles) <= 5 else by_depth(instance.vertices, arcs)


def _stacked(roles: Mapping[str | None, list[Vertex]], arcs: Arcs) -> list[list[Vertex]]:
    """The order of the rows that keeps arcs short, and then lets most of them point down."""

    def cost(layers: Sequence[list[Vertex]]) -> tuple[int, int]:
        level = {v: i for i, layer in enumerate(layers) for v in layer}
        return sum(abs(level[u] - level[v]) for u, v in arcs), sum(level[u] > level[v] for u, v in arcs)

    return list(min(permutations(roles.values()), key=cost))


def _with_classes(instance: Instance, source: ColoredGraphProblem, hubs: list[Vertex]) -> Layout | None:
    classes = [[v for v in members if v in instance.scores] for members in source.classes]
    others = [v for v in instance.scores if v not in source.graph and v not in hubs]
    if not classes:
        return None
    if not others and not classes[-1] and source.classes[-1]:  # the hub chooses for the last class
        return ring_of_classes([*classes[:-1], hubs], spread=70)
    colors = range(1, len(classes) + 1)
    between = {v: v.of for v in others if isinstance(v, Gadget) and v.of in combinations(colors, 2)}
    if len(classes) == 3 and len(hubs) == 1 and len(set(between.values())) == len(others):
        layout = ring_of_classes(classes, spread=110)  # as in the paper's figure
        centres = [(box.low + box.high) / 2 for box in layout.boxes]
        layout.at |= {v: 0.95 * (centres[i - 1] + centres[j - 1]) for v, (i, j) in between.items()}
        layout.at[hubs[0]] = 0j
        return layout
    layout, widths = Layout(), [row_width(members, 26) + 90 for members in classes]
    for color, members in enumerate(classes, 1):
        layout.add_box(
            Label("C", str(color)), members, sum(widths[: color - 1]) + (widths[color - 1] - sum(widths)) / 2
        )
    layout.add_row(others, 1.2j * ROW)
    layout.add_row(hubs, (2.2j if others else 1.2j) * ROW)
    return layout

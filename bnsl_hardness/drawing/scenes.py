"""The scene of any instance, and those of BNSL instances and networks."""

from itertools import combinations, pairwise
from typing import Any

from bnsl_hardness.describe import summary
from bnsl_hardness.drawing import layouts
from bnsl_hardness.drawing.layouts import Layout
from bnsl_hardness.drawing.of_shapes import scene_of_shapes
from bnsl_hardness.drawing.provenance import Provenance
from bnsl_hardness.drawing.routing import route
from bnsl_hardness.drawing.scene import Link, LinkKind, NodeKind, Scene, is_too_large
from problems import (
    COPARENT,
    EDGES,
    SKELETON,
    Edgeless,
    Gadget,
    Instance,
    Problem,
    Solution,
    Vertex,
    edge,
)
from problems.bnsl.checker import directed_cycle
from problems.bnsl.extension import as_bnsl
from problems.shapes.anatomy import anatomy
from problems.vertices import unique_names


def scene_of(
    instance: Problem, certificate: Any = None, source: Problem | None = None, layout: Layout | None = None
) -> Scene:
    """`source` is the instance that a BNSL instance was built from; it shapes the layout and the tags."""
    if bnsl := as_bnsl(instance):
        scene = _bnsl(bnsl, certificate, source, layout)
    elif anatomy(type(instance)).carriers:
        scene = scene_of_shapes(instance, certificate)
    else:
        return Scene(summary(instance))
    if scene is None:
        return Scene(f"Too large to draw: {summary(instance)}")
    scene.description = summary(instance)
    route(scene)
    return scene


def _bnsl(instance: Instance, solution: Solution | None, source: Problem | None, layout: Layout | None) -> Scene | None:
    vertices, constraint = instance.vertices, instance.constraint
    if is_too_large(len(vertices), 0):
        return None
    if solution is None:
        arcs = layouts.superstructure(instance)
    else:
        arcs = [(u, v) for v in vertices for u in vertices if u in solution.parents[v]]
    if is_too_large(0, len(arcs)):
        return None
    is_learned = solution is not None and source is None and not any(isinstance(v, Gadget) for v in vertices)
    layout = layout or (
        layouts.by_depth(vertices, arcs) if is_learned and len(vertices) > 4 else layouts.of_instance(instance, source)
    )
    kinds: dict[Vertex, NodeKind] = {v: "gadget" for v in vertices if isinstance(v, Gadget)}
    if solution:
        kinds |= dict.fromkeys(solution.deleted, "deleted")
    scene, number = layout.scene(kinds)
    provenance, name = Provenance(instance, source), unique_names(vertices)
    for v, i in number.items():
        scene.nodes[i].tags = provenance.of_vertex(v)

    # Where every edge is deleted, crossing them all out would only hide the network.
    shows_cuts = constraint and constraint.deletion == EDGES and constraint.graph_class != Edgeless()
    cut = solution.deleted if solution and shows_cuts else frozenset()
    cycle = directed_cycle(solution.parents) if solution else []
    on_cycle = set(pairwise(cycle + cycle[:1]))
    for u, v in arcs:
        kind: LinkKind = "possible" if solution is None else "cycle" if (u, v) in on_cycle else "arc"
        title = f"{name[u]} → {name[v]}"
        scene.links.append(Link(number[u], number[v], kind, title, edge(u, v) in cut, provenance.of_arc(u, v)))
    if solution and constraint and constraint.graph != SKELETON:
        married = solution.edges(COPARENT) - solution.edges(SKELETON)
        for u, v in combinations(vertices, 2):
            if edge(u, v) in married:
                scene.links.append(Link(number[u], number[v], "moral", f"{name[u]} – {name[v]}", edge(u, v) in cut))
    return scene

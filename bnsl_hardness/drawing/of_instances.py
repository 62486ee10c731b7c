"""The scene of any instance, and those of BNSL instances and networks."""

from itertools import combinations, pairwise
from typing import Any

from bnsl_hardness.drawing import layouts
from bnsl_hardness.drawing.layouts import Layout
from bnsl_hardness.drawing.of_shapes import scene_of_shapes
from bnsl_hardness.drawing.provenance import Provenance
from bnsl_hardness.drawing.routing import route
from bnsl_hardness.drawing.scene import Link, LinkKind, NodeKind, Part, Scene, is_too_large
from bnsl_hardness.text.describe import caption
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
from problems.bnsl.extension import Extension, as_bnsl
from problems.shapes.anatomy import anatomy
from problems.vertices import unique_names


def scene_of(
    instance: Problem, certificate: Any = None, source: Problem | None = None, layout: Layout | None = None
) -> Scene:
    """`source` is the instance that a BNSL instance was built from; it shapes the layout and the tags."""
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
    if bnsl := as_bnsl(instance):
        required = instance.required if isinstance(instance, Extension) else ()
        scene = _bnsl(bnsl, certificate, source, layout, required, keeps_potential_arcs)
    elif anatomy(type(instance)).carriers:
        scene = scene_of_shapes(instance, certificate)
    else:
        return Scene(caption(instance))
    if scene is None:
        return Scene(f"Too large to draw: {caption(instance)}")
    scene.description = caption(instance)
    return scene


def _bnsl(
    instance: Instance,
    solution: Solution | None,
    source: Problem | None,
    layout: Layout | None,
    required: layouts.Arcs,
    keeps_potential_arcs: bool,
) -> Scene | None:
    vertices, constraint = instance.vertices, instance.constraint
    if is_too_large(len(vertices), 0):
        return None
    kind_of: dict[tuple[Vertex, Vertex], LinkKind] = {}
    if solution is None or keeps_potential_arcs:
        kind_of = dict.fromkeys(layouts.superstructure(instance), "passed over" if solution else "possible")
    kind_of |= dict.fromkeys(required, "required")
    if solution:
        kind_of |= {(u, v): "arc" for v in vertices for u in vertices if u in solution.parents[v]}
        cycle = directed_cycle(solution.parents)
        kind_of |= dict.fromkeys(pairwise(cycle + cycle[:1]), "cycle")
        kind_of = {(u, v): kind for (u, v), kind in kind_of.items() if u != v}  # a loop has no curve
    arcs = list(kind_of)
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
        scene.nodes[i].tags, scene.nodes[i].part = provenance.of_vertex(v), Part("scores", "vertex", v)

    # Where every edge is deleted, crossing them all out would only hide the network.
    shows_cuts = constraint and constraint.deletion == EDGES and constraint.graph_class != Edgeless()
    cut = solution.deleted if solution and shows_cuts else frozenset()
    for (u, v), kind in kind_of.items():
        is_cut, part = kind in ("arc", "cycle") and edge(u, v) in cut, Part("scores", "arc", (u, v))
        title = f"{name[u]} → {name[v]}"
        scene.links.append(Link(number[u], number[v], kind, title, is_cut, provenance.of_arc(u, v), part=part))
    if solution and constraint and constraint.graph != SKELETON:
        married = solution.edges(COPARENT) - solution.edges(SKELETON)
        for u, v in combinations(vertices, 2):
            if edge(u, v) in married:
                title, part = f"{name[u]} – {name[v]}", Part("scores", "moral", edge(u, v))
                scene.links.append(Link(number[u], number[v], "moral", title, edge(u, v) in cut, part=part))
    return scene

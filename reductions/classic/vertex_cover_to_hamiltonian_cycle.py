"""Vertex Cover to Hamiltonian Cycle (Garey and Johnson, "Computers and Intractability", 1979, Theorem 3.4)."""

from collections.abc import Collection, Sequence
from itertools import pairwise

from problems import Gadget, Graph, HamiltonianCycle, Vertex, VertexCover
from reductions.forecast import Counts, Forecast
from reductions.reduction import Reduction

TRIANGLE = [Gadget("corner", i) for i in (1, 2, 3)]
"""The image of a graph without edges."""


def side(v: Vertex, u: Vertex) -> list[Gadget]:
    """The six vertices on v's side of the gadget for the edge {u, v}."""
    return [Gadget("e", v, u, i) for i in range(1, 7)]


def with_edges(graph: Graph) -> list[Vertex]:
    return [v for v in graph.vertices if graph.neighbors(v)]


def selectors(source: VertexCover) -> list[Gadget]:
    """Each selector needs a vertex of its own that has an edge, so there may be fewer than k."""
    return [Gadget("a", i + 1) for i in range(min(source.size, len(with_edges(source.graph))))]


def construct(source: VertexCover) -> HamiltonianCycle:
    """An edge {u, v} becomes two sides, which are paths of six vertices: one for u and one for v.

    Four edges join them: from the third vertex of each side to the first of the other, and from the sixth to the
    fourth. A cycle visits the sides one by one, or both in a single pass that enters and leaves on the same side.

    The sides of a vertex are joined end to end into its track. There are k selectors, or one per track if that is
    fewer, and each is adjacent to both ends of every track. Between two selectors, the cycle takes the track of a
    vertex of the cover. A graph without edges becomes a triangle.
    """
    graph, chosen = source.graph, selectors(source)
    if not graph.edges:
        return HamiltonianCycle(Graph(TRIANGLE, pairwise([*TRIANGLE, TRIANGLE[0]])))
    tracks = [[w for u in graph.neighbors(v) for w in side(v, u)] for v in with_edges(graph)]
    edges = [pair for track in tracks for pair in pairwise(track)]
    edges += [(side(u, v)[i], side(v, u)[i - 2]) for u, v in graph.arcs() for i in (2, 5)]
    edges += [(a, end) for a in chosen for track in tracks for end in (track[0], track[-1])]
    return HamiltonianCycle(Graph([*chosen, *(w for track in tracks for w in track)], edges))


def counts(source: Counts) -> Counts:
    tracks = min(source.n - source.isolated, 2 * source.m)
    chosen = min(source.parameter, tracks)
    return Counts(12 * source.m + chosen, 16 * source.m - tracks + 2 * chosen * tracks)


def forward(source: VertexCover, cover: Collection[Vertex]) -> list[Gadget]:
    """Fill the cover up to a vertex per selector. A track also visits the other side, if no track of the cycle does."""
    graph, given, cycle = source.graph, set(cover), []
    taken = dict(zip(sorted(with_edges(graph), key=lambda v: v not in given), selectors(source), strict=False))
    for v, selector in taken.items():
        cycle.append(selector)
        for u in graph.neighbors(v):
            cycle += side(v, u)[:3] + ([] if u in taken else side(u, v)) + side(v, u)[3:]
    return cycle or list(TRIANGLE)


def backward(source: VertexCover, cycle: Sequence[Gadget]) -> list[Vertex]:
    """The vertices whose tracks follow a selector."""
    taken = {w.of[0] for a, w in pairwise([*cycle, cycle[0]]) if a.role == "a"}
    return [v for v in source.graph.vertices if v in taken]


def promises(source: VertexCover, target: HamiltonianCycle) -> dict[str, bool]:
    most = max(12 * len(source.graph.edges) + source.size, 3)
    return {"n ≤ 12·|E| + k, or n = 3": target.graph.order <= most}


REDUCTION = Reduction(
    "vertex-cover-to-hamiltonian-cycle",
    VertexCover,
    HamiltonianCycle,
    Forecast(construct, counts),
    forward,
    backward,
    promises,
    "Garey and Johnson 1979",
)

"""Vertex Cover to Dominating Set (folklore)."""

from collections.abc import Collection

from problems import DominatingSet, Gadget, Graph, Vertex, VertexCover
from reductions.forecast import Counts, Forecast
from reductions.reduction import Reduction


def copy(v: Vertex) -> Gadget:
    return Gadget("v", v)


def isolated(graph: Graph) -> list[Vertex]:
    return [v for v in graph.vertices if not graph.neighbors(v)]


def construct(source: VertexCover) -> DominatingSet:
    """Each edge becomes a triangle, whose new corner only the triangle can dominate."""
    graph = source.graph
    triangles = [(copy(u), copy(v), Gadget("e", u, v)) for u, v in graph.edges]
    vertices = [*map(copy, graph.vertices), *(e for _, _, e in triangles)]
    edges = [pair for u, v, e in triangles for pair in ((u, v), (u, e), (v, e))]
    # A cover can ignore an isolated vertex, but a dominating set must hold it.
    return DominatingSet(Graph(vertices, edges), source.size + len(isolated(graph)))


def counts(source: Counts) -> Counts:
    return Counts(source.n + source.m, 3 * source.m, parameter=source.parameter + source.isolated)


def forward(source: VertexCover, cover: Collection[Vertex]) -> list[Gadget]:
    chosen = {*cover, *isolated(source.graph)}
    return [copy(v) for v in source.graph.vertices if v in chosen]


def backward(source: VertexCover, dominating: Collection[Gadget]) -> list[Vertex]:
    """Exchange each new corner for an end of its edge, and drop the isolated vertices."""
    chosen = {v.of[0] for v in dominating}
    return [v for v in source.graph.vertices if v in chosen and source.graph.neighbors(v)]


def promises(source: VertexCover, target: DominatingSet) -> dict[str, bool]:
    graph = source.graph
    return {
        "n = |V| + |E|": target.graph.order == graph.order + len(graph.edges),
        "k grows by the number of isolated vertices": target.size == source.size + len(isolated(graph)),
    }


REDUCTION = Reduction(
    "vertex-cover-to-dominating-set",
    VertexCover,
    DominatingSet,
    Forecast(construct, counts),
    forward,
    backward,
    promises,
    "folklore",
)

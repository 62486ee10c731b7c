"""Vertex Cover to Dominating Set (folklore)."""

from collections.abc import Collection
from itertools import combinations

from problems import DominatingSet, Gadget, Graph, Vertex, VertexCover
from reductions.reduction import Reduction
from reductions.rules import RuleGraph, Rules


def copy(v: Vertex) -> Gadget:
    return Gadget("v", v)


def isolated(graph: Graph) -> list[Vertex]:
    return [v for v in graph.vertices if not graph.neighbors(v)]


rules = Rules(VertexCover, to=DominatingSet, keep_vertices=False)


@rules.for_each_vertex
def kept(graph: RuleGraph, v: Vertex) -> None:
    graph.add_vertex(copy(v))


@rules.for_each_edge
def triangle(graph: RuleGraph, u: Vertex, v: Vertex) -> None:
    """Each edge becomes a triangle, whose new corner only the triangle can dominate."""
    for ends in combinations((copy(u), copy(v), Gadget("e", u, v)), 2):
        graph.add_edge(*ends)


@rules.question
def question(size: int, isolated: int) -> int:
    """A cover can ignore an isolated vertex, but a dominating set must hold it."""
    return size + isolated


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
    rules,
    forward,
    backward,
    promises,
    "folklore",
)

"""Clique to Vertex Cover (Karp, "Reducibility Among Combinatorial Problems", 1972)."""

from collections.abc import Collection
from itertools import combinations
from math import comb

from problems import Clique, Graph, Vertex, VertexCover
from reductions.forecast import Counts, Forecast
from reductions.reduction import Reduction


def construct(clique: Clique) -> VertexCover:
    """The image is the complement: it has the same n vertices, and an edge wherever the source has none.

    The budget is k = n − ℓ, since the vertices outside a clique cover the edges of the complement. If that is
    negative, the image is one edge with k = 0.
    """
    if clique.size > clique.graph.order:  # n - ℓ is negative, so a fixed no-instance stands in
        return VertexCover(Graph("ab", ["ab"]), 0)
    graph = clique.graph
    non_edges = (pair for pair in combinations(graph.vertices, 2) if not graph.has_edge(*pair))
    return VertexCover(Graph(graph.vertices, non_edges), graph.order - clique.size)


def counts(source: Counts) -> Counts:
    if source.parameter > source.n:
        return Counts(2, 1)
    edges = comb(source.n, 2) - source.m
    return Counts(source.n, edges, parameter=source.n - source.parameter, isolated=source.universal)


def forward(clique: Clique, members: Collection[Vertex]) -> list[Vertex]:
    inside = set(members)
    return [v for v in clique.graph.vertices if v not in inside]


def backward(clique: Clique, cover: Collection[Vertex]) -> list[Vertex]:
    """A small cover leaves more than ℓ vertices, and any ℓ of them will do."""
    outside = set(cover)
    return [v for v in clique.graph.vertices if v not in outside][: clique.size]


def promises(clique: Clique, target: VertexCover) -> dict[str, bool]:
    return {"k = |V| - ℓ, or 0 if that is negative": target.size == max(clique.graph.order - clique.size, 0)}


REDUCTION = Reduction(
    "clique-to-vertex-cover", Clique, VertexCover, Forecast(construct, counts), forward, backward, promises, "Karp 1972"
)

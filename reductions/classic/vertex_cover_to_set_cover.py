"""Vertex Cover to Set Cover (Karp, "Reducibility Among Combinatorial Problems", 1972)."""

from collections.abc import Collection

from problems import Gadget, SetCover, Vertex, VertexCover, edge
from reductions.forecast import Counts, Forecast
from reductions.reduction import Reduction


def e(u: Vertex, v: Vertex) -> Gadget:
    return Gadget("e", edge(u, v))


def construct(source: VertexCover) -> SetCover:
    """The elements are the edges. Each vertex names the set of the edges that it touches."""
    graph = source.graph
    sets = {v: [e(u, v) for u in graph.neighbors(v)] for v in graph.vertices}
    return SetCover([e(u, v) for u, v in graph.edges], sets, source.size)


def counts(source: Counts) -> Counts:
    return Counts(source.m, 2 * source.m, source.n, source.parameter)


def same_names(source: VertexCover, cover: Collection[Vertex]) -> list[Vertex]:
    """Both maps, since a set has the name of its vertex."""
    return list(cover)


def promises(source: VertexCover, target: SetCover) -> dict[str, bool]:
    return {
        "ℓ = k": target.budget == source.size,
        "every element lies in two sets": all(len(names) == 2 for names in target.holders().values()),
    }


REDUCTION = Reduction(
    "vertex-cover-to-set-cover",
    VertexCover,
    SetCover,
    Forecast(construct, counts),
    same_names,
    same_names,
    promises,
    "Karp 1972",
)

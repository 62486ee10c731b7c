"""Clique to Independent Set (Garey and Johnson, "Computers and Intractability", 1979, Lemma 3.1)."""

from collections.abc import Collection
from math import comb

from problems import Clique, IndependentSet, Vertex
from reductions.classic.complement import complement
from reductions.forecast import Counts, Forecast
from reductions.reduction import Reduction


def construct(clique: Clique) -> IndependentSet:
    """A clique is an independent set of the complement."""
    return IndependentSet(complement(clique.graph), clique.size)


def counts(source: Counts) -> Counts:
    return Counts(source.n, comb(source.n, 2) - source.m, parameter=source.parameter)


def forward(clique: Clique, members: Collection[Vertex]) -> list[Vertex]:
    return list(members)


def backward(clique: Clique, independent: Collection[Vertex]) -> list[Vertex]:
    """An independent set may be larger than asked for, but a clique has exactly ℓ vertices."""
    chosen = set(independent)
    return [v for v in clique.graph.vertices if v in chosen][: clique.size]


def promises(clique: Clique, target: IndependentSet) -> dict[str, bool]:
    return {"n = |V|": target.graph.order == clique.graph.order, "k = ℓ": target.size == clique.size}


REDUCTION = Reduction(
    "clique-to-independent-set",
    Clique,
    IndependentSet,
    Forecast(construct, counts),
    forward,
    backward,
    promises,
    "Garey and Johnson 1979",
)

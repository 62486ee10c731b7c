"""Clique to Independent Set (Garey and Johnson, "Computers and Intractability", 1979, Lemma 3.1)."""

from collections.abc import Collection

from problems import Clique, IndependentSet, Vertex
from reductions.reduction import Reduction
from reductions.rules import RuleGraph, Rules

rules = Rules(Clique, to=IndependentSet)


@rules.for_each_non_edge
def complement(graph: RuleGraph, u: Vertex, v: Vertex) -> None:
    """A clique is an independent set of the complement."""
    graph.add_edge(u, v)


@rules.question
def question(size: int) -> int:
    return size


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
    rules,
    forward,
    backward,
    promises,
    "Garey and Johnson 1979",
)

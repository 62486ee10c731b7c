"""Clique, the source of Theorem 18."""

from collections.abc import Collection
from typing import ClassVar, Self

from problems.base import SizedGraphProblem
from problems.graph import Graph
from problems.library.checks import clique_of
from problems.library.supports import Pairwise, pairs_of
from problems.local import Local
from problems.vertices import Fact, Vertex


class Clique(SizedGraphProblem, Pairwise):
    """Does the graph have ℓ vertices that are all adjacent to each other?

    ℓ is `size`. A certificate lists them.
    """

    size_symbol: ClassVar[str] = "ℓ"
    local = Local(
        values={True: 1, False: 0},
        links_are_non_edges=True,
        allows=lambda u, v: not (u and v),
        maximize=True,
        exactly=True,
    )

    def objective_value(self, certificate: Collection[Vertex]) -> int:
        return len(certificate)

    def check(self, certificate: Collection[Vertex]) -> None:
        clique_of(self.graph, certificate, self.size)

    facts_help: ClassVar[bool] = True

    def typical_supports(self) -> list[list[Fact]]:
        """For `prove`: the first ℓ vertices are the clique."""
        return [pairs_of(self.graph.vertices[: self.size])] if self.size <= self.graph.order else []

    @classmethod
    def examples(cls) -> list[Self]:
        return [cls(Graph("abcd", ["ab", "ac", "bc", "cd"]), 3), cls(Graph("abcd", ["ab", "bc", "cd", "ad"]), 3)]

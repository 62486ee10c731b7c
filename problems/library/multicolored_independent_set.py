"""Multicolored Independent Set, the source of Theorem 32."""

from collections.abc import Collection
from typing import ClassVar, Self

from problems.base import ColoredGraphProblem
from problems.library.checks import check_independent, one_per_class
from problems.library.supports import Pairwise, pairs_of
from problems.model import Model, Subset
from problems.vertices import Fact, Vertex


class MulticoloredIndependentSet(ColoredGraphProblem, Pairwise):
    """Can you pick one vertex of each of the ℓ colours, no two of them adjacent?

    A certificate lists them.
    """

    def model(self, m: Model) -> Subset:
        chosen = m.subset(self.graph.vertices)
        for i, members in enumerate(self.classes, 1):
            m.exactly(1, (chosen[v] for v in members), f"not exactly one vertex is chosen from colour class {i}")
        for u, v in self.graph.edges:
            m.require(~chosen[u] | ~chosen[v], f"{u} and {v} are adjacent")
        return chosen

    def check(self, certificate: Collection[Vertex]) -> None:
        check_independent(self.graph, one_per_class(self, certificate))

    facts_help: ClassVar[bool] = False

    def typical_supports(self) -> list[list[Fact]]:
        """For `prove`: the first vertex of each class is chosen."""
        return [pairs_of(members[0] for members in self.classes)] if all(self.classes) else []

    @classmethod
    def examples(cls) -> list[Self]:
        return [cls(["ab", "cd", "ef"], ["bc", "bd", "ae", "df"]), cls(["ab", "c", "de"], ["ac", "bd"])]

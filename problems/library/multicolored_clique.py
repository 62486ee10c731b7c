"""Multicolored Clique, the source of Theorem 29."""

from collections.abc import Collection
from itertools import combinations, product
from typing import ClassVar, Self

from problems.base import ColoredGraphProblem
from problems.library.checks import check_adjacent, one_per_class
from problems.library.supports import Pairwise, pairs_of
from problems.model import Model, Subset
from problems.vertices import Fact, Vertex


class MulticoloredClique(ColoredGraphProblem, Pairwise):
    """Can you pick one vertex of each of the ℓ colours, all adjacent to each other?

    A certificate lists them.
    """

    def model(self, m: Model) -> Subset:
        clique = m.subset(self.graph.vertices)
        for i, members in enumerate(self.classes, 1):
            m.exactly(1, (clique[v] for v in members), f"not exactly one vertex is chosen from colour class {i}")
        for one_class, other_class in combinations(self.classes, 2):
            for u, v in product(one_class, other_class):
                if not self.graph.has_edge(u, v):
                    m.require(~clique[u] | ~clique[v], f"{u} and {v} are not adjacent")
        return clique

    def check(self, certificate: Collection[Vertex]) -> None:
        clique = one_per_class(self, certificate)
        check_adjacent(self.graph, combinations(clique, 2))

    facts_help: ClassVar[bool] = True

    def typical_supports(self) -> list[list[Fact]]:
        """For `prove`: the first vertex of each class is chosen."""
        return [pairs_of(members[0] for members in self.classes)] if all(self.classes) else []

    @classmethod
    def examples(cls) -> list[Self]:
        return [
            cls(["ab", "cd", "ef"], ["bc", "be", "cf", "bf", "ae", "df", "ad"]),
            cls(["a", "bc", "de"], ["ab", "ac", "ae", "bd", "ce"]),
        ]

"""Independent Set."""

from collections.abc import Collection
from typing import ClassVar

from problems.base import SizedGraphProblem
from problems.errors import InvalidCertificate
from problems.library.checks import check_independent, distinct_members
from problems.library.supports import Support, all_of, pairs_of
from problems.model import Model, Subset
from problems.support.wording import counted
from problems.vertices import Fact, Vertex


class IndependentSet(SizedGraphProblem):
    """Are there at least k vertices, no two of them adjacent?

    k is `size`. A certificate lists them.
    """

    def model(self, m: Model) -> Subset:
        chosen = m.subset(self.graph.vertices)
        m.at_least(self.size, chosen)
        for u, v in self.graph.edges:
            m.require(~chosen[u] | ~chosen[v], f"{u} and {v} are adjacent")
        return chosen

    def check(self, certificate: Collection[Vertex]) -> None:
        chosen = distinct_members(certificate, self.graph, "vertex")
        if len(chosen) < self.size:
            raise InvalidCertificate(
                f"{counted(len(chosen), 'vertex is', 'vertices are')} chosen, but at least {self.size} must be"
            )
        check_independent(self.graph, chosen)

    facts_help: ClassVar[bool] = False
    is_pairwise: ClassVar[bool] = True

    def support(self, chosen: Collection[Vertex]) -> Support:
        return all_of(pairs_of(chosen))

    def typical_supports(self) -> list[list[Fact]]:
        return [pairs_of(self.graph.vertices[: self.size])] * (self.size <= self.graph.order)

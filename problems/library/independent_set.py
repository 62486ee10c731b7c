"""Independent Set."""

from collections.abc import Collection
from typing import ClassVar

from problems.base import SizedGraphProblem
from problems.errors import InvalidCertificate
from problems.library.checks import check_independent, distinct_members
from problems.library.supports import Pairwise, pairs_of
from problems.local import Local
from problems.support.wording import counted
from problems.vertices import Fact, Vertex


class IndependentSet(SizedGraphProblem, Pairwise):
    """Are there at least k vertices, no two of them adjacent?

    k is `size`. A certificate lists them.
    """

    local = Local(values={True: 1, False: 0}, allows=lambda u, v: not (u and v), maximize=True)

    def objective_value(self, certificate: Collection[Vertex]) -> int:
        return len(certificate)

    def check(self, certificate: Collection[Vertex]) -> None:
        chosen = distinct_members(certificate, self.graph, "vertex")
        if self.size is not None and len(chosen) < self.size:
            count = counted(len(chosen), "vertex is", "vertices are")
            raise InvalidCertificate(f"{count} chosen, but at least {self.size} must be")
        check_independent(self.graph, chosen)

    facts_help: ClassVar[bool] = False

    def typical_supports(self) -> list[list[Fact]]:
        """For `prove`: the first k vertices are chosen."""
        return [pairs_of(self.graph.vertices[: self.size])] if self.size <= self.graph.order else []

"""Dominating Set."""

from collections.abc import Collection
from typing import ClassVar

from problems.base import SizedGraphProblem
from problems.library.checks import check_all_used, check_at_most, distinct_members
from problems.library.supports import Support, allotments
from problems.local import Local, Neighbors
from problems.vertices import Fact, Vertex, edge


class DominatingSet(SizedGraphProblem):
    """Are there at most k vertices such that every other vertex has a neighbour among them?

    k is `size`. A certificate lists them.
    """

    local = Local(
        values={True: 1, False: 0},
        neighbors={False: Neighbors(True, at_least=1)},
        state_names={True: "chosen", "false+0": "dominated", "false+1": "free"},
    )

    def objective_value(self, certificate: Collection[Vertex]) -> int:
        return len(certificate)

    def check(self, certificate: Collection[Vertex]) -> None:
        chosen = distinct_members(certificate, self.graph, "vertex")
        check_at_most(chosen, self.size, "vertices")
        dominated = [u for v in chosen for u in (v, *self.graph.neighbors(v))]
        check_all_used(self.graph, dominated, "is not dominated")

    facts_help: ClassVar[bool] = True

    def support(self, chosen: Collection[Vertex]) -> Support:
        """For `prove`: each other vertex has an edge to some chosen one."""
        return [[edge(u, v) for u in chosen] for v in self.graph.vertices if v not in chosen]

    def typical_supports(self) -> list[list[Fact]]:
        """For `prove`: the first k vertices are chosen, and share the others among them in some way."""
        chosen, others = self.graph.vertices[: self.size], self.graph.vertices[self.size :]
        return [[edge(*pair) for pair in pairs] for pairs in allotments(others, chosen)]

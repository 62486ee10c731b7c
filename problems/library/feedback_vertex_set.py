"""Feedback Vertex Set."""

from collections.abc import Collection
from typing import Self

from problems.base import SizedGraphProblem
from problems.errors import InvalidCertificate
from problems.graph import Graph
from problems.library.checks import check_at_most, distinct_members
from problems.local import Local
from problems.vertices import Vertex, quoted


class FeedbackVertexSet(SizedGraphProblem):
    """Can at most k vertices be deleted so that no cycle is left?

    k is `size`. A certificate lists them.
    """

    local = Local(values={True: 1, False: 0}, acyclic=False, state_names={True: "deleted", False: "kept"})

    def objective_value(self, certificate: Collection[Vertex]) -> int:
        return len(certificate)

    def check(self, certificate: Collection[Vertex]) -> None:
        import networkx as nx

        deleted = distinct_members(certificate, self.graph, "vertex")
        check_at_most(deleted, self.size, "vertices")
        rest = self.graph.to_networkx()
        rest.remove_nodes_from(deleted)
        if rest and not nx.is_forest(rest):
            cycle = nx.find_cycle(rest)
            raise InvalidCertificate(f"the cycle {', '.join(quoted(u) for u, _ in cycle)} is left", at=cycle)

    @classmethod
    def examples(cls) -> list[Self]:
        bowtie = Graph("abcde", ["ab", "ac", "bc", "cd", "ce", "de"])
        return [cls(bowtie, 1), cls(Graph("abcd", ["ab", "ac", "ad", "bc", "bd", "cd"]), 1)]

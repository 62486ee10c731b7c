"""Vertex Cover."""

from collections.abc import Collection
from typing import ClassVar, Self

from problems.base import SizedGraphProblem
from problems.errors import InvalidCertificate
from problems.graph import Graph
from problems.library.checks import check_at_most, distinct_members
from problems.library.supports import Support, all_of, pairs_of
from problems.local import Local
from problems.vertices import Fact, Vertex, quoted


class VertexCover(SizedGraphProblem):
    """Do at most k vertices touch every edge?

    k is `size`. A certificate lists them.
    """

    local = Local(values={True: 1, False: 0}, allows=lambda u, v: u or v)

    def objective_value(self, certificate: Collection[Vertex]) -> int:
        return len(certificate)

    def check(self, certificate: Collection[Vertex]) -> None:
        cover = set(distinct_members(certificate, self.graph, "vertex"))
        check_at_most(cover, self.size, "vertices")
        for u, v in self.graph.edges:
            if u not in cover and v not in cover:
                raise InvalidCertificate(f"edge {quoted(u)}-{quoted(v)} is not covered", at=[(u, v)])

    facts_help: ClassVar[bool] = False

    def support(self, cover: Collection[Vertex]) -> Support:
        """For `prove`: no pair outside the cover is an edge."""
        return all_of(pairs_of(v for v in self.graph.vertices if v not in cover))

    def typical_supports(self) -> list[list[Fact]]:
        """For `prove`: the first k vertices are the cover."""
        return [pairs_of(self.graph.vertices[self.size :])]

    @classmethod
    def examples(cls) -> list[Self]:
        return [cls(Graph("abcd", ["ab", "bc", "bd"]), 1), cls(Graph("abc", ["ab", "ac", "bc"]), 1)]

"""Hamiltonian Path, the source of Theorem 19."""

from collections.abc import Sequence
from itertools import pairwise
from typing import ClassVar, Self

from problems.base import GraphProblem
from problems.graph import Graph
from problems.library.checks import all_in_order, check_adjacent
from problems.library.supports import Support, all_of
from problems.model import Model, Route
from problems.vertices import Fact, Vertex, edge


class HamiltonianPath(GraphProblem):
    """Can you walk along edges and visit every vertex exactly once?

    A certificate is the path. The empty graph has the empty one.
    """

    random_size: ClassVar[int] = 8

    def model(self, m: Model) -> Route:
        return m.path(self.graph, through=self.graph.vertices)

    def check(self, certificate: Sequence[Vertex]) -> None:
        path = all_in_order(self.graph, certificate, "path")
        check_adjacent(self.graph, pairwise(path))

    facts_help: ClassVar[bool] = True

    def support(self, path: Sequence[Vertex]) -> Support:
        """For `prove`: each step of the path is an edge."""
        return all_of(edge(u, v) for u, v in pairwise(path))

    def typical_supports(self) -> list[list[Fact]]:
        """For `prove`: the path visits the vertices in their order."""
        return [[edge(u, v) for u, v in pairwise(self.graph.vertices)]]

    @classmethod
    def examples(cls) -> list[Self]:
        return [cls(Graph("abcde", edges.split())) for edges in ("ab bc bd cd de", "ab ac ad cd ce")]

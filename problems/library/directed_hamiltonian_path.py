"""Directed Hamiltonian Path."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Self

from problems.base import Problem
from problems.graph import Digraph
from problems.library.checks import all_in_order, check_adjacent
from problems.model import Model, Route
from problems.vertices import Vertex


@dataclass(frozen=True)
class DirectedHamiltonianPath(Problem):
    """Can you follow arcs and visit every vertex exactly once?

    A certificate is the path. The empty digraph has the empty one.
    """

    graph: Digraph

    def model(self, m: Model) -> Route:
        return m.path(self.graph, through=self.graph.vertices)

    def check(self, certificate: Sequence[Vertex]) -> None:
        path = all_in_order(self.graph, certificate, "path")
        check_adjacent(self.graph, pairwise(path))

    @classmethod
    def examples(cls) -> list[Self]:
        return [cls(Digraph("abcd", arcs.split())) for arcs in ("ab bc ca cd bd", "ab ac bd cd")]

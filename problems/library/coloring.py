"""Graph Coloring."""

from collections.abc import Hashable, Mapping
from itertools import pairwise
from typing import ClassVar

from problems.base import SizedGraphProblem
from problems.errors import InvalidCertificate
from problems.library.checks import check_all_used, check_at_most, distinct_members
from problems.model import Choice, Model
from problems.vertices import Vertex, is_hashable, quoted


class Coloring(SizedGraphProblem):
    """Can the vertices be coloured with at most k colours, so that adjacent ones differ?

    k is `size`. A certificate gives each vertex a colour. The model's colours are 1 to k; `check` takes any.
    """

    size_is_optional: ClassVar[bool] = True

    def model(self, m: Model) -> Choice:
        if self.size is None:  # a greedy colouring needs one more colour than the largest degree
            most = 1 + max((len(self.graph.neighbors(v)) for v in self.graph.vertices), default=0)
        else:
            most = min(self.size, self.graph.order)
        colors = range(1, most + 1)
        color = m.choice(self.graph.vertices, colors)
        if self.size is None:
            is_used = [m.any(color[v] == c for v in self.graph.vertices) for c in colors]
            for earlier, later in pairwise(is_used):  # so a bound on their number says which colours are left
                m.require(later.implies(earlier), "a colour is skipped")
            m.minimize(m.sum(is_used))
        for u, v in self.graph.edges:
            m.require(color[u] != color[v], f"{u} and {v} have the same colour")
        return color

    def objective_value(self, certificate: Mapping[Vertex, Hashable]) -> int:
        return len(set(certificate.values()))

    def check(self, certificate: Mapping[Vertex, Hashable]) -> None:
        if not (isinstance(certificate, Mapping) and all(map(is_hashable, certificate.values()))):
            raise InvalidCertificate(f"expected a dict from vertices to colours, not {type(certificate).__name__}")
        colored = distinct_members(certificate, self.graph, "vertex")
        check_all_used(self.graph, colored, "has no colour")
        check_at_most(set(certificate.values()), self.size, "colours")
        for u, v in self.graph.edges:
            if certificate[u] == certificate[v]:
                raise InvalidCertificate(f"{quoted(u)} and {quoted(v)} have the same colour", at=[u, v, (u, v)])

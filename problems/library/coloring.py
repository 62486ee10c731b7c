"""Graph Coloring."""

from collections.abc import Hashable, Mapping

from problems.base import SizedGraphProblem
from problems.errors import InvalidCertificate
from problems.library.checks import check_all_used, check_at_most, distinct_members
from problems.local import Local
from problems.vertices import Vertex, is_hashable, quoted


class Coloring(SizedGraphProblem):
    """Can the vertices be coloured with at most k colours, so that adjacent ones differ?

    k is `size`. A certificate gives each vertex a colour. The model's colours are 1 to k; `check` takes any.
    """

    local = Local(values="colors", allows=lambda u, v: u != v)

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

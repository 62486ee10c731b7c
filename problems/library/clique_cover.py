"""c-Clique Cover, the source of Theorem 20."""

from collections.abc import Collection, Iterator
from typing import ClassVar, Self

from problems.base import SizedGraphProblem
from problems.errors import InvalidCertificate
from problems.graph import Graph
from problems.library.checks import check_all_used, clique_of, distinct_members
from problems.library.supports import Support, all_of, pairs_of
from problems.model import Model, Subset
from problems.vertices import Fact, Vertex


class CliqueCover(SizedGraphProblem):
    """Can the vertices be split into groups of exactly c, each of them a clique?

    c is `size`. A certificate lists the cliques.
    """

    least_size: ClassVar[int] = 3
    size_symbol: ClassVar[str] = "c"
    size_is_constant: ClassVar[bool] = True
    random_size: ClassVar[int] = 9

    def model(self, m: Model) -> Subset:
        packing = m.subset(self._cliques([], list(self.graph.vertices)))
        cliques_at: dict[Vertex, list[list[Vertex]]] = {v: [] for v in self.graph.vertices}
        for clique in packing.items.listed:
            for v in clique:
                cliques_at[v].append(clique)
        for v, cliques in cliques_at.items():
            m.exactly(1, (packing[clique] for clique in cliques), f"vertex {v} is not in exactly one clique")
        return packing

    def _cliques(self, start: list[Vertex], common: list[Vertex]) -> Iterator[list[Vertex]]:
        """The cliques of c vertices that extend `start` by vertices of `common`, which are adjacent to all of it."""
        missing = self.size - len(start)
        if missing == 0:
            yield start
            return
        for i in range(len(common) - missing + 1):  # a later vertex has too few after it
            v = common[i]
            yield from self._cliques([*start, v], [u for u in common[i + 1 :] if self.graph.has_edge(u, v)])

    def check(self, certificate: Collection[Collection[Vertex]]) -> None:
        if not isinstance(certificate, Collection):
            raise InvalidCertificate(f"expected a collection of cliques, not {type(certificate).__name__}")
        used = [v for clique in certificate for v in clique_of(self.graph, clique, self.size)]
        distinct_members(used, self.graph, "vertex")
        check_all_used(self.graph, used, "is in no clique")

    facts_help: ClassVar[bool] = True

    def support(self, packing: Collection[Collection[Vertex]]) -> Support:
        """For `prove`: each pair within a clique is an edge."""
        return all_of(fact for clique in packing for fact in pairs_of(clique))

    def typical_supports(self) -> list[list[Fact]]:
        """For `prove`: the first c vertices are a clique, so are the next c, and so on."""
        if self.graph.order % self.size != 0:
            return []
        cliques = [self.graph.vertices[i : i + self.size] for i in range(0, self.graph.order, self.size)]
        return [[fact for clique in cliques for fact in pairs_of(clique)]]

    @classmethod
    def examples(cls) -> list[Self]:
        edges = ("ab ac bc cd ce de df ef", "ab af bf bc cf cd ce de")
        return [cls(Graph("abcdef", listed.split()), 3) for listed in edges]

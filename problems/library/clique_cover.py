"""c-Clique Cover, the source of Theorem 20."""

from collections.abc import Collection, Iterator
from typing import Any, ClassVar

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
        around: dict[Vertex, list[list[Vertex]]] = {v: [] for v in self.graph.vertices}
        for clique in packing.items.listed:
            for v in clique:
                around[v].append(clique)
        for v, cliques in around.items():
            m.exactly(1, (packing[clique] for clique in cliques), f"vertex {v} is not in exactly one clique")
        return packing

    def _cliques(self, start: list[Vertex], common: list[Vertex]) -> Iterator[list[Vertex]]:
        """The cliques of c vertices that extend `start` by vertices of `common`."""
        if len(start) == self.size:
            yield start
            return
        for i, v in enumerate(common[: max(len(start) + len(common) - self.size + 1, 0)]):
            yield from self._cliques([*start, v], [u for u in common[i + 1 :] if self.graph.has_edge(u, v)])

    def check(self, certificate: Collection[Collection[Vertex]]) -> None:
        if not isinstance(certificate, Collection):
            raise InvalidCertificate(f"expected a collection of cliques, not {type(certificate).__name__}")
        used = [v for clique in certificate for v in clique_of(self.graph, clique, self.size)]
        check_all_used(self.graph, distinct_members(used, self.graph, "vertex"), "is in no clique")

    facts_help: ClassVar[bool] = True

    def support(self, packing: Collection[Collection[Vertex]]) -> Support:
        return all_of(fact for clique in packing for fact in pairs_of(clique))

    def typical_supports(self) -> list[list[Fact]]:
        n, c = self.graph.order, self.size
        return [[fact for i in range(0, n, c) for fact in pairs_of(self.graph.vertices[i : i + c])]] * (n % c == 0)

    @classmethod
    def examples(cls) -> list[Any]:
        edges = ("ab ac bc cd ce de df ef", "ab af bf bc cf cd ce de")
        return [cls(Graph("abcdef", listed.split()), 3) for listed in edges]

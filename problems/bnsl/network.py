"""Solutions of BNSL, and the undirected graphs that a network defines (Section 2.2 of the paper)."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import combinations
from typing import TYPE_CHECKING, Any

from problems.bnsl.constraints import COPARENT, SKELETON, GraphKind
from problems.bnsl.scores import EMPTY, ParentSet
from problems.frozen import FrozenMap
from problems.support.display import shown
from problems.vertices import Edge, Vertex

if TYPE_CHECKING:
    import networkx as nx


class _Parents(FrozenMap[Vertex, ParentSet]):
    def __missing__(self, vertex: Vertex) -> ParentSet:
        return EMPTY


@dataclass(frozen=True, init=False)
class Solution:
    """A network, and the witness that it obeys a constraint.

    `parents[v]` is empty for a vertex that is not listed. `deleted` holds vertices, or edges made by `edge`.
    A treewidth constraint also needs an `elimination_order` of the vertices that stay.
    """

    parents: Mapping[Vertex, ParentSet]
    deleted: frozenset[Vertex]
    elimination_order: tuple[Vertex, ...] | None

    def __init__(
        self,
        parents: Mapping[Vertex, Iterable[Vertex]],
        deleted: Iterable[Vertex] = (),
        elimination_order: Iterable[Vertex] | None = None,
    ) -> None:
        listed = {}
        for v, given in parents.items():
            if members := frozenset(given):
                listed[v] = members
        order = None if elimination_order is None else tuple(elimination_order)
        object.__setattr__(self, "parents", _Parents(listed))
        object.__setattr__(self, "deleted", frozenset(deleted))
        object.__setattr__(self, "elimination_order", order)

    def edges(self, graph: GraphKind) -> set[Edge]:
        """The edges of the skeleton, of the moral graph, or between co-parents.

        >>> collider = Solution({"c": "ab"})
        >>> len(collider.edges("skeleton")), len(collider.edges("moral")), len(collider.edges("coparent"))
        (2, 3, 1)
        """
        edges: set[Edge] = set()
        if graph != COPARENT:  # each arc, without its direction
            edges.update([frozenset((u, v)) for v, parents in self.parents.items() for u in parents])
        if graph != SKELETON:  # each two parents of one child
            for parents in self.parents.values():
                if len(parents) > 1:
                    edges.update(map(frozenset, combinations(parents, 2)))
        return edges

    def to_networkx(self, vertices: Iterable[Vertex] = ()) -> nx.DiGraph[Any]:
        """The network, with the witness in its `graph` attributes. Pass `vertices` to keep isolated ones."""
        import networkx as nx

        network: nx.DiGraph[Any] = nx.DiGraph(deleted=self.deleted, elimination_order=self.elimination_order)
        network.add_nodes_from(vertices)
        network.add_edges_from((u, v) for v, parents in self.parents.items() for u in sorted(parents, key=str))
        return network

    @classmethod
    def from_networkx(cls, network: nx.DiGraph[Any]) -> Solution:
        """The network of a digraph, with `deleted` and `elimination_order` from its `graph` attributes."""
        parents = {v: network.predecessors(v) for v in network}
        return cls(parents, network.graph.get("deleted", ()), network.graph.get("elimination_order"))

    def _repr_svg_(self) -> str | None:
        return shown("svg", self)

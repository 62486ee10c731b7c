"""Simple undirected graphs whose vertices and edges always come in the same order."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from problems.errors import InputError
from problems.vertices import Vertex, quoted

if TYPE_CHECKING:
    import networkx as nx


def positions(items: Iterable[Vertex], what: str = "vertex") -> dict[Vertex, int]:
    """Number the items from 0, refusing one that comes twice."""
    position: dict[Vertex, int] = {}
    for item in items:
        if item in position:
            raise InputError(f"{what} {quoted(item)} is listed twice")
        position[item] = len(position)
    return position


@dataclass(frozen=True, init=False)
class Graph:
    """An immutable simple graph. Doubled edges merge; a self-loop or an unknown end is an error.

    >>> Graph("abc", [("b", "a"), ("a", "b")]).edges
    (('a', 'b'),)
    """

    vertices: tuple[Vertex, ...]
    edges: tuple[tuple[Vertex, Vertex], ...]

    def __init__(self, vertices: Iterable[Vertex], edges: Iterable[Iterable[Vertex]] = ()) -> None:
        position = positions(vertices)
        pairs = set()
        for u, v in edges:
            if u not in position or v not in position:
                unknown = v if u in position else u
                raise InputError(f"edge {quoted(u)}-{quoted(v)} has the unknown vertex {quoted(unknown)}")
            i, j = position[u], position[v]
            if i == j:
                raise InputError(f"edge {quoted(u)}-{quoted(v)} is a self-loop")
            pairs.add((i, j) if i < j else (j, i))
        listed = tuple(position)
        object.__setattr__(self, "vertices", listed)
        object.__setattr__(self, "edges", tuple([(listed[i], listed[j]) for i, j in sorted(pairs)]))

    @cached_property
    def _adjacent(self) -> dict[Vertex, dict[Vertex, None]]:
        adjacent: dict[Vertex, dict[Vertex, None]] = {v: {} for v in self.vertices}
        for u, v in self.edges:
            adjacent[u][v] = adjacent[v][u] = None
        return adjacent

    @property
    def order(self) -> int:
        return len(self.vertices)

    def __contains__(self, vertex: object) -> bool:
        return vertex in self._adjacent

    def neighbors(self, v: Vertex) -> tuple[Vertex, ...]:
        return tuple(self._adjacent[v])

    def has_edge(self, u: Vertex, v: Vertex) -> bool:
        return v in self._adjacent[u]

    def arcs(self) -> Iterator[tuple[Vertex, Vertex]]:
        """Every edge in both directions."""
        for u, v in self.edges:
            yield u, v
            yield v, u

    def to_networkx(self) -> nx.Graph[Any]:
        import networkx as nx

        graph: nx.Graph[Any] = nx.Graph()
        graph.add_nodes_from(self.vertices)
        graph.add_edges_from(self.edges)
        return graph

    @classmethod
    def from_networkx(cls, graph: nx.Graph[Any]) -> Graph:
        """The same vertices and edges. Directions, multiplicities and attributes are not kept."""
        return cls(graph.nodes, graph.edges())

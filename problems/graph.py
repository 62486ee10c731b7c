"""Simple graphs and digraphs whose vertices and edges always come in the same order."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, groupby
from typing import TYPE_CHECKING, Any, TypeVar

from problems.errors import InputError
from problems.vertices import Vertex, quoted

if TYPE_CHECKING:
    import networkx as nx


G = TypeVar("G", "Graph", "Digraph")
_MANY_EDGES = 20_000  # below this, importing NumPy takes longer than it saves


def positions(items: Iterable[Vertex], what: str = "vertex") -> dict[Vertex, int]:
    """Number the items from 0, refusing one that comes twice."""
    position: dict[Vertex, int] = {}
    for item in items:
        if item in position:
            raise InputError(f"{what} {quoted(item)} is listed twice")
        position[item] = len(position)
    return position


def _ordered(
    vertices: Iterable[Vertex], edges: Iterable[Iterable[Vertex]], *, is_directed: bool
) -> tuple[tuple[Vertex, ...], tuple[tuple[Vertex, Vertex], ...]]:
    """The vertices, and the different edges sorted by the positions i and j of their ends."""
    position = positions(vertices)
    n = len(position)
    noun, link = ("arc", "→") if is_directed else ("edge", "-")
    codes = []  # i * n + j, since numbers sort much faster than pairs
    for u, v in edges:
        i, j = position.get(u), position.get(v)
        if i is None or j is None:
            unknown = u if i is None else v
            raise InputError(f"{noun} {quoted(u)}{link}{quoted(v)} has the unknown vertex {quoted(unknown)}")
        if i == j:
            raise InputError(f"{noun} {quoted(u)}{link}{quoted(v)} is a self-loop")
        codes.append(i * n + j if i < j or is_directed else j * n + i)
    codes.sort()
    listed = tuple(position)
    return listed, tuple([(listed[code // n], listed[code % n]) for code, _ in groupby(codes)])


@dataclass(frozen=True, init=False)
class Graph:
    """An immutable simple graph. Doubled edges merge; a self-loop or an unknown end is an error.

    `vertices` keep the order in which they are given, and `edges` are pairs sorted by that order.

    >>> Graph("abc", [("b", "a"), ("a", "b")]).edges
    (('a', 'b'),)
    """

    vertices: tuple[Vertex, ...]
    edges: tuple[tuple[Vertex, Vertex], ...]

    def __init__(self, vertices: Iterable[Vertex], edges: Iterable[Iterable[Vertex]] = ()) -> None:
        listed, pairs = _ordered(vertices, edges, is_directed=False)
        object.__setattr__(self, "vertices", listed)
        object.__setattr__(self, "edges", pairs)

    @cached_property
    def _adjacent(self) -> dict[Vertex, dict[Vertex, None]]:
        adjacent: dict[Vertex, dict[Vertex, None]] = {v: {} for v in self.vertices}
        for u, v in self.edges:
            adjacent[u][v] = adjacent[v][u] = None
        return adjacent

    @property
    def order(self) -> int:
        """The number of vertices."""
        return len(self.vertices)

    def __contains__(self, vertex: object) -> bool:
        return vertex in self._adjacent

    def neighbors(self, v: Vertex) -> tuple[Vertex, ...]:
        """The vertices that are adjacent to v."""
        return tuple(self._adjacent[v])

    def has_edge(self, u: Vertex, v: Vertex) -> bool:
        """Are u and v adjacent?"""
        return v in self._adjacent[u]

    def arcs(self) -> Iterator[tuple[Vertex, Vertex]]:
        """Every edge in both directions."""
        for u, v in self.edges:
            yield u, v
            yield v, u

    def to_networkx(self) -> nx.Graph[Any]:
        """A new networkx graph with the same vertices and edges."""
        import networkx as nx

        graph: nx.Graph[Any] = nx.Graph()
        graph.add_nodes_from(self.vertices)
        graph.add_edges_from(self.edges)
        return graph

    @classmethod
    def from_networkx(cls, graph: nx.Graph[Any]) -> Graph:
        """The same vertices and edges. Directions, multiplicities and attributes are not kept."""
        return cls(graph.nodes, graph.edges())


@dataclass(frozen=True, init=False)
class Digraph:
    """An immutable directed graph. Doubled arcs merge, opposite ones stay apart, and a self-loop is an error.

    >>> Digraph("abc", ["ba", "ab", "ab"]).arcs
    (('a', 'b'), ('b', 'a'))
    """

    vertices: tuple[Vertex, ...]
    arcs: tuple[tuple[Vertex, Vertex], ...]

    def __init__(self, vertices: Iterable[Vertex], arcs: Iterable[Iterable[Vertex]] = ()) -> None:
        listed, pairs = _ordered(vertices, arcs, is_directed=True)
        object.__setattr__(self, "vertices", listed)
        object.__setattr__(self, "arcs", pairs)

    @cached_property
    def _around(self) -> dict[Vertex, tuple[dict[Vertex, None], dict[Vertex, None]]]:
        """Per vertex, its predecessors and its successors."""
        around: dict[Vertex, tuple[dict[Vertex, None], dict[Vertex, None]]] = {v: ({}, {}) for v in self.vertices}
        for u, v in self.arcs:
            around[u][1][v] = around[v][0][u] = None
        return around

    @property
    def order(self) -> int:
        """The number of vertices."""
        return len(self.vertices)

    @property
    def edges(self) -> tuple[tuple[Vertex, Vertex], ...]:
        """The arcs, for code that takes either kind of graph."""
        return self.arcs

    def __contains__(self, vertex: object) -> bool:
        return vertex in self._around

    def predecessors(self, v: Vertex) -> tuple[Vertex, ...]:
        """The vertices with an arc to v."""
        return tuple(self._around[v][0])

    def successors(self, v: Vertex) -> tuple[Vertex, ...]:
        """The vertices with an arc from v."""
        return tuple(self._around[v][1])

    def has_edge(self, u: Vertex, v: Vertex) -> bool:
        """Is there an arc from u to v?"""
        return v in self._around[u][1]

    def to_networkx(self) -> nx.DiGraph[Any]:
        """A new networkx graph with the same vertices and arcs."""
        import networkx as nx

        graph: nx.DiGraph[Any] = nx.DiGraph()
        graph.add_nodes_from(self.vertices)
        graph.add_edges_from(self.arcs)
        return graph

    @classmethod
    def from_networkx(cls, graph: nx.Graph[Any]) -> Digraph:
        """An undirected edge becomes two arcs. Multiplicities and attributes are not kept."""
        return cls(graph.nodes, graph.to_directed().edges())


def from_places(kind: type[G], vertices: Sequence[Vertex], tails: Sequence[int], heads: Sequence[int]) -> G:
    """For readers, which have different vertices and no self-loop. With many edges it is much faster."""
    if len(tails) < _MANY_EDGES:
        return kind(vertices, ((vertices[i], vertices[j]) for i, j in zip(tails, heads, strict=True)))
    import numpy as np

    i, j = np.asarray(tails, np.int32), np.asarray(heads, np.int32)
    if kind is not Digraph:
        i, j = np.minimum(i, j), np.maximum(i, j)
    codes = i.astype(np.int64) << 32 | j  # the tail in the high half, and the head in the low one
    del i, j
    codes.sort()
    codes = codes[np.diff(codes, prepend=-1) > 0]  # doubled edges merge
    names = np.fromiter(vertices, object, len(vertices))
    parts = (codes[start : start + _MANY_EDGES] for start in range(0, len(codes), _MANY_EDGES))
    pairs = (zip(names[part >> 32].tolist(), names[part & 0xFFFFFFFF].tolist(), strict=True) for part in parts)
    graph = kind(vertices)
    object.__setattr__(graph, "arcs" if kind is Digraph else "edges", tuple(chain.from_iterable(pairs)))
    return graph

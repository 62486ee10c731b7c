"""How the branch and bound keeps a growing network within its constraint."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cache
from typing import Any, NamedTuple, TypeAlias

from problems import (
    COPARENT,
    EDGES,
    MORAL,
    SKELETON,
    ComponentOrder,
    Edgeless,
    Forest,
    MaxDegree,
    Solution,
    Treewidth,
)
from solvers.score_table import Table, bits, mask_of
from solvers.search.obstructions import elimination_order, obstruction

Pair: TypeAlias = tuple[int, int]


class Unconstrained:
    """The interface of all rules. A state describes the constrained graph of the network so far."""

    start: Any = None

    def __init__(self, table: Table) -> None:
        self.table = table

    def add(self, state: Any, v: int, parents: int) -> Iterable[Any]:
        """The states in which v has these parents: one for each way to pay for them."""
        return (state,)

    def may_fit(self, state: Any, v: int, parents: int) -> bool:
        """A quick test. If it fails, no later state allows these parents either."""
        return True

    def solution(self, state: Any, parents: Mapping[int, int]) -> Solution:
        return self.table.solution(parents)


class _Constrained(Unconstrained):
    def __init__(self, table: Table) -> None:
        super().__init__(table)
        self.constraint = table.constraint
        self.links = cache(self._links)

    def _links(self, v: int, parents: int) -> list[tuple[int, int]]:
        """Each vertex that this parent set gives neighbours, with these neighbours."""
        graph = self.constraint.graph
        shared = (0 if graph == SKELETON else parents) | (0 if graph == COPARENT else 1 << v)
        links = [(u, shared & ~(1 << u)) for u in bits(parents)]
        return links if graph == COPARENT else [(v, parents), *links]


class _Counted(NamedTuple):
    adjacent: list[int]
    component: list[int]
    deleted: tuple[Pair, ...]


class EdgeCount(_Constrained):
    """edgeless+ke and forest+ke need no branching: delete each new edge, or each that closes a cycle."""

    def __init__(self, table: Table) -> None:
        super().__init__(table)
        self.keeps_forest = self.constraint.graph_class == Forest()
        self.start = _Counted([0] * table.n, [1 << v for v in range(table.n)], ())

    def add(self, state: _Counted, v: int, parents: int) -> Iterable[_Counted]:
        adjacent, component, deleted = list(state.adjacent), list(state.component), list(state.deleted)
        for u, neighbors in self.links(v, parents):
            for w in bits(neighbors & ~adjacent[u]):
                adjacent[u] |= 1 << w
                adjacent[w] |= 1 << u
                if self.keeps_forest and component[u] != component[w]:
                    merged = component[u] | component[w]
                    for member in bits(merged):
                        component[member] = merged
                else:
                    deleted.append((u, w))
        return [_Counted(adjacent, component, tuple(deleted))] if len(deleted) <= self.constraint.k else []

    def may_fit(self, state: _Counted, v: int, parents: int) -> bool:
        ends = 0
        for u, neighbors in self.links(v, parents):
            ends += (neighbors & ~state.adjacent[u] & (state.component[u] if self.keeps_forest else -1)).bit_count()
        return len(state.deleted) + ends // 2 <= self.constraint.k

    def solution(self, state: _Counted, parents: Mapping[int, int]) -> Solution:
        return self.table.solution(parents, deleted_edges=state.deleted)


class _Repaired(NamedTuple):
    adjacent: list[int]  # without the deleted edges
    alive: int
    deleted_edges: tuple[Pair, ...]
    budget: int
    spared: frozenset[Any]  # an earlier branch has tried deleting these


class Deletions(_Constrained):
    """Any class: while there is an obstruction, branch on which of its vertices or edges is deleted."""

    def __init__(self, table: Table, tick: Callable[[], None]) -> None:
        super().__init__(table)
        self.tick, self.everything = tick, (1 << table.n) - 1
        self.start = _Repaired([0] * table.n, self.everything, (), self.constraint.k, frozenset())
        self.with_betters = cache(self._with_betters)
        self.families = cache(self._families)
        self.degree, self.order = table.n, table.n
        match self.constraint.graph_class:
            case Edgeless():
                self.degree = 0
            case MaxDegree(degree):
                self.degree = degree
            case ComponentOrder(order):
                self.degree, self.order = order - 1, order

    def add(self, state: _Repaired, v: int, parents: int) -> Iterator[_Repaired]:
        adjacent, touched = list(state.adjacent), parents | 1 << v
        for u, neighbors in self.links(v, parents):
            adjacent[u] |= neighbors
        _cut(adjacent, state.deleted_edges)
        waiting = [_Repaired(adjacent, *state[1:])]
        while waiting:
            state = waiting.pop()
            edges = obstruction(self.constraint.graph_class, state.adjacent, state.alive, touched, self.tick)
            if not edges:
                yield state
            elif state.budget:
                self.tick()
                delete = self._delete_an_edge if self.constraint.deletion == EDGES else self._delete_a_vertex
                waiting += reversed(list(delete(state, edges)))

    def _delete_an_edge(self, state: _Repaired, edges: list[Pair]) -> Iterator[_Repaired]:
        spared = state.spared
        for pair in [(min(pair), max(pair)) for pair in edges]:
            if pair not in spared:
                adjacent = list(state.adjacent)
                _cut(adjacent, [pair])
                yield _Repaired(adjacent, state.alive, (*state.deleted_edges, pair), state.budget - 1, spared)
                spared |= {pair}

    def _delete_a_vertex(self, state: _Repaired, edges: list[Pair]) -> Iterator[_Repaired]:
        spared = state.spared
        for v in sorted({v for pair in edges for v in pair}, key=lambda v: (-len(self.families()[v]), v)):
            gone = self.with_betters(v) & state.alive
            if gone.bit_count() <= state.budget and spared.isdisjoint(bits(gone)):
                yield _Repaired(state.adjacent, state.alive ^ gone, (), state.budget - gone.bit_count(), spared)
            spared |= {v}

    def _families(self) -> list[list[int]]:
        """Per vertex, the possible sets of a child and its parents that it lies in."""
        families: list[list[int]] = [[] for _ in range(self.table.n)]
        for v, options in enumerate(self.table.options):
            for _, parents in options:
                for u in (v, *bits(parents)):
                    families[u].append(parents | 1 << v)
        return families

    def _with_betters(self, v: int) -> int:
        """v and the vertices to delete before it.

        In a moral graph, a vertex that lies in all of v's families has all of v's neighbours.
        """
        if self.constraint.graph != MORAL:
            return 1 << v
        families, common = self.families(), self.everything
        for family in families[v]:
            common &= family
        return mask_of(u for u in bits(common) if (len(families[u]), -u) >= (len(families[v]), -v))

    def may_fit(self, state: _Repaired, v: int, parents: int) -> bool:
        adjacent, alive, deleted_edges, budget, _ = state
        if budget or deleted_edges:
            return True
        nearby = 0
        for u, neighbors in self.links(v, parents):
            around = (adjacent[u] | neighbors) & alive
            if alive >> u & 1:
                if around.bit_count() > self.degree:
                    return False
                nearby |= around
        falls_apart = self.constraint.graph == SKELETON and not alive >> v & 1
        return falls_apart or nearby.bit_count() <= self.order

    def solution(self, state: _Repaired, parents: Mapping[int, int]) -> Solution:
        graph_class, order = self.constraint.graph_class, None
        if isinstance(graph_class, Treewidth):
            order = elimination_order(state.adjacent, state.alive, graph_class.width, lambda: None)
        return self.table.solution(parents, self.everything ^ state.alive, state.deleted_edges, order)


def _cut(adjacent: list[int], edges: Iterable[Pair]) -> None:
    for u, v in edges:
        adjacent[u] &= ~(1 << v)
        adjacent[v] &= ~(1 << u)


def rules_for(table: Table, tick: Callable[[], None]) -> Unconstrained:
    constraint = table.instance.constraint
    if constraint is None:
        return Unconstrained(table)
    if constraint.deletion == EDGES and isinstance(constraint.graph_class, Edgeless | Forest):
        return EdgeCount(table)
    return Deletions(table, tick)

"""Connectivity and acyclicity of a graph whose vertices and edges are literals.

Each has two encodings. `cuts` gives clauses that a model breaks, if it breaks the requirement; the oracle adds them
and asks again. `encode` writes the whole requirement down, for a formula that must stand alone.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

from solvers.sat.acyclicity import forbid_cycles
from solvers.sat.formula import FALSE, TRUE, Clause, Formula, Group

Steps: TypeAlias = list[list[tuple[int, int]]]
"""Per vertex, (neighbour, literal of the edge) pairs."""


@dataclass
class LiteralGraph:
    """The vertices are 0, 1, ... An edge is there if its literal is true, and those of both its ends."""

    is_directed: bool
    vertices: list[int]
    edges: list[tuple[int, int, int]]
    """(u, v, literal) triples."""

    @cached_property
    def forward(self) -> Steps:
        steps: Steps = [[] for _ in self.vertices]
        for u, v, literal in self.edges:
            steps[u].append((v, literal))
            if not self.is_directed:
                steps[v].append((u, literal))
        return steps

    @cached_property
    def backward(self) -> Steps:
        if not self.is_directed:
            return self.forward
        return LiteralGraph(True, self.vertices, [(v, u, literal) for u, v, literal in self.edges]).forward


@dataclass
class Connectivity:
    """Each source whose literal is true has a path to each such sink. Both map vertices to their literals.

    There is only one source, or else `sources` is `sinks`.
    """

    graph: LiteralGraph
    sources: dict[int, int]
    sinks: dict[int, int]

    def cuts(self, true: set[int], tick: Callable[[], None]) -> Iterator[Clause]:
        """If a source and a sink lie on different sides of a border, then an edge crosses it."""
        graph = self.graph
        sources = {v: literal for v, literal in self.sources.items() if literal in true}
        sinks = {v: literal for v, literal in self.sinks.items() if literal in true}
        if not (sources and sinks):
            return
        missing = [v for v in sources | sinks if graph.vertices[v] not in true]
        if missing:  # as soon as there are a source and a sink, each of them must be in the graph
            some_source, some_sink = next(iter(sources.values())), next(iter(sinks.values()))
            for v in missing:
                yield [-sources.get(v, some_source), -sinks.get(v, some_sink), graph.vertices[v]]
            return
        yield from self._borders(graph.forward, sources, sinks, true, tick)
        if graph.is_directed or self.sources is not self.sinks:
            yield from self._borders(graph.backward, sinks, sources, true, tick)

    def _borders(
        self, steps: Steps, starts: dict[int, int], goals: dict[int, int], true: set[int], tick: Callable[[], None]
    ) -> Iterator[Clause]:
        """A cut around all that a start reaches, if a goal lies outside."""
        seen: set[int] = set()
        for start in starts:
            if start in seen:
                continue
            tick()
            inside, border = self._reached(steps, start, true)
            seen |= inside
            goal = next((v for v in goals if v not in inside), None)
            if goal is not None:
                yield list(dict.fromkeys([-starts[start], -goals[goal], *border]))

    def _reached(self, steps: Steps, start: int, true: set[int]) -> tuple[set[int], list[int]]:
        """The vertices that `start` reaches, and for each edge that leaves them a false literal that it needs."""
        vertices = self.graph.vertices
        inside, queue = {start}, [start]
        blocked = []
        for u in queue:
            for v, literal in steps[u]:
                if literal not in true:
                    blocked.append((v, literal))
                elif vertices[v] not in true:
                    blocked.append((v, vertices[v]))
                elif v not in inside:
                    inside.add(v)
                    queue.append(v)
        return inside, [literal for v, literal in blocked if v not in inside]

    def encode(self, formula: Formula) -> None:
        """Each source is the root of a tree that holds the sinks."""
        graph = self.graph
        if self.sources is not self.sinks:
            for source, literal in self.sources.items():
                self._tree(formula, graph.backward, {source: TRUE}, guard=literal)
            return
        # Here it is enough that one vertex reaches them all, and that they reach it.
        sure = [v for v, literal in self.sinks.items() if literal == TRUE]
        roots = {sure[0]: TRUE} if sure else {v: formula.fresh() for v in self.sinks}
        formula.at_most(list(roots.values()), 1)
        self._tree(formula, graph.backward, roots, guard=TRUE)
        if graph.is_directed:
            self._tree(formula, graph.forward, roots, guard=TRUE)

    def _tree(self, formula: Formula, steps: Steps, roots: dict[int, int], guard: int) -> None:
        """If the guard is true, the sinks are in a tree. A vertex in it is kept, and is the root or has a parent.

        A parent is one step away along a kept edge, and is in the tree too. The parents form no cycle.
        """
        in_tree = [formula.fresh() for _ in steps]
        has_parent = Group(formula, "parent")
        formula.clauses += [[-guard, -literal, in_tree[v]] for v, literal in self.sinks.items()]
        for v, around in enumerate(steps):
            formula.tick()
            parents = [formula.fresh() for _ in around]
            formula.add([-in_tree[v], self.graph.vertices[v]])
            formula.add([-in_tree[v], roots.get(v, FALSE), *parents])
            for parent, (u, literal) in zip(parents, around, strict=True):
                formula.clauses += [[-parent, literal], [-parent, in_tree[u]], [-parent, has_parent[v, u]]]
        forbid_cycles(formula, list(has_parent), has_parent)


@dataclass
class Acyclicity:
    """The graph is a forest, or if it is directed a DAG."""

    graph: LiteralGraph

    def cuts(self, true: set[int], tick: Callable[[], None]) -> Iterator[Clause]:
        """Shortest cycles, until each vertex that is on a cycle is on one of them."""
        vertices = self.graph.vertices
        onward = {  # onward[u][v] is the literal of an edge that is there
            u: {v: literal for v, literal in steps if literal in true and vertices[v] in true}
            for u, steps in enumerate(self.graph.forward)
            if vertices[u] in true
        }
        self._drop_dead_ends(onward)
        seen: set[int] = set()
        for start in onward:
            if start in seen:
                continue
            tick()
            cycle = self._cycle(onward, start)
            seen.update(cycle)
            needed = []
            for i, v in enumerate(cycle):
                needed += [vertices[v], onward[cycle[i - 1]][v]]
            if needed:
                yield [-literal for literal in dict.fromkeys(needed)]

    def _drop_dead_ends(self, onward: dict[int, dict[int, int]]) -> None:
        """Remove vertices that have too few ways on to lie on a cycle, until there are none."""
        too_few = 0 if self.graph.is_directed else 1
        dead = [v for v, ahead in onward.items() if len(ahead) <= too_few]
        for v in dead:
            del onward[v]
            for u, _ in self.graph.backward[v]:
                if u in onward and v in onward[u]:
                    del onward[u][v]
                    if len(onward[u]) == too_few:
                        dead.append(u)

    def _cycle(self, onward: dict[int, dict[int, int]], start: int) -> list[int]:
        """In a digraph, through `start`. In a graph, the first that a breadth-first search from there closes."""
        parent, queue = {start: start}, [start]

        def path_to(v: int) -> list[int]:
            path = [v]
            while path[-1] != start:
                path.append(parent[path[-1]])
            return path[::-1]

        for u in queue:
            for v in onward[u]:
                if v not in parent:
                    parent[v] = u
                    queue.append(v)
                elif self.graph.is_directed and v == start:
                    return path_to(u)
                elif not self.graph.is_directed and v != parent[u]:
                    there, back = path_to(u), path_to(v)
                    shared = len(set(there) & set(back))  # the cycle starts where the two paths part
                    return there[shared - 1 :] + back[shared:][::-1]
        return []

    def encode(self, formula: Formula) -> None:
        """A graph is a forest iff its edges have directions that form a DAG with at most one arc into each vertex."""
        graph = self.graph
        arc = Group(formula, "arc")
        for u, v, literal in graph.edges:
            directions = [arc[u, v]] if graph.is_directed else [arc[u, v], arc[v, u]]
            formula.add([-literal, -graph.vertices[u], -graph.vertices[v], *directions])
        if not graph.is_directed:
            for v, around in enumerate(graph.forward):
                formula.at_most([arc[u, v] for u, _ in around], 1)
        reaches = Group(formula, "reaches")  # apart from `arc`, since a path into a vertex is no second arc into it
        forbid_cycles(formula, arc, reaches)
        formula.clauses += [[-arc[pair], reaches[pair]] for pair in arc if pair in reaches]

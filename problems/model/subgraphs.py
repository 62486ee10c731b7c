"""Requirements on the part of a graph that a certificate keeps, checked by the definition."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from typing import Any, TypeAlias

from problems.graph import Digraph, Graph
from problems.model.decisions import Selection
from problems.model.expressions import ALWAYS, NEVER, Condition, Values, condition
from problems.model.items import Items, edges_of
from problems.vertices import Vertex, quoted

Part: TypeAlias = Selection | Mapping[Any, Condition | bool] | Iterable[Any] | None
"""Some vertices or edges: a subset, a condition for each, a plain list of them, or None for all."""


def membership(part: Part, items: Items) -> dict[Any, Condition]:
    """Per item, the condition that it is in the part. What the part does not mention is not in it."""
    if part is None:
        part = items.listed
    if isinstance(part, Selection):
        part = dict(zip(part.items.listed, part, strict=True))
    elif not isinstance(part, Mapping):
        part = dict.fromkeys(part, ALWAYS)
    is_member: dict[Any, Condition] = dict.fromkeys(items.listed, NEVER)
    for written, holds in part.items():
        item = items.listed[items.place(written)]
        if is_member[item] is NEVER:
            is_member[item] = condition(holds)
        else:  # an edge that is mentioned in both directions
            is_member[item] |= holds
    return is_member


class Subgraph:
    """A vertex is kept if its condition holds. An edge is kept if its own does, and both its ends are kept."""

    def __init__(self, graph: Graph | Digraph, vertices: Part, edges: Part) -> None:
        self.is_directed = isinstance(graph, Digraph)
        self.vertices: dict[Vertex, Condition] = membership(vertices, Items(graph.vertices))
        self.edges: dict[tuple[Vertex, Vertex], Condition] = membership(edges, edges_of(graph))

    @property
    def conditions(self) -> list[Condition]:
        return [*self.vertices.values(), *self.edges.values()]

    def kept(self, values: Values) -> dict[Vertex, list[Vertex]]:
        """Per kept vertex, where its kept edges lead."""
        onward: dict[Vertex, list[Vertex]] = {v: [] for v, is_kept in self.vertices.items() if is_kept.evaluate(values)}
        for (u, v), is_kept in self.edges.items():
            if u in onward and v in onward and is_kept.evaluate(values):
                onward[u].append(v)
                if not self.is_directed:
                    onward[v].append(u)
        return onward


@dataclass(frozen=True, eq=False)
class Connected:
    """The subgraph has a path from each source to each sink, and so keeps both. Without either, it asks nothing."""

    subgraph: Subgraph
    sources: dict[Vertex, Condition]
    sinks: dict[Vertex, Condition]

    @property
    def conditions(self) -> list[Condition]:
        return [*self.subgraph.conditions, *self.sources.values(), *self.sinks.values()]

    def fault(self, values: Values) -> str | None:
        onward = self.subgraph.kept(values)
        sources = [v for v, is_source in self.sources.items() if is_source.evaluate(values)]
        sinks = [v for v, is_sink in self.sinks.items() if is_sink.evaluate(values)]
        reached: set[Vertex] = set()
        for source in sources:
            if source in reached and not self.subgraph.is_directed:
                continue  # it reaches what the source before it did
            reached = _reached(onward, source)
            for sink in sinks:
                if sink not in reached:
                    return f"there is no path from {quoted(source)} to {quoted(sink)}"
        return None


@dataclass(frozen=True, eq=False)
class Acyclic:
    """The subgraph is a forest, or for a digraph a DAG."""

    subgraph: Subgraph

    @property
    def conditions(self) -> list[Condition]:
        return self.subgraph.conditions

    def fault(self, values: Values) -> str | None:
        onward = self.subgraph.kept(values)
        if self.subgraph.is_directed:
            try:
                TopologicalSorter(onward).prepare()
            except CycleError as error:
                cycle = reversed(error.args[1])  # the sorter takes the lists for predecessors
                return f"{' → '.join(map(quoted, cycle))} is a cycle"
            return None
        seen: set[Vertex] = set()
        for v in onward:
            if v not in seen:
                component = _reached(onward, v)
                seen |= component
                edge_count = sum(len(onward[u]) for u in component) // 2
                if edge_count >= len(component):
                    return f"the component of {quoted(v)} has a cycle"
        return None


def _reached(onward: dict[Vertex, list[Vertex]], start: Vertex) -> set[Vertex]:
    """Nothing is reached from a vertex that is not kept, not even itself."""
    stack = [start] if start in onward else []
    reached = set(stack)
    while stack:
        fresh = set(onward[stack.pop()]) - reached
        reached |= fresh
        stack += fresh
    return reached

"""Requirements on the part of a graph that a certificate keeps, checked by the definition."""

from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter

from problems.model.expressions import Condition, Values
from problems.vertices import Vertex, quoted


@dataclass(frozen=True, eq=False)
class Subgraph:
    """A vertex is kept if its condition holds. An edge is kept if its own does, and both its ends are kept."""

    is_directed: bool
    vertices: dict[Vertex, Condition]
    edges: dict[tuple[Vertex, Vertex], Condition]

    def kept(self, values: Values) -> dict[Vertex, list[Vertex]]:
        """Per kept vertex, where its kept edges lead."""
        onward: dict[Vertex, list[Vertex]] = {v: [] for v, kept in self.vertices.items() if kept.evaluate(values)}
        for (u, v), kept in self.edges.items():
            if u in onward and v in onward and kept.evaluate(values):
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

    def fault(self, values: Values) -> str | None:
        onward = self.subgraph.kept(values)
        sources = [v for v, counts in self.sources.items() if counts.evaluate(values)]
        sinks = [v for v, counts in self.sinks.items() if counts.evaluate(values)]
        is_undirected = not self.subgraph.is_directed
        reached: set[Vertex] = set()
        for source in sources:
            if not (is_undirected and source in reached):
                reached = _reached(onward, source)
                for sink in (sink for sink in sinks if sink not in reached):
                    return f"there is no path from {quoted(source)} to {quoted(sink)}"
        return None


@dataclass(frozen=True, eq=False)
class Acyclic:
    """The subgraph is a forest, or for a digraph a DAG."""

    subgraph: Subgraph

    def fault(self, values: Values) -> str | None:
        onward = self.subgraph.kept(values)
        if self.subgraph.is_directed:
            try:
                TopologicalSorter(onward).prepare()
            except CycleError as cycle:
                return f"{' → '.join(map(quoted, reversed(cycle.args[1])))} is a cycle"
            return None
        seen: set[Vertex] = set()
        for v in (v for v in onward if v not in seen):
            seen |= (component := _reached(onward, v))
            if sum(len(onward[u]) for u in component) >= 2 * len(component):
                return f"the component of {quoted(v)} has a cycle"
        return None


def _reached(onward: dict[Vertex, list[Vertex]], start: Vertex) -> set[Vertex]:
    stack = [start] if start in onward else []
    reached = set(stack)
    while stack:
        fresh = set(onward[stack.pop()]) - reached
        reached |= fresh
        stack += fresh
    return reached

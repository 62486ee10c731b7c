"""Collects a graph from a file, and notes what a simple graph cannot hold."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from problems.formats.text import Document
from problems.graph import Graph
from problems.size_limits import exceeded, limit, require_within


@dataclass(frozen=True)
class GraphData:
    """A graph without a question. `attributes[name][vertex]` holds what the file says about its nodes."""

    graph: Graph
    attributes: dict[str, dict[str, str]] = field(default_factory=dict)


class GraphBuilder:
    def __init__(self, document: Document, vertices: Iterable[str] = ()) -> None:
        self.document = document
        self.vertices = dict.fromkeys(vertices)
        self.edges: list[tuple[str, str]] = []
        self.attributes: dict[str, dict[str, str]] = {}
        self.loops = 0
        self.weighted = self.directed = False
        self._most_edges = limit("edges")

    def add_edge(self, u: str, v: str) -> None:
        if u == v:
            self.loops += 1
        else:
            self.edges.append((u, v))
            if len(self.edges) > self._most_edges:
                raise exceeded("edges", "the number of edges")

    def finish(self, announced_edges: int | None = None) -> GraphData:
        require_within("vertices", len(self.vertices), "the number of vertices")
        graph, note = Graph(self.vertices, self.edges), self.document.note
        listed, distinct = len(self.edges) + self.loops, len(graph.edges)
        if announced_edges not in (None, listed, distinct):
            cut = "; if the file was cut short, edges are missing" if (announced_edges or 0) > listed else ""
            note(f"the header announces {announced_edges} edges, but the file lists {listed}{cut}")
        if self.loops:
            note(f"dropped {self.loops} self-loop{'s' * (self.loops > 1)}")
        if self.weighted:
            note("ignored the weights and other extra fields")
        if self.directed:
            note("ignored the directions of the edges")
        return GraphData(graph, self.attributes)

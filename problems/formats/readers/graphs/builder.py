"""Collects a graph from a file, and makes of it the graph, digraph or coloured graph that a problem wants."""

from array import array
from collections.abc import Iterable, Mapping, MutableSequence, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, compress, islice
from operator import ne
from types import SimpleNamespace
from typing import Any, NamedTuple, TypeAlias, TypeVar

from problems.errors import InputError
from problems.formats.readers.contents import ClassesNeeded, Contents, Request
from problems.formats.text.document import Document
from problems.formats.text.numerals import is_decimal
from problems.graph import Digraph, Graph, from_places
from problems.shapes.attached import Attached
from problems.shapes.colored import ColoredGraphShape
from problems.shapes.graphs import DigraphShape, GraphShape
from problems.shapes.shape import Carrier, Draft, Fields
from problems.size_limits import exceeded, limit, require_within
from problems.support.wording import counted
from problems.vertices import quoted

T = TypeVar("T")
Columns: TypeAlias = Mapping[str, Sequence[str]]
Way: TypeAlias = bool | None
"""Is an edge directed? None if the format does not say, so that it is read as the problem needs it."""
CLASS_ATTRIBUTES = ("class", "color", "colour", "part", "partition", "group")


@dataclass
class GraphData(Contents):
    """Attributes go by a vertex's name, and by an edge's place in the file, self-loops aside."""

    shape: type[Carrier] = field(default=GraphShape, kw_only=True)
    vertices: list[str] = field(default_factory=list)
    tails: MutableSequence[int] = field(default_factory=lambda: array("i"))
    heads: MutableSequence[int] = field(default_factory=lambda: array("i"))
    """Places in `vertices`."""
    is_directed: list[Way] = field(default_factory=list)

    @cached_property
    def graph(self) -> Graph:
        return from_places(Graph, self.vertices, self.tails, self.heads)

    @cached_property
    def digraph(self) -> Digraph:
        is_two_way = [way is False for way in self.is_directed]
        tails = array("i", chain(self.tails, compress(self.heads, is_two_way)))
        heads = array("i", chain(self.heads, compress(self.tails, is_two_way)))
        return from_places(Digraph, self.vertices, tails, heads)

    def essence(self, wanted: str | None) -> object:
        edges = self.digraph.arcs if wanted == "digraph" else map(frozenset, self.graph.edges)
        return set(self.vertices), set(edges)

    def __str__(self) -> str:
        return f"{counted(len(self.vertices), 'vertex', 'vertices')}, {counted(len(self.graph.edges), 'edge')}"

    def fill(self, shape: Any, request: Request) -> Fields:
        if isinstance(shape, DigraphShape):
            if False in self.is_directed:
                request.note("read each undirected edge as two opposite arcs")
            return {shape.field: self.digraph}
        if any(self.is_directed):
            request.note("ignored the directions of the edges")
        if isinstance(shape, ColoredGraphShape):
            return shape.checked(SimpleNamespace(classes=self._classes(request), **{shape.field: self.graph}))
        return {shape.field: self.graph}

    def listed(self, shape: Attached, instance: Draft) -> dict[Any, list[Any]]:
        if shape.sort != "edge":
            return {v: [v] for v in dict.fromkeys([*self.vertices, *shape.items(instance)])}
        listed, has_arcs = {}, isinstance(shape.carrier, DigraphShape)
        for place, way in enumerate(self.is_directed):
            u, v = self.vertices[self.tails[place]], self.vertices[self.heads[place]]
            listed[place] = [(u, v), (v, u)] if has_arcs and way is False else [(u, v)]
        return listed

    def _classes(self, request: Request) -> list[list[str]]:
        """Classes with numbers as names are in their order, all others in the order of their first vertex."""
        readings: Sequence[Mapping[str, str]] = request.colors or [self._colors(request.class_attribute)]
        colors = max(readings, key=lambda reading: sum(v in reading for v in self.graph.vertices))
        for v in self.graph.vertices:
            if v not in colors:
                raise InputError(f"vertex {quoted(v)} has no colour class")
        if extra := [v for v in colors if v not in self.graph]:
            request.note(f"added the vertices that only the classes name, such as {quoted(extra[0])}, without edges")
        members: dict[str, list[str]] = {}
        for v, name in colors.items():
            members.setdefault(name, []).append(v)
        return [members[name] for name in (sorted(members, key=float) if all(map(is_decimal, members)) else members)]

    def _colors(self, attribute: str | None) -> Mapping[str, str]:
        wanted, attributes = (attribute.lower(),) if attribute else CLASS_ATTRIBUTES, self.attributes["vertex"]
        found = sorted(name for name in attributes if name.lower() in wanted)
        if len(found) != 1:
            error = ClassesNeeded("colour classes are needed")
            error.attributes = ", ".join(map(quoted, sorted(attributes))) or "none"
            raise error
        self.extras.discard(("vertex", found[0]))
        return dict(attributes[found[0]])


class Edge(NamedTuple):
    """One that is kept until all vertices are known."""

    line: int | None
    ends: tuple[str, str]
    attributes: dict[str, str]
    is_directed: Way


class GraphBuilder:
    """A vertex is given as the file's edges call it. That is also its name, unless `names` has another."""

    def __init__(self, document: Document, vertices: Iterable[str] = (), names: Mapping[str, str] | None = None):
        self.document, self.data = document, GraphData()
        self.places: dict[str, int] = {}
        self._names = names or {}
        self._place_of_name: dict[str, int] = {}
        self._most_edges = limit("edges")
        self.add_vertices(vertices)

    def add_vertices(self, vertices: Iterable[str]) -> None:
        for v in vertices:
            self.places[v] = self._place_of_name.setdefault(self._names.get(v, v), len(self._place_of_name))

    def describe(self, v: str, attributes: Mapping[str, str]) -> None:
        for key, text in attributes.items():
            self.data.attributes["vertex"].setdefault(key, {})[self._names.get(v, v)] = text

    def mark(self, v: str, key: str, text: str = "true") -> None:
        """For a line that is there only to give a vertex its weight or its role. Two that disagree are both kept."""
        said = self.data.attributes["vertex"].get(key, {}).get(v, text)
        self.describe(v, {key: text if said == text else f"{said[:40]} or {text}"})
        self.data.extras.add(("vertex", key))

    def add_edge(self, u: str, v: str, attributes: Mapping[str, str], is_directed: Way) -> None:
        if u not in self.places or v not in self.places:
            raise InputError(f"an edge has the unknown vertex {quoted(v if u in self.places else u)}")
        for key, text in attributes.items():
            self._column(key).append(text)
        self.data.tails.append(self.places[u])
        self.data.heads.append(self.places[v])
        self.data.is_directed.append(is_directed)
        if len(self.data.tails) > self._most_edges:
            raise exceeded("edges", "the number of edges")

    def add_edges(self, tails: Sequence[int], heads: Sequence[int], columns: Columns, ways: Iterable[Way]) -> None:
        """Many at once, by the places of their ends."""
        require_within("edges", len(self.data.tails) + len(tails), "the number of edges")
        for key, texts in columns.items():
            self._column(key).extend(texts)
        self.data.tails.extend(tails)
        self.data.heads.extend(heads)
        self.data.is_directed += islice(ways, len(tails))

    def _column(self, key: str) -> list[str]:
        column: list[str] = self.data.attributes["edge"].setdefault(key, [])
        column += [""] * (len(self.data.tails) - len(column))
        return column

    def finish(self, edges: Iterable[Edge] = (), announced: int | None = None) -> GraphData:
        data, note = self.data, self.document.note
        for self.document.line, (u, v), attributes, is_directed in edges:
            self.add_edge(u, v, attributes, is_directed)
        require_within("vertices", len(self._place_of_name), "the number of vertices")
        data.vertices, columns, listed = list(self._place_of_name), data.attributes["edge"], len(data.tails)
        is_no_loop = bytes(map(ne, data.tails, data.heads))
        if 0 in is_no_loop:
            data.tails, data.heads = (array("i", compress(ends, is_no_loop)) for ends in (data.tails, data.heads))
            data.is_directed = list(compress(data.is_directed, is_no_loop))
            columns = {key: list(compress(texts, is_no_loop)) for key, texts in columns.items()}
            note(f"dropped {counted(is_no_loop.count(0), 'self-loop')}")
        data.attributes["edge"] = {key: texts for key, texts in columns.items() if any(texts)}
        data.extras |= {("edge", key) for key in data.attributes["edge"]}
        if announced is not None and announced != listed and announced != len(data.graph.edges):
            cut = "; if the file was cut short, edges are missing" if announced > listed else ""
            note(f"the header announces {announced} edges, but the file lists {listed}{cut}")
        return data


def with_labels(document: Document, labels: Mapping[str, str]) -> GraphBuilder:
    """For the vertices with these ids. Their names are the labels, if these tell them apart."""
    names = {node: label or node for node, label in labels.items()}
    if len(set(names.values())) < len(names):
        document.note("labels repeat, so vertices are named by their ids")
        names = {}
    return GraphBuilder(document, labels, names)


def after_the_ends(cells: Sequence[T]) -> dict[str, T]:
    """What follows an edge's two ends in a row that no header explains. The first cell is its weight."""
    return {"weight" if i == 3 else f"column {i}": cell for i, cell in enumerate(cells, 3)}

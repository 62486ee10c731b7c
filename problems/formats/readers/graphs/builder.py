"""Collects a graph from a file, and makes of it the graph, digraph or coloured graph that a problem wants."""

from array import array
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import compress
from operator import ne
from types import SimpleNamespace
from typing import Any, NamedTuple, TypeVar

from problems.errors import InputError
from problems.formats.readers.contents import ClassesNeeded, Contents, Request
from problems.formats.text.document import Document
from problems.formats.text.numerals import is_decimal
from problems.graph import Digraph, Graph, from_places
from problems.shapes.attached import Attached
from problems.shapes.colored import ColoredGraphShape
from problems.shapes.graphs import DigraphShape, GraphShape
from problems.shapes.shape import Draft, Fields
from problems.size_limits import exceeded, limit, require_within
from problems.support.wording import counted
from problems.vertices import quoted

T = TypeVar("T")
CLASS_ATTRIBUTES = ("class", "color", "colour", "part", "partition", "group")


@dataclass
class GraphData(Contents):
    """Attributes go by a vertex's name, and by an edge's place in the file, self-loops aside."""

    shape = GraphShape
    vertices: list[str]
    tails: Sequence[int]
    heads: Sequence[int]
    """Places in `vertices`."""
    is_directed: list[bool | None]
    """Per edge. None if the format does not say, so that it is read as the problem needs it."""

    @cached_property
    def graph(self) -> Graph:
        return from_places(Graph, self.vertices, self.tails, self.heads)

    @cached_property
    def digraph(self) -> Digraph:
        is_two_way = [way is False for way in self.is_directed]
        tails, heads = array("i", self.tails), array("i", self.heads)
        tails.extend(compress(self.heads, is_two_way))
        heads.extend(compress(self.tails, is_two_way))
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

    def _arcs(self, *, both_ways: bool) -> Iterator[list[tuple[str, str]]]:
        for i, j, way in zip(self.tails, self.heads, self.is_directed, strict=True):
            u, v = self.vertices[i], self.vertices[j]
            yield [(u, v), (v, u)] if way is False and both_ways else [(u, v)]

    def listed(self, shape: Attached, instance: Draft) -> dict[Any, list[Any]]:
        if shape.sort != "edge":
            return {v: [v] for v in dict.fromkeys([*self.vertices, *shape.items(instance)])}
        return dict(enumerate(self._arcs(both_ways=isinstance(shape.carrier, DigraphShape))))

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
        return attributes[found[0]]


class _Column(Mapping[int, str]):
    """One attribute of the edges. An empty text is none."""

    def __init__(self, texts: list[str]) -> None:
        self._texts = texts

    def __getitem__(self, place: int) -> str:
        if place >= len(self._texts) or not self._texts[place]:
            raise KeyError(place)
        return self._texts[place]

    def __iter__(self) -> Iterator[int]:
        return (place for place, text in enumerate(self._texts) if text)

    def __len__(self) -> int:
        return sum(map(bool, self._texts))


class LateEdge(NamedTuple):
    """An edge whose ends may be declared further down."""

    line: int | None
    ends: tuple[str, str]
    attributes: dict[str, str]
    is_directed: bool | None


class GraphBuilder:
    def __init__(self, document: Document, vertices: Iterable[str] = ()) -> None:
        self.document = document
        self.vertices: dict[str, int] = {}
        """Each with its place."""
        self.add_vertices(vertices)
        self.attributes: dict[str, dict[str, str]] = {}
        self.extras: set[tuple[str, str]] = set()
        self._tails, self._heads = array("i"), array("i")
        self._is_directed: list[bool | None] = []
        self._columns: dict[str, list[str]] = {}
        self._most_edges = limit("edges")

    @property
    def edge_count(self) -> int:
        return len(self._tails)

    def add_vertices(self, names: Iterable[str]) -> None:
        for v in names:
            self.vertices.setdefault(v, len(self.vertices))

    def add_edge(
        self, u: str, v: str, attributes: Mapping[str, str] | None = None, *, is_directed: bool | None = False
    ) -> None:
        if attributes:
            for name, text in attributes.items():
                self._column(name).append(text)
        self._tails.append(self.vertices[u])
        self._heads.append(self.vertices[v])
        self._is_directed.append(is_directed)
        if len(self._tails) > self._most_edges:
            raise exceeded("edges", "the number of edges")

    def add_edges(
        self, tails: Sequence[str], heads: Sequence[str], columns: Mapping[str, Sequence[str]], is_directed: bool | None
    ) -> None:
        tail_places, head_places = (array("i", map(self.vertices.__getitem__, ends)) for ends in (tails, heads))
        self.add_by_places(tail_places, head_places, columns, [is_directed] * len(tails))

    def add_by_places(
        self, tails: Sequence[int], heads: Sequence[int], columns: Mapping[str, Sequence[str]], ways: list[bool | None]
    ) -> None:
        require_within("edges", self.edge_count + len(tails), "the number of edges")
        for name, texts in columns.items():
            self._column(name).extend(texts)
        self._tails.extend(tails)
        self._heads.extend(heads)
        self._is_directed += ways

    def add_late_edges(self, edges: Iterable[LateEdge], name: Mapping[str, str]) -> None:
        for line, (u, v), attributes, is_directed in edges:
            self.document.line = line
            if u not in name or v not in name:
                raise InputError(f"an edge has the unknown vertex {quoted(v if u in name else u)}")
            self.add_edge(name[u], name[v], attributes, is_directed=is_directed)

    def _column(self, name: str) -> list[str]:
        column = self._columns.setdefault(name, [])
        column += [""] * (len(self._tails) - len(column))
        return column

    def name_by(self, labels: Mapping[str, str]) -> dict[str, str]:
        """Adds the vertices with these ids. Gives their names: the labels, if these tell them apart."""
        name = {node: label or node for node, label in labels.items()}
        if len(set(name.values())) < len(name):
            self.document.note("labels repeat, so vertices are named by their ids")
            name = {node: node for node in labels}
        self.add_vertices(name.values())
        return name

    def mark(self, v: str, name: str, text: str = "true") -> None:
        """For a line that is there only to give a vertex its weight or its role. Two that disagree are both kept."""
        said = self.attributes.setdefault(name, {})
        said[v] = text if said.get(v, text) == text else f"{said[v][:40]} or {text}"
        self.extras.add(("vertex", name))

    def finish(self, announced_edges: int | None = None) -> GraphData:
        require_within("vertices", len(self.vertices), "the number of vertices")
        listed, note = self.edge_count, self.document.note
        is_kept = bytes(map(ne, self._tails, self._heads))

        def kept(per_edge: Any) -> Any:
            return list(compress(per_edge, is_kept)) if loops else per_edge

        loops = is_kept.count(0)
        columns = {name: _Column(texts) for name, all_ in self._columns.items() if any(texts := kept(all_))}
        data = GraphData(
            list(self.vertices),
            kept(self._tails),
            kept(self._heads),
            kept(self._is_directed),
            attributes={"vertex": self.attributes, "edge": columns},
            extras=self.extras | {("edge", name) for name in columns},
        )
        if announced_edges not in (None, listed) and announced_edges != len(data.graph.edges):
            cut = "; if the file was cut short, edges are missing" if (announced_edges or 0) > listed else ""
            note(f"the header announces {announced_edges} edges, but the file lists {listed}{cut}")
        if loops:
            note(f"dropped {counted(loops, 'self-loop')}")
        return data


def after_the_ends(cells: Sequence[T]) -> dict[str, T]:
    """What follows an edge's two ends in a row that no header explains. The first cell is its weight."""
    return {"weight" if i == 3 else f"column {i}": cell for i, cell in enumerate(cells, 3)}

"""Graphs and digraphs."""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, partial
from itertools import combinations, pairwise, permutations
from random import Random
from typing import Any, ClassVar

from problems.errors import InputError
from problems.graph import Digraph, Graph
from problems.shapes import json_values
from problems.shapes.editing import removal, unused
from problems.shapes.families import families
from problems.shapes.filler import fillers, with_filler
from problems.shapes.isomorphism import Frame, edges_of, frame_blocks, graphs
from problems.shapes.shape import Carrier, Draft, Edit, Fields, Gesture, letters, some
from problems.shapes.sketch import Sketch, distinct
from problems.support.wording import braces, counted
from problems.vertices import Vertex, label, unique_names

Pair = tuple[Vertex, Vertex]


@dataclass(frozen=True)
class GraphShape(Carrier):
    noun: ClassVar[str] = "a graph"
    held_as: ClassVar[str] = "graph"
    sorts: ClassVar[tuple[str, ...]] = ("vertex", "edge")
    named_sorts: ClassVar[tuple[str, ...]] = ("vertex",)
    kind: ClassVar[Any] = Graph
    word: ClassVar[str] = "edge"
    link: ClassVar[str] = "–"

    def checked(self, instance: Draft) -> Fields:
        if not isinstance(self.of(instance), self.kind):
            kind = self.kind.__name__
            raise InputError(f"{instance.name} needs a {kind}; {kind}.from_networkx converts a networkx graph")
        return {}

    @property
    def keys(self) -> tuple[str, ...]:
        return ("vertices", f"{self.word}s")

    def names(self, instance: Draft) -> dict[Vertex, str]:
        return unique_names(self.of(instance).vertices)

    def to_json(self, instance: Draft) -> dict[str, Any]:
        name = self.names(instance)
        edges = [[name[u], name[v]] for u, v in self.of(instance).edges]
        return {"vertices": list(name.values()), f"{self.word}s": edges}

    def from_json(self, data: dict[str, Any], instance: Draft) -> Fields:
        return {self.field: self.kind(json_values.names(data["vertices"], "vertices"), self.edges_in(data))}

    def edges_in(self, data: dict[str, Any]) -> list[tuple[str, str]]:
        return json_values.pairs(data[f"{self.word}s"], f"{self.word}s", f"an {self.word}")

    def summary(self, instance: Draft) -> list[str]:
        return [counted(self.size(instance), "vertex", "vertices"), counted(len(self.of(instance).edges), self.word)]

    def contents(self, instance: Draft, most: int) -> list[str]:
        edges = braces(map(self.text, self.of(instance).edges), most)
        return [f"V = {braces(self.of(instance).vertices, most)}", f"{self.word[0].upper()} = {edges}"]

    def text(self, pair: Pair) -> str:
        return self.link.join(map(label, pair))

    def size(self, instance: Draft) -> int:
        return int(self.of(instance).order)

    def extent(self, instance: Draft) -> int:
        return max(self.size(instance), len(self.of(instance).edges))

    def items(self, instance: Draft, sort: str) -> Sequence[Any]:
        items: Sequence[Any] = self.of(instance).vertices if sort == "vertex" else self.of(instance).edges
        return items

    def degree(self, instance: Draft) -> int:
        return max(Counter(v for edge in self.of(instance).edges for v in edge).values(), default=0)

    def edits(self, instance: Draft, random: Random) -> Iterator[Edit]:
        graph = self.of(instance)

        def changed(gone: Iterable[Pair], new: Iterable[Pair]) -> Fields:
            return self._with(instance, graph.vertices, [*(e for e in graph.edges if e not in gone), *new])

        def without(v: Vertex, new: Iterable[Pair] = ()) -> Fields:
            kept = [e for e in graph.edges if v not in e]
            return self._with(instance, [u for u in graph.vertices if u != v], [*kept, *new])

        for v in reversed(graph.vertices):
            text = f"the vertex {label(v)} is removed"
            yield Edit("remove vertex", text, partial(without, v), True, gesture=removal("vertex", v))
        for e in reversed(graph.edges):
            text = f"the {self.word} {self.text(e)} is removed"
            yield Edit("remove edge", text, partial(changed, [e], []), True, gesture=removal("edge", e))
        absent = [pair for pair in self._possible(instance) if not graph.has_edge(*pair)]
        joinable = {*absent, *(pair[::-1] for pair in absent if self.kind is Graph)}
        edges_at = {v: [e for e in graph.edges if v in e] for v in graph.vertices}
        for u, v in graph.edges:  # keeps a graph connected, and a cycle a cycle
            renamed = {e: tuple(u if w == v else w for w in e) for e in edges_at[v]}
            moved = {"vertex": {v: u}, "edge": {e: pair for e, pair in renamed.items() if pair in joinable}}
            contracted = partial(without, v, moved["edge"].values())
            yield Edit("contract", f"{self.text((u, v))} is contracted", contracted, True, moved)
        for e in absent:
            gesture = Gesture(f"Add the {self.word}", (("vertex", e[0]), ("vertex", e[1])), self.kind is Digraph)
            text = f"the {self.word} {self.text(e)} is added"
            yield Edit("add edge", text, partial(changed, [], [e]), gesture=gesture)
        for _ in graph.edges[1:]:  # keeps the degrees
            (a, b), (c, d) = gone = random.sample(graph.edges, 2)
            new = [(a, d), (c, b)]
            if joinable.issuperset(new):
                text = f"{' and '.join(map(self.text, gone))} exchange their ends"
                yield Edit("rewire", text, partial(changed, gone, new))
        yield from self._new_vertices(instance, unused(graph.vertices))

    def _new_vertices(self, instance: Draft, v: Vertex) -> Iterator[Edit]:
        larger = partial(self._with, instance, [*self.of(instance).vertices, v], self.of(instance).edges)
        yield Edit("add vertex", f"the vertex {v} is added", larger, gesture=Gesture("Add a vertex"))

    def _possible(self, instance: Draft) -> Iterable[Pair]:
        return combinations(self.of(instance).vertices, 2)

    def _with(self, instance: Draft, vertices: Iterable[Vertex], edges: Iterable[Any]) -> Fields:
        return {self.field: self.kind(vertices, edges)}

    def random(self, size: int, random: Random) -> Fields:
        frame = self._frame(size, random)
        return self._numbered(frame, some(frame.possible_edges(), random))

    def structured(self, size: int, random: Random) -> Iterator[Fields]:
        frame = self._frame(size, random)
        return (self._numbered(frame, edges) for edges in families(frame))

    def hiding(self, instance: Draft, size: int, random: Random) -> Iterator[Fields]:
        graph, filler = self.of(instance), fillers(size - self.size(instance))
        for edges in with_filler(graph.vertices, graph.edges, filler, random):
            yield from self._filled(instance, filler, edges, random)

    def _filled(self, instance: Draft, filler: list[Vertex], edges: list[Pair], random: Random) -> Iterator[Fields]:
        yield self._with(instance, [*self.of(instance).vertices, *filler], edges)

    def _frame(self, size: int, random: Random) -> Frame:
        return Frame((size,), edges_inside=True)

    def _numbered(self, frame: Frame, edges: Iterable[tuple[int, int]]) -> Fields:
        names = letters(sum(frame.sizes))
        return {self.field: self.kind(names, [(names[u], names[v]) for u, v in edges])}

    def blocks(self, size: int, parameters: Sequence[int] | None) -> Iterable[Hashable]:
        return frame_blocks([Frame((size,), edges_inside=True)])

    def every(self, size: int, block: Any) -> Iterator[Fields]:
        return (self._numbered(block.frame, edges_of(graph)) for graph in graphs(*block))

    def groups(self, instance: Draft) -> list[tuple[str, Sequence[Any]]]:
        return [("vertex", self.of(instance).vertices)]

    def renamed(self, instance: Draft, moved: dict[str, dict[Any, Any]]) -> Fields:
        return self._with(instance, self.of(instance).vertices, self._moved_edges(instance, moved))

    def relabelled(self, instance: Draft, moved: dict[str, dict[Any, Any]]) -> Fields:
        return self._with(instance, moved["vertex"].values(), self._moved_edges(instance, moved))

    def _moved_edges(self, instance: Draft, moved: dict[str, dict[Any, Any]]) -> Iterable[Pair]:
        to = moved["vertex"]
        moved["edge"] = {(u, v): (to[u], to[v]) for u, v in self.of(instance).edges}
        return moved["edge"].values()

    def sketch(self, instance: Draft, sketch: Sketch) -> None:
        groups = self.groups(instance)
        for place, (_, members) in enumerate(groups):
            for v in members:
                sketch.node(self.field, place, name=(self.field, "vertex", v))
        sketch.note(len(groups))
        for e in self.of(instance).edges:
            self._sketch_edge(sketch, e)

    def _sketch_edge(self, sketch: Sketch, pair: Pair) -> None:
        sketch.join(*self.anchors(sketch, "edge", pair))

    def anchors(self, sketch: Sketch, sort: str, item: Any) -> list[int]:
        return [sketch[self.field, "vertex", v] for v in (item if sort == "edge" else [item])]


@dataclass(frozen=True)
class DigraphShape(GraphShape):
    noun: ClassVar[str] = "a digraph"
    held_as: ClassVar[str] = "digraph"
    kind: ClassVar[Any] = Digraph
    word: ClassVar[str] = "arc"
    link: ClassVar[str] = "→"
    random_size: ClassVar[int] = 6
    small_size: ClassVar[int] = 4

    def _possible(self, instance: Draft) -> Iterable[Pair]:
        return permutations(self.of(instance).vertices, 2)

    def random(self, size: int, random: Random) -> Fields:
        return {self.field: Digraph(letters(size), some(permutations(letters(size), 2), random))}

    def structured(self, size: int, random: Random) -> Iterator[Fields]:
        """The special graphs as DAGs, with both directions, and with random ones; and a directed cycle."""
        frame = self._frame(size, random)
        yield self._numbered(frame, pairwise([*range(size), 0]) if size > 1 else [])
        for edges in map(sorted, families(frame)):
            yield self._numbered(frame, edges)
            yield self._numbered(frame, [*edges, *(e[::-1] for e in edges)])
            yield self._numbered(frame, [random.choice([e, e[::-1]]) for e in edges])

    def _filled(self, instance: Draft, filler: list[Vertex], edges: list[Pair], random: Random) -> Iterator[Fields]:
        """The new arcs as they are, reversed, and in both directions."""
        old = set(self.of(instance).arcs)
        kept, turned = [arc for arc in edges if arc in old], [(v, u) for u, v in edges if (u, v) not in old]
        for arcs in (edges, kept + turned, edges + turned):
            yield from super()._filled(instance, filler, arcs, random)

    blocks, every, anchors = Carrier.blocks, Carrier.every, Carrier.anchors

    def classes(self, size: int) -> Sequence[Fields]:
        return _digraphs(self, size)

    def _sketch_edge(self, sketch: Sketch, pair: Pair) -> None:
        tail, head = (sketch[self.field, "vertex", v] for v in pair)
        sketch.node("head", to=[sketch.node("arc", to=[tail], name=(self.field, "edge", pair)), head])


@cache
def _digraphs(shape: DigraphShape, size: int) -> list[Fields]:
    found, level = [], [{shape.field: Digraph(letters(size))}]
    while level:
        found += level
        larger = (
            {shape.field: Digraph(graph.vertices, [*graph.arcs, arc])}
            for graph in (fields[shape.field] for fields in level)
            for arc in permutations(graph.vertices, 2)
            if arc not in graph.arcs
        )
        level = list(distinct(larger, shape.form))
    return found

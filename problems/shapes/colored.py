"""Properly coloured graphs."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import combinations, cycle, islice, product
from math import ceil
from random import Random
from typing import Any, ClassVar

from problems.errors import InputError
from problems.graph import Graph
from problems.shapes import json_values
from problems.shapes.editing import unused
from problems.shapes.families import families
from problems.shapes.graphs import GraphShape, Pair
from problems.shapes.isomorphism import Frame, frame_blocks
from problems.shapes.shape import Draft, Edit, Fields, Gesture, letters
from problems.support.wording import braces
from problems.vertices import Vertex, label, quoted

MOST_COLORS = 4


def _class_name(place: int) -> str:
    return "C" + str(place + 1).translate(str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉"))


def _placed(classes: Sequence[Sequence[Vertex]], v: Vertex, place: int) -> list[list[Vertex]]:
    """With v at the end of this class, and in no other."""
    placed = [[u for u in members if u != v] for members in classes]
    placed[place].append(v)
    return placed


@dataclass(frozen=True)
class ColoredGraphShape(GraphShape):
    """Owns the field `classes` too. The number of classes is its parameter."""

    colors: int = MOST_COLORS
    class_size: int = 3
    """The most that a random instance has."""

    noun: ClassVar[str] = "a coloured graph"
    random_size: ClassVar[int] = 10
    small_size: ClassVar[int] = 4

    @property
    def fields(self) -> tuple[str, ...]:
        return ("classes", self.field)

    def checked(self, instance: Draft) -> Fields:
        """The graph may be given by its edges."""
        classes, given = tuple(map(tuple, instance.classes)), self.of(instance)
        graph = Graph((v for members in classes for v in members), given.edges if isinstance(given, Graph) else given)
        color = {v: i for i, members in enumerate(classes, 1) for v in members}
        for u, v in graph.edges:
            if color[u] == color[v]:
                raise InputError(f"edge {quoted(u)}-{quoted(v)} lies inside colour class {color[u]}")
        return {"classes": classes, self.field: graph}

    def arguments(self, fields: Fields) -> Fields:
        return {self.field: fields[self.field].edges}

    @property
    def keys(self) -> tuple[str, ...]:
        return ("classes", "edges")

    def to_json(self, instance: Draft) -> dict[str, Any]:
        name = self.names(instance)
        classes = [[name[v] for v in members] for members in instance.classes]
        return {"classes": classes, "edges": super().to_json(instance)["edges"]}

    def from_json(self, data: dict[str, Any], instance: Draft) -> Fields:
        return self._of(json_values.lists(data["classes"], "classes"), self.edges_in(data))

    def _of(self, classes: Iterable[Iterable[Vertex]], edges: Iterable[Any]) -> Fields:
        listed = tuple(map(tuple, classes))
        return {"classes": listed, self.field: Graph((v for members in listed for v in members), edges)}

    def _properly(self, classes: Sequence[Sequence[Vertex]], edges: Iterable[Pair]) -> Fields:
        """With those of the edges that join two classes."""
        color = {v: i for i, members in enumerate(classes) for v in members}
        return self._of(classes, [e for e in edges if len({color[v] for v in e if v in color}) == 2])

    def parameter(self, instance: Draft) -> int:
        return len(instance.classes)

    def empty_parts(self, instance: Draft) -> list[str]:
        return super().empty_parts(instance) + ([] if all(instance.classes) else ["an empty class"])

    def summary(self, instance: Draft) -> list[str]:
        return [*super().summary(instance), f"ℓ = {len(instance.classes)}"]

    def contents(self, instance: Draft, most: int) -> list[str]:
        classes = [f"C_{i} = {braces(members, most)}" for i, members in enumerate(instance.classes, 1)]
        return [*(classes or ["no class"]), *super().contents(instance, most)[1:]]

    def _new_vertices(self, instance: Draft, v: Vertex) -> Iterator[Edit]:
        for i in range(len(instance.classes)):
            larger = partial(self._of, _placed(instance.classes, v, i), self.of(instance).edges)
            gesture = Gesture(f"Add to {_class_name(i)}")
            yield Edit("add vertex", f"the vertex {v} joins class {i + 1}", larger, gesture=gesture)

    def more_edits(self, instance: Draft) -> Iterator[Edit]:
        graph = self.of(instance)
        count = len(instance.classes)
        more = partial(self._properly, [*instance.classes, [unused(graph.vertices)]], graph.edges)
        yield Edit("classes", f"class {count + 1} is added", more, gesture=Gesture("Add a colour"))
        if count:
            fewer = partial(self._properly, instance.classes[:-1], graph.edges)
            gesture = Gesture(f"Remove {_class_name(count - 1)}")
            yield Edit("classes", f"class {count} is removed", fewer, gesture=gesture)
        for v, i in product(graph.vertices, range(count)):
            if v not in instance.classes[i]:
                recoloured = partial(self._properly, _placed(instance.classes, v, i), graph.edges)
                gesture = Gesture(f"Move to {_class_name(i)}", (("vertex", v),))
                yield Edit("recolour", f"{label(v)} moves to class {i + 1}", recoloured, gesture=gesture)

    def _possible(self, instance: Draft) -> Iterable[Pair]:
        return (pair for A, B in combinations(instance.classes, 2) for pair in product(A, B))

    def _with(self, instance: Draft, vertices: Iterable[Vertex], edges: Iterable[Any]) -> Fields:
        kept = set(vertices)
        return self._of([[v for v in members if v in kept] for members in instance.classes], edges)

    def structured(self, size: int, random: Random) -> Iterator[Fields]:
        frame = Frame(tuple((size + i) // 3 for i in range(3)))
        return (self._numbered(frame, edges) for edges in families(frame))

    def _filled(self, instance: Draft, filler: list[Vertex], edges: list[Pair], random: Random) -> Iterator[Fields]:
        """The new vertices have a colour each, or join the classes that are there."""
        own = [[v] for v in filler]
        yield self._properly(random.choice([[*instance.classes, *own], [*own, *instance.classes]]), edges)
        classes = [list(members) for members in instance.classes]
        growing = random.choice([classes, classes[:1], classes[-1:]])
        for members, v in zip(cycle(growing), filler):
            members.append(v)
        yield self._properly(classes, edges)

    def _frame(self, size: int, random: Random) -> Frame:
        """Now and then, a class is empty. A size beyond `colors` full classes gets more of them."""
        fewest = ceil(size / max(self.class_size, 1))
        count = random.randint(fewest, max(min(size, self.colors), fewest))
        sizes = [1] * count
        for _ in range(size - count):
            sizes[random.choice([i for i, members in enumerate(sizes) if members < self.class_size])] += 1
        if count < self.colors and random.random() < (0.05 if count else 0.5):
            sizes.insert(random.randint(0, count), 0)
        return Frame(tuple(sizes))

    def _numbered(self, frame: Frame, edges: Iterable[tuple[int, int]]) -> Fields:
        names = letters(sum(frame.sizes))
        members = iter(names)
        return self._of([list(islice(members, n)) for n in frame.sizes], [(names[u], names[v]) for u, v in edges])

    def blocks(self, size: int, parameters: Sequence[int] | None) -> Iterable[Hashable]:
        # The order of the classes matters, since Theorem 32 treats the last one differently.
        colors = range(MOST_COLORS + 1) if parameters is None else parameters
        return frame_blocks(Frame(s) for n in colors for s in product(range(size + 1), repeat=n) if sum(s) == size)

    def covers(self, sizes: range) -> str:
        return f"up to {MOST_COLORS} colours"

    def groups(self, instance: Draft) -> list[tuple[str, Sequence[Any]]]:
        return [("vertex", members) for members in instance.classes]

    def relabelled(self, instance: Draft, moved: dict[str, dict[Any, Any]]) -> Fields:
        classes = [[moved["vertex"][v] for v in members] for members in instance.classes]
        return self._of(classes, self._moved_edges(instance, moved))

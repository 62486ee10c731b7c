"""A universe and named sets of its elements."""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import product
from random import Random
from typing import Any, ClassVar

from problems.errors import InputError
from problems.frozen import FrozenMap
from problems.graph import positions
from problems.shapes import json_values
from problems.shapes.editing import removal, unused
from problems.shapes.families import families
from problems.shapes.filler import blocks_of, fillers
from problems.shapes.isomorphism import Frame, edges_of, frame_blocks, graphs
from problems.shapes.shape import Carrier, Draft, Edit, Fields, Gesture, letters
from problems.shapes.sketch import Sketch
from problems.support.wording import braces, counted, shortened
from problems.vertices import Vertex, label, quoted, unique_names


@dataclass(frozen=True)
class SetSystemShape(Carrier):
    """Owns the field `universe` too."""

    noun: ClassVar[str] = "sets"
    held_as: ClassVar[str] = "sets"
    sorts: ClassVar[tuple[str, ...]] = ("element", "set")
    named_sorts: ClassVar[tuple[str, ...]] = sorts
    random_size: ClassVar[int] = 6
    small_size: ClassVar[int] = 3
    fully_renamed: ClassVar[int] = 4

    @property
    def fields(self) -> tuple[str, ...]:
        return ("universe", self.field)

    def checked(self, instance: Draft) -> Fields:
        return self._of(instance.universe, self.of(instance))

    def _of(self, universe: Iterable[Vertex], sets: Mapping[Any, Iterable[Vertex]]) -> Fields:
        position, ordered = positions(universe, "element"), {}
        for name, elements in sets.items():
            members = dict.fromkeys(elements)
            for u in members:
                if u not in position:
                    raise InputError(f"set {quoted(name)} has the unknown element {quoted(u)}")
            ordered[name] = tuple(sorted(members, key=position.__getitem__))
        return {"universe": tuple(position), self.field: FrozenMap(ordered)}

    def names(self, instance: Draft) -> dict[Vertex, str]:
        return unique_names(instance.universe) | unique_names(self.of(instance))

    def to_json(self, instance: Draft) -> dict[str, Any]:
        name, set_name = unique_names(instance.universe), unique_names(self.of(instance))
        sets = {set_name[X]: [name[u] for u in members] for X, members in self.of(instance).items()}
        return {"universe": list(name.values()), self.field: sets}

    def from_json(self, data: dict[str, Any], instance: Draft) -> Fields:
        given = json_values.typed(data[self.field], dict, self.field)
        sets = {X: json_values.names(members, f"{self.field}.{quoted(X)}") for X, members in given.items()}
        return self._of(json_values.names(data["universe"], "universe"), sets)

    def summary(self, instance: Draft) -> list[str]:
        return [counted(len(instance.universe), "element"), counted(len(self.of(instance)), "set")]

    def contents(self, instance: Draft, most: int) -> list[str]:
        sets = (f"{label(X)} = {braces(members, most)}" for X, members in self.of(instance).items())
        return [f"U = {braces(instance.universe, most)}", *shortened(sets, most)]

    def size(self, instance: Draft) -> int:
        return max(len(instance.universe), len(self.of(instance)))

    def items(self, instance: Draft, sort: str) -> Sequence[Any]:
        return tuple(instance.universe if sort == "element" else self.of(instance))

    def empty_parts(self, instance: Draft) -> list[str]:
        return super().empty_parts(instance) + ([] if all(self.of(instance).values()) else ["an empty set"])

    def degree(self, instance: Draft) -> int:
        return max(Counter(u for members in self.of(instance).values() for u in members).values(), default=0)

    def edits(self, instance: Draft, random: Random) -> Iterator[Edit]:
        universe, sets = instance.universe, self.of(instance)

        def with_set(X: Vertex, members: Iterable[Vertex] | None) -> Fields:
            return self._of(universe, {Y: listed for Y, listed in {**sets, X: members}.items() if listed is not None})

        def without(u: Vertex) -> Fields:
            return self._of([w for w in universe if w != u], {X: set(members) - {u} for X, members in sets.items()})

        for X in reversed(list(sets)):
            text = f"the set {label(X)} is removed"
            yield Edit("remove set", text, partial(with_set, X, None), True, gesture=removal("set", X))
        for u in reversed(universe):
            text = f"the element {label(u)} is removed"
            yield Edit("remove element", text, partial(without, u), True, gesture=removal("element", u))
        for (X, members), u in product(sets.items(), universe):
            kind, verb = ("remove membership", "leaves") if u in members else ("add membership", "joins")
            gesture = removal("membership", (X, u)) if u in members else Gesture("Join", (("set", X), ("element", u)))
            changed = partial(with_set, X, set(members) ^ {u})
            yield Edit(kind, f"{label(u)} {verb} {label(X)}", changed, u in members, gesture=gesture)
        X, u = unused(sets, upper=True), unused(universe)
        for like in sets.values() or [universe]:  # of a size that is there already, so that uniform systems stay so
            members = random.sample(universe, len(like))
            yield Edit("add set", f"the set {X} = {braces(members)} is added", partial(with_set, X, members))
        larger = partial(self._of, [*universe, u], sets)
        yield Edit("add element", f"the element {u} is added", larger, gesture=Gesture("Add an element"))

    def more_edits(self, instance: Draft) -> Iterator[Edit]:
        X = unused(self.of(instance), upper=True)
        larger = partial(self._of, instance.universe, {**self.of(instance), X: ()})
        yield Edit("add set", f"the empty set {X} is added", larger, gesture=Gesture("Add a set"))

    def random(self, size: int, random: Random) -> Fields:
        """Mostly, every element is in some set. A third of the systems have sets of one size."""
        n, m = random.sample([size, random.randint(size // 2, size)], 2)
        if random.random() < 1 / 3:
            width = random.randint(min(n, 2), min(n, 3))
            return self._numbered(n, m, [(u, n + X) for X in range(m) for u in random.sample(range(n), width)])
        pairs = [(u, n + X) for u in range(n) for X in range(m) if random.random() < 0.25]
        covering = [(u, n + random.randrange(m)) for u in range(n)] if m and random.random() < 0.9 else []
        return self._numbered(n, m, pairs + covering)

    def structured(self, size: int, random: Random) -> Iterator[Fields]:
        return (self._numbered(size, size, pairs) for pairs in families(Frame((size, size))))

    def hiding(self, instance: Draft, size: int, random: Random) -> Iterator[Fields]:
        sets, elements = dict(self.of(instance)), fillers(size - len(instance.universe))
        universe, names = [*instance.universe, *elements], fillers(size - len(sets), "set")
        if not (sets and elements and names):
            return
        X = random.choice(list(sets))
        for width in (1, max(len(sets[X]), 1), len(elements)):  # new sets partition the new elements
            blocks = blocks_of(elements, width)[: len(names)]
            covered = [*instance.universe, *(u for block in blocks for u in block)]
            yield self._of(covered, sets | dict(zip(names, blocks, strict=False)))
        yield self._of(instance.universe, sets | dict.fromkeys(names, sets[X]))
        yield self._of(instance.universe, sets | dict.fromkeys(names, ()))
        yield self._of(universe, sets | {X: (*sets[X], *elements)})
        for u in sets[X][:1]:  # twins of an element
            yield self._of(universe, {Y: (*old, *elements) if u in old else old for Y, old in sets.items()})

    def _numbered(self, n: int, m: int, pairs: Iterable[tuple[int, int]]) -> Fields:
        """The elements are numbered from 0, and the sets from n."""
        universe, sets = letters(n), [list[Vertex]() for _ in range(m)]
        for u, X in pairs:
            sets[X - n].append(universe[u])
        return self._of(universe, {str(name).upper(): members for name, members in zip(letters(m), sets, strict=True)})

    def blocks(self, size: int, parameters: Sequence[int] | None) -> Iterable[Hashable]:
        pairs = [pair for pair in product(range(size + 1), repeat=2) if max(pair) == size]
        return frame_blocks(map(Frame, sorted(pairs, key=sum)))

    def every(self, size: int, block: Any) -> Iterator[Fields]:
        n, m = block.frame.sizes
        return (self._numbered(n, m, edges_of(graph)) for graph in graphs(*block))

    def renamed(self, instance: Draft, moved: dict[str, dict[Any, Any]]) -> Fields:
        sets = self.relabelled(instance, moved)[self.field]
        return self._of(instance.universe, {X: sets[X] for X in self.of(instance)})

    def relabelled(self, instance: Draft, moved: dict[str, dict[Any, Any]]) -> Fields:
        sets = {moved["set"][X]: [moved["element"][u] for u in members] for X, members in self.of(instance).items()}
        return self._of(moved["element"].values(), sets)

    def sketch(self, instance: Draft, sketch: Sketch) -> None:
        node = {u: sketch.node(self.field, 0, name=(self.field, "element", u)) for u in instance.universe}
        for X, members in self.of(instance).items():
            sketch.node(self.field, 1, to=[node[u] for u in members], name=(self.field, "set", X))

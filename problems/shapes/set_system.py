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
from problems.shapes.families import families
from problems.shapes.filler import blocks_of, fillers
from problems.shapes.isomorphism import Frame, edges_of, frame_blocks, graphs
from problems.shapes.shape import Carrier, Edit, Fields, Gesture, letters, removal, unused
from problems.shapes.sketch import Sketch
from problems.support.wording import braces, counted, shortened
from problems.vertices import Vertex, label, quoted, unique_names


@dataclass(frozen=True)
class SetSystemShape(Carrier):
    """Owns the field `universe` too."""

    noun: ClassVar[str] = "sets"
    sorts: ClassVar[tuple[str, ...]] = ("element", "set")
    named_sorts: ClassVar[tuple[str, ...]] = sorts
    random_size: ClassVar[int] = 6
    small_size: ClassVar[int] = 3
    fully_renamed: ClassVar[int] = 4

    @property
    def fields(self) -> tuple[str, ...]:
        return ("universe", self.field)

    def checked(self, p: Any) -> Fields:
        return self._of(p.universe, self.of(p))

    def _of(self, universe: Iterable[Vertex], sets: Mapping[Any, Iterable[Vertex]]) -> Fields:
        position, ordered = positions(universe, "element"), {}
        for name, elements in sets.items():
            members = dict.fromkeys(elements)
            for u in members:
                if u not in position:
                    raise InputError(f"set {quoted(name)} has the unknown element {quoted(u)}")
            ordered[name] = tuple(sorted(members, key=position.__getitem__))
        return {"universe": tuple(position), self.field: FrozenMap(ordered)}

    def names(self, p: Any) -> dict[Vertex, str]:
        return unique_names(p.universe) | unique_names(self.of(p))

    def to_json(self, p: Any) -> dict[str, Any]:
        name, set_name = unique_names(p.universe), unique_names(self.of(p))
        sets = {set_name[X]: [name[u] for u in members] for X, members in self.of(p).items()}
        return {"universe": list(name.values()), self.field: sets}

    def from_json(self, data: dict[str, Any], p: Any) -> Fields:
        given = json_values.typed(data[self.field], dict, self.field)
        sets = {X: json_values.names(members, f"{self.field}.{quoted(X)}") for X, members in given.items()}
        return self._of(json_values.names(data["universe"], "universe"), sets)

    def summary(self, p: Any) -> list[str]:
        return [counted(len(p.universe), "element"), counted(len(self.of(p)), "set")]

    def contents(self, p: Any, most: int) -> list[str]:
        sets = (f"{label(X)} = {braces(members, most)}" for X, members in self.of(p).items())
        return [f"U = {braces(p.universe, most)}", *shortened(sets, most)]

    def size(self, p: Any) -> int:
        return max(len(p.universe), len(self.of(p)))

    extent = size

    def items(self, p: Any, sort: str) -> Sequence[Any]:
        return tuple(p.universe if sort == "element" else self.of(p))

    def degree(self, p: Any) -> int:
        return max(Counter(u for members in self.of(p).values() for u in members).values(), default=0)

    def edits(self, p: Any, random: Random) -> Iterator[Edit]:
        universe, sets = p.universe, self.of(p)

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

    def more_edits(self, p: Any) -> Iterator[Edit]:
        X = unused(self.of(p), upper=True)
        larger = partial(self._of, p.universe, {**self.of(p), X: ()})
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

    def hiding(self, p: Any, size: int, random: Random) -> Iterator[Fields]:
        sets, elements = dict(self.of(p)), fillers(size - len(p.universe))
        universe, names = [*p.universe, *elements], fillers(size - len(sets), "set")
        if not (sets and elements and names):
            return
        X = random.choice(list(sets))
        for width in (1, max(len(sets[X]), 1), len(elements)):  # new sets partition the new elements
            blocks = blocks_of(elements, width)[: len(names)]
            covered = [*p.universe, *(u for block in blocks for u in block)]
            yield self._of(covered, sets | dict(zip(names, blocks, strict=False)))
        yield self._of(p.universe, sets | dict.fromkeys(names, sets[X]))
        yield self._of(p.universe, sets | dict.fromkeys(names, ()))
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

    def groups(self, p: Any) -> list[tuple[str, Sequence[Any]]]:
        return [(sort, self.items(p, sort)) for sort in self.sorts]

    def renamed(self, p: Any, moved: dict[str, dict[Any, Any]]) -> Fields:
        sets = self.relabelled(p, moved)[self.field]
        return self._of(p.universe, {X: sets[X] for X in self.of(p)})

    def relabelled(self, p: Any, moved: dict[str, dict[Any, Any]]) -> Fields:
        sets = {moved["set"][X]: [moved["element"][u] for u in members] for X, members in self.of(p).items()}
        return self._of(moved["element"].values(), sets)

    def sketch(self, p: Any, sketch: Sketch) -> None:
        node = {u: sketch.node(self.field, 0, name=(self.field, "element", u)) for u in p.universe}
        for X, members in self.of(p).items():
            sketch.node(self.field, 1, to=[node[u] for u in members], name=(self.field, "set", X))

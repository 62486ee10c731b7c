"""Weights and marks on the items of a graph, a set system or a formula."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import combinations, permutations, product
from random import Random
from typing import Any, Self

from problems.errors import InputError, require_natural
from problems.frozen import FrozenMap
from problems.graph import Graph, positions
from problems.shapes import json_values
from problems.shapes.shape import Carrier, Dependent, Edit, Fields, Gesture, Moved, NumberInput, lower, some
from problems.shapes.sketch import Sketch
from problems.support.wording import braces, counted, shortened
from problems.vertices import label, quoted, unique_names

_HEAVIEST, _MOST_PAIRS = 2, 2


@dataclass(frozen=True)
class Attached(Dependent):
    sort: str = "vertex"
    carrier: Any = None

    def on(self, carrier: Carrier) -> Self:
        return replace(self, carrier=carrier)

    def items(self, p: Any) -> Sequence[Any]:
        items: Sequence[Any] = self.carrier.items(p, self.sort)
        return items

    def text(self, item: Any) -> str:
        return str(self.carrier.text(item)) if self.sort == "edge" else label(item)

    def _known(self, p: Any, listed: Iterable[Any]) -> list[Any]:
        present, listed = set(self.items(p)), list(listed)
        for item in (item for item in listed if item not in present):
            raise InputError(f"{self.field} has the unknown {self.sort} {quoted(item)}")
        return listed

    def _set(self, value: Any) -> Fields:
        return {self.field: value}


class EitherWay(FrozenMap[Any, int]):
    """The keys are edges, which may be written as (u, v), (v, u) or edge(u, v)."""

    def __missing__(self, key: Any) -> int:
        for pair in (tuple(key), tuple(key)[::-1]):
            if pair in self:
                return self[pair]
        raise KeyError(key)

    def get(self, key: Any, default: Any = None) -> Any:
        try:
            return self[key]
        except KeyError:
            return default


@dataclass(frozen=True)
class WeightsShape(Attached):
    """A natural number per item. JSON has an object if the items have names, and else a list in their order."""

    def checked(self, p: Any) -> Fields:
        if not isinstance(self.of(p), Mapping):
            raise InputError(f"{self.field} must be a dict with a number for each {self.sort}")
        return self.given(p, self.of(p).items())

    def given(self, p: Any, pairs: Iterable[tuple[Any, int]]) -> Fields:
        is_undirected = self.sort == "edge" and isinstance(self.carrier.of(p), Graph)
        known = {item: item for item in self.items(p)}
        known |= {key: e for e in known for key in (e[::-1], frozenset(e))} if is_undirected else {}
        weights: dict[Any, int] = {}
        for key, weight in pairs:
            if key not in known:
                raise InputError(f"{self.field} has the unknown {self.sort} {quoted(key)}")
            if type(weight) is not int or weight < 0:
                require_natural(weight, f"{self.field} of {quoted(self.text(known[key]))}")
            if weights.setdefault(known[key], weight) != weight:
                raise InputError(f"{self.field} has two different numbers for {quoted(self.text(known[key]))}")
        for item in (item for item in self.items(p) if item not in weights):
            raise InputError(f"{self.field} has no number for the {self.sort} {quoted(self.text(item))}")
        return self._set((EitherWay if is_undirected else FrozenMap)({item: weights[item] for item in self.items(p)}))

    @property
    def _has_names(self) -> bool:
        return self.sort in ("vertex", "element", "set")

    def to_json(self, p: Any) -> dict[str, Any]:
        numbers = [self.of(p)[item] for item in self.items(p)]
        names = unique_names(self.items(p)).values() if self._has_names else None
        return {self.field: numbers if names is None else dict(zip(names, numbers, strict=True))}

    def from_json(self, data: dict[str, Any], p: Any) -> Fields:
        if self._has_names and isinstance(data[self.field], dict):
            return self.given(p, data[self.field].items())
        # The order is that of the file, which a graph does not keep.
        listed = self.carrier.edges_in(data.get(self.carrier.field, data)) if self.sort == "edge" else self.items(p)
        if len(numbers := json_values.integers(data[self.field], self.field)) != len(listed):
            raise InputError(f"{self.field} needs one number per {self.sort}, so {len(listed)}, but has {len(numbers)}")
        return self.given(p, zip(listed, numbers, strict=True))

    def summary(self, p: Any) -> list[str]:
        return [f"{self.field} of {self.extent(p):,} in all"]

    def contents(self, p: Any, most: int) -> list[str]:
        if self.sort == "clause":  # they have no names
            return [
                f"{self.field}, in that order: {', '.join(shortened(map(str, self.of(p).values()), most)) or 'none'}"
            ]
        return [f"{self.field} = {braces((f'{self.text(item)}: {w}' for item, w in self.of(p).items()), most)}"]

    def extent(self, p: Any) -> int:
        return int(sum(self.of(p).values()))

    def numbers(self, p: Any) -> list[int]:
        return list(self.of(p).values())

    def with_numbers(self, p: Any, numbers: Iterator[int]) -> Fields:
        return self.given(p, [(item, next(numbers)) for item in self.of(p)])

    def edits(self, p: Any, random: Random) -> Iterator[Edit]:
        for item, weight in self.of(p).items():
            for new in (*lower(weight), weight + 1):
                kind = "raise" if new > weight else "lower" if new == weight - 1 else "cut"
                text = f"{self.field} of {self.text(item)} is set to {new}"
                yield Edit(kind, text, partial(self._changed, p, item, new), shrinks=new < weight)

    def number_inputs(self, p: Any) -> Iterator[NumberInput]:
        for item, weight in self.of(p).items():
            yield NumberInput(
                Gesture(self.field.removesuffix("s"), ((self.sort, item),)), weight, partial(self._changed, p, item)
            )

    def _changed(self, p: Any, item: Any, weight: int) -> Fields:
        return self.given(p, {**self.of(p), item: weight}.items())

    def carried(self, before: Any, p: Any, moved: Moved) -> Fields:
        """A new item weighs 1."""
        to = moved.get(self.sort, {})
        weights = type(self.of(before))({to.get(item, item): weight for item, weight in self.of(before).items()})
        return self.given(p, [(item, weights.get(item, 1)) for item in self.items(p)])

    def every(self, p: Any) -> Iterable[Fields]:
        lists = sorted(product(range(_HEAVIEST + 1), repeat=len(self.items(p))), key=sum)
        return (self.given(p, zip(self.items(p), weights, strict=True)) for weights in lists)

    def plainest(self, p: Any) -> Iterable[Fields]:
        return [self.given(p, [(item, 1) for item in self.items(p)])]

    def random(self, p: Any, random: Random) -> Fields:
        least, most = random.choice([(1, 1), (0, 2), (1, 3), (1, 3), (0, 5), (1, 9)])
        return self.given(p, [(item, random.randint(least, most)) for item in self.items(p)])

    def covers(self) -> str:
        return f"{self.field} from 0 to {_HEAVIEST}"

    def sketch(self, p: Any, sketch: Sketch) -> None:
        for item, weight in self.of(p).items():
            sketch.node(self.field, weight, to=self.carrier.anchors(sketch, self.sort, item))


@dataclass(frozen=True)
class TerminalsShape(Attached):
    """Some of the vertices, in the graph's order. The shapes below mark one vertex, or pairs."""

    def marks(self, p: Any) -> list[tuple[Any, ...]]:
        """Each mark as a tuple of vertices."""
        return [(v,) for v in self.of(p)]

    def marking(self, p: Any, marks: Iterable[Sequence[Any]]) -> Fields:
        chosen = positions(self._known(p, (v for (v,) in marks)), f"{self.field}: vertex")
        return self._set(tuple([v for v in self.items(p) if v in chosen]))

    def _possible(self, p: Any) -> list[tuple[Any, ...]]:
        return [(v,) for v in self.items(p)]

    def checked(self, p: Any) -> Fields:
        return self.marking(p, self.marks(p))

    def to_json(self, p: Any) -> dict[str, Any]:
        return {self.field: self._written(p, self.carrier.names(p))}

    def _written(self, p: Any, name: Mapping[Any, str]) -> Any:
        return [name[v] for v in self.of(p)]

    def from_json(self, data: dict[str, Any], p: Any) -> Fields:
        return self.marking(p, [(v,) for v in json_values.names(data[self.field], self.field)])

    def summary(self, p: Any) -> list[str]:
        return [counted(len(self.of(p)), self.field.removesuffix("s"), self.field)]

    def contents(self, p: Any, most: int) -> list[str]:
        return [f"{self.field} = {braces(map(self._mark_text, self.marks(p)), most)}"]

    def _mark_text(self, mark: Sequence[Any]) -> str:
        return label(mark[0]) if len(mark) == 1 else f"({', '.join(map(label, mark))})"

    def edits(self, p: Any, random: Random) -> Iterator[Edit]:
        marks = self.marks(p)
        for i, mark in reversed(list(enumerate(marks))):
            others = marks[:i] + marks[i + 1 :]
            text, gesture = f"{self._mark_text(mark)} leaves {self.field}", self._hand(p, "Take from", mark)
            yield Edit("unmark", text, partial(self.marking, p, others), True, gesture=gesture)
        for mark in (mark for mark in self._possible(p) if mark not in marks):
            text, gesture = f"{self._mark_text(mark)} joins {self.field}", self._hand(p, "Add to", mark)
            yield Edit("mark", text, partial(self.marking, p, [*marks, mark]), gesture=gesture)

    def _hand(self, p: Any, verb: str, mark: Sequence[Any]) -> Gesture:
        is_ordered = not isinstance(self.carrier.of(p), Graph)
        return Gesture(f"{verb} {self.field}", tuple((self.sort, v) for v in mark), is_ordered)

    def carried(self, before: Any, p: Any, moved: Moved) -> Fields:
        to, present = moved.get(self.sort, {}), set(self.items(p))
        images = [(mark, tuple(to.get(v, v) for v in mark)) for mark in self.marks(before)]
        marks = [image for mark, image in images if len(set(image)) == len(set(mark))]  # a pair's ends never merge
        return self.marking(p, [mark for mark in dict.fromkeys(marks) if present.issuperset(mark)])

    def _counts(self, possible: int) -> range:
        return range(possible + 1)

    def every(self, p: Any) -> Iterable[Fields]:
        possible = self._possible(p)
        return (self.marking(p, marks) for n in self._counts(len(possible)) for marks in combinations(possible, n))

    def random(self, p: Any, random: Random) -> Fields:
        return self.marking(p, some(self._possible(p), random))

    def sketch(self, p: Any, sketch: Sketch) -> None:
        for mark in self.marks(p):
            ends = [
                sketch.node(self.field, i, to=self.carrier.anchors(sketch, self.sort, v)) for i, v in enumerate(mark)
            ]
            sketch.node(self.field, to=ends)


@dataclass(frozen=True)
class TerminalShape(TerminalsShape):
    def marks(self, p: Any) -> list[tuple[Any, ...]]:
        return [(self.of(p),)]

    def marking(self, p: Any, marks: Iterable[Sequence[Any]]) -> Fields:
        if len(chosen := self._known(p, (v for (v,) in marks))) != 1:
            raise InputError(f"{self.field} must be one vertex")
        return self._set(chosen[0])

    def _written(self, p: Any, name: Mapping[Any, str]) -> Any:
        return name[self.of(p)]

    def from_json(self, data: dict[str, Any], p: Any) -> Fields:
        return self.marking(p, [(json_values.name(data[self.field], self.field),)])

    def summary(self, p: Any) -> list[str]:
        return [f"{self.field} = {label(self.of(p))}"]

    def contents(self, p: Any, most: int) -> list[str]:
        return self.summary(p)

    def edits(self, p: Any, random: Random) -> Iterator[Edit]:
        for v in (v for v in self.items(p) if v != self.of(p)):
            gesture = self._hand(p, "Make it the", [v])
            yield Edit("move", f"{self.field} moves to {label(v)}", partial(self._set, v), gesture=gesture)

    def _counts(self, possible: int) -> range:
        return range(1, 2)

    def random(self, p: Any, random: Random) -> Fields:
        return self.marking(p, random.sample(self._possible(p), min(len(self.items(p)), 1)))


@dataclass(frozen=True)
class PairsShape(TerminalsShape):
    def marks(self, p: Any) -> list[tuple[Any, ...]]:
        return list(map(tuple, self.of(p)))

    def marking(self, p: Any, marks: Iterable[Sequence[Any]]) -> Fields:
        pairs = tuple(map(tuple, marks))
        for pair in (pair for pair in pairs if len(pair) != 2):
            raise InputError(f"each of {self.field} has two vertices, not {len(pair)}")
        self._known(p, (v for pair in pairs for v in pair))
        return self._set(pairs)

    def _possible(self, p: Any) -> list[tuple[Any, ...]]:
        return list((combinations if isinstance(self.carrier.of(p), Graph) else permutations)(self.items(p), 2))

    def _written(self, p: Any, name: Mapping[Any, str]) -> Any:
        return [[name[u], name[v]] for u, v in self.of(p)]

    def from_json(self, data: dict[str, Any], p: Any) -> Fields:
        return self.marking(p, json_values.pairs(data[self.field], self.field, "a pair"))

    def _counts(self, possible: int) -> range:
        return range(_MOST_PAIRS + 1)

    def random(self, p: Any, random: Random) -> Fields:
        """Mostly disjoint."""
        count = min(random.randint(1, 3), len(self.items(p)) // 2)
        ends = random.sample(list(self.items(p)), 2 * count)
        disjoint = zip(ends[::2], ends[1::2], strict=True)
        return self.marking(p, disjoint if random.random() < 0.7 else random.sample(self._possible(p), count))

    def covers(self) -> str:
        return f"up to {_MOST_PAIRS} {self.field}"

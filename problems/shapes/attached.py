"""Weights and marks on the items of a graph, a set system, a formula, a list or a matrix."""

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
from problems.shapes.editing import changes, is_simpler, kind_of_change
from problems.shapes.integers import in_order, small_values, span, whole, with_random_sign
from problems.shapes.shape import Carrier, Dependent, Draft, Edit, Fields, Gesture, Moved, NumberInput, some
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

    def items(self, instance: Draft) -> Sequence[Any]:
        items: Sequence[Any] = self.carrier.items(instance, self.sort)
        return items

    def is_undirected(self, instance: Draft) -> bool:
        return isinstance(self.carrier.of(instance), Graph)

    def text(self, item: Any) -> str:
        return str(self.carrier.text(item)) if self.sort == "edge" else label(item)

    def _known(self, instance: Draft, listed: Iterable[Any]) -> list[Any]:
        present, listed = set(self.items(instance)), list(listed)
        for item in (item for item in listed if item not in present):
            raise InputError(f"{self.field} has the unknown {self.sort} {quoted(item)}")
        return listed

    def carried(self, before: Draft, instance: Draft, moved: Moved) -> Fields:
        """The field of `before`, refitted to the carrier of `instance`, which was edited."""
        raise NotImplementedError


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
    """A number per item. JSON has an object if the items have names, and else a list in their order."""

    is_optional: bool = False
    """If they are left out, each item weighs 1."""

    @property
    def keys(self) -> tuple[str, ...]:
        return () if self.is_optional else self.fields

    @property
    def optional_keys(self) -> tuple[str, ...]:
        return self.fields if self.is_optional else ()

    def checked(self, instance: Draft) -> Fields:
        if self.is_optional and self.of(instance) is None:
            return self._ones(instance)
        if not isinstance(self.of(instance), Mapping):
            raise InputError(f"{self.field} must be a dict with a number for each {self.sort}")
        return self.given(instance, self.of(instance).items())

    def given(self, instance: Draft, pairs: Iterable[tuple[Any, int]]) -> Fields:
        """From a weight for each item, in any order. An edge may be written either way."""
        is_either_way = self.sort == "edge" and self.is_undirected(instance)
        known = {item: item for item in self.items(instance)}
        if is_either_way:
            known |= {key: edge for edge in known for key in (edge[::-1], frozenset(edge))}
        weights: dict[Any, int] = {}
        for key, weight in pairs:
            if key not in known:
                raise InputError(f"{self.field} has the unknown {self.sort} {quoted(key)}")
            if type(weight) is not int or weight < 0:
                what = f"{self.field} of {quoted(self.text(known[key]))}"
                weight = whole(weight, what)
                if not self.is_signed:
                    require_natural(weight, what)
            if weights.setdefault(known[key], weight) != weight:
                raise InputError(f"{self.field} has two different numbers for {quoted(self.text(known[key]))}")
        for item in self.items(instance):
            if item not in weights:
                raise InputError(f"{self.field} has no number for the {self.sort} {quoted(self.text(item))}")
        in_order = {item: weights[item] for item in self.items(instance)}
        return self.fixed_at(EitherWay(in_order) if is_either_way else FrozenMap(in_order))

    @property
    def _has_names(self) -> bool:
        return self.sort in ("vertex", "element", "set")

    def to_json(self, instance: Draft) -> dict[str, Any]:
        numbers = [self.of(instance)[item] for item in self.items(instance)]
        names = unique_names(self.items(instance)).values() if self._has_names else None
        return {self.field: numbers if names is None else dict(zip(names, numbers, strict=True))}

    def from_json(self, data: dict[str, Any], instance: Draft) -> Fields:
        if self.is_optional and data.get(self.field) is None:
            return self._ones(instance)
        if self._has_names and isinstance(data[self.field], dict):
            return self.given(instance, data[self.field].items())
        listed = self.items(instance)
        if self.sort == "edge":  # the order is that of the file, which a graph does not keep
            listed = self.carrier.edges_in(data.get(self.carrier.field, data))
        return self._of_list(instance, listed, json_values.integers(data[self.field], self.field))

    def _of_list(self, instance: Draft, listed: Sequence[Any], numbers: Sequence[Any]) -> Fields:
        if len(numbers) != len(listed):
            raise InputError(f"{self.field} needs one number per {self.sort}, so {len(listed)}, but has {len(numbers)}")
        return self.given(instance, zip(listed, numbers, strict=True))

    def summary(self, instance: Draft) -> list[str]:
        return [f"{self.field} of {sum(self.numbers(instance)):,} in all"]

    def contents(self, instance: Draft, most: int) -> list[str]:
        weights = self.of(instance)
        if self.sort == "clause":  # they have no names
            return [f"{self.field}, in that order: {', '.join(shortened(map(str, weights.values()), most)) or 'none'}"]
        return [f"{self.field} = {braces((f'{self.text(item)}: {w}' for item, w in weights.items()), most)}"]

    def extent(self, instance: Draft) -> int:
        return sum(map(abs, self.numbers(instance)))

    def numbers(self, instance: Draft) -> list[int]:
        return list(self.of(instance).values())

    def with_numbers(self, instance: Draft, numbers: Iterator[int]) -> Fields:
        return self.given(instance, [(item, next(numbers)) for item in self.of(instance)])

    def edits(self, instance: Draft, random: Random) -> Iterator[Edit]:
        for item, weight in self.of(instance).items():
            for new in changes(weight, self.is_signed):
                text = f"{self.field} of {self.text(item)} is set to {new}"
                changed = partial(self._changed, instance, item, new)
                yield Edit(kind_of_change(weight, new), text, changed, is_simpler(new, weight))

    def number_inputs(self, instance: Draft) -> Iterator[NumberInput]:
        for item, weight in self.of(instance).items():
            gesture = Gesture(self.field.removesuffix("s"), ((self.sort, item),))
            yield NumberInput(gesture, weight, partial(self._changed, instance, item))

    def _changed(self, instance: Draft, item: Any, weight: int) -> Fields:
        return self.given(instance, {**self.of(instance), item: weight}.items())

    def carried(self, before: Draft, instance: Draft, moved: Moved) -> Fields:
        """A new item weighs 1."""
        to = moved.get(self.sort, {})
        weights = type(self.of(before))({to.get(item, item): weight for item, weight in self.of(before).items()})
        return self.given(instance, [(item, weights.get(item, 1)) for item in self.items(instance)])

    def every(self, instance: Draft) -> Iterable[Fields]:
        every = product(small_values(_HEAVIEST, self.is_signed), repeat=len(self.items(instance)))
        lists = sorted(every, key=lambda weights: sum(map(abs, weights)))
        return (self.given(instance, zip(self.items(instance), weights, strict=True)) for weights in lists)

    def plainest(self, instance: Draft) -> Iterable[Fields]:
        return [self._ones(instance)]

    def _ones(self, instance: Draft) -> Fields:
        return self.given(instance, [(item, 1) for item in self.items(instance)])

    def random(self, instance: Draft, random: Random) -> Fields:
        least, most = random.choice([(1, 1), (0, 2), (1, 3), (1, 3), (0, 5), (1, 9)])
        weights = [with_random_sign(random.randint(least, most), self.is_signed, random) for _ in self.items(instance)]
        return self._of_list(instance, self.items(instance), weights)

    def covers(self) -> str:
        return f"{self.field} {span(small_values(_HEAVIEST, self.is_signed))}"

    def sketch(self, instance: Draft, sketch: Sketch) -> None:
        for item, weight in self.of(instance).items():
            sketch.node(self.field, weight, to=self.carrier.anchors(sketch, self.sort, item))


@dataclass(frozen=True)
class ListedWeightsShape(WeightsShape):
    """For items that count from 0. The field is a tuple, which `of` gives as a dict, like any other weights."""

    def of(self, instance: Draft) -> Any:
        return FrozenMap(enumerate(super().of(instance)))

    def fixed_at(self, value: Any) -> Fields:
        return {self.field: tuple(value.values())}

    def checked(self, instance: Draft) -> Fields:
        return self._of_list(instance, self.items(instance), in_order(super().of(instance), self.field))

    def contents(self, instance: Draft, most: int) -> list[str]:
        return [f"{self.field} = {', '.join(shortened(map(str, self.numbers(instance)), most)) or 'none'}"]


@dataclass(frozen=True)
class TerminalsShape(Attached):
    """Some of the vertices, in the graph's order. The shapes below mark one vertex, or pairs."""

    def marks(self, instance: Draft) -> list[tuple[Any, ...]]:
        """Each mark as a tuple of vertices."""
        return [(v,) for v in self.of(instance)]

    def marking(self, instance: Draft, marks: Iterable[Sequence[Any]]) -> Fields:
        chosen = positions(self._known(instance, (v for (v,) in marks)), f"{self.field}: vertex")
        return self.fixed_at(tuple([v for v in self.items(instance) if v in chosen]))

    def _possible(self, instance: Draft) -> list[tuple[Any, ...]]:
        return [(v,) for v in self.items(instance)]

    def checked(self, instance: Draft) -> Fields:
        return self.marking(instance, self.marks(instance))

    def to_json(self, instance: Draft) -> dict[str, Any]:
        return {self.field: self._written(instance, self.carrier.names(instance))}

    def _written(self, instance: Draft, name: Mapping[Any, str]) -> Any:
        return [name[v] for v in self.of(instance)]

    def from_json(self, data: dict[str, Any], instance: Draft) -> Fields:
        return self.marking(instance, [(v,) for v in json_values.names(data[self.field], self.field)])

    def summary(self, instance: Draft) -> list[str]:
        return [counted(len(self.of(instance)), self.field.removesuffix("s"), self.field)]

    def contents(self, instance: Draft, most: int) -> list[str]:
        return [f"{self.field} = {braces(map(self._mark_text, self.marks(instance)), most)}"]

    def _mark_text(self, mark: Sequence[Any]) -> str:
        return label(mark[0]) if len(mark) == 1 else f"({', '.join(map(label, mark))})"

    def edits(self, instance: Draft, random: Random) -> Iterator[Edit]:
        marks = self.marks(instance)
        for i, mark in reversed(list(enumerate(marks))):
            text = f"{self._mark_text(mark)} leaves {self.field}"
            fewer = partial(self.marking, instance, marks[:i] + marks[i + 1 :])
            yield Edit("unmark", text, fewer, True, gesture=self._gesture(instance, "Take from", mark))
        for mark in (mark for mark in self._possible(instance) if mark not in marks):
            text = f"{self._mark_text(mark)} joins {self.field}"
            more = partial(self.marking, instance, [*marks, mark])
            yield Edit("mark", text, more, gesture=self._gesture(instance, "Add to", mark))

    def _gesture(self, instance: Draft, verb: str, mark: Sequence[Any]) -> Gesture:
        return Gesture(f"{verb} {self.field}", tuple((self.sort, v) for v in mark), not self.is_undirected(instance))

    def carried(self, before: Draft, instance: Draft, moved: Moved) -> Fields:
        to, present = moved.get(self.sort, {}), set(self.items(instance))
        images = [(mark, tuple(to.get(v, v) for v in mark)) for mark in self.marks(before)]
        marks = [image for mark, image in images if len(set(image)) == len(set(mark))]  # a pair's ends never merge
        return self.marking(instance, [mark for mark in dict.fromkeys(marks) if present.issuperset(mark)])

    def _counts(self, possible: int) -> range:
        return range(possible + 1)

    def every(self, instance: Draft) -> Iterable[Fields]:
        possible = self._possible(instance)
        choices = (marks for count in self._counts(len(possible)) for marks in combinations(possible, count))
        return (self.marking(instance, marks) for marks in choices)

    def random(self, instance: Draft, random: Random) -> Fields:
        return self.marking(instance, some(self._possible(instance), random))

    def sketch(self, instance: Draft, sketch: Sketch) -> None:
        for mark in self.marks(instance):
            anchors = [self.carrier.anchors(sketch, self.sort, v) for v in mark]
            sketch.node(self.field, to=[sketch.node(self.field, i, to=nodes) for i, nodes in enumerate(anchors)])


@dataclass(frozen=True)
class TerminalShape(TerminalsShape):
    def marks(self, instance: Draft) -> list[tuple[Any, ...]]:
        return [(self.of(instance),)]

    def marking(self, instance: Draft, marks: Iterable[Sequence[Any]]) -> Fields:
        if len(chosen := self._known(instance, (v for (v,) in marks))) != 1:
            raise InputError(f"{self.field} must be one vertex")
        return self.fixed_at(chosen[0])

    def _written(self, instance: Draft, name: Mapping[Any, str]) -> Any:
        return name[self.of(instance)]

    def from_json(self, data: dict[str, Any], instance: Draft) -> Fields:
        return self.marking(instance, [(json_values.name(data[self.field], self.field),)])

    def summary(self, instance: Draft) -> list[str]:
        return [f"{self.field} = {label(self.of(instance))}"]

    def contents(self, instance: Draft, most: int) -> list[str]:
        return self.summary(instance)

    def edits(self, instance: Draft, random: Random) -> Iterator[Edit]:
        for v in (v for v in self.items(instance) if v != self.of(instance)):
            gesture = self._gesture(instance, "Make it the", [v])
            yield Edit("move", f"{self.field} moves to {label(v)}", partial(self.fixed_at, v), gesture=gesture)

    def _counts(self, possible: int) -> range:
        return range(1, 2)

    def random(self, instance: Draft, random: Random) -> Fields:
        return self.marking(instance, random.sample(self._possible(instance), min(len(self.items(instance)), 1)))


@dataclass(frozen=True)
class PairsShape(TerminalsShape):
    def marks(self, instance: Draft) -> list[tuple[Any, ...]]:
        return list(map(tuple, self.of(instance)))

    def marking(self, instance: Draft, marks: Iterable[Sequence[Any]]) -> Fields:
        pairs = tuple(map(tuple, marks))
        for pair in (pair for pair in pairs if len(pair) != 2):
            raise InputError(f"each of {self.field} has two vertices, not {len(pair)}")
        self._known(instance, (v for pair in pairs for v in pair))
        return self.fixed_at(pairs)

    def _possible(self, instance: Draft) -> list[tuple[Any, ...]]:
        vertices = self.items(instance)
        return list(combinations(vertices, 2) if self.is_undirected(instance) else permutations(vertices, 2))

    def _written(self, instance: Draft, name: Mapping[Any, str]) -> Any:
        return [[name[u], name[v]] for u, v in self.of(instance)]

    def from_json(self, data: dict[str, Any], instance: Draft) -> Fields:
        return self.marking(instance, json_values.pairs(data[self.field], self.field, "a pair"))

    def _counts(self, possible: int) -> range:
        return range(_MOST_PAIRS + 1)

    def random(self, instance: Draft, random: Random) -> Fields:
        """Mostly disjoint."""
        count = min(random.randint(1, 3), len(self.items(instance)) // 2)
        ends = random.sample(list(self.items(instance)), 2 * count)
        disjoint = zip(ends[::2], ends[1::2], strict=True)
        pairs = disjoint if random.random() < 0.7 else random.sample(self._possible(instance), count)
        return self.marking(instance, pairs)

    def covers(self) -> str:
        return f"up to {_MOST_PAIRS} {self.field}"

"""The terms of a quadratic polynomial, as a dict from pairs of variables to coefficients."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, combinations_with_replacement
from numbers import Real
from typing import Any, ClassVar

from problems.errors import InputError
from problems.frozen import FrozenMap
from problems.shapes import json_values
from problems.shapes.cells import Axes, Cell, CellsShape
from problems.shapes.integers import whole
from problems.shapes.shape import Draft, Fields, letters
from problems.size_limits import require_within
from problems.support.wording import braces, counted
from problems.vertices import Vertex, is_hashable, label, quoted, unique_names


def variables_in(pairs: Iterable[Cell]) -> tuple[Vertex, ...]:
    """In the order of their first appearance."""
    return tuple(dict.fromkeys(chain.from_iterable(pairs)))


@dataclass(frozen=True)
class QuadraticShape(CellsShape):
    """Each pair is a key in one order only. To the other shapes, the variables are vertices."""

    is_signed: bool = True

    noun: ClassVar[str] = "quadratic terms"
    held_as: ClassVar[str] = "terms"
    sorts: ClassVar[tuple[str, ...]] = ("vertex",)
    named_sorts: ClassVar[tuple[str, ...]] = ("vertex",)
    random_size: ClassVar[int] = 6
    largest_listed: ClassVar[int] = 4

    def checked(self, instance: Draft) -> Fields:
        terms = self.of(instance)
        if isinstance(terms, Mapping):
            terms = [(*key, c) if isinstance(key, tuple) else (key, c) for key, c in terms.items()]
        is_array = hasattr(terms, "shape")  # a matrix of three columns would pass for triples
        if is_array or isinstance(terms, str) or not isinstance(terms, Iterable):
            raise InputError(f"{self.field} must be a dict {{(u, v): c}}, or triples (u, v, c)")
        terms = list(terms)
        if len(terms) == 3 and all(isinstance(row, list) and all(isinstance(x, Real) for x in row) for row in terms):
            raise InputError(f"{self.field}: three lists of numbers may be a matrix; give a dict, or triples as tuples")
        return self.added_up(terms)

    def added_up(self, triples: Iterable[Any]) -> Fields:
        """A pair keeps the order in which it is first written."""
        terms: dict[Cell, int] = {}
        for triple in triples:
            parts = tuple(triple) if isinstance(triple, Iterable) and not isinstance(triple, str) else ()
            if len(parts) != 3 or not is_hashable(parts[:2]):
                raise InputError(f"a term has two names and a coefficient, unlike {quoted(str(triple))}")
            u, v, c = parts
            pair = (v, u) if (v, u) in terms else (u, v)
            terms[pair] = terms.get(pair, 0) + (c if type(c) is int else whole(c, self.text(pair)))
        return {self.field: FrozenMap(terms)}

    def names(self, instance: Draft) -> dict[Vertex, str]:
        return unique_names(variables_in(self.of(instance)))

    def to_json(self, instance: Draft) -> dict[str, Any]:
        name = self.names(instance)
        return {self.field: [[name[u], name[v], c] for (u, v), c in self.of(instance).items()]}

    def from_json(self, data: dict[str, Any], instance: Draft) -> Fields:
        listed, triples = json_values.typed(data[self.field], list, self.field), []
        require_within("edges", len(listed), f"the number of {self.field}")
        for i, term in enumerate(listed):
            place = f"{self.field}[{i}]"
            if len(json_values.typed(term, list, place)) != 3:
                raise InputError(f"{place} must have a name, a name and a coefficient")
            triples.append((*json_values.names(term[:2], place), json_values.integer(term[2], f"{place}[2]")))
        return self.added_up(triples)

    def summary(self, instance: Draft) -> list[str]:
        return [counted(self.size(instance), "variable"), counted(len(self.of(instance)), "term")]

    def contents(self, instance: Draft, most: int) -> list[str]:
        terms = (f"({label(u)}, {label(v)}): {c}" for (u, v), c in self.of(instance).items())
        return [f"{self.field} = {braces(terms, most)}"]

    def word(self, sort: str) -> str:
        return "variable"

    def items(self, instance: Draft, sort: str) -> Sequence[Any]:
        return variables_in(self.of(instance))

    def cells(self, instance: Draft) -> Mapping[Cell, int]:
        terms: Mapping[Cell, int] = self.of(instance)
        return terms

    def places(self, axes: Axes) -> list[Cell]:
        return list(combinations_with_replacement(axes["vertex"], 2))

    def filled(self, instance: Draft) -> dict[Cell, int]:
        terms = self.cells(instance)
        pairs = ((v, u) if (v, u) in terms else (u, v) for u, v in self.places(self.axes(instance)))
        return {pair: terms.get(pair, 0) for pair in pairs}

    def of_cells(self, axes: Axes, cells: Mapping[Cell, int]) -> Fields:
        """A zero term stays only to keep its variable."""
        place = {v: i for i, v in enumerate(axes["vertex"])}
        terms = {(u, v): c for (u, v), c in cells.items() if c and u in place and v in place}
        used = set(variables_in(terms))
        terms |= {(v, v): 0 for v in place if v not in used}
        pairs = sorted(terms, key=lambda pair: sorted(place[v] for v in pair))
        return {self.field: FrozenMap({pair: terms[pair] for pair in pairs})}

    def with_numbers(self, instance: Draft, numbers: Iterator[int]) -> Fields:
        return self.added_up((u, v, next(numbers)) for u, v in self.of(instance))

    def extended(self, items: Sequence[Any], count: int) -> Sequence[Any]:
        return list(dict.fromkeys([*items, *letters(count)]))[:count]

    def relabelled(self, instance: Draft, moved: dict[str, dict[Any, Any]]) -> Fields:
        to = moved["vertex"]
        return self.added_up((to[u], to[v], c) for (u, v), c in self.of(instance).items())

"""An integer whose range the other fields give."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from random import Random
from typing import Any, Self

from problems.errors import require_natural
from problems.shapes import json_values
from problems.shapes.shape import Dependent, Edit, Fields, Gesture, NumberInput, Shape, lower


@dataclass(frozen=True, kw_only=True)
class Parameter(Dependent):
    """For `Annotated[int, Parameter(least=1)]`. A plain `int` may be negative, and is tried from 0 on.

    `most(instance)` is the largest value worth trying. By default it is one more than the most that any other field
    counts or adds up to. It must not read a parameter.
    """

    least: int | None = 0
    most: Callable[[Any], int] | None = None
    symbol: str = ""
    most_in_words: str = ""
    others: tuple[Shape, ...] = ()
    is_constant: bool = False
    """Each value makes a problem of its own, so a reduction need only be polynomial for a fixed one."""

    def among(self, others: Iterable[Shape]) -> Self:
        return replace(self, others=tuple(others))

    def checked(self, p: Any) -> Fields:
        value = self.of(p)
        least = self.least if self.least is not None else value if isinstance(value, int) else 0
        require_natural(value, f"the {self.field} for {p.name}", least=least)
        return {}

    def from_json(self, data: dict[str, Any], p: Any) -> Fields:
        return {
            self.field: data[self.field] if self.is_strict else json_values.typed(data[self.field], int, self.field)
        }

    def summary(self, p: Any) -> list[str]:
        return [f"{self.symbol or self.field} = {self.of(p)}"]

    def parameter(self, p: Any) -> int:
        return int(self.of(p))

    def values(self, p: Any, *, widest: bool = False) -> range:
        """`widest` goes on to the default end, if that is further."""
        least, default = self.least or 0, 1 + max((shape.extent(p) for shape in self.others), default=0)
        most = default if self.most is None else max(self.most(p), default * widest)
        return range(least, max(most, least) + 1)

    def edits(self, p: Any, random: Random) -> Iterator[Edit]:
        value = self.of(p)
        for new in (*lower(value), *[value + 1] * (value + 1 in self.values(p, widest=True))):
            if self.least is None or new >= self.least:
                kind = "raise" if new > value else "lower" if new == value - 1 else "cut"
                text = f"{self.symbol or self.field} is set to {new}"
                yield Edit(kind, text, partial(dict, {self.field: new}), shrinks=abs(new) < abs(value))

    def number_inputs(self, p: Any) -> Iterator[NumberInput]:
        yield NumberInput(Gesture(self.symbol or self.field), self.of(p), lambda value: {self.field: value})

    def every(self, p: Any) -> Iterable[Fields]:
        return ({self.field: value} for value in self.values(p))

    def random(self, p: Any, random: Random) -> Fields:
        """Small values are more likely, since most boundaries lie there."""
        values = self.values(p)
        return {self.field: min(random.randrange(values.start, values.stop) for _ in range(2))}

    def covers(self) -> str:
        default = "the end of its range" if self.most else "one more than any count or total of the other fields"
        return self.most_in_words or f"{self.field} up to {default}"


@dataclass(frozen=True, kw_only=True)
class Size(Parameter):
    """The field `size` of a SizedGraphProblem, whose class gives its least value and its letter."""

    def bound(self, problem: Any, field: str) -> Self:
        least, is_constant = problem.least_size, problem.size_is_constant
        return replace(self, field=field, least=least, symbol=problem.size_symbol, is_constant=is_constant)

    def among(self, others: Iterable[Shape]) -> Self:
        listed = tuple(others)
        if sum(type(shape) is not Shape for shape in listed) > 1:  # there are weights, say
            return replace(self, others=listed)
        most_in_words = "parameter up to n + 1"
        return replace(self, others=listed, most=_one_more_than_the_order, most_in_words=most_in_words)


def _one_more_than_the_order(p: Any) -> int:
    return int(p.graph.order) + 1

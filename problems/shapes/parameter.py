"""An integer whose range the other fields give."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from random import Random
from typing import Any, Self

from problems.errors import require_natural
from problems.shapes import json_values
from problems.shapes.editing import kind_of_change, lower
from problems.shapes.shape import Dependent, Draft, Edit, Fields, Gesture, NumberInput, Shape


@dataclass(frozen=True, kw_only=True)
class Parameter(Dependent):
    """For `Annotated[int, Parameter(least=1)]`. A plain `int` may be negative, and is tried from 0 on.

    `most(instance)` is the largest value worth trying. By default it is one more than the most that any other field
    counts or adds up to. It must not read a parameter. `least` is the smallest legal value, and `symbol` its letter.
    """

    least: int | None = 0
    most: Callable[[Any], int] | None = None
    symbol: str = ""
    most_in_words: str = ""
    others: tuple[Shape, ...] = ()
    is_constant: bool = False
    """Each value makes a problem of its own, so a reduction need only be polynomial for a fixed one."""

    def among(self, others: Iterable[Shape]) -> Self:
        """This parameter beside the shapes whose counts and totals give its default range."""
        return replace(self, others=tuple(others))

    def checked(self, instance: Draft) -> Fields:
        value = self.of(instance)
        least = self.least if self.least is not None else value if isinstance(value, int) else 0
        require_natural(value, f"the {self.field} for {instance.name}", least=least)
        return {}

    def from_json(self, data: dict[str, Any], instance: Draft) -> Fields:
        value = data[self.field]
        return self.fixed_at(value if self.is_strict else json_values.typed(value, int, self.field))

    def summary(self, instance: Draft) -> list[str]:
        return [f"{self.symbol or self.field} = {self.of(instance)}"]

    def parameter(self, instance: Draft) -> int:
        return int(self.of(instance))

    def values(self, instance: Draft, *, widest: bool = False) -> range:
        """The values that are worth trying. `widest` goes on to the default end, if that is further."""
        least = self.least or 0
        most = 1 + max((shape.extent(instance) for shape in self.others), default=0)
        if self.most is not None:
            most = max(self.most(instance), most if widest else 0)
        return range(least, max(most, least) + 1)

    def edits(self, instance: Draft, random: Random) -> Iterator[Edit]:
        value = self.of(instance)
        higher = [value + 1] if value + 1 in self.values(instance, widest=True) else []
        for new in lower(value) + higher:
            if self.least is None or new >= self.least:
                text = f"{self.symbol or self.field} is set to {new}"
                yield Edit(kind_of_change(value, new), text, partial(self.fixed_at, new), abs(new) < abs(value))

    def number_inputs(self, instance: Draft) -> Iterator[NumberInput]:
        yield NumberInput(Gesture(self.symbol or self.field), self.of(instance), self.fixed_at)

    def every(self, instance: Draft) -> Iterable[Fields]:
        return map(self.fixed_at, self.values(instance))

    def random(self, instance: Draft, random: Random) -> Fields:
        """Small values are more likely, since most boundaries lie there."""
        values = self.values(instance)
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


def _one_more_than_the_order(instance: Draft) -> int:
    return int(instance.graph.order) + 1

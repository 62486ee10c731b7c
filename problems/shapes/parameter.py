"""An integer whose range the other fields give."""

import inspect
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from random import Random
from typing import Any, Self

from problems.errors import InputError, require_natural
from problems.shapes import json_values
from problems.shapes.editing import changes, is_simpler, kind_of_change
from problems.shapes.integers import whole
from problems.shapes.shape import Dependent, Draft, Edit, Fields, Gesture, NumberInput, Shape

LOCAL_MARK = "_states_a_local_form"


@dataclass(frozen=True, kw_only=True)
class Parameter(Dependent):
    """For `Annotated[int, Parameter(least=1)]`. A plain `int` may be negative, and is tried from 0 on.

    `most(instance)` is the largest value worth trying. By default it is one more than the most that any other field
    counts or adds up to. It must not read a parameter. `least` is the smallest legal value, and `symbol` its letter.
    With `total_of`, only that field's total counts. A `Signed` parameter is tried as far below 0 as above.
    """

    least: int | None = 0
    most: Callable[[Any], int] | None = None
    symbol: str = ""
    most_in_words: str = ""
    total_of: str = ""
    others: tuple[Shape, ...] = ()
    is_constant: bool = False
    """Each value makes a problem of its own, so a reduction need only be polynomial for a fixed one."""
    is_optional: bool = False
    """It bounds the objective, and None asks for the optimum."""

    def bound(self, problem: type, field: str) -> Self:
        """A subclass that states another question need not expect None, unless it declares the field again."""
        is_optional = is_local_bound(problem, field) or (self.is_optional and _is_current(problem, field))
        return replace(self, field=field, is_optional=is_optional)

    def among(self, others: Iterable[Shape]) -> Self:
        """This parameter beside the shapes whose counts and totals give its default range."""
        counted = tuple(shape for shape in others if self.total_of in ("", shape.field))
        if self.total_of and not counted:
            raise InputError(f"the parameter {self.field} goes by the total of {self.total_of}, which is no such field")
        return replace(self, others=counted)

    def checked(self, instance: Draft) -> Fields:
        value = self.of(instance)
        if value is None and self.is_optional:
            return {}
        what = f"the {self.field} for {instance.name}"
        number = whole(value, what)
        if self.least is not None:
            require_natural(number, what, least=self.least)
        return {} if number is value else self.fixed_at(number)

    def untried_negatives(self) -> list[str]:
        return [self.field] if self.least is None and not self.is_signed else []

    @property
    def keys(self) -> tuple[str, ...]:
        return () if self.is_optional else self.fields

    @property
    def optional_keys(self) -> tuple[str, ...]:
        return self.fields if self.is_optional else ()

    def to_json(self, instance: Draft) -> dict[str, Any]:
        return {} if self.of(instance) is None else super().to_json(instance)

    def from_json(self, data: dict[str, Any], instance: Draft) -> Fields:
        value = data.get(self.field)
        if value is None and self.is_optional:
            return self.fixed_at(None)
        if isinstance(value, float):
            value = json_values.integer(value, self.field)
        return self.fixed_at(value if self.is_strict else json_values.typed(value, int, self.field))

    def summary(self, instance: Draft) -> list[str]:
        if self.of(instance) is None:
            return []
        return [f"{self.symbol or self.field} = {self.of(instance)}"]

    def parameter(self, instance: Draft) -> int | None:
        value = self.of(instance)
        return None if value is None else int(value)

    def values(self, instance: Draft, *, widest: bool = False) -> range:
        """The values that are worth trying. `widest` goes on to the default end, if that is further."""
        most = 1 + max((shape.extent(instance) for shape in self.others), default=0)
        if self.most is not None:
            most = max(self.most(instance), most if widest else 0)
        least = -abs(most) if self.is_signed and self.least is None else self.least or 0
        return range(least, max(most, least) + 1)

    def edits(self, instance: Draft, random: Random) -> Iterator[Edit]:
        value = self.of(instance)
        if value is None:
            return
        worth_trying = self.values(instance, widest=True)
        for new in changes(value, self.is_signed):
            is_legal = self.least is None or new >= self.least
            if is_legal and (is_simpler(new, value) or new in worth_trying):
                text = f"{self.symbol or self.field} is set to {new}"
                yield Edit(kind_of_change(value, new), text, partial(self.fixed_at, new), is_simpler(new, value))

    def number_inputs(self, instance: Draft) -> Iterator[NumberInput]:
        if self.of(instance) is not None:
            yield NumberInput(Gesture(self.symbol or self.field), self.of(instance), self.fixed_at)

    def every(self, instance: Draft) -> Iterable[Fields]:
        return map(self.fixed_at, self.values(instance))

    def random(self, instance: Draft, random: Random) -> Fields:
        """Small values are more likely, since most boundaries lie there."""
        values = self.values(instance)
        drawn = [random.randrange(values.start, values.stop) for _ in range(2)]
        return self.fixed_at(min(drawn, key=abs) if self.is_signed else min(drawn))

    def covers(self) -> str:
        default = "the end of its range" if self.most else "one more than any count or total of the other fields"
        if self.total_of and not self.most:
            default = f"one more than the total of {self.total_of}"
        below = " and as far below 0" if self.is_signed and self.least is None else ""
        return self.most_in_words or f"{self.field} up to {default}{below}"


@dataclass(frozen=True, kw_only=True)
class Size(Parameter):
    """The field `size` of a SizedGraphProblem, whose class gives its least value and its letter."""

    def bound(self, problem: Any, field: str) -> Self:
        return replace(
            self,
            field=field,
            least=problem.least_size,
            symbol=problem.size_symbol,
            is_constant=problem.size_is_constant,
            is_optional=is_local(problem) or (problem.size_is_optional and _is_current(problem, "size_is_optional")),
        )

    def among(self, others: Iterable[Shape]) -> Self:
        listed = tuple(others)
        if sum(type(shape) is not Shape for shape in listed) > 1:  # there are weights, say
            return replace(self, others=listed)
        most_in_words = "parameter up to n + 1"
        return replace(self, others=listed, most=_one_more_than_the_order, most_in_words=most_in_words)


def is_local(problem: type) -> bool:
    """Is the problem's question the one that its `local` states? A subclass may ask another."""
    return _is_current(problem, LOCAL_MARK)


def is_local_bound(problem: type, field: str) -> bool:
    """Is this a field of the class with the `local`? As a number, it is then the bound, and may be None."""
    if not is_local(problem):
        return False
    declaring = next(base for base in problem.__mro__ if LOCAL_MARK in vars(base))
    return any(field in inspect.get_annotations(base) for base in declaring.__mro__)


def _is_current(problem: type, name: str) -> bool:
    """Is the name declared in the class that last states a `model` or a `check`, or after it?"""
    for base in problem.__mro__:
        if name in inspect.get_annotations(base) or name in vars(base):
            return True
        if "model" in vars(base) or "check" in vars(base):
            break
    return False


def _one_more_than_the_order(instance: Draft) -> int:
    return int(instance.graph.order) + 1

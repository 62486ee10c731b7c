"""Numbers and conditions over a model's variables. They are plain data, which the oracles read and do not change.

    a number     is an Integer (a variable), a Product, a Sum, or a condition, which counts as 1 or 0
    a condition  is a Flag (a variable), Not, Some, All, or NotNegative of a Sum

Python's operators build these, and `evaluate` says what each of them means.
"""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator
from numbers import Integral
from typing import Any, TypeAlias

from problems.errors import InputError
from problems.model.items import is_truth_value
from problems.model.slips import advice
from problems.model.slips.advice import TOO_DEEP as TOO_DEEP
from problems.model.slips.unknown import Unknown, refusal


class Values(list[int]):
    """One per variable of a model, by its index. `known` keeps what each condition came to, as it may be shared."""

    def __init__(self, values: Iterable[int]) -> None:
        super().__init__(values)
        self.known: dict[int, int] = {}


class Number(Unknown):
    """An integer that depends on the certificate. Add it, scale it and compare it like any other."""

    __slots__ = ()
    usage = advice.NUMBER

    def evaluate(self, values: Values) -> int:
        raise NotImplementedError

    def __add__(self, other: Number | int) -> Sum:
        return total((self, other))

    def __radd__(self, other: int) -> Sum:
        return total((other, self))

    def __mul__(self, factor: Number | int) -> Sum:
        if isinstance(factor, Number):
            return _multiplied_out(total((self,)), total((factor,)))
        factor = _integer(factor)
        if factor == 0:
            return Sum([], 0)
        whole = total((self,))
        return Sum([(factor * weight, part) for weight, part in whole.terms], factor * whole.constant)

    __rmul__ = __mul__

    def __pow__(self, exponent: int) -> Sum:
        if type(exponent) is not int or exponent != 2:
            self._refuse("the only power of an unknown is its square")
        return self * self

    def __abs__(self) -> Sum:
        return Extreme([self, -self], is_largest=True)

    def __pos__(self) -> Sum:
        return total((self,))

    def __neg__(self) -> Sum:
        return self * -1

    def __sub__(self, other: Number | int) -> Sum:
        return total((self, total((other,)) * -1))

    def __rsub__(self, other: int) -> Sum:
        return -self + other

    def __ge__(self, other: Number | int) -> Condition:
        return NotNegative(self - other)

    def __gt__(self, other: Number | int) -> Condition:
        return NotNegative(self - other - 1)

    def __le__(self, other: Number | int) -> Condition:
        return NotNegative(-(self - other))

    def __lt__(self, other: Number | int) -> Condition:
        return NotNegative(-(self - other) - 1)

    def __eq__(self, other: Any) -> Condition:  # type: ignore[override]
        if isinstance(other, Unknown) and not isinstance(other, Number):
            return NotImplemented  # a choice knows how to compare itself
        return All([self >= other, self <= other])

    def __ne__(self, other: Any) -> Condition:  # type: ignore[override]
        return Not(self == other)

    __hash__ = Unknown.__hash__  # Python drops it from a class that defines ==


class Integer(Number):
    """The variable with this index."""

    __slots__ = ("index",)

    def __init__(self, index: int) -> None:
        self.index = index

    def evaluate(self, values: Values) -> int:
        return values[self.index]


class Product(Number):
    """The integer if the condition holds, and else 0."""

    __slots__ = ("condition", "integer")

    def __init__(self, condition: Condition, integer: Integer) -> None:
        self.condition = condition
        self.integer = integer

    @property
    def parts(self) -> list[Part]:
        return [self.condition, self.integer]

    def evaluate(self, values: Values) -> int:
        return self.condition.evaluate(values) * self.integer.evaluate(values)


class Sum(Number):
    """constant + Σ weight · part. A part may occur in several terms, and no weight is 0."""

    __slots__ = ("constant", "terms")

    def __init__(self, terms: list[tuple[int, Part]], constant: int) -> None:
        self.terms = terms
        self.constant = constant

    def evaluate(self, values: Values) -> int:
        return self.constant + sum([weight * part.evaluate(values) for weight, part in self.terms])


class Extreme(Sum):
    """The largest or the least of one or more numbers.

    It is a sum like any other. But a comparison with it is written as one with each number, which is easier to solve.
    """

    __slots__ = ("_is_largest", "_numbers")

    def __init__(self, numbers: Iterable[Number | int], *, is_largest: bool) -> None:
        self._numbers = [total((number,)) for number in numbers]
        self._is_largest = is_largest
        if not self._numbers:
            raise refusal("no numbers have a largest or a least one; put a default into the list")
        winner = self._winner(self._numbers)
        super().__init__(winner.terms, winner.constant)

    def _winner(self, numbers: list[Sum]) -> Sum:
        """By halves, so that the conditions do not nest deeply."""
        if len(numbers) == 1:
            return numbers[0]
        half = len(numbers) // 2
        left, right = self._winner(numbers[:half]), self._winner(numbers[half:])
        left_wins = left >= right if self._is_largest else left <= right
        return left_wins * left + ~left_wins * right

    def __ge__(self, other: Number | int) -> Condition:
        join = any_of if self._is_largest else all_of
        return join(number >= other for number in self._numbers)

    def __le__(self, other: Number | int) -> Condition:
        join = all_of if self._is_largest else any_of
        return join(number <= other for number in self._numbers)

    def __gt__(self, other: Number | int) -> Condition:
        return ~(self <= other)

    def __lt__(self, other: Number | int) -> Condition:
        return ~(self >= other)


class Condition(Number):
    """True or false. In a sum it counts as 1 or 0."""

    __slots__ = ("__weakref__",)  # by which a guard sees that a condition is dropped
    usage = advice.CONDITION

    def __invert__(self) -> Condition:
        return Not(self)

    def __and__(self, other: Condition | bool) -> Condition:
        return all_of((self, other))

    def __or__(self, other: Condition | bool) -> Condition:
        return any_of((self, other))

    def __xor__(self, other: Condition | bool) -> Condition:
        other = condition(other)
        return (self | other) & (~self | ~other)

    __rand__, __ror__, __rxor__ = __and__, __or__, __xor__

    def __eq__(self, other: Any) -> Condition:  # type: ignore[override]
        if isinstance(other, (Condition, bool)):
            return ~self ^ other
        return super().__eq__(other)

    def __ne__(self, other: Any) -> Condition:  # type: ignore[override]
        if isinstance(other, (Condition, bool)):
            return self ^ other
        return super().__ne__(other)

    __hash__ = Unknown.__hash__

    def implies(self, other: Condition | bool) -> Condition:
        return ~self | other


class Flag(Condition):
    """The variable with this index, which is 0 or 1."""

    __slots__ = ("index",)

    def __init__(self, index: int) -> None:
        self.index = index

    def evaluate(self, values: Values) -> int:
        return values[self.index]


class Not(Condition):
    """The part does not hold."""

    __slots__ = ("part",)

    def __init__(self, part: Condition) -> None:
        self.part = part

    def __invert__(self) -> Condition:
        return self.part

    def evaluate(self, values: Values) -> int:
        return 1 - self.part.evaluate(values)


class Some(Condition):
    """At least one part holds."""

    __slots__ = ("parts",)

    def __init__(self, parts: list[Condition]) -> None:
        self.parts = parts

    def evaluate(self, values: Values) -> int:
        if id(self) not in values.known:
            values.known[id(self)] = int(any(part.evaluate(values) for part in self.parts))
        return values.known[id(self)]


class All(Condition):
    """Every part holds."""

    __slots__ = ("parts",)

    def __init__(self, parts: list[Condition]) -> None:
        self.parts = parts

    def evaluate(self, values: Values) -> int:
        if id(self) not in values.known:
            values.known[id(self)] = int(all(part.evaluate(values) for part in self.parts))
        return values.known[id(self)]


class NotNegative(Condition):
    """The sum is at least 0. Every comparison is written so."""

    __slots__ = ("sum",)

    def __init__(self, sum_: Sum) -> None:
        self.sum = sum_

    @property
    def parts(self) -> list[Part]:
        return [part for _, part in self.sum.terms]

    def evaluate(self, values: Values) -> int:
        if id(self) not in values.known:
            values.known[id(self)] = int(self.sum.evaluate(values) >= 0)
        return values.known[id(self)]


Part: TypeAlias = Integer | Product | Condition
"""What a sum adds up."""
ALWAYS = All([])
NEVER = Some([])


def condition(given: object) -> Condition:
    if isinstance(given, Condition):
        return given
    if is_truth_value(given):
        return ALWAYS if given else NEVER
    raise advice.no_condition(given)


def any_of(conditions: Iterable[Condition | bool]) -> Condition:
    return Some(_flattened(conditions, Some))


def all_of(conditions: Iterable[Condition | bool]) -> Condition:
    return All(_flattened(conditions, All))


def _flattened(conditions: Iterable[Condition | bool], kind: type[Some | All]) -> list[Condition]:
    """(a | b) | c has the parts a, b and c, so a long chain does not nest."""
    parts: list[Condition] = []
    for part in conditions:
        if type(part) is kind:
            parts += part.parts
        else:
            parts.append(condition(part))
    return parts


def total(numbers: Iterable[Number | int]) -> Sum:
    terms: list[tuple[int, Part]] = []
    constant = 0
    for number in numbers:
        if isinstance(number, (Integer, Condition, Product)):
            terms.append((1, number))
        elif isinstance(number, Sum):
            terms += number.terms
            constant += number.constant
        else:
            constant += _integer(number)
    return Sum(terms, constant)


def _multiplied_out(a: Sum, b: Sum) -> Sum:
    """Each term of one sum times each term of the other."""
    terms = [(v * w, _times(p, q)) for v, p in a.terms for w, q in b.terms]
    return Sum(terms, 0) + a * b.constant + Sum(b.terms, 0) * a.constant


def _times(p: Part, q: Part) -> Part:
    if not isinstance(p, Condition):
        p, q = q, p
    if not isinstance(p, Condition):
        raise refusal(advice.NO_PRODUCT)
    if isinstance(q, Condition):
        return p if p is q else p & q
    if isinstance(q, Integer):
        return Product(p, q)
    return Product(p & q.condition, q.integer)


def _integer(given: Any) -> int:
    if isinstance(given, (int, Integral)) or is_truth_value(given):
        return int(given)
    raise advice.no_integer(given)


def variables_in(conditions: Iterable[Part], deepest: int = sys.maxsize) -> Iterator[Flag | Integer]:
    """The variables that the conditions read, perhaps repeated. Refuses a nesting beyond `deepest`.

    A part that an earlier condition has too adds no depth, as the oracles remember it.
    """
    seen = set()
    for whole in conditions:
        waiting: list[tuple[Any, int]] = [(whole, 0)]
        for part, depth in waiting:
            if type(part) is Not:
                waiting.append((part.part, depth))
            elif isinstance(part, (Flag, Integer)):
                yield part
            elif depth > deepest:
                raise InputError(TOO_DEEP)
            elif id(part) not in seen:
                seen.add(id(part))
                waiting += [(inner, depth + 1) for inner in part.parts]

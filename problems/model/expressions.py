"""Numbers and conditions over a model's variables. They are plain data, which the oracles read and do not change."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator
from contextvars import ContextVar
from numbers import Integral
from typing import Any, ClassVar, NoReturn, Self

from problems.errors import InputError
from problems.model.keys import is_labelling

refusals: ContextVar[list[InputError]] = ContextVar("refusals")
"""Those of the model that is being built."""


def refusal(message: str) -> InputError:
    """The error for a slip. It is noted, since an `except` in the model could swallow it."""
    error = InputError(message)
    refusals.get([]).append(error)
    return error


class Values(list[int]):
    """One per variable of a model, by its index. `known` keeps what shared conditions came to."""

    def __init__(self, values: Iterable[int]) -> None:
        super().__init__(values)
        self.known: dict[int, int] = {}


class Text(str):
    """What an unknown prints as. It says nothing about the value, so comparing it is a slip."""

    MARK = "<unknown "

    def refuse(self, *others: object) -> NoReturn:
        raise refusal("the text of an unknown is not its value: compare the unknown itself, as in x == 1")

    def __lt__(self, other: str) -> bool:
        """Several may be sorted for a message."""
        return str.__lt__(self, other) if isinstance(other, Text) else self.refuse()

    __eq__ = __ne__ = __le__ = __gt__ = __ge__ = __hash__ = __iter__ = refuse


class Unknown:
    """Something that the certificate decides.

    It refuses what Python would grant any object, where that could be taken for a fact about its value.
    """

    __slots__ = ()
    __array_ufunc__ = None  # so that NumPy leaves the operators to this class
    usage: ClassVar[str]
    """What it is and what to write with it, for error messages."""

    def _refuse(self, what: str) -> NoReturn:
        raise refusal(f"{what}. It is {self.usage}")

    def __bool__(self) -> NoReturn:
        self._refuse(
            "a model's unknown has no truth value yet: write &, | and ~ for and, or and not, m.any and m.all "
            "for any, all and in, a.implies(b) for if, and (a <= b) & (b <= c) for a <= b <= c"
        )

    def __eq__(self, other: object) -> Any:
        if other is None and not isinstance(self, Required):  # no certificate makes a decision None
            return False
        self._refuse("this unknown cannot be compared as a whole")

    def __hash__(self) -> int:
        if is_labelling(sys._getframe(1), Unknown):
            return id(self)
        self._refuse(
            "an unknown cannot be a key to look up, an item or in a set: "
            "write m.any(x == v for v in values), and use a list to hold unknowns"
        )

    def __repr__(self) -> str:
        return Text(f"{Text.MARK}{type(self).__name__}>")

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, memo: object) -> Self:
        return self


class Number(Unknown):
    """An integer that depends on the certificate. Add it, scale it and compare it like any other."""

    __slots__ = ()
    usage = (
        "an unknown number, which takes +, -, * by an integer, and comparisons in brackets, as in (x < 1) | (x > 2). "
        "For abs, min, max, /, %, ** or an index, list the cases, as in m.sum(f(k) * (x == k) for k in range(n))"
    )

    def evaluate(self, values: Values) -> int:
        raise NotImplementedError

    def __add__(self, other: Number | int) -> Sum:
        return total((self, other))

    def __radd__(self, other: int) -> Sum:
        return total((other, self))

    def __mul__(self, factor: int) -> Sum:
        if isinstance(factor, Number):
            raise refusal(
                "a model cannot multiply two unknowns; for two conditions, write a & b, "
                "and otherwise list the cases, as in (x == k).implies(k * y <= bound) for each k"
            )
        factor, whole = _integer(factor), total((self,))
        return Sum([(factor * weight, part) for weight, part in whole.terms if factor], factor * whole.constant)

    __rmul__ = __mul__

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

    __hash__ = Unknown.__hash__


class Integer(Number):
    """The variable with this index."""

    __slots__ = ("index",)

    def __init__(self, index: int) -> None:
        self.index = index

    def evaluate(self, values: Values) -> int:
        return values[self.index]


class Sum(Number):
    """constant + Σ weight · part. A part may occur in several terms, and no weight is 0."""

    __slots__ = ("constant", "terms")

    def __init__(self, terms: list[tuple[int, Integer | Condition]], constant: int) -> None:
        self.terms, self.constant = terms, constant

    def evaluate(self, values: Values) -> int:
        return self.constant + sum([weight * part.evaluate(values) for weight, part in self.terms])


class Condition(Number):
    """True or false. In a sum it counts as 1 or 0."""

    __slots__ = ("__weakref__",)
    usage = (
        "a condition, which takes &, |, ^, ~, == and a.implies(b), and counts as 1 or 0 in a sum. "
        "For min and max, write m.all and m.any; for a if c else b, write a * c + b * ~c. "
        "A loop over a subset gives such conditions; for the items, write `for v in items`, and subset[v]"
    )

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
        return ~self ^ other if isinstance(other, (Condition, bool)) else super().__eq__(other)

    def __ne__(self, other: Any) -> Condition:  # type: ignore[override]
        return self ^ other if isinstance(other, (Condition, bool)) else super().__ne__(other)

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
    __slots__ = ("parts",)

    def __init__(self, parts: list[Condition]) -> None:
        self.parts = parts

    def evaluate(self, values: Values) -> int:
        if id(self) not in values.known:
            values.known[id(self)] = int(all(part.evaluate(values) for part in self.parts))
        return values.known[id(self)]


class NotNegative(Condition):
    """Every comparison is written so."""

    __slots__ = ("sum",)

    def __init__(self, sum_: Sum) -> None:
        self.sum = sum_

    def evaluate(self, values: Values) -> int:
        if id(self) not in values.known:
            values.known[id(self)] = int(self.sum.evaluate(values) >= 0)
        return values.known[id(self)]


class Required(Unknown):
    """What a requirement returns. None would let `m.require(a) or m.require(b)` require both."""

    usage = (
        "what m.require, m.at_most, m.connected and the like return. They are requirements already, so each "
        "stands on a line of its own. A count as a condition is m.sum(conditions) <= k"
    )


ALWAYS, NEVER = All([]), Some([])
TOO_DEEP = (
    "this model's conditions nest too deeply; join many with m.all, m.any or m.sum, "
    "and for a long chain of ^, require m.sum(conditions) == 2 * half + 1 with half = m.integer(0, n)"
)


def condition(given: object) -> Condition:
    if isinstance(given, Condition):
        return given
    if type(given).__name__ == "bool":  # NumPy's has that name too
        return ALWAYS if given else NEVER
    if isinstance(given, Unknown):
        found = given.usage
    elif isinstance(given, Iterable) and not isinstance(given, str):
        found = f"{type(given).__name__}; join several with m.all(...) or m.any(...)"
    elif isinstance(given, Integral):
        found = "int; write n != 0 for a number, `not` for ~ on a plain value, and brackets as in (x == 1) & b"
    else:
        found = f"{type(given).__name__}; write a comparison, or something like subset[item]"
    raise refusal(f"a model expected a condition, but got {found}")


def any_of(conditions: Iterable[Condition | bool]) -> Condition:
    return Some([part for c in map(condition, conditions) for part in (c.parts if type(c) is Some else (c,))])


def all_of(conditions: Iterable[Condition | bool]) -> Condition:
    return All([part for c in map(condition, conditions) for part in (c.parts if type(c) is All else (c,))])


def total(numbers: Iterable[Number | int]) -> Sum:
    terms: list[tuple[int, Integer | Condition]] = []
    constant = 0
    for number in numbers:
        if isinstance(number, (Integer, Condition)):
            terms.append((1, number))
        elif isinstance(number, Sum):
            terms += number.terms
            constant += number.constant
        else:
            constant += _integer(number)
    return Sum(terms, constant)


def variables_in(expressions: Iterable[Condition], deepest: int = sys.maxsize) -> Iterator[Flag | Integer]:
    """A part that an earlier expression has too adds no depth, as the oracles remember it."""
    seen = set()
    for expression in expressions:
        waiting: list[tuple[Any, int]] = [(expression, 0)]
        for part, depth in waiting:
            kind = type(part)
            if kind is Not:
                waiting.append((part.part, depth))
            elif kind is Flag or isinstance(part, Integer):
                yield part
            elif depth > deepest:
                raise InputError(TOO_DEEP)
            elif id(part) not in seen:
                seen.add(id(part))
                parts = [term for _, term in part.sum.terms] if kind is NotNegative else part.parts
                waiting += [(one, depth + 1) for one in parts]


def _integer(given: Any) -> int:
    if isinstance(given, (int, Integral)) or type(given).__name__ == "bool":
        return int(given)
    if isinstance(given, Unknown):
        found = given.usage
    elif isinstance(given, Iterable) and not isinstance(given, str):
        found = f"{type(given).__name__}; add several up with m.sum(...), or take them one by one"
    else:
        found = f"{type(given).__name__}; for x == S / 2, write 2 * x == S"
    raise refusal(f"a model computes with integers, but got {found}")

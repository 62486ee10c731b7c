"""The integers in fields: which values are taken for one, and how a shape that is `Signed` gets negative ones."""

from collections.abc import Iterable, Mapping, Set
from decimal import Decimal
from math import inf
from numbers import Rational, Real
from random import Random
from typing import Any

from problems.errors import InputError

SCALING = "scale the numbers and their bound by a common factor, such as 100, since all arithmetic is exact"
_NEGATIVE_SHARE = 0.4


def whole(value: Any, what: str) -> int:
    """An int, also from NumPy's numbers, and from a float without a fraction."""
    if type(value) is int:
        return value
    if isinstance(value, bool) or not isinstance(value, Real | Decimal) or not _is_finite(value):
        raise InputError(f"{what} must be an integer, not {str(value)[:40]!r}")
    number: Any = value
    if number != int(number):
        raise InputError(f"{what} must be an integer, not {str(value)[:40]!r}; {SCALING}")
    if not isinstance(number, Rational | Decimal) and abs(number) > 2**53:
        raise InputError(f"{what} is a float too large to be exact, {value}; give it as an int")
    return int(number)


def _is_finite(value: Any) -> bool:
    return bool(value == value and abs(value) != inf)  # `math.isfinite` overflows on a large fraction


def in_order(value: Any, what: str) -> list[Any]:
    """The members of a list, a tuple or an array. A dict would give its keys, and a set has no order."""
    if isinstance(value, str | Mapping | Set) or not isinstance(value, Iterable):
        raise InputError(f"{what} must be a list, not {str(value)[:40]!r}")
    return list(value.tolist() if hasattr(value, "tolist") else value)


def small_values(largest: int, is_signed: bool) -> range:
    """What a listing tries: 0 to `largest`, or about as many values around 0."""
    half = (largest + 1) // 2
    return range(-half, half + 1) if is_signed else range(largest + 1)


def span(values: range) -> str:
    return f"from {values[0]} to {values[-1]}"


def with_random_sign(number: int, is_signed: bool, random: Random) -> int:
    return -number if is_signed and random.random() < _NEGATIVE_SHARE else number

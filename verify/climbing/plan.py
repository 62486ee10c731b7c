"""Which rungs a climb has, and in which order. Those that find most come first, as time may run out."""

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from reductions import Reduction
from verify.climbing.naming import NAMES
from verify.climbing.sources import Sources
from verify.user_code import UserCode

ALWAYS = 12
"""Every size up to here has its rungs."""
_BEYOND = (13, 14, 16, 17, 20, 24, 27, 33, 40, 50, 65, 101, 129)
_LARGEST_WHOLE, _LARGEST_CONSTANT_SIZE = 40, 300
_FEW_MAGNITUDES = (100, 10**4, 2**31, 2**53, 2**64)
_MORE_MAGNITUDES = (30, 2**8, 1000, 2**16, 10**6, 2**24, 2**32, 10**12, 10**18, 2**63)
_MOST_CONSTANTS = 8


class Rung(NamedTuple):
    ladder: Literal["growth", "hidden", "whole", "listed", "numbers", "orders", "names"]
    level: int = 0
    """A size, or a magnitude of numbers."""


def constants_of(reduction: Reduction) -> list[int]:
    """Those in the construction and the maps that the smallest instances do not reach."""
    numbers = UserCode((reduction.construct, reduction.forward, reduction.backward)).numbers
    return [*dict.fromkeys(abs(number) for number in numbers if 3 < abs(number) < 2**256)][:_MOST_CONSTANTS]


def short_plan(sources: Sources, sizes: range) -> Iterator[Rung]:
    """For the shipped reductions, which also have stored searches and proofs."""
    yield Rung("growth")
    if ALWAYS in sizes:
        yield Rung("hidden", ALWAYS)
    if sources.has_numbers:
        yield Rung("numbers", _FEW_MAGNITUDES[-1])


def plan(sources: Sources, sizes: range, effort: float, constants: Sequence[int]) -> Iterator[Rung]:
    """`sizes` are those that are allowed. With an `effort` below 1, the ladders are shorter."""
    yield Rung("growth")
    first = [size for size in range(ALWAYS + 1) if size in sizes]
    beyond = [size for size in _BEYOND if size in sizes and size <= effort * _BEYOND[-1]]
    if sources.domain.is_listed:
        yield from (Rung("listed", size) for size in (*first, *beyond))
        return
    for size in first:
        yield from (Rung("hidden", size), Rung("whole", size))
    if sources.has_numbers:
        magnitudes = {*_FEW_MAGNITUDES, *constants, *(_MORE_MAGNITUDES if effort >= 0.5 else ())}
        yield from (Rung("numbers", magnitude) for magnitude in sorted(magnitudes))
    yield Rung("orders")
    if sources.domain.anatomy.carriers[0].named_sorts:
        yield Rung("names", min(NAMES, sizes.stop - 1))

    def near_constants(*steps: int) -> list[int]:
        near = sorted({constant + step for constant in constants for step in steps})
        return [size for size in near if ALWAYS < size <= _LARGEST_CONSTANT_SIZE and size in sizes]

    urgent = near_constants(0, 1)
    yield from (Rung("hidden", size) for size in urgent)
    for size in sorted({*beyond, *near_constants(-1, 2, 3, 4)}):  # a little more makes it a degree or an optimum
        if size not in urgent:
            yield Rung("hidden", size)
        if size in beyond and size <= _LARGEST_WHOLE:
            yield Rung("whole", size)

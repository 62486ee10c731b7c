"""Which rungs a climb has, and in which order. Those that find most come first, as time may run out."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Literal, NamedTuple

from reductions import Reduction
from verify.climbing.naming import NAMES
from verify.climbing.sources import Recipe, Sources
from verify.loading.user_code import UserCode

ALWAYS = 12
"""Every size up to here has its rungs."""
_BEYOND = (13, 14, 16, 17, 20, 24, 27, 33, 40, 50, 65, 101, 129)
_LARGEST_WHOLE, _LARGEST_CONSTANT_SIZE = 40, 300
_FEW_MAGNITUDES = (100, 10**4, 2**31, 2**53, 2**64)
_MORE_MAGNITUDES = (30, 2**8, 1000, 2**16, 10**6, 2**24, 2**32, 10**12, 10**18, 2**63)
_MOST_CONSTANTS = 12


class Rung(NamedTuple):
    ladder: Literal["growth", "hidden", "whole", "listed", "numbers", "outlier", "orders", "names", "retry"]
    level: int = 0
    """A size, or a magnitude of numbers."""
    recipe: Recipe | None = None
    """The instance to retry."""

    @property
    def is_of_numbers(self) -> bool:
        return self.ladder in ("numbers", "outlier")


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


def plan(
    sources: Sources, sizes: range, effort: float, constants: Sequence[int], *, claims_optimum: bool = False
) -> list[Rung]:
    """`sizes` are those that are allowed. With an `effort` below 1, the ladders are shorter."""
    beyond = [size for size in _BEYOND if size <= effort * _BEYOND[-1]]
    if sources.domain.is_listed:
        return [Rung("growth"), *(Rung("listed", size) for size in (*range(ALWAYS + 1), *beyond) if size in sizes)]

    def of_sizes(levels: Iterable[int], largest_whole: int = _LARGEST_WHOLE) -> Iterator[Rung]:
        for size in (size for size in levels if size in sizes):
            yield Rung("hidden", size)
            if size <= largest_whole:
                yield Rung("whole", size)

    def of_magnitudes(levels: Iterable[int]) -> Iterator[Rung]:
        return (Rung("numbers", level) for level in sorted(levels) if sources.has_numbers)

    def near_constants(*steps: int) -> Iterator[Rung]:
        """A size a little above a constant lets it be a degree or an optimum."""
        near = sorted({constant + step for constant in constants for step in steps})
        return of_sizes((size for size in near if ALWAYS < size <= _LARGEST_CONSTANT_SIZE), largest_whole=0)

    has_objective = claims_optimum or bool(sources.domain.anatomy.bounds)
    has_names = bool(sources.domain.anatomy.carriers[0].named_sorts)
    rungs = [
        Rung("growth"),
        # A penalty that is a constant fails where one value exceeds it.
        *([Rung("outlier", 2**64)] if sources.has_numbers and has_objective else []),
        *of_sizes([9, ALWAYS]),
        *of_magnitudes({*_FEW_MAGNITUDES, *constants}),
        *near_constants(0, 1, 5),
        Rung("orders"),
        *([Rung("names", min(NAMES, sizes.stop - 1))] if has_names else []),
        *of_sizes(range(ALWAYS, 0, -1)),
        *of_sizes(beyond[2::3], largest_whole=0),
        *of_magnitudes(_MORE_MAGNITUDES if effort >= 0.5 else ()),
        *near_constants(-1, 2, 3, 4),
        *of_sizes(beyond),
    ]
    return list(dict.fromkeys(rungs))

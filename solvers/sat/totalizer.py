"""The modulo totalizer of Ogawa and others (2013), for counters that PySAT would write for seconds without a pause.

The literals are added up in a binary tree. Each node has a count, base · high + low, with low < base. Both digits
are in unary: digit[i - 1] says that the digit is at least i. A count may come out too large, but never too small.
"""

from collections import deque
from collections.abc import Iterator, Sequence
from itertools import product
from math import isqrt
from typing import NamedTuple

from solvers.sat.clauses import Clause, Clauses


class _Count(NamedTuple):
    high: list[int]
    low: list[int]


def at_most(formula: Clauses, literals: Sequence[int], bound: int) -> None:
    """x_1 + ... + x_n ≤ bound, where 0 < bound < n."""
    base = max(isqrt(bound), 2)
    most_high, most_low = divmod(bound, base)
    counts = deque(_Count(high=[], low=[literal]) for literal in literals)
    while len(counts) > 1:
        counts.append(_add(formula, counts.popleft(), counts.popleft(), base, most_high))
        formula.tick()
    high, low = counts[0]
    # No high digit exceeds that of the bound. If it is equal, the low digit must not exceed the bound's either.
    # As n > bound, the root has all of its `most_high` digits. For the bound 1 that is none, but nothing is too much.
    formula.clauses += [[-high[most_high - 1], -too_much] for too_much in low[most_low:]]


def _add(formula: Clauses, a: _Count, b: _Count, base: int, most_high: int) -> _Count:
    """A count that is at least a + b, and whose high digit is at most `most_high`."""
    most_lows = len(a.low) + len(b.low)
    carry = [formula.fresh()] if most_lows >= base else []
    high = [formula.fresh() for _ in range(min(len(a.high) + len(b.high) + len(carry), most_high))]
    low = [formula.fresh() for _ in range(min(most_lows, base - 1))]
    for total, unless in _sums(a.low, b.low):
        if total > 0:  # a carry, or low ≥ total
            formula.add(unless + carry + _at_least(low, total))
        if total > base:  # then there is a carry, and low has the rest
            formula.add(unless + _at_least(low, total - base))
    for total, unless in _sums(a.high, b.high):
        if total > 0:
            formula.add(unless + _at_least(high, total))
        if carry:
            formula.add([*unless, -carry[0], *_at_least(high, total + 1)])
    return _Count(high, low)


def _at_least(digit: list[int], value: int) -> Clause:
    """The end of a clause: then digit ≥ value. It is empty, and so false, beyond the digit's range."""
    return digit[value - 1 : value]


def _sums(a: list[int], b: list[int]) -> Iterator[tuple[int, Clause]]:
    """Each i + j, with the start of a clause: if a ≥ i and b ≥ j. For 0, that needs no literal."""
    a_is_below = [[], *([-literal] for literal in a)]
    b_is_below = [[], *([-literal] for literal in b)]
    for (i, a_below_i), (j, b_below_j) in product(enumerate(a_is_below), enumerate(b_is_below)):
        yield i + j, a_below_i + b_below_j

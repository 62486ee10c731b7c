"""Chvátal-Gomory cuts: add up multiples of some rows, divide the sum and round it down.

That is valid for any multiples ≥ 0, so the floating-point point only guides their choice. Without these cuts, every
odd cycle of conflicts would double the search tree.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from solvers.ilp.pool import LARGEST_COEFFICIENT, Pool
from solvers.ilp.rows import Row
from solvers.score_table import bits

_MOST_CUTS = 30
_MOST_FRACTIONAL = 400  # columns, up to which their matrix is inverted
_DIVISOR = 720_720  # a multiple of 1, ..., 16


def rounded_sums(pool: Pool, point: Any, *, thorough: bool) -> list[Row]:
    """Valid rows that the point violates. Halves are cheap to find, and make the sparsest cuts."""
    is_one = point > 1 - 1e-6
    fractional = np.flatnonzero((point > 1e-6) & ~is_one).tolist()
    tight = np.flatnonzero(abs(pool.activity(point) - pool.bounds) < 1e-6).tolist()
    sums = list(_halves(pool, tight, fractional, is_one))
    if thorough and not sums and 0 < len(fractional) <= _MOST_FRACTIONAL:
        sums = list(_fractions(pool, tight, fractional))
    cuts = []
    for rows, multiples in sums:
        summed = pool.combination(rows, multiples)
        raised = is_one * (-summed % _DIVISOR)  # by adding x ≤ 1; the others are lowered by adding -x ≤ 0
        bound = int(multiples @ pool.bounds[rows] + raised.sum()) // _DIVISOR
        divided = (summed + raised) // _DIVISOR
        if np.abs(divided).max() <= LARGEST_COEFFICIENT and divided @ point > bound + 0.05:
            plus, minus = (np.repeat(np.arange(pool.width), side.clip(0)).tolist() for side in (divided, -divided))
            cuts.append(Row(plus, minus, bound))
    return sorted(cuts, key=lambda cut: len(cut.plus) + len(cut.minus))[:_MOST_CUTS]


def _halves(pool: Pool, tight: list[int], fractional: list[int], is_one: Any) -> Iterator[tuple[Any, Any]]:
    """Sums that are even in every fractional column but leave those an odd bound, by elimination modulo 2."""
    odd_columns = [0] * len(pool.rows)
    for place, column in enumerate(fractional):
        for row in pool.rows_of(column):
            odd_columns[row] ^= 2 << place
    is_odd = ((pool.bounds - pool.activity(is_one.astype(np.int64))) % 2).tolist()
    rows = sorted([row for row in tight if odd_columns[row]], key=lambda row: odd_columns[row].bit_count())
    pivots: dict[int, tuple[int, int]] = {}
    found = []
    for place, row in enumerate(rows):
        parities, members = odd_columns[row] | is_odd[row], 1 << place
        while pivot := pivots.get(parities.bit_length()):
            parities, members = parities ^ pivot[0], members ^ pivot[1]
        if parities > 1:
            pivots[parities.bit_length()] = parities, members
        elif parities:
            found.append(members)
    for members in sorted(found, key=int.bit_count)[:_MOST_CUTS]:
        yield np.array([rows[place] for place in bits(members)]), np.full(members.bit_count(), _DIVISOR // 2)


def _fractions(pool: Pool, tight: list[int], fractional: list[int]) -> Iterator[tuple[Any, Any]]:
    """For each fractional column, the fractional parts of the multiples that isolate it, by Gauss-Jordan."""
    matrix = np.array([pool.activity(np.eye(1, pool.width, column)[0])[tight] for column in fractional])
    touched = np.count_nonzero(matrix, axis=0)
    order = np.argsort(touched, kind="stable")[np.count_nonzero(touched == 0) :]
    work, basis = np.hstack([matrix[:, order], np.eye(len(fractional))]), []
    for line in work:
        usable = np.flatnonzero(abs(line[: len(order)]) > 1e-6)
        if not len(usable):
            return
        basis.append(tight[order[usable[0]]])
        unit = line / line[usable[0]]
        others = np.flatnonzero(work[:, usable[0]])
        work[others] -= np.outer(work[others, usable[0]], unit)
        line[:] = unit
    for multiples in np.rint(work[:, len(order) :].T % 1 * _DIVISOR).astype(np.int64) % _DIVISOR:
        yield np.array(basis)[multiples > 0], multiples[multiples > 0]

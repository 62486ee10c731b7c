"""A comparison with many terms over few variables, such as a small QUBO, as a decision diagram over those variables.

Adders would hide from the solver that the terms depend on each other. So NumPy works the comparison out for all values.
An array has an axis per variable, the lowest index last, which has the length 1 unless the array depends on it.
"""

from functools import reduce
from math import prod
from operator import and_, or_
from typing import Any, TypeAlias

import numpy as np

from problems.model.expressions import All, Flag, Integer, Not, NotNegative, Part, Product, Some, Sum
from solvers.sat.formula import FALSE, TRUE, Formula

Array: TypeAlias = np.ndarray[Any, Any]

_ENTRIES_PER_STEP = 256
_MOST_BYTES = 1 << 27


class _OutOfRoom(Exception):
    """The arrays would take too much memory."""


def root(
    formula: Formula, comparison: NotNegative, truth: bool, bits: dict[int, list[int]], low: dict[int, int]
) -> int | None:
    """A literal that implies that the comparison has this truth value. None if that takes too much memory.

    Each variable i that it reads is low[i] plus the binary number with the literals bits[i], the lowest first.
    """
    literals = [literal for number in bits.values() for literal in number]
    variables = {}
    for axes, (index, number) in enumerate(bits.items()):
        values = np.array(range(low[index], low[index] + 2 ** len(number)), dtype=object)
        variables[index] = values.reshape(-1, *[1] * axes)
    try:
        holds = _Evaluation(formula, variables).of(comparison) == truth
    except _OutOfRoom:
        return None
    shape = [2 ** len(number) for number in reversed(bits.values())]
    nodes: dict[bytes, int] = {}

    def node(table: bytes) -> int:
        """The table has a 0 or 1 for each value of the first literals. The last of these tells its halves apart."""
        if 0 not in table or 1 not in table:
            return TRUE if table[0] else FALSE
        if table not in nodes:
            half = len(table) // 2
            literal, if_false, if_true = literals[half.bit_length() - 1], node(table[:half]), node(table[half:])
            nodes[table] = top = if_true if if_false == if_true else formula.fresh()
            if if_false != if_true:
                formula.clauses += [[-top, literal, if_false], [-top, -literal, if_true], [-top, if_false, if_true]]
                formula.tick()
        return nodes[table]

    return node(np.broadcast_to(holds, shape).tobytes())


class _Evaluation:
    def __init__(self, formula: Formula, variables: dict[int, Array]) -> None:
        self._tick, self._variables = formula.deadline.tick, variables
        self._known: dict[int, Array] = {}  # by id, as a condition may be shared
        self._room = _MOST_BYTES

    def of(self, part: Part) -> Array:
        """Truth values for a condition, and else Python's integers."""
        if isinstance(part, Integer):
            return self._variables[part.index]
        if isinstance(part, Product):
            return np.where(self.of(part.condition), self.of(part.integer), 0)
        if id(part) not in self._known:
            self._known[id(part)] = array = np.asarray(self._truth(part))
            self._room -= array.size
            self._go_on(array.size // _ENTRIES_PER_STEP, 0)
        return self._known[id(part)]

    def _go_on(self, steps: int, further_bytes: int) -> None:
        self._tick(steps)
        if further_bytes > self._room:
            raise _OutOfRoom

    def _truth(self, condition: Part) -> Any:
        if isinstance(condition, Flag):
            return self._variables[condition.index] == 1
        if isinstance(condition, Not):
            return ~self.of(condition.part)
        if isinstance(condition, All):
            return reduce(and_, map(self.of, condition.parts), np.array(True))
        if isinstance(condition, Some):
            return reduce(or_, map(self.of, condition.parts), np.array(False))
        assert isinstance(condition, NotNegative)
        return self._total(condition.sum) >= 0

    def _total(self, total: Sum) -> Any:
        """Terms with the same first axis are added up first, so that most additions are of small arrays."""
        has_integer = any(isinstance(part, Integer | Product) for _, part in total.terms)
        largest = abs(total.constant) + sum([abs(weight) for weight, _ in total.terms])
        fits = not has_integer and largest < 2**63
        self._go_on(0, prod(map(len, self._variables.values())) * largest.bit_length() // 4)
        kind = np.int64 if fits else object
        by_axes: dict[int, Any] = {}
        for weight, part in total.terms:
            array = np.atleast_1d(self.of(part))
            by_axes[array.ndim] = subtotal = by_axes.get(array.ndim, 0) + array.astype(kind) * weight
            self._tick(subtotal.size // (_ENTRIES_PER_STEP if fits else 8))
        return sum([by_axes[axes] for axes in sorted(by_axes)], total.constant)

"""Clauses for Σ weight · literal ≥ bound, with any integers as weights."""

from bisect import bisect_right
from collections.abc import Iterable
from itertools import accumulate
from math import gcd, inf
from typing import TypeAlias

from solvers.depth_first import Branches, explore
from solvers.sat.formula import TRUE, Formula

Terms: TypeAlias = list[tuple[int, int]]
"""(weight, literal) pairs."""

_FEW_TERMS = 8  # any encoding of so few is refuted at once
_NODES_PER_BIT = 40  # a diagram propagates better than adders, so it may be this much larger than its weights


class Sums:
    def __init__(self, formula: Formula) -> None:
        self._formula = formula
        self._least: dict[frozenset[tuple[int, int]], int] = {}
        self._added: dict[frozenset[tuple[int, int]], list[int]] = {}

    def at_least(self, terms: Iterable[tuple[int, int]], bound: int, guard: int = TRUE) -> None:
        """If `guard` is true, the sum is at least `bound`."""
        formula, unless = self._formula, [] if guard == TRUE else [-guard]
        positive, bound = _positive(terms, bound)
        if bound <= 0:
            return
        weights = [min(weight, bound) for weight, _ in positive]
        literals = [literal for _, literal in positive]
        if sum(weights) < bound:
            formula.add([*unless, formula.out_of_range(weights, bound)])
        elif min(weights) == bound:
            formula.add(unless + literals)
        elif min(weights) == max(weights):
            before = len(formula.clauses)
            formula.at_least(literals, -(-bound // weights[0]))
            if unless:
                formula.clauses[before:] = [unless + clause for clause in formula.clauses[before:]]
        elif guard == TRUE and (other_half := self._uneven_equation(positive, bound)):
            formula.clauses += self._compared(*other_half) + self._compared(positive, bound)
        elif (root := self._diagram(sorted(positive, key=lambda term: -term[0]), bound)) is not None:
            formula.add([*unless, root])
        else:
            formula.clauses += [unless + clause for clause in self._compared(positive, bound)]

    def _uneven_equation(self, terms: Terms, bound: int) -> tuple[Terms, int] | None:
        """The opposite inequality, if it was required before and the weights share a factor that the bound lacks.

        The two then compare one binary sum. From two diagrams, resolution needs very long to see that even weights
        have no odd sum.
        """
        if len(terms) <= _FEW_TERMS:
            return None
        self._least[frozenset(terms)] = bound
        opposite = [(weight, -literal) for weight, literal in terms]
        other_bound = self._least.get(frozenset(opposite))
        if other_bound is None or bound % gcd(*[weight for weight, _ in terms]) == 0:
            return None
        return opposite, other_bound

    def _diagram(self, terms: Terms, bound: int) -> int | None:
        """A literal that implies the inequality, or None if its decision diagram is too large.

        A node says that the terms from i on reach some amount. It serves a whole interval of amounts.
        """
        formula = self._formula
        rest = [*accumulate([weight for weight, _ in reversed(terms)], initial=0)][::-1]
        levels: list[list[tuple[float, float, int]]] = [[(-inf, 0, TRUE), (most + 1, inf, -TRUE)] for most in rest]
        most_clauses = 2 * _NODES_PER_BIT * sum([weight.bit_length() for weight, _ in terms])
        clauses: list[list[int]] = []
        first_free = formula.variable_count

        def known(i: int, amount: int) -> tuple[float, float, int] | None:
            node = levels[i][bisect_right(levels[i], (amount, inf, inf)) - 1]
            return node if amount <= node[1] else None

        def build(i: int, amount: int) -> Branches:
            weight, literal = terms[i]
            for wanted in (amount, amount - weight):
                if len(clauses) <= most_clauses and not known(i + 1, wanted):
                    yield build(i + 1, wanted)
            without, with_it = known(i + 1, amount), known(i + 1, amount - weight)
            if without and with_it:
                node = without[2]
                if node != with_it[2]:
                    node = formula.fresh()
                    clauses.extend(([-node, with_it[2]], [-node, literal, without[2]]))
                low = without[0] if with_it[0] == -inf else max(without[0], with_it[0] + weight)
                high = without[1] if with_it[1] == inf else min(without[1], with_it[1] + weight)
                levels[i].insert(bisect_right(levels[i], (low, inf, inf)), (low, high, node))

        explore(build(0, bound), lambda: formula.tick(len(clauses)))
        if root := known(0, bound):
            formula.clauses += clauses
            return root[2]
        formula.variable_count = first_free
        return None

    def _compared(self, terms: Terms, bound: int) -> list[list[int]]:
        """A bit of the bound may be missing in the sum only if the sum has a higher bit that the bound lacks."""
        unit = 1 if self._formula.for_proof else gcd(*[weight for weight, _ in terms])
        terms, bound = [(weight // unit, literal) for weight, literal in terms], -(-bound // unit)
        opposite = frozenset([(weight, -literal) for weight, literal in terms])
        if opposite in self._added:  # the other half of an equation, whose adders serve both
            bits = [-bit for bit in self._added[opposite]]
            bound += (1 << len(bits)) - 1 - sum([weight for weight, _ in terms])
        else:
            if (key := frozenset(terms)) not in self._added:
                self._added[key] = self._formula.binary_sum(terms)
            bits = self._added[key]
        return [
            [bit, *(bits[i] for i in range(place + 1, len(bits)) if not bound >> i & 1)]
            for place, bit in enumerate(bits)
            if bound >> place & 1
        ]


def _positive(terms: Iterable[tuple[int, int]], bound: int) -> tuple[Terms, int]:
    """The same inequality with positive weights, each variable once, and no constant."""
    weights: dict[int, int] = {}
    for weight, literal in terms:
        if literal < 0:  # w · ¬x = w - w · x
            weight, literal, bound = -weight, -literal, bound - weight
        weights[literal] = weights.get(literal, 0) + weight
    bound -= weights.pop(TRUE, 0)
    bound -= sum([weight for weight in weights.values() if weight < 0])
    return [(weight, x) if weight > 0 else (-weight, -x) for x, weight in weights.items() if weight], bound

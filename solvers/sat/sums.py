"""Clauses for Σ weight · literal ≥ bound, with any integers as weights."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterable
from itertools import accumulate
from math import gcd, inf
from typing import TypeAlias

from solvers.runtime.depth_first import Branches, explore
from solvers.sat.formula import TRUE, Formula

Terms: TypeAlias = list[tuple[int, int]]
"""(weight, literal) pairs."""

_FEW_TERMS = 8  # any encoding of so few is refuted at once
_MOST_RESIDUES = 50_000  # variables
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
        else:
            if (root := self._diagram(sorted(positive, key=lambda term: -term[0]), bound)) is not None:
                formula.add([*unless, root])
            else:
                formula.clauses += [unless + clause for clause in self._compared(positive, bound)]
            if guard == TRUE and len(positive) > _FEW_TERMS:
                self._bound_from_both_sides(positive, bound)

    def _bound_from_both_sides(self, terms: Terms, least: int) -> None:
        """If the opposite inequality was required before, restates the range in ways that resolution can use.

        From two diagrams, it needs very long to see even that even weights have no odd sum.
        """
        formula, weights = self._formula, [weight for weight, _ in terms]
        self._least[frozenset(terms)] = least
        opposite = [(weight, -literal) for weight, literal in terms]
        if (least_left := self._least.get(frozenset(opposite))) is None:
            return
        most = sum(weights) - least_left
        if least % gcd(*weights):  # both halves compare one binary sum
            formula.clauses += self._compared(opposite, least_left) + self._compared(terms, least)
        modulus = _usual_factor(weights)
        if most - least + 1 < modulus <= _MOST_RESIDUES // len(terms) and gcd(least, *weights) % modulus:
            self._residues(terms, modulus, {total % modulus for total in range(least, most + 1)})
        if not formula.for_proof and _fewest(weights, least) + _fewest(weights, least_left) > len(terms):
            formula.add([-TRUE])  # too many terms must be true, and too many false

    def _residues(self, terms: Terms, modulus: int, allowed: set[int]) -> None:
        """`leaves[r]` is true if the terms so far leave the remainder r."""
        formula = self._formula
        leaves = [TRUE] + [-TRUE] * (modulus - 1)
        for weight, literal in terms:
            before, leaves = leaves, [formula.fresh() for _ in range(modulus)]
            for r, left in enumerate(before):
                formula.clauses += [[-left, literal, leaves[r]], [-left, -literal, leaves[(r + weight) % modulus]]]
            formula.tick()
        formula.clauses += [[-left] for r, left in enumerate(leaves) if r not in allowed]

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


def _usual_factor(weights: list[int]) -> int:
    """A factor of nearly all weights, or 1."""
    factors = Counter(map(gcd, weights[::3], weights[1::3], weights[2::3]))
    [(factor, count)] = factors.most_common(1)
    return factor if 2 * count > factors.total() else 1


def _fewest(weights: list[int], amount: int) -> int:
    """How many of the weights it takes to reach the amount."""
    return bisect_left([*accumulate(sorted(weights, reverse=True), initial=0)], amount)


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

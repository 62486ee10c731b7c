"""Clauses for Σ weight · literal ≥ bound, with any integers as weights.

Once the weights are positive, it is one clause if any one term is enough, and a counter if all weights are equal.
Otherwise it is a decision diagram if that is small, and else binary adders.
"""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable
from itertools import accumulate
from math import gcd

from solvers.sat import binary, diagram
from solvers.sat.binary import Terms
from solvers.sat.formula import FALSE, TRUE, Clause, Formula, guarded

_FEW_TERMS = 8  # any encoding of so few is refuted at once
_MOST_REMAINDERS = 50_000  # variables


class Sums:
    """The inequalities of one formula. It remembers them, since an equation comes as two that belong together.

    A diagram propagates better than adders, so it may have `nodes_per_bit` nodes for each bit of its weights.
    """

    def __init__(self, formula: Formula, nodes_per_bit: int = 40) -> None:
        self._formula = formula
        self._nodes_per_bit = nodes_per_bit
        self._lower_bounds: dict[frozenset[tuple[int, int]], int] = {}
        self._binary_sums: dict[frozenset[tuple[int, int]], list[int]] = {}

    def at_least(self, terms: Iterable[tuple[int, int]], bound: int, guard: int = TRUE) -> None:
        """If `guard` is true, the sum is at least `bound`."""
        formula = self._formula
        terms, bound = _positive(terms, bound)
        if bound <= 0:
            return
        weights = [min(weight, bound) for weight, _ in terms]  # more than the bound is of no use
        literals = [literal for _, literal in terms]
        if sum(weights) < bound:
            reaches = binary.out_of_range(formula, weights, bound)
            formula.clauses += guarded(guard, [[reaches]])
        elif min(weights) == bound:
            formula.clauses += guarded(guard, [literals])
        elif min(weights) == max(weights):
            formula.at_least(literals, _divide_up(bound, weights[0]), guard)
        else:
            self._weighted(terms, bound, guard)

    def _weighted(self, terms: Terms, bound: int, guard: int) -> None:
        most_nodes = self._nodes_per_bit * sum([weight.bit_length() for weight, _ in terms])
        root = diagram.root(self._formula, terms, bound, most_clauses=2 * most_nodes)
        clauses = self._by_adders(terms, bound) if root is None else [[root]]
        self._formula.clauses += guarded(guard, clauses)
        if guard == TRUE and len(terms) > _FEW_TERMS:
            self._lower_bounds[frozenset(terms)] = bound
            least_left_out = self._lower_bounds.get(frozenset(_negated(terms)))
            if least_left_out is not None:
                self._restate_range(terms, bound, least_left_out)

    def _by_adders(self, terms: Terms, bound: int) -> list[Clause]:
        """Write the adders, unless they exist, and return the clauses that compare their sum with the bound."""
        if not self._formula.for_proof:
            factor = gcd(*[weight for weight, _ in terms])
            terms = [(weight // factor, literal) for weight, literal in terms]
            bound = _divide_up(bound, factor)
        left_out = self._binary_sums.get(frozenset(_negated(terms)))
        if left_out is not None:  # the other half of an equation, whose adders serve both
            return binary.at_most(left_out, sum([weight for weight, _ in terms]) - bound)
        key = frozenset(terms)
        if key not in self._binary_sums:
            self._binary_sums[key] = binary.add_up(self._formula, terms)
        return binary.at_least(self._binary_sums[key], bound)

    def _restate_range(self, terms: Terms, least: int, least_left_out: int) -> None:
        """The true terms weigh at least `least`, and the false ones `least_left_out`. Say so in more useful ways.

        From two diagrams, resolution needs very long to see even that even weights have no odd sum.
        """
        formula = self._formula
        weights = [weight for weight, _ in terms]
        most = sum(weights) - least_left_out
        if least % gcd(*weights) != 0:  # let both halves compare one binary sum
            formula.clauses += self._by_adders(_negated(terms), least_left_out) + self._by_adders(terms, least)
        modulus = _usual_factor(weights)
        excludes_a_remainder = most - least + 1 < modulus
        divides_everything = gcd(least, *weights) % modulus == 0
        if excludes_a_remainder and not divides_everything and modulus * len(terms) <= _MOST_REMAINDERS:
            _require_remainder(formula, terms, modulus, {total % modulus for total in range(least, most + 1)})
        if not formula.for_proof and _fewest(weights, least) + _fewest(weights, least_left_out) > len(terms):
            formula.add([FALSE])  # too many terms must be true, and too many false


def _require_remainder(formula: Formula, terms: Terms, modulus: int, allowed: set[int]) -> None:
    """The sum leaves an allowed remainder. leaves[r] is true if the terms so far leave the remainder r."""
    leaves = [TRUE] + [FALSE] * (modulus - 1)
    for weight, literal in terms:
        left_before = leaves
        leaves = [formula.fresh() for _ in range(modulus)]
        for r in range(modulus):
            formula.add([-left_before[r], literal, leaves[r]])
            formula.add([-left_before[r], -literal, leaves[(r + weight) % modulus]])
        formula.tick()
    formula.clauses += [[-leaves[r]] for r in range(modulus) if r not in allowed]


def _usual_factor(weights: list[int]) -> int:
    """A factor of nearly all weights, or 1: the greatest common one that most triples of them have."""
    factors = Counter(map(gcd, weights[::3], weights[1::3], weights[2::3]))
    [(factor, count)] = factors.most_common(1)
    return factor if 2 * count > factors.total() else 1


def _fewest(weights: list[int], amount: int) -> int:
    """How many of the weights it takes to reach the amount."""
    most_by_count = list(accumulate(sorted(weights, reverse=True), initial=0))
    return bisect_left(most_by_count, amount)


def _divide_up(number: int, divisor: int) -> int:
    return (number + divisor - 1) // divisor


def _negated(terms: Terms) -> Terms:
    return [(weight, -literal) for weight, literal in terms]


def _positive(terms: Iterable[tuple[int, int]], bound: int) -> tuple[Terms, int]:
    """The same inequality with positive weights, each variable once, and no constant. It uses w · x = w - w · ¬x."""
    weights: dict[int, int] = {}
    for weight, literal in terms:
        if literal > 0:
            weights[literal] = weights.get(literal, 0) + weight
        else:
            weights[-literal] = weights.get(-literal, 0) - weight
            bound -= weight
    bound -= weights.pop(TRUE, 0)
    positive = []
    for variable, weight in weights.items():
        if weight > 0:
            positive.append((weight, variable))
        elif weight < 0:
            positive.append((-weight, -variable))
            bound -= weight
    return positive, bound

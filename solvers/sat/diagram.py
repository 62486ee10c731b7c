"""Σ weight · literal ≥ bound as a decision diagram, for positive weights.

A node at level i is a variable which says that the terms from i on reach some amount. If term i is weight · x, then

    node(i, amount) → node(i + 1, amount - weight)
    node(i, amount) → x ∨ node(i + 1, amount)

Amounts that the same sets of terms reach form an interval, and share one node.
"""

from bisect import bisect_right, insort
from itertools import accumulate
from operator import attrgetter
from typing import NamedTuple

from solvers.runtime.depth_first import Branches, explore
from solvers.sat.binary import Terms
from solvers.sat.formula import FALSE, TRUE, Clause, Formula


class _Node(NamedTuple):
    """It serves the amounts from `least` to `most`."""

    least: int
    most: int
    literal: int


_by_least = attrgetter("least")


def root(formula: Formula, terms: Terms, bound: int, most_clauses: int) -> int | None:
    """A literal that implies the inequality, where 0 < bound ≤ Σ weight. None if that takes too many clauses."""
    terms = sorted(terms, key=lambda term: term[0], reverse=True)
    total = sum([weight for weight, _ in terms])
    weights_left = accumulate([-weight for weight, _ in terms], initial=total)
    # Any terms reach 0, and none reach more than they weigh together.
    levels = [[_Node(-total, 0, TRUE), _Node(left + 1, total, FALSE)] for left in weights_left]
    clauses: list[Clause] = []

    def known(i: int, amount: int) -> _Node | None:
        node = levels[i][bisect_right(levels[i], amount, key=_by_least) - 1]
        return node if amount <= node.most else None

    def build(i: int, amount: int) -> Branches:
        weight, literal = terms[i]
        for wanted in (amount, amount - weight):
            if len(clauses) <= most_clauses and not known(i + 1, wanted):
                yield build(i + 1, wanted)
        if_false, if_true = known(i + 1, amount), known(i + 1, amount - weight)
        if not (if_false and if_true):
            return  # the clauses have run out
        node = formula.fresh()  # no later term is heavier, so the two always differ
        clauses.extend(([-node, if_true.literal], [-node, literal, if_false.literal]))
        least = max(if_false.least, if_true.least + weight)
        most = min(if_false.most, if_true.most + weight)
        insort(levels[i], _Node(least, most, node), key=_by_least)

    variables_before = formula.variable_count
    explore(build(0, bound), lambda: formula.tick(len(clauses)))
    top = known(0, bound)
    if top is None:
        formula.variable_count = variables_before
        return None
    formula.clauses += clauses
    return top.literal

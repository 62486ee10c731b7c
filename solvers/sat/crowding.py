"""An implied constraint for small components: a high score needs most of the vertices.

Without it, seeing that n/c families of c vertices leave no vertex out is a pigeonhole argument, which takes a SAT
solver exponentially long. It is a lemma that a DRAT proof would not check, so a formula for a proof goes without.
"""

from collections.abc import Collection, Sequence
from fractions import Fraction
from itertools import accumulate
from math import ceil
from typing import NamedTuple

from solvers.sat.formula import Formula


class Family(NamedTuple):
    """A child with a parent set that gains something over having no parents. `taken` is its literal."""

    taken: int
    gain: int
    members: Collection[int]
    """The child, and every vertex that may be one of these parents."""
    least_parents: int


def best_rate(families: Sequence[Family], order: int) -> Fraction:
    """The most that a component of at most `order` vertices can gain per vertex.

    In a topological order of the component, the vertex at place i, from 0, has at most i parents.
    """
    most_parents = max((family.least_parents for family in families), default=0)
    best = [0] * min(order, most_parents + 1)  # the best gain with so many parents
    for family in families:
        if family.least_parents < order:
            best[family.least_parents] = max(best[family.least_parents], family.gain)
    # Later places gain no less than earlier ones, so the largest component has the best average.
    later_places = (order - len(best)) * max(best)
    return Fraction(sum(accumulate(best, max)) + later_places, order)


def require_enough_members(formula: Formula, families: Sequence[Family], order: int, gain: int) -> None:
    """If each family lies inside a component of at most `order` vertices, then gain / rate vertices are in one."""
    families_with: dict[int, list[int]] = {}
    for family in families:
        for v in family.members:
            families_with.setdefault(v, []).append(family.taken)
    rate = best_rate(families, order)
    needed = ceil(gain / rate) if rate else 0
    if 2 * needed > len(families_with):  # a looser bound would not repay its counter
        member = formula.group("member")  # member[v]: some family with v is taken
        formula.clauses += [[-member[v], *taken] for v, taken in families_with.items()]
        formula.at_least(list(member.values()), needed)

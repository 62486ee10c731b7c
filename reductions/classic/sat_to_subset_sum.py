"""Satisfiability to Subset Sum (after Sipser, "Introduction to the Theory of Computation").

The numbers have a digit per variable and per clause. The base is a power of 2 that is too large for any carry.
"""

from collections.abc import Collection

from problems import Sat, SubsetSum
from problems.size_limits import require_within
from reductions.classic.clauses import assignment_with, clauses_of, occurrences_of
from reductions.reduction import Reduction


def literals(sat: Sat) -> list[int]:
    """The first numbers stand for these, in this order. The fillers of each clause follow."""
    return [literal for x in occurrences_of(sat) for literal in (x, -x)]


def construct(sat: Sat) -> SubsetSum:
    """From the lowest up, numbers have a digit per variable that occurs, and then a digit per clause. So that nothing
    carries, the base is the least power of 2 that is at least twice the length of the longest clause.

    Each literal gets a number, with a 1 in its variable's digit and in that of each clause that holds it. A clause of
    w literals also gets w − 1 fillers, which have a 1 in its digit alone.

    The target has a 1 for each variable, and w for each clause. So one literal per variable is taken, and the fillers
    can make up for all but one literal of a clause.
    """
    clauses, variables = clauses_of(sat).values(), occurrences_of(sat)
    bits = (2 * max([1, *map(len, clauses)]) - 1).bit_length()
    words = bits * (len(variables) + len(clauses)) // 64 + 1
    require_within(
        "construction", words * (2 * len(variables) + sum(map(len, clauses))), "the size of the construction"
    )
    number = {literal: 1 << bits * i for i, x in enumerate(variables) for literal in (x, -x)}
    target, fillers = sum(number[x] for x in variables), []
    for i, clause in enumerate(clauses, len(variables)):
        digit = 1 << bits * i
        for literal in clause:
            number[literal] += digit
        fillers += [digit] * (len(clause) - 1)
        target += digit * max(len(clause), 1)  # nothing adds to the digit of the empty clause
    return SubsetSum((*number.values(), *fillers), target)


def forward(sat: Sat, assignment: Collection[int]) -> list[int]:
    """The true literals, and a filler for each false literal of a clause."""
    true = set(assignment)
    is_taken = [literal in true for literal in literals(sat)]
    for clause in clauses_of(sat).values():
        false = sum(literal not in true for literal in clause)
        is_taken += [i < false for i in range(len(clause) - 1)]
    return [i for i, taken in enumerate(is_taken) if taken]


def backward(sat: Sat, positions: Collection[int]) -> list[int]:
    listed = literals(sat)
    return assignment_with(sat, (listed[i] for i in positions if i < len(listed)))


def promises(sat: Sat, target: SubsetSum) -> dict[str, bool]:
    most = 2 * sat.formula.variables + sum(map(len, sat.formula.clauses))
    return {
        "there are at most 2·variables + literals numbers": len(target.numbers) <= most,
        "the numbers are positive": all(number > 0 for number in target.numbers),
    }


REDUCTION = Reduction("sat-to-subset-sum", Sat, SubsetSum, construct, forward, backward, promises, "after Sipser")

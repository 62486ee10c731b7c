"""Adding and comparing in binary. A number is a list of literals, its bits, with the lowest first."""

from collections import defaultdict, deque
from collections.abc import Iterable, Sequence
from typing import TypeAlias

from solvers.sat.clauses import FALSE, TRUE, Clause, Clauses, guarded

Terms: TypeAlias = list[tuple[int, int]]
"""(weight, literal) pairs, which stand for the total weight of the true literals."""


def has_bit(number: int, place: int) -> bool:
    return bool((number >> place) & 1)


def add_up(formula: Clauses, terms: Iterable[tuple[int, int]], *, is_exact: bool = True) -> list[int]:
    """The number Σ weight · literal, where no weight is negative.

    Unless it `is_exact`, it may come out too large. That takes half the clauses, and will do for an upper bound.
    """
    columns: defaultdict[int, deque[int]] = defaultdict(deque)  # per place, the bits that are still to be added
    for weight, literal in terms:
        formula.tick()
        while weight:  # from the highest bit down, skipping the zeros
            place = weight.bit_length() - 1
            columns[place].append(literal)
            weight -= 1 << place
    total: list[int] = []
    while columns:
        place = len(total)
        column = columns.pop(place, deque())
        while len(column) > 1:
            formula.tick()
            a, b = column.popleft(), column.popleft()
            c = column.popleft() if column else FALSE
            digit, carry = formula.fresh(), formula.fresh()
            formula.clauses += _full_adder(a, b, c, digit, carry)
            if is_exact:  # with every bit negated, ≥ turns into ≤
                formula.clauses += _full_adder(-a, -b, -c, -digit, -carry)
            column.append(digit)
            columns[place + 1].append(carry)
        total.append(column[0] if column else FALSE)
    return total


def _full_adder(a: int, b: int, c: int, digit: int, carry: int) -> list[Clause]:
    """digit + 2 · carry ≥ a + b + c."""
    two_are_true = [[-a, -b, carry], [-a, -c, carry], [-b, -c, carry]]
    three_are_true = [[-a, -b, -c, digit]]
    one_is_true = [[-a, digit, carry], [-b, digit, carry], [-c, digit, carry]]
    return two_are_true + three_are_true + one_is_true


def at_least(number: list[int], bound: int) -> list[Clause]:
    """number ≥ bound ≥ 0. A bit of the bound may be missing only for a higher one that the bound lacks."""
    bits = number + [FALSE] * (bound.bit_length() - len(number))
    clauses = []
    for place, bit in enumerate(bits):
        if has_bit(bound, place):
            higher = [bits[i] for i in range(place + 1, len(bits)) if not has_bit(bound, i)]
            clauses.append([bit, *higher])
    return clauses


def at_most(number: list[int], bound: int) -> list[Clause]:
    """number ≤ bound, for a bound that fits in as many bits. The negated bits are the number largest - number."""
    largest = 2 ** len(number) - 1
    return at_least([-bit for bit in number], largest - bound)


def out_of_range(formula: Clauses, weights: Sequence[int], bound: int) -> int:
    """The literal for "these weights reach the bound", where even all together do not.

    For a proof, the formula adds them up and compares, so that the checker sees that too.
    """
    if not formula.for_proof:
        return FALSE
    total = add_up(formula, [(weight, TRUE) for weight in weights])
    reaches = formula.fresh()
    formula.clauses += guarded(reaches, at_least(total, bound))
    return reaches

"""The score threshold as clauses, for any weights."""

from collections import defaultdict, deque
from collections.abc import Sequence

from solvers.sat.formula import TRUE, Formula


def require_score(formula: Formula, choices: Sequence[Sequence[tuple[int, int]]], threshold: int) -> None:
    """Each vertex makes one of its choices, a (score, literal) pair. Together they score at least t.

    What is counted is the loss against each vertex's best choice, as that rules out most choices at once.
    """
    tops = [max(listed)[0] for listed in choices]
    slack = sum(tops) - threshold
    losses: list[list[tuple[int, int]]] = []
    for top, listed in zip(tops, choices, strict=True):
        formula.clauses += [[-literal] for score, literal in listed if top - score > slack]
        if affordable := [(top - score, literal) for score, literal in listed if 0 < top - score <= slack]:
            losses.append(affordable)
    amounts = {loss for listed in losses for loss, _ in listed}
    if slack < 0:
        formula.add([formula.out_of_range(tops, threshold)])
    elif len(amounts) == 1:
        losing = [_any(formula, [literal for _, literal in listed]) for listed in losses]
        formula.at_most(losing, slack // amounts.pop())
    elif sum(max(listed)[0] for listed in losses) > slack:
        _at_most_in_binary(formula, _binary_sum(formula, losses), slack)


def _any(formula: Formula, literals: list[int]) -> int:
    """A literal that each of the given ones implies."""
    if len(literals) == 1:
        return literals[0]
    some = formula.fresh()
    formula.clauses += [[-literal, some] for literal in literals]
    return some


def _binary_sum(formula: Formula, losses: list[list[tuple[int, int]]]) -> list[int]:
    """The bits, lowest first, of a number that is at least the total loss."""
    columns: defaultdict[int, deque[int]] = defaultdict(deque)
    for listed in losses:
        formula.tick()
        for place in range(max(listed)[0].bit_length()):
            if setters := [literal for loss, literal in listed if loss >> place & 1]:
                columns[place].append(_any(formula, setters))
    total: list[int] = []
    while columns:
        formula.tick()
        column = columns.pop(len(total), deque())
        while len(column) > 1:
            a, b, c = column.popleft(), column.popleft(), column.popleft() if column else -TRUE
            digit, carry = formula.fresh(), formula.fresh()
            # Together these say: digit + 2·carry ≥ a + b + c.
            formula.clauses += [[-a, -b, carry], [-a, -c, carry], [-b, -c, carry], [-a, -b, -c, digit]]
            formula.clauses += [[-one, digit, carry] for one in (a, b, c)]
            column.append(digit)
            columns[len(total) + 1].append(carry)
        total.append(column[0] if column else -TRUE)
    return total


def _at_most_in_binary(formula: Formula, number: list[int], bound: int) -> None:
    """A bit that the bound lacks may be set only if a higher bit that the bound has is clear."""
    number = number + [-TRUE] * (bound.bit_length() - len(number))
    for place, bit in enumerate(number):
        if not bound >> place & 1:
            formula.add([-bit, *(-number[i] for i in range(place + 1, len(number)) if bound >> i & 1)])

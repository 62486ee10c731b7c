"""The score threshold as clauses, for any weights.

What is counted is each vertex's loss against its best choice, as that rules out most choices at once:

    Σ loss ≤ slack, where slack = Σ best score - t.
"""

from collections.abc import Iterator, Sequence

from solvers.sat import binary
from solvers.sat.binary import Terms
from solvers.sat.formula import Formula


def require_score(formula: Formula, choices: Sequence[Terms], threshold: int) -> None:
    """Each vertex makes one of its choices, a (score, literal) pair. Together they score at least t."""
    best_scores = [_heaviest(listed) for listed in choices]
    slack = sum(best_scores) - threshold
    losses: list[Terms] = []  # per vertex that can afford to lose something
    for best, listed in zip(best_scores, choices, strict=True):
        formula.clauses += [[-literal] for score, literal in listed if best - score > slack]
        affordable = [(best - score, literal) for score, literal in listed if 0 < best - score <= slack]
        if affordable:
            losses.append(affordable)
    amounts = {loss for listed in losses for loss, _ in listed}
    if slack < 0:
        formula.add([binary.out_of_range(formula, best_scores, threshold)])
    elif len(amounts) == 1:  # then it is enough to count the vertices that lose
        losing = [_any(formula, [literal for _, literal in listed]) for listed in losses]
        formula.at_most(losing, slack // amounts.pop())
    elif sum(map(_heaviest, losses)) > slack:
        bits = [bit for listed in losses for bit in _bits_of_loss(formula, listed)]
        formula.clauses += binary.at_most(binary.add_up(formula, bits, is_exact=False), slack)


def _heaviest(terms: Terms) -> int:
    weight, _ = max(terms)
    return weight


def _bits_of_loss(formula: Formula, losses: Terms) -> Iterator[tuple[int, int]]:
    """One vertex's loss as (power of two, literal) pairs. It makes one choice, so its own losses need no adder."""
    formula.tick()
    for place in range(_heaviest(losses).bit_length()):
        with_this_bit = [literal for loss, literal in losses if binary.has_bit(loss, place)]
        if with_this_bit:
            yield 2**place, _any(formula, with_this_bit)


def _any(formula: Formula, literals: list[int]) -> int:
    """A literal that each of the given ones implies."""
    if len(literals) == 1:
        return literals[0]
    some = formula.fresh()
    formula.clauses += [[-literal, some] for literal in literals]
    return some

"""What the reductions from Satisfiability share."""

from collections import Counter
from collections.abc import Iterable
from math import comb

from problems import Gadget, Sat
from reductions.forecast import Counts

Clause = tuple[int, ...]


def clauses_of(sat: Sat) -> dict[int, Clause]:
    """The clauses that get a gadget, by their numbers from 1: no repeat, no tautology, and no literal twice.

    >>> from problems import Formula
    >>> clauses_of(Sat(Formula(2, [[1, 1, 2], [1, -1], [2, 1], [-2]])))
    {1: (1, 2), 4: (-2,)}
    """
    kept: dict[frozenset[int], tuple[int, Clause]] = {}
    for j, clause in enumerate(sat.formula.clauses, 1):
        literals = frozenset(clause)
        if not any(-literal in literals for literal in literals):
            kept.setdefault(literals, (j, tuple(dict.fromkeys(clause))))
    return dict(kept.values())


def occurrences_of(sat: Sat) -> dict[int, list[tuple[int, int]]]:
    """Per variable that occurs in `clauses_of`, each clause's number with the literal that it has there."""
    found: dict[int, list[tuple[int, int]]] = {}
    for j, clause in clauses_of(sat).items():
        for literal in clause:
            found.setdefault(abs(literal), []).append((j, literal))
    return dict(sorted(found.items()))


def witnesses(sat: Sat, assignment: Iterable[int]) -> dict[int, int]:
    """Per clause, its first true literal."""
    true = set(assignment)
    return {j: next(filter(true.__contains__, clause)) for j, clause in clauses_of(sat).items()}


def assignment_with(sat: Sat, literals: Iterable[int]) -> list[int]:
    """The assignment that makes these literals true, and every other variable false."""
    true = set(literals)
    return [x if x in true else -x for x in range(1, sat.formula.variables + 1)]


def occurrence(j: int, literal: int) -> Gadget:
    """The literal in clause j."""
    return Gadget("c", j, literal)


def compatible_pairs(sat: Sat) -> list[tuple[Gadget, Gadget]]:
    """The occurrences that lie in different clauses and do not contradict each other."""
    listed = [(j, x, occurrence(j, x)) for j, clause in clauses_of(sat).items() for x in clause]
    return [(u, v) for at, (i, x, u) in enumerate(listed) for j, y, v in listed[at + 1 :] if i != j and x != -y]


def literal_count(sat: Sat) -> int:
    return sum(map(len, clauses_of(sat).values()))


def contradiction_count(sat: Sat) -> int:
    """The pairs of occurrences that contradict each other."""
    times = Counter(literal for clause in clauses_of(sat).values() for literal in clause)
    return sum(times[x] * times[-x] for x in times if x > 0)


def compatibility_counts(sat: Sat) -> Counts:
    """Of the graph of the compatible pairs, with the number of clauses as its parameter."""
    widths = [len(clause) for clause in clauses_of(sat).values()]
    pairs = comb(sum(widths), 2) - sum(comb(width, 2) for width in widths)
    literals = {literal for clause in clauses_of(sat).values() for literal in clause}
    universal = sum(len(clause) == 1 and -clause[0] not in literals for clause in clauses_of(sat).values())
    return Counts(sum(widths), pairs - contradiction_count(sat), parameter=len(widths), universal=universal)

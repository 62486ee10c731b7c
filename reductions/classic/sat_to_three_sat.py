"""Satisfiability to 3-Satisfiability (after Karp, "Reducibility Among Combinatorial Problems", 1972)."""

from collections.abc import Collection, Iterator
from itertools import count

from problems import Formula, Sat, ThreeSat
from reductions.classic.clauses import Clause
from reductions.reduction import Reduction


def with_new_variables(sat: Sat) -> Iterator[tuple[Clause, list[int]]]:
    """A clause of w > 3 literals gets w - 3 of them, and an empty clause one."""
    numbers = count(sat.formula.variables + 1)
    for clause in sat.formula.clauses:
        yield clause, [next(numbers) for _ in (clause[3:] if clause else [None])]


def construct(sat: Sat) -> ThreeSat:
    """A clause of one or two literals repeats its last one, and a clause of three stays.

    A longer one, of w literals, becomes a chain of w − 2 clauses with w − 3 new variables y, which say "a later literal
    holds". The first clause has the first two literals and y_1. Each middle one has ¬y_i, the next literal, and the
    next y. The last has the negation of the last y, and the last two literals.

    An empty clause becomes two clauses on a new variable, which contradict each other.
    """
    variables, clauses = sat.formula.variables, []
    for clause, new in with_new_variables(sat):
        variables += len(new)
        if not clause:
            clauses += [[y] * 3 for y in (new[0], -new[0])]
        elif not new:
            clauses.append([*clause, clause[-1], clause[-1]][:3])
        else:
            entering, leaving = [clause[0], *(-y for y in new)], [*new, clause[-1]]
            clauses += map(list, zip(entering, clause[1:-1], leaving, strict=True))
    return ThreeSat(Formula(variables, clauses))


def forward(sat: Sat, assignment: Collection[int]) -> list[int]:
    """The new variables are true up to the clause's first true literal."""
    true, literals = set(assignment), sorted(assignment, key=abs)
    for clause, new in with_new_variables(sat):
        first_true = next(i for i, literal in enumerate(clause) if literal in true)
        literals += [y if i + 1 < first_true else -y for i, y in enumerate(new)]
    return literals


def backward(sat: Sat, assignment: Collection[int]) -> list[int]:
    """Forget the new variables. They alone cannot satisfy a chain."""
    return sorted((literal for literal in assignment if abs(literal) <= sat.formula.variables), key=abs)


def promises(sat: Sat, target: ThreeSat) -> dict[str, bool]:
    most = sum(len(clause) or 2 for clause in sat.formula.clauses)
    return {"there is at most one clause per literal, and two per empty clause": len(target.formula.clauses) <= most}


REDUCTION = Reduction("sat-to-3-sat", Sat, ThreeSat, construct, forward, backward, promises, "after Karp 1972")

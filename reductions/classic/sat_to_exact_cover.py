"""Satisfiability to Exact Cover by sets of three (after Garey and Johnson, 1979, Theorem 3.2).

Their construction for 3-Dimensional Matching collects unused tips globally. Here each clause collects its own,
so the size is linear.
"""

from collections.abc import Collection

from problems import ExactCover, Gadget, Sat
from reductions.classic.clauses import assignment_with, clauses_of, literal_count, occurrences_of, witnesses
from reductions.forecast import Counts, Forecast
from reductions.reduction import Reduction


def tip(j: int, literal: int) -> Gadget:
    """The ring of the variable leaves this element to clause j if the literal is true."""
    return Gadget("tip", j, literal)


def construct(sat: Sat) -> ExactCover:
    """A variable that occurs r times is a ring of 2r sets, on the elements a_i and b_i for i below r.

    Its occurrence number i, in clause j, has two more elements: a tip for x and a tip for ¬x. The set for x holds a_i,
    b_i and the tip of ¬x. The set for ¬x holds b_i, the next a, and the tip of x. A cover takes all sets for x or all
    for ¬x, and so leaves the tips of the true literal free.

    A clause of w literals has the slots 0 to w − 1, each made of two elements p and q. A set for a slot holds these
    two and one tip. Slot 0 has such a set for the tip of each literal of the clause, so one of them must be true.
    Slot i ≥ 1 collects a tip that is left: it has a set for both tips of the literals number i − 1 and i.
    """
    sets: dict[Gadget, list[Gadget]] = {}
    for x, places in occurrences_of(sat).items():
        for i, (j, _) in enumerate(places):
            a, b, next_a = Gadget("a", x, i), Gadget("b", x, i), Gadget("a", x, (i + 1) % len(places))
            sets[Gadget("set", x, j)] = [a, b, tip(j, -x)]
            sets[Gadget("set", -x, j)] = [b, next_a, tip(j, x)]
    universe = list(dict.fromkeys(u for members in sets.values() for u in members))
    for j, clause in clauses_of(sat).items():
        for i in range(max(len(clause), 1)):  # the empty clause keeps slot 0, which nothing covers
            slot = [Gadget("p", j, i), Gadget("q", j, i)]
            universe += slot
            for literal in [sign * y for y in clause[i - 1 : i + 1] for sign in (1, -1)] if i else clause:
                sets[Gadget("take", j, i, literal)] = [*slot, tip(j, literal)]
    return ExactCover(universe, sets)


def counts(sat: Sat) -> Counts:
    literals = literal_count(sat)
    sets = sum(7 * len(clause) - 4 for clause in clauses_of(sat).values() if clause)
    return Counts(6 * literals, 3 * sets, sets, set_size_gcd=3)


def forward(sat: Sat, assignment: Collection[int]) -> list[Gadget]:
    """Slot 0 takes the first true literal, and the other slots take the other tips in order."""
    true, witness, cover = set(assignment), witnesses(sat, assignment), []
    for j, clause in clauses_of(sat).items():
        free = [witness[j], *(y if y in true else -y for y in clause if y != witness[j])]
        cover += [Gadget("set", literal, j) for literal in free]
        cover += [Gadget("take", j, i, literal) for i, literal in enumerate(free)]
    return cover


def backward(sat: Sat, cover: Collection[Gadget]) -> list[int]:
    """Read each variable off its ring."""
    return assignment_with(sat, (X.of[0] for X in cover if X.role == "set"))


def promises(sat: Sat, target: ExactCover) -> dict[str, bool]:
    literals, clauses = sum(map(len, sat.formula.clauses)), len(sat.formula.clauses)
    return {
        "every set has 3 elements": all(len(members) == 3 for members in target.sets.values()),
        "|U| ≤ 6·literals + 2·clauses": len(target.universe) <= 6 * literals + 2 * clauses,
        "there are at most 7·literals sets": len(target.sets) <= 7 * literals,
    }


REDUCTION = Reduction(
    "sat-to-exact-cover",
    Sat,
    ExactCover,
    Forecast(construct, counts),
    forward,
    backward,
    promises,
    "after Garey and Johnson 1979",
)

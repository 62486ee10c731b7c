"""Satisfiability to Multicolored Clique: the graph of Karp (1972) for Clique, with a colour per clause."""

from collections.abc import Collection

from problems import ColoredGraphProblem, Gadget, MulticoloredClique, Sat
from reductions.classic.clauses import (
    assignment_with,
    clauses_of,
    compatibility_counts,
    compatible_pairs,
    occurrence,
    witnesses,
)
from reductions.forecast import Forecast
from reductions.reduction import Reduction

TRUE = Gadget("true")
"""The one vertex for a formula without clauses, since there must be a colour."""


def classes(sat: Sat) -> list[list[Gadget]]:
    return [[occurrence(j, literal) for literal in clause] for j, clause in clauses_of(sat).items()] or [[TRUE]]


def construct(sat: Sat) -> MulticoloredClique:
    """Each clause j is a colour class, with a vertex c_j,y for each of its literals y.

    Vertices of different classes are adjacent unless their literals contradict each other.
    """
    return MulticoloredClique(classes(sat), compatible_pairs(sat))


def forward(sat: Sat, assignment: Collection[int]) -> list[Gadget]:
    """One true literal of each clause."""
    return [occurrence(j, literal) for j, literal in witnesses(sat, assignment).items()] or [TRUE]


def backward(sat: Sat, chosen: Collection[Gadget]) -> list[int]:
    """Make the chosen literals true."""
    return assignment_with(sat, (v.of[1] for v in chosen if v != TRUE))


def promises(sat: Sat, target: ColoredGraphProblem) -> dict[str, bool]:
    clauses = sat.formula.clauses
    return {
        "there is at most one vertex per literal, or one in all": target.graph.order <= max(sum(map(len, clauses)), 1),
        "ℓ is at most the number of clauses, or 1": len(target.classes) <= max(len(clauses), 1),
    }


REDUCTION = Reduction(
    "sat-to-multicolored-clique",
    Sat,
    MulticoloredClique,
    Forecast(construct, compatibility_counts),
    forward,
    backward,
    promises,
    "after Karp 1972",
)

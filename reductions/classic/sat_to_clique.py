"""Satisfiability to Clique (Karp, "Reducibility Among Combinatorial Problems", 1972)."""

from collections.abc import Collection

from problems import Clique, Gadget, Graph, Sat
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


def construct(sat: Sat) -> Clique:
    """Each clause j gets a vertex c_j,y for each of its literals y.

    Two vertices are adjacent if they belong to different clauses, and their literals do not contradict each other.
    ℓ is the number of clauses. So a clique picks one literal from every clause, and all of them can be true.
    """
    clauses = clauses_of(sat)
    vertices = [occurrence(j, literal) for j, clause in clauses.items() for literal in clause]
    return Clique(Graph(vertices, compatible_pairs(sat)), len(clauses))


def forward(sat: Sat, assignment: Collection[int]) -> list[Gadget]:
    """One true literal of each clause."""
    return [occurrence(j, literal) for j, literal in witnesses(sat, assignment).items()]


def backward(sat: Sat, clique: Collection[Gadget]) -> list[int]:
    """Make the clique's literals true."""
    return assignment_with(sat, (v.of[1] for v in clique))


def promises(sat: Sat, target: Clique) -> dict[str, bool]:
    return {
        "there is at most one vertex per literal": target.graph.order <= sum(map(len, sat.formula.clauses)),
        "ℓ is at most the number of clauses": target.size <= len(sat.formula.clauses),
    }


REDUCTION = Reduction(
    "sat-to-clique", Sat, Clique, Forecast(construct, compatibility_counts), forward, backward, promises, "Karp 1972"
)

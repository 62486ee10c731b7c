"""Corollary 33: with k = n², a constraint forbids nothing, so every constrained problem contains plain BNSL."""

from dataclasses import replace
from functools import partial

from problems import EDGES, MORAL, SKELETON, VERTICES, Constraint, Edgeless, Instance, Solution, Treewidth
from problems.bnsl.measures import budget, shape
from reductions.reduction import Reduction
from reductions.rules.declaring import Amendment


def question(n: int, threshold: int | None, constraint: Constraint) -> tuple[Constraint, int | None]:
    """The scores stay as they are."""
    return replace(constraint, k=n**2), threshold


def forward(source: Instance, solution: Solution, constraint: Constraint) -> Solution:
    """Delete everything."""
    deleted = solution.edges(constraint.graph) if constraint.deletion == EDGES else source.vertices
    order = source.vertices if isinstance(constraint.graph_class, Treewidth) else None
    return Solution(solution.parents, deleted, order)


def backward(source: Instance, solution: Solution) -> Solution:
    return Solution(solution.parents)


def promises(source: Instance, target: Instance, constraint: Constraint) -> dict[str, bool]:
    return {
        f"the constraint is {constraint.shape}": shape(target) == constraint.shape,
        "n' = n": len(target.scores) == len(source.scores),
        "k = n²": budget(target) == len(source.scores) ** 2,
        "the scores and t stay": (target.scores, target.threshold) == (source.scores, source.threshold),
    }


def embedding_into(constraint: Constraint, name: str | None = None) -> Reduction:
    """The `Reduction` called `name` from plain BNSL to BNSL with this `constraint`, whose k is replaced by n²."""
    return Reduction(
        name or f"embedding/{constraint.shape}",
        Instance,
        Instance,
        Amendment(partial(question, constraint=constraint)),
        partial(forward, constraint=constraint),
        backward,
        partial(promises, constraint=constraint),
        paper="Corollary 33",
    )


VARIANTS = [
    embedding_into(Constraint(graph, Edgeless(), 0, deletion), f"embedding/{graph}-{deletion}")
    for deletion in (EDGES, VERTICES)
    for graph in (SKELETON, MORAL)
]

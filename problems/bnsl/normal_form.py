"""Propositions 1 and 2: the two simplifications that the paper's algorithms start from."""

from collections.abc import Mapping

from problems.bnsl.constraints import EDGES
from problems.bnsl.instance import Instance
from problems.bnsl.network import Solution
from problems.bnsl.scores import EMPTY, ParentSet
from problems.vertices import Vertex


def make_nice(instance: Instance, solution: Solution) -> Solution:
    """Proposition 1: empty every parent set that scores no more than the empty set.

    The result is still a solution, and scores at least as much.

    >>> make_nice(Instance({"a": {}, "b": {}}), Solution({"b": {"a"}})).parents
    {}
    """
    parents = {
        v: members
        for v, members in solution.parents.items()
        if instance.local_score(v, members) > instance.local_score(v, EMPTY)
    }
    deleted = solution.deleted
    if instance.constraint and instance.constraint.deletion == EDGES:
        deleted &= Solution(parents).edges(instance.constraint.graph)
    return Solution(parents, deleted, solution.elimination_order)


def zero_empty_scores(instance: Instance) -> tuple[Instance, int]:
    """Proposition 2: an instance with f_v(∅) = 0 and the same nice solutions, and the score that was moved.

    A threshold below the moved score, which the empty network reaches, becomes 0.

    >>> shifted, moved = zero_empty_scores(Instance({"a": {(): 2, ("b",): 5}, "b": {}}, threshold=4))
    >>> shifted.scores["a"], shifted.threshold, moved
    ({frozenset({'b'}): 3}, 2, 2)
    """
    moved = sum([listed.get(EMPTY, 0) for listed in instance.scores.values()])
    if not moved:
        return instance, 0
    scores: dict[Vertex, Mapping[ParentSet, int]] = {}
    for v, listed in instance.scores.items():
        empty_score = listed.get(EMPTY, 0)
        scores[v] = {parents: score - empty_score for parents, score in listed.items() if score > empty_score}
    threshold = None if instance.threshold is None else max(instance.threshold - moved, 0)
    return Instance(scores, instance.constraint, threshold), moved

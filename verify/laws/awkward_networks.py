"""Changes that a network may survive: other deletions, useless arcs, and a budget that is spent in full."""

from random import Random
from typing import Any

from problems import EDGES, Instance, Solution
from problems.vertices import label


def network_seed(instance: Instance) -> int:
    """Unlike a hash, it is the same in every process."""
    return len(instance.scores) + 31 * len(instance.entries) + 977 * (instance.threshold or 0)


def _deletable(instance: Instance, solution: Solution) -> list[Any]:
    assert instance.constraint
    if instance.constraint.deletion == EDGES:
        return sorted(solution.edges(instance.constraint.graph) - solution.deleted, key=label)
    return [v for v in instance.scores if v not in solution.deleted]


def _other_deletion(instance: Instance, solution: Solution, random: Random) -> Solution | None:
    """Delete a neighbouring vertex, or an adjacent edge, instead."""
    if not (instance.constraint and solution.deleted):
        return None
    old: Any = random.choice(sorted(solution.deleted, key=label))
    if instance.constraint.deletion == EDGES:
        nearby = [edge for edge in _deletable(instance, solution) if edge & old]
    else:
        edges = solution.edges(instance.constraint.graph)
        nearby = [v for v in _deletable(instance, solution) if frozenset((old, v)) in edges]
    instead = random.sample(nearby, min(len(nearby), 1))
    return Solution(solution.parents, (solution.deleted - {old}).union(instead), solution.elimination_order)


def _zero_score_arc(instance: Instance, solution: Solution, random: Random) -> Solution | None:
    """One more parent for a vertex that scores 0: if possible a co-parent, which keeps the moral graph."""
    idle = [v for v, listed in instance.scores.items() if solution.parents[v] not in listed]
    if not idle or len(instance.scores) < 2:
        return None
    v = random.choice(idle)
    coparents = {u for parents in solution.parents.values() if v in parents for u in parents} - {v}
    candidates = [u for u in instance.scores if u in coparents] or [u for u in instance.scores if u != v]
    parents = {**solution.parents, v: solution.parents[v] | {random.choice(candidates)}}
    deleted = solution.deleted
    constraint = instance.constraint
    if constraint and constraint.deletion == EDGES and len(deleted) < constraint.k:  # the new edges are deleted again
        deleted |= Solution(parents).edges(constraint.graph) - solution.edges(constraint.graph)
    return Solution(parents, deleted, solution.elimination_order)


def _wasteful_deletions(instance: Instance, solution: Solution, random: Random) -> Solution | None:
    """Spend the whole budget."""
    if not instance.constraint or instance.constraint.k == len(solution.deleted):
        return None
    spare = _deletable(instance, solution)
    extra = random.sample(spare, min(len(spare), instance.constraint.k - len(solution.deleted)))
    return Solution(solution.parents, solution.deleted.union(extra), solution.elimination_order)


NETWORK_CHANGES = [*[_other_deletion] * 3, *[_zero_score_arc] * 3, _wasteful_deletions]

"""Valid solutions that no solver would return, to try the certificate maps on."""

from collections.abc import Iterator
from random import Random
from typing import Any

from problems import EDGES, Instance, Problem, SetCover, Solution
from problems.base import objection
from problems.vertices import label

_TRIES = 3


def awkward_certificates(instance: Problem, certificates: list[Any]) -> Iterator[Any]:
    """Changes of the given certificates that the checker still accepts. The same in every process."""
    if type(instance) is SetCover and certificates:
        yield list(dict.fromkeys([*certificates[0], *instance.sets]))[: instance.budget]
    if not (isinstance(instance, Instance) and certificates):
        return
    random = Random(len(instance.scores) + 31 * len(instance.entries) + 977 * (instance.threshold or 0))
    solution = random.choice(certificates)
    for change in (_other_deletion, _zero_score_arc, _wasteful_deletions):
        for _ in range(1 if change is _wasteful_deletions else _TRIES):
            changed = change(instance, solution, random)
            if changed and changed != solution and objection(instance, changed) is None:
                solution = changed
                yield solution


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
        nearby = [e for e in _deletable(instance, solution) if e & old]
    else:
        edges = solution.edges(instance.constraint.graph)
        nearby = [v for v in _deletable(instance, solution) if frozenset((old, v)) in edges]
    deleted = solution.deleted - {old} | set(random.sample(nearby, min(len(nearby), 1)))
    return Solution(solution.parents, deleted, solution.elimination_order)


def _zero_score_arc(instance: Instance, solution: Solution, random: Random) -> Solution | None:
    """One more parent for a vertex that scores 0: if possible a co-parent, which keeps the moral graph."""
    idle = [v for v, listed in instance.scores.items() if solution.parents[v] not in listed]
    if not idle or len(instance.scores) < 2:
        return None
    v = random.choice(idle)
    partners = {u for parents in solution.parents.values() if v in parents for u in parents} - {v}
    u = random.choice([u for u in instance.scores if u in partners or (u != v and not partners)])
    parents, deleted = {**solution.parents, v: solution.parents[v] | {u}}, solution.deleted
    if (constraint := instance.constraint) and constraint.deletion == EDGES and len(deleted) < constraint.k:
        deleted |= Solution(parents).edges(constraint.graph) - solution.edges(constraint.graph)
    return Solution(parents, deleted, solution.elimination_order)


def _wasteful_deletions(instance: Instance, solution: Solution, random: Random) -> Solution | None:
    """Spend the whole budget."""
    if not instance.constraint or instance.constraint.k == len(solution.deleted):
        return None
    spare = _deletable(instance, solution)
    extra = random.sample(spare, min(len(spare), instance.constraint.k - len(solution.deleted)))
    return Solution(solution.parents, solution.deleted.union(extra), solution.elimination_order)

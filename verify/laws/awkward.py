"""Valid solutions that no solver would return, to try the certificate maps on."""

from collections.abc import Iterator, Sequence
from random import Random
from typing import Any

from problems import EDGES, Instance, Problem, Solution
from problems.base import objection
from problems.shapes.anatomy import anatomy, takes_a_model
from problems.vertices import label

_TRIES = 3
_LARGEST = 2000  # vertices, or the like; beyond, checking so many certificates takes seconds


def _padded(instance: Problem, certificates: list[Any]) -> list[Any]:
    """The first certificate with as many further items as the checker accepts, if it accepts any."""
    if type(certificates[0]) is not list:
        return []
    certificate = certificates[0]
    for item in (item for item in _alike(instance, certificate) if item not in certificates[0]):
        if not _accepts(instance, [*certificate, item]):
            break
        certificate = [*certificate, item]
    return [] if certificate is certificates[0] else [certificate]


def awkward_solutions(instance: Problem, solutions: list[Any]) -> Iterator[Any]:
    """Changes of the given solutions that the checker still accepts. The same in every process."""
    if not solutions or anatomy(type(instance)).size(instance) > _LARGEST:
        return
    changes: list[Any]
    if isinstance(instance, Instance):
        random = Random(len(instance.scores) + 31 * len(instance.entries) + 977 * (instance.threshold or 0))
        changes = [*[_other_deletion] * _TRIES, *[_zero_score_arc] * _TRIES, _wasteful_deletions]
    elif _is_open_to_changes(instance):
        random = Random(anatomy(type(instance)).summary(instance))
        changes = [*[_other_item] * 3 * _TRIES, _rotated, _reversed]
        yield from _padded(instance, solutions)
    else:
        return
    solution = random.choice(solutions)
    for change in changes:
        changed = change(instance, solution, random)
        if changed and changed != solution and _accepts(instance, changed):
            solution = changed
            yield solution


def _is_open_to_changes(instance: Problem) -> bool:
    """Only a model says what form a certificate has."""
    return takes_a_model(type(instance)) and anatomy(type(instance)).size(instance) <= _LARGEST


def _accepts(instance: Problem, certificate: Any) -> bool:
    try:
        return objection(instance, certificate) is None
    except (LookupError, TypeError, ValueError):  # a user's `check` need not expect such a certificate
        return False


def _alike(instance: Problem, items: list[Any]) -> Sequence[Any]:
    """All items of the instance that are of the same sort as these."""
    sorts = (shape.items(instance, sort) for shape in anatomy(type(instance)).carriers for sort in shape.sorts[::-1])
    return next((listed for listed in sorts if listed and all(item in listed for item in items[:3])), ())


def _other_item(instance: Problem, solution: Any, random: Random) -> Any:
    """Exchange an item, change a number, or give an item the value of another."""
    if type(solution) is dict and solution:
        return solution | {random.choice(list(solution)): random.choice(list(solution.values()))}
    if type(solution) is not list or not solution:
        return None
    old = solution[i := random.randrange(len(solution))]
    others = [-old, old - 1, old + 1] if type(old) is int else _alike(instance, solution)
    return [*solution[:i], random.choice(others), *solution[i + 1 :]] if others else None


def _rotated(instance: Problem, solution: Any, random: Random) -> Any:
    cut = random.randint(0, len(solution)) if type(solution) is list else 0
    return solution[cut:] + solution[:cut] if cut else None


def _reversed(instance: Problem, solution: Any, random: Random) -> Any:
    return solution[::-1] if type(solution) is list else None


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

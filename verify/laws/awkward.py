"""Valid solutions that no solver would return, to try the certificate maps on.

A solution is changed at random, step by step. A change is kept only if the checker accepts it, so it may be wrong.
"""

from collections.abc import Callable, Iterator, Sequence
from random import Random
from typing import Any, TypeAlias

from problems import Problem
from problems.base import objection
from problems.bnsl.shape import ScoresShape
from problems.shapes.anatomy import anatomy, takes_a_model
from verify.laws.awkward_networks import NETWORK_CHANGES, network_seed

Change: TypeAlias = Callable[[Any, Any, Random], Any]
"""From an instance and its certificate to another certificate, or to None if this change does not apply."""

_EXCHANGES = 9
_LARGEST = 2000  # vertices, or the like; beyond, checking so many certificates takes seconds
_BY_SHAPE: dict[type, tuple[Sequence[Change], Callable[[Any], int]]] = {ScoresShape: (NETWORK_CHANGES, network_seed)}
"""The shapes whose certificates have changes of their own."""


def awkward_solutions(instance: Problem, solutions: list[Any]) -> Iterator[Any]:
    """Changes of the given solutions that the checker still accepts. The same in every process."""
    shapes = anatomy(type(instance))
    if not solutions or shapes.size(instance) > _LARGEST:
        return
    if takes_a_model(type(instance)):  # only a model says what form a certificate has
        yield from _padded(instance, solutions[0])
        changes = [*[_other_item] * _EXCHANGES, _rotated, _reversed]
        yield from _changed(instance, solutions, changes, Random(shapes.summary(instance)))
    for shape in shapes.carriers:
        if type(shape) in _BY_SHAPE:
            own_changes, seed = _BY_SHAPE[type(shape)]
            yield from _changed(instance, solutions, own_changes, Random(seed(instance)))


def _changed(instance: Problem, solutions: list[Any], changes: Sequence[Change], random: Random) -> Iterator[Any]:
    solution = random.choice(solutions)
    for change in changes:
        changed = change(instance, solution, random)
        if changed and changed != solution and _accepts(instance, changed):
            solution = changed
            yield solution


def _padded(instance: Problem, solution: Any) -> Iterator[Any]:
    """A list with as many further items as the checker accepts, if it accepts any."""
    if type(solution) is not list:
        return
    padded = solution
    for item in _alike(instance, solution):
        if item not in solution:
            if not _accepts(instance, [*padded, item]):
                break
            padded = [*padded, item]
    if padded is not solution:
        yield padded


def _accepts(instance: Problem, certificate: Any) -> bool:
    try:
        return objection(instance, certificate) is None
    except (LookupError, TypeError, ValueError):  # a user's `check` need not expect such a certificate
        return False


def _alike(instance: Problem, items: list[Any]) -> Sequence[Any]:
    """All items of the instance that are of the same sort as the first few of these."""
    for shape in anatomy(type(instance)).carriers:
        for sort in reversed(shape.sorts):
            listed = shape.items(instance, sort)
            if listed and all(item in listed for item in items[:3]):
                return listed
    return ()


def _other_item(instance: Problem, solution: Any, random: Random) -> Any:
    """Exchange an item, change a number, or give an item the value of another."""
    if type(solution) is dict and solution:
        key = random.choice(list(solution))
        return solution | {key: random.choice(list(solution.values()))}
    if type(solution) is not list or not solution:
        return None
    place = random.randrange(len(solution))
    old = solution[place]
    others = [-old, old - 1, old + 1] if type(old) is int else _alike(instance, solution)
    return [*solution[:place], random.choice(others), *solution[place + 1 :]] if others else None


def _rotated(instance: Problem, solution: Any, random: Random) -> Any:
    cut = random.randint(0, len(solution)) if type(solution) is list else 0
    return solution[cut:] + solution[:cut] if cut else None


def _reversed(instance: Problem, solution: Any, random: Random) -> Any:
    return solution[::-1] if type(solution) is list else None

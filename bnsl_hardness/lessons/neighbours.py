"""For a yes-instance a no-instance close to it, and the reverse."""

from collections.abc import Iterator
from itertools import islice
from random import Random
from typing import Any, NamedTuple

from problems import Graph, Problem
from problems.shapes.anatomy import Step
from solvers import Result, solve
from solvers.runtime.progress import Deadline
from verify.instances.boundary import flip
from verify.instances.domain import Domain

_SMALL = 12  # beyond this size, one edit of the structure seldom changes the answer
_MOST_STEPS = 500
Changes = Iterator[tuple[Problem, str]]
"""Instances near a given one, each with the change in words."""


class Neighbour(NamedTuple):
    instance: Problem
    result: Result
    change: str


def opposite(domain: Domain, changes: Changes, result: Result, deadline: Deadline) -> Neighbour | None:
    """The first of the changed instances with the other answer, if one turns up in time."""
    wanted = "no" if result.status == "yes" else "yes"
    for candidate, change in changes:
        found = solve(candidate, time_limit=deadline.remaining(), optimize=False)
        if found.status == wanted and domain.holds(candidate):
            return Neighbour(candidate, found, change)
        if not deadline.remaining():
            break
    return None


def edits(domain: Domain, instance: Problem, deadline: Deadline) -> Changes:
    """One edit if that is enough, and else a walk."""
    shapes, random = domain.anatomy, Random(0)
    if domain.is_listed:
        for size in range(_SMALL):
            yield from ((other, "another instance is taken") for other in islice(instance.instances(size), _MOST_STEPS))
        return
    is_small = shapes.size(instance) <= _SMALL
    steps = list(shapes.steps(instance, random)) if is_small else []
    legal = [(other, step) for step in steps if (other := domain.legal(step.take)) is not None]
    taken = [(other, step) for other, step in legal if shapes.size(other) == shapes.size(instance)]
    if isinstance(getattr(instance, "graph", None), Graph):
        changed = [(other, step) for other, step in taken if other.graph != instance.graph]  # type: ignore[attr-defined]
        yield from ((other, step.text) for other, step in sorted(changed, key=_nearest_miss_first))
    for parameter in shapes.parameters:
        value, fields = parameter.of(instance), shapes.fields_of(instance)
        values = range(value - _MOST_STEPS, value + _MOST_STEPS)
        for new in sorted((v for v in values if v in parameter.values(instance)), key=lambda v: abs(v - value)):
            for other in domain.built([fields | {parameter.field: new}]):
                yield other, f"{parameter.symbol or parameter.field} is set to {new}"
    yield from ((other, step.text) for other, step in taken)

    def oracle(other: Problem) -> bool | None:
        return {"yes": True, "no": False}.get(solve(other, time_limit=deadline.remaining(), optimize=False).status)

    if found := flip(domain, instance, oracle, random, lambda _: bool(deadline.remaining())):
        yield found.after, "; ".join(found.edits)


def _nearest_miss_first(change: tuple[Any, Step]) -> tuple[bool, int]:
    """A change of one edge comes before one of two, and it should leave the degrees high."""
    other, step = change
    least_degree = min((len(other.graph.neighbors(v)) for v in other.graph.vertices), default=0)
    return step.kind[1] == "rewire", -least_degree

"""For a yes-instance a no-instance close to it, and the reverse."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from random import Random
from typing import NamedTuple

from problems import Graph, Instance, Problem
from problems.shapes.anatomy import Step
from solvers import Result, solve
from solvers.runtime.progress import Deadline
from verify.instances.boundary import flip
from verify.instances.domain import Domain

_SMALL = 12  # beyond this size, one edit of the structure seldom changes the answer
_MOST_STEPS = 500


class Neighbour(NamedTuple):
    instance: Problem
    result: Result
    change: str


def opposite(domain: Domain, instance: Problem, result: Result, deadline: Deadline) -> Neighbour | None:
    """An instance with the other answer, if one turns up in time."""
    wanted = "no" if result.status == "yes" else "yes"
    if isinstance(instance, Instance):
        changes = _other_questions(instance, result.status == "yes", deadline)
    else:
        changes = _edits(domain, instance, deadline)
    for candidate, change in changes:
        found = solve(candidate, time_limit=deadline.remaining())
        if found.status == wanted and domain.holds(candidate):
            return Neighbour(candidate, found, change)
        if not deadline.remaining():
            break
    return None


def _other_questions(instance: Instance, is_yes: bool, deadline: Deadline) -> Iterator[tuple[Problem, str]]:
    optimum = solve(replace(instance, threshold=None), time_limit=deadline.remaining()).score or 0
    if instance.constraint and is_yes and instance.constraint.k:
        k = instance.constraint.k - 1
        yield replace(instance, constraint=replace(instance.constraint, k=k)), f"k is lowered to {k}"
    yield replace(instance, threshold=optimum + is_yes), f"t is set to {optimum + is_yes}"


def _edits(domain: Domain, instance: Problem, deadline: Deadline) -> Iterator[tuple[Problem, str]]:
    """One edit if that is enough, and else a walk."""
    shapes, random = domain.anatomy, Random(0)
    if domain.is_listed:
        for size in range(_SMALL):
            yield from ((other, "another instance is taken") for other in islice(instance.instances(size), _MOST_STEPS))
        return
    is_small = shapes.size(instance) <= _SMALL
    steps = _taken(domain, list(shapes.steps(instance, random))) if is_small else []
    steps = [(other, text) for other, text in steps if shapes.size(other) == shapes.size(instance)]
    if isinstance(getattr(instance, "graph", None), Graph):
        # A change of edges that leaves the degrees high makes the nearest miss.
        changed = [pair for pair in steps if pair[0].graph != instance.graph]  # type: ignore[attr-defined]
        yield from sorted(changed, key=lambda pair: ("exchange" in pair[1], -_least_degree(pair[0])))
    for parameter in shapes.parameters:
        value, fields = parameter.of(instance), shapes.fields_of(instance)
        values = range(max(value - _MOST_STEPS, parameter.least or 0), value + _MOST_STEPS)
        for new in sorted((v for v in values if v in parameter.values(instance)), key=lambda v: abs(v - value)):
            for other in domain.built([fields | {parameter.field: new}]):
                yield other, f"{parameter.symbol or parameter.field} is set to {new}"
    yield from steps

    def oracle(other: Problem) -> bool | None:
        return {"yes": True, "no": False}.get(solve(other, time_limit=deadline.remaining()).status)

    if found := flip(domain, instance, oracle, random, lambda _: bool(deadline.remaining())):
        yield found.after, "; ".join(found.edits)


def _taken(domain: Domain, steps: list[Step]) -> list[tuple[Problem, str]]:
    return [(other, step.text) for step in steps if (other := domain.legal(step.take)) is not None]


def _least_degree(instance: Problem) -> int:
    graph: Graph = instance.graph  # type: ignore[attr-defined]
    return min((len(graph.neighbors(v)) for v in graph.vertices), default=0)

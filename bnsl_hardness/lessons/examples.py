"""The small instances that the lessons start from: a problem's own examples, or else ones that are found."""

from itertools import islice
from random import Random

from bnsl_hardness.lessons.telling import telling
from problems import InputError, Problem
from reductions import Reduction
from verify.instances.boundary import near_boundary, random_size
from verify.instances.domain import Domain
from verify.instances.listing import first_listed
from verify.running.batches import Terms
from verify.sampling.drawing import QuickOracle

_SIZE, _PARTS, _TRIES = 4, 20, 8


def example_for(reduction: Reduction) -> Problem:
    example = _pick(reduction, 0)
    if example is None:
        raise InputError(f"no small yes-instance of {reduction.source.name} was found; pass a FILE")
    return example


def practice_for(reduction: Reduction) -> Problem | None:
    return _pick(reduction, 1)


def _pick(reduction: Reduction, number: int) -> Problem | None:
    domain = Domain.of(reduction)
    given = filter(domain.holds, telling(domain.problem).examples(domain))
    return next(islice(given, number, None), None) or _found(domain, Random(number))


def _found(domain: Domain, random: Random) -> Problem | None:
    """A yes-instance at the boundary. Of several, one that is neither empty nor crowded."""
    quick_oracle, shapes = QuickOracle(Terms()), domain.anatomy
    if domain.is_listed:
        listed = [pair for pair in first_listed(domain) if domain.holds(pair[1])]
        listed = sorted(random.sample(listed, len(listed)), key=lambda pair: abs(pair[0] - _SIZE))
        return next((instance for size, instance in listed if quick_oracle.answer(size, instance)), None)

    def oracle(instance: Problem) -> bool | None:
        return quick_oracle.answer(shapes.size(instance), instance)

    def interest(instance: Problem) -> tuple[bool, int]:
        parts = sum(step.shrinks for step in shapes.steps(instance, Random(0)))
        return all(parameter.of(instance) > 1 for parameter in shapes.parameters), -abs(parts - _PARTS)

    def of_size(size: int) -> Problem | None:
        walks = [near_boundary(domain, size, oracle, random, lambda i: shapes.size(i) == size) for _ in range(_TRIES)]
        flips = [walk for walk in walks if len(walk) == 2] or walks
        return max((instance for walk in flips for instance in walk if oracle(instance)), key=interest, default=None)

    return next(filter(None, map(of_size, range(_SIZE, 2 * random_size(domain)))), None)

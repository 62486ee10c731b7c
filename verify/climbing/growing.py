"""The growing instances on which a construction is measured."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from random import Random

from problems import Problem
from reductions import Reduction
from solvers.runtime.alarm import Stopped, within
from solvers.runtime.progress import Deadline
from verify.climbing.sources import Sources, numbered
from verify.instances.boundary import completed, quick_answer
from verify.tracing.growth import Growth, Meter

SIZES: tuple[int, ...] = (2, 3, 4, 5, 6, 7, 8, 10, 12, 14, 16, 20, 24, 28, 32, 40, 48, 64)
FEW_SIZES: tuple[int, ...] = (6, 8, 12, 16)
"""For the shipped reductions, which also have promises about their sizes."""
_CORE_SIZE = 4
_FIXED_PARAMETER = 3
_RANDOM_PER_SIZE = 3
_LISTED = 500


def measured(reduction: Reduction, sources: Sources, sizes: Sequence[int], seconds: float, ends: Deadline) -> Growth:
    """`seconds` is for one construction."""
    meter, cores = Meter(reduction, seconds, ends), _one_of_each_answer(sources, seconds)
    meter.look_at_images(sources.cores)
    for digits in SIZES[2:] if sources.has_numbers else ():
        instances = sources.with_magnitude(2**digits, _RANDOM_PER_SIZE * 2, Random(0))
        if not (instances and meter.measure(digits, instances, are_digits=True)):
            break
    for size in sizes:
        try:
            instances = within(seconds, "listing", list, _of_size(sources, cores, size))
        except (Exception, Stopped):  # the problem was not written for this size
            break
        if not meter.measure(size, instances):
            break
    return meter.growth()


def _one_of_each_answer(sources: Sources, seconds: float) -> list[Problem]:
    """A search for a certificate works longest on a no-instance. The smallest ones are too plain."""
    found: dict[bool | None, Problem] = {}
    size = sources.domain.anatomy.size
    for core in sorted(sources.cores, key=lambda core: (abs(size(core) - _CORE_SIZE), size(core))):
        with suppress(Exception, SystemExit, Stopped):
            found.setdefault(within(seconds, "source", quick_answer, core, seconds), core)
        if len(found) > 1:
            break
    return list(found.values())


def _of_size(sources: Sources, cores: Sequence[Problem], size: int) -> Iterator[Problem]:
    """The same kinds at each size: once with a parameter that stays, and once with one that grows."""
    domain, anatomy = sources.domain, sources.domain.anatomy
    if domain.is_listed:
        yield from (instance for _, instance in sources.listed(size, _LISTED, _LISTED // 20, Random(0)))
        return
    small = [core for core in cores if anatomy.size(core) < size]
    candidates = [fields for core in small for fields in anatomy.hiding(core, size, Random(0))]
    for seed in range(0 if domain.asks_solver else _RANDOM_PER_SIZE):
        random = Random(seed)
        candidates += filter(None, [completed(domain, anatomy.carriers[0].random(size, random), size, random)])
    if domain.restrictions and len(list(sources.built(candidates))) < _RANDOM_PER_SIZE:  # chance seldom meets them
        candidates += map(anatomy.fields_of, sources.whole(size, 2 * _RANDOM_PER_SIZE, Random(0)))
    for i, fields in enumerate(candidates):
        for shape in anatomy.parameters:
            is_fixed = i % 2 or shape.is_constant
            fields[shape.field] = max(_FIXED_PARAMETER if is_fixed else size // 2, shape.least or 0)
    instances = [anatomy.relabelled(instance, numbered) for instance in sources.built(candidates)]
    yield from instances
    for instance in instances[-1:] if sources.has_numbers else ():  # n numbers of n bits have 2^n different sums
        random = Random(0)
        numbers = [random.getrandbits(size) + 1 for _ in anatomy.numbers(instance)]
        halves = dict.fromkeys(sources.adjustable(instance), sum(numbers) // 2)
        yield from sources.built([anatomy.with_numbers(instance, numbers) | halves])

"""Instances beyond the sweep that are not drawn by Hypothesis: structured ones, and ever larger ones."""

from collections.abc import Callable, Hashable, Iterator
from itertools import islice, takewhile
from random import Random
from time import monotonic

from problems import Problem
from problems.shapes.shape import Fields
from solvers.runtime.alarm import Stopped, within
from solvers.runtime.progress import Deadline
from verify.instances.boundary import completed
from verify.instances.domain import Domain
from verify.instances.listing import with_unit_weights
from verify.running.batches import Terms
from verify.sampling.drawing import QuickOracle, Sized, key

_GROWING_SIZES = (*range(17), 18, 20, 24, 28, 32, 40, 48, 64)
_TRIES_PER_SIZE = (30, 1000)  # a quick round through all sizes, and then a thorough one
_LISTED_PER_TRY = 20
_UNWEIGHTED = 1000
_LISTING_SECONDS = 0.5  # a problem may build the whole list of a size, and the next could fill the memory


def structured(domain: Domain, swept: int) -> list[Sized]:
    """The special cases of the next sizes after the sweep, with small parameters. Dense members take too long."""
    if domain.is_listed:
        return []
    anatomy, random = domain.anatomy, Random(0)
    first, candidates = anatomy.carriers[0], list[Fields]()
    for size in range(swept + 1, (first.structured_size or first.small_size + 2) + 1):
        sparse = (f for f in first.structured(size, random) if first.extent(anatomy.draft(f)) <= 2 * size or size < 4)
        candidates += filter(None, (completed(domain, fields, size, random) for fields in sparse))
    if anatomy.parameters and not (anatomy.attached or first.needs_counting):
        parameter = anatomy.parameters[0]
        values = [value for value in (2, 3, 4) if value >= (parameter.least or 0)] or [parameter.least or 0]
        candidates = [fields | {parameter.field: value} for fields in candidates for value in values]
    if anatomy.attached and len(anatomy.carriers) == 1 and swept < first.small_size:
        # Weights make the sweep end early, although most mistakes lie in the structure.
        candidates[:0] = islice(with_unit_weights(domain, swept + 1), _UNWEIGHTED)
    return [(anatomy.size(instance), instance) for instance in domain.built(candidates)]


def with_answer(
    domain: Domain, wanted: bool, count: int, seed: int, takes: Callable[[int], bool], terms: Terms, seconds: float
) -> list[Sized]:
    """Grow the instances until some have this answer. The last may be ones that were too slow to tell."""
    quick_oracle, random, found = QuickOracle(terms), Random(seed), dict[Hashable, Sized]()
    deadline = Deadline(min(terms.deadline.remaining(), seconds))
    sizes = range(_GROWING_SIZES[-1] + 1) if domain.is_listed else _GROWING_SIZES
    for tries in _TRIES_PER_SIZE:
        for size in takewhile(lambda size: takes(size) and quick_oracle.takes(size) and deadline.remaining(), sizes):
            start = monotonic()
            try:
                candidates: list[Problem] = within(
                    deadline.remaining(), "listing", list, _candidates(domain, size, tries, random)
                )
            except (Exception, Stopped):  # the problem was not written for this size
                break
            is_last = domain.is_listed and monotonic() - start > _LISTING_SECONDS
            for instance in takewhile(lambda _: len(found) < count and deadline.remaining(), candidates):
                if quick_oracle.answer(size, instance) == wanted:
                    found[key(instance)] = size, instance
            if found:
                return list(found.values())
            if is_last:
                break
    return quick_oracle.too_slow


def _candidates(domain: Domain, size: int, tries: int, random: Random) -> Iterator[Problem]:
    if domain.is_listed:
        listed = list(filter(domain.holds, islice(domain.problem.instances(size), _LISTED_PER_TRY * tries)))
        yield from random.sample(listed, min(tries, len(listed)))
        return
    first = domain.anatomy.carriers[0]
    special = list(islice(first.structured(size, random), tries // 2))
    for i in range(tries):
        start = special[i // 2 % len(special)] if special and i % 2 == 0 else first.random(size, random)
        if fields := completed(domain, start, size, random):
            for parameter in domain.anatomy.parameters if i % 3 == 0 else ():  # also beyond its usual range
                fields[parameter.field] = (parameter.least or 0) + random.randint(0, size * size + 1)
            yield from domain.built([fields])

"""Makes a failing instance smaller, one edit at a time, within what its problem and reduction allow."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import chain, combinations, islice, takewhile
from random import Random
from typing import Any

from problems import InputError, Problem, Vertex
from problems.shapes.anatomy import anatomy
from problems.shapes.shape import letters
from reductions import Reduction
from solvers.runtime.alarm import Stopped
from solvers.runtime.progress import Deadline
from verify.instances.domain import Domain
from verify.laws.checking import Verdict
from verify.running.batches import MOMENT, Terms

_SECONDS = 30
_LOWER_VALUES = 4  # of a parameter, that are tried together with another edit
_LETTERED = 16  # further letters are common names of gadgets
_PLAIN_TOTAL = 50  # up to here, small numbers are easier to read than their sum
_GLIMPSE = 100  # instances of each size, before the sizes are listed in full

Builder = Callable[[], Problem]


def shrink(reduction: Reduction, failure: Verdict, terms: Terms, size: int = 0, seconds: float = _SECONDS) -> Verdict:
    """A failure of the same law from which nothing more can be removed, or the smallest met in time.

    A problem that lists its own instances is searched below `size`, as an edit could leave its list.
    A degenerate instance often fails for a reason of its own, so it keeps the given failure as `unshrunk`.
    """
    ends = Deadline(min(terms.deadline.remaining(), seconds))
    # Which certificates the maps get depends on the oracles that run. An answer does not.
    is_quick = failure.law in ("complete", "sound")
    smallest = _smallest(reduction, failure, replace(terms, deadline=ends, is_quick=is_quick), size)
    if smallest is not failure and is_quick:
        confirmed = replace(terms, deadline=Deadline(), further=MOMENT).check(reduction, smallest.instance)
        smallest = confirmed if confirmed.failed else failure
    if _empty_parts(smallest.instance) - _empty_parts(failure.instance):
        return replace(smallest, unshrunk=failure)
    return smallest


def _empty_parts(instance: Problem) -> set[tuple[str, str]]:
    """The ways in which an instance is degenerate, each with its field."""
    return {(shape.field, part) for shape in anatomy(type(instance)).carriers for part in shape.empty_parts(instance)}


def _smallest(reduction: Reduction, failure: Verdict, terms: Terms, size: int) -> Verdict:
    domain = Domain.of(reduction)

    def first_failing(builders: Iterable[Builder]) -> tuple[int, Verdict] | None:
        for i, build in enumerate(takewhile(lambda _: terms.deadline.remaining(), builders)):
            instance = domain.legal(build)
            if instance is not None and (verdict := terms.check(reduction, instance)).law == failure.law:
                return i, verdict
        return None

    if domain.is_listed:
        with suppress(Stopped):
            for most in (_GLIMPSE, None):
                for smaller in range(size + (most is None)):
                    listed = _listed(domain, smaller, terms, failure.instance)
                    if found := first_failing(islice(listed, most)):
                        size, failure = smaller, found[1]
                        break
        return failure
    skip = 0
    while True:
        # Going on from the last success, not from the start, keeps the number of tries linear.
        builders = [step.take for step in domain.anatomy.steps(failure.instance, Random(0)) if step.shrinks]
        if found := first_failing(builders[skip:] + builders[:skip]):
            skip = (min(skip, len(builders)) + found[0]) % len(builders)
        elif not (found := first_failing(_combined_edits(domain, failure, builders))):
            break
        failure = found[1]
    if domain.anatomy.size(failure.instance) <= _LETTERED and any(
        map(_is_numbered, domain.anatomy.names(failure.instance))
    ):
        found = first_failing([partial(domain.anatomy.relabelled, failure.instance, _lettered)])
    return found[1] if found else failure


def _is_numbered(name: Vertex) -> bool:
    return str(name)[-1:].isdigit()


def _lettered(sort: str, items: Sequence[Any]) -> list[Vertex]:
    """A counterexample keeps numbers for names only if it needs them."""
    return [str(name).upper() if sort == "set" else name for name in letters(len(items))]


def _listed(domain: Domain, size: int, terms: Terms, until: Problem) -> Iterator[Builder]:
    listing = terms.listing(lambda: iter(domain.problem.instances(size)))
    while (instance := terms.listing(next, listing, None)) is not None and instance != until:
        yield partial(lambda same: same, instance)


def _combined_edits(domain: Domain, failure: Verdict, builders: list[Builder]) -> Iterator[Builder]:
    return chain(_with_lower_parameter(domain, builders), _merged(domain, failure), _unsigned(domain, failure))


def _unsigned(domain: Domain, failure: Verdict) -> Iterator[Builder]:
    """Minus signs may be needless, and yet only go all at once."""
    shapes, instance = domain.anatomy, failure.instance
    numbers = shapes.numbers(instance)
    if min(numbers, default=0) < 0:
        parameters = {shape.field: abs(shape.of(instance)) for shape in shapes.parameters if shape.of(instance)}
        yield partial(shapes.build, shapes.with_numbers(instance, map(abs, numbers)) | parameters)


def _with_lower_parameter(domain: Domain, builders: list[Builder]) -> Iterator[Builder]:
    """An edit often moves the optimum, and the failure is then found again if the parameter follows."""
    for build in builders if domain.anatomy.parameters else ():
        with suppress(InputError):
            fields = domain.anatomy.fields_of(build())
            for name in (shape.field for shape in domain.anatomy.parameters if fields[shape.field]):
                sign = -1 if fields[name] < 0 else 1
                for step in range(1, min(abs(fields[name]), _LOWER_VALUES) + 1):
                    yield partial(domain.anatomy.build, fields | {name: fields[name] - sign * step})


def _merged(domain: Domain, failure: Verdict) -> Iterator[Builder]:
    """Where only a total matters, one number can take over another."""
    numbers = domain.anatomy.numbers(failure.instance)
    places = [place for place, number in enumerate(numbers) if number] if sum(numbers) > _PLAIN_TOTAL else []
    for i, j in combinations(places, 2):
        merged = list(numbers)
        merged[i], merged[j] = numbers[i] + numbers[j], 0
        yield partial(domain.anatomy.build, domain.anatomy.with_numbers(failure.instance, merged))

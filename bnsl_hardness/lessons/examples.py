"""The small instances that the lessons start from: a problem's own examples, or else ones that are found."""

from collections.abc import Hashable, Iterator
from contextlib import suppress
from functools import partial
from itertools import islice
from random import Random
from types import FrameType
from typing import Any

from bnsl_hardness.drawing.scene import Label
from bnsl_hardness.lessons.telling import telling
from bnsl_hardness.lessons.texts import left_out
from bnsl_hardness.parts import ends_of, parts_of
from problems import Formula, InputError, Problem, Sat
from problems.shapes.anatomy import anatomy
from problems.support.reachable import origin
from reductions import Reduction
from solvers.runtime.alarm import Stopped, within
from verify.instances.boundary import near_boundary, random_size
from verify.instances.domain import Domain
from verify.instances.listing import first_listed
from verify.running.batches import Terms
from verify.sampling.drawing import QuickOracle
from verify.tracing.recording import tracing

_SIZE, _PARTS, _TRIES = 4, 20, 8
_MOST_WIDTH = 1700  # of all nodes of an image that can be read on a projector
_MOST_SMALLER = 150
_SECONDS_TO_SHRINK = 5
# For these, SAT's own examples would leave the main gadget out.
_OWN_EXAMPLES: dict[str, list[Problem]] = {
    "sat-to-3-sat": [
        Sat(Formula(4, [[1, 2, 3, 4], [-1, -2]])),
        Sat(Formula(4, [[1, -2, 3, -4], [-1], [2], [-3], [4]])),
    ],
    "sat-to-exact-cover": [Sat(Formula(2, [[1, 2]])), Sat(Formula(2, [[1, 2], [-1], [-2]]))],
}


def example_for(reduction: Reduction) -> Problem:
    """A yes-instance whose image is small, if there is one."""
    domain = Domain.of(reduction)
    example = next(_given(reduction), None) or _found(domain, Random(0))
    if example is None:
        raise InputError(f"no small yes-instance of {reduction.source.name} was found; pass a FILE")
    with suppress(Exception, SystemExit, Stopped):  # a construction's mistake is for the laws to report
        return within(_SECONDS_TO_SHRINK, "construction", _readable, reduction, example)
    return example


def practice_for(reduction: Reduction) -> Problem | None:
    domain = Domain.of(reduction)
    return next(islice(_given(reduction), 1, None), None) or _found(domain, Random(1))


def _is_a_yes(instance: Problem) -> bool | None:
    return QuickOracle(Terms()).answer(_SIZE, instance)


def excess(reduction: Reduction, source: Problem) -> float:
    """By how much its image is too large to be read. A cell of a table is one number wide."""
    nodes = (part for part in parts_of(reduction.construct(source)) if not ends_of(part))
    return max(sum(Label.of(0 if part.sort == "cell" else part.item).width for part in nodes) - _MOST_WIDTH, 0)


def traits(reduction: Reduction, source: Problem) -> set[Hashable]:
    """What this source shows of the construction: the lines of it that run, and the sorts of parts in the image."""
    lines: set[Hashable] = set()

    def on_line(frame: FrameType, event: str, argument: object) -> Any:
        lines.add((frame.f_code, frame.f_lineno))
        return on_line

    def on_call(frame: FrameType, event: str, argument: object) -> Any:
        module = str(frame.f_globals.get("__name__"))
        is_shipped = module.startswith("reductions.") and not module.startswith("reductions.rules")
        return on_line if is_shipped or origin(frame.f_globals) == "user" else None

    reduction.construct(source)  # rules keep their patterns, so a first call runs more
    with tracing(on_call):
        image = reduction.construct(source)
    return lines | {part.sort for part in parts_of(image)}


def is_degenerate(instance: Problem) -> bool:
    return any(carrier.empty_parts(instance) for carrier in anatomy(type(instance)).carriers)


def _readable(reduction: Reduction, example: Problem) -> Problem:
    """The nearest part of it that is a yes and has a small image. Failing that, the one with the least image."""
    if not excess(reduction, example):
        return example
    parts = (part for part in smaller(Domain.of(reduction), example) if not left_out(reduction, part))
    return min([example, *filter(_is_a_yes, parts)], key=partial(excess, reduction))


def smaller(domain: Domain, instance: Problem) -> list[Problem]:
    """What is left as parts are taken away, nearest first. None is degenerate."""
    found, shapes = [instance], domain.anatomy
    for larger in () if domain.is_listed else found:
        edits = ((shape, edit) for shape in shapes.in_order for edit in shape.edits(larger, Random(0)))
        for shape, edit in edits:
            is_a_removal = edit.shrinks and (edit.gesture.takes_away if edit.gesture else shape in shapes.parameters)
            other = is_a_removal and domain.legal(partial(shapes.edited, larger, shape, edit.fields, edit.moved))
            if other and not is_degenerate(other) and other not in found and len(found) < _MOST_SMALLER:
                found.append(other)
    return found[1:]


def _given(reduction: Reduction) -> Iterator[Problem]:
    domain = Domain.of(reduction)
    return filter(domain.holds, _OWN_EXAMPLES.get(reduction.name) or telling(domain.problem).examples(domain))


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

"""The hunt for a counterexample: where it starts, and its hints."""

from collections import deque
from collections.abc import Iterator
from random import Random

from bnsl_hardness.lessons.examples import example_for, practice_for
from bnsl_hardness.play.board import law_in_words
from bnsl_hardness.play.laws import checked
from bnsl_hardness.text import describe
from problems import Problem
from problems.shapes.anatomy import anatomy
from reductions import Reduction
from solvers.runtime.progress import Deadline
from verify import search, verify
from verify.instances.domain import Domain

_LARGEST_SEARCH = 7
_SECONDS_TO_START, _LEAST_SIZE = 6.0, 1


def unbroken(reduction: Reduction, source: Problem, seconds: float) -> tuple[Problem, str]:
    """A nearby instance on which the mistake does not show yet, and what to say about it."""
    deadline = Deadline(min(seconds, _SECONDS_TO_START))
    for instance, how in _outwards(reduction, source):
        if not deadline.remaining():
            break
        if anatomy(type(instance)).size(instance) < _LEAST_SIZE and how:
            continue
        if checked(reduction, instance, deadline.remaining()).verdict.status == "held":
            return instance, how and f"to leave you something to find, {how}"
    return source, "no instance was found on which this mistake does not show"


def _outwards(reduction: Reduction, source: Problem) -> Iterator[tuple[Problem, str]]:
    """The source, what is one edit away, the examples, and ever smaller instances."""
    domain = Domain.of(reduction)

    def neighbours(instance: Problem, *, only_smaller: bool) -> Iterator[tuple[Problem, str]]:
        steps = () if domain.is_listed else domain.anatomy.steps(instance, Random(0))
        for step in sorted(steps, key=lambda step: step.shrinks):
            if (step.shrinks or not only_smaller) and (near := domain.legal(step.take)):
                yield near, step.text

    yield source, ""
    yield from neighbours(source, only_smaller=False)
    queue = deque(filter(None, [example_for(reduction), practice_for(reduction)]))
    while queue:
        yield (instance := queue.popleft()), "this is another instance"
        queue.extend(near for near, _ in neighbours(instance, only_smaller=True) if near not in queue)


def hunt(reduction: Reduction, why: str, seconds: float) -> tuple[list[str], Problem | None]:
    """Hints that give away more and more, and the counterexample."""
    report = search(reduction, _LARGEST_SEARCH, time_limit=seconds)
    is_smallest = bool(report.failure)
    report = report if is_smallest else verify(reduction, time_limit=seconds)
    if not report.failure or report.status == "solver-fault":
        return [f"No counterexample was found in the time given. {why}".strip()], None
    which = f"{'The smallest' if is_smallest else 'One'} has {describe.caption(report.failure.instance)}."
    hints = [f"Look for an instance that breaks {law_in_words(report.law)}.", why, which]
    return list(filter(None, hints)), report.failure.instance

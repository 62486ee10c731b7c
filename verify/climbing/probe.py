"""The laws on one rung's instances, and at the boundary beside each, for a short while."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from random import Random
from typing import Any

from problems import LimitError, Problem
from problems.errors import ModelError
from reductions import Reduction
from solvers import Unfit
from solvers.runtime.alarm import Stopped, within
from solvers.runtime.progress import Deadline
from verify.climbing.sources import Recipe, Sources
from verify.instances.boundary import flip, quick_answer
from verify.laws.checking import Verdict
from verify.reports.report import PATIENCE, Report
from verify.running.batches import Terms, bare, slow
from verify.tracing.recording import Recorder

_LARGEST_WALK = 17  # the edits of a larger instance take too long to list


class RungOver(BaseException):
    """It is no Exception, so that it passes through the code that forgives a user's errors."""


@dataclass
class Outcome:
    report: Report = field(default_factory=lambda: Report(""))
    failure: tuple[Verdict, Recipe] | None = None
    recipes: dict[int, Recipe] = field(default_factory=dict)
    """For the report's slow instances, by their place."""


class Probe:
    def __init__(self, reduction: Reduction, sources: Sources, terms: Terms, ends: Deadline, random: Random) -> None:
        self.reduction, self.sources, self.terms, self.ends, self.random = reduction, sources, terms, ends, random
        self.anatomy, self.outcome = sources.domain.anatomy, Outcome()
        self._checked: list[Problem] = []
        self._recorder = Recorder(reduction)

    def tick(self) -> None:
        if not self.ends.remaining() or len(self.outcome.report.slow) >= PATIENCE:
            raise RungOver

    def check(self, instance: Problem, size: int = 0, place: int | None = None) -> None:
        """Raises RungOver. `size` and `place` are for a problem that lists itself."""
        self.tick()
        if instance in self._checked:
            return
        self._checked.append(instance)
        report, recipe = self.outcome.report, Recipe.of(instance, size, place)
        try:
            verdict = self.terms.check(self._recorder.traced(self.reduction), instance)
        except (LimitError, Unfit, MemoryError):
            verdict = Verdict(instance, too_slow=["image"])
        if verdict.failed:
            self.outcome.failure = bare(verdict), recipe
            raise RungOver
        if verdict.too_slow:
            self._recorder = Recorder(self.reduction)  # a line has run only if the laws were settled with it
            self._leave(verdict, recipe)
        else:
            report.count(verdict)
            report.reach.meet(instance, recipe.size, verdict.source)
            self.count_as_run(self._recorder)

    def count_as_run(self, recorder: Recorder) -> None:
        report = self.outcome.report
        report.events = recorder.events().union(report.events or ())

    def _leave(self, verdict: Verdict, recipe: Recipe) -> None:
        stop, left = slow(verdict, recipe.size), self.outcome.report.slow
        self.outcome.recipes[len(left)] = recipe
        left.append(stop if verdict.stopped_at else stop._replace(stopped=""))  # an oracle's input is not worth showing

    def check_at_boundary(self, instance: Problem, fits: Callable[[Problem], bool] = lambda _: True) -> None:
        """The instance, and two near it with different answers. Edits keep to what `fits`."""
        self.check(instance)
        with suppress(LookupError):
            for near in self._boundary(instance, fits):
                self.check(near)

    def _boundary(self, start: Problem, fits: Callable[[Problem], bool]) -> Iterator[Problem]:
        adjustable = list(self.sources.adjustable(start).items())
        self.random.shuffle(adjustable)
        for name, values in adjustable:
            if pair := self._bisected(start, name, values):
                yield from pair
                if all(map(fits, pair)):
                    return
                break
        if (size := self.anatomy.size(start)) <= _LARGEST_WALK:

            def stays(instance: Problem) -> bool:
                return size - 1 <= self.anatomy.size(instance) <= size and fits(instance)

            if flipped := flip(self.sources.domain, start, self._answer, self.random, stays):
                yield from (flipped.before, flipped.after)

    def _bisected(self, start: Problem, name: str, values: range) -> tuple[Problem, Problem] | None:
        """Two values of the field, next to each other, with different answers. The problem need not be monotone."""
        known, value, answer = start, getattr(start, name), self._answer(start)
        for end in (value + 1, value - 1, values.stop - 1, values.start):
            other = self.sources.changed(start, {name: end}) if end >= values.start else None
            if other is not None and self._answer(other) != answer:
                break
        else:
            return None
        while abs(end - value) > 1:
            middle = self.sources.changed(start, {name: (value + end) // 2})
            if middle is None:
                break
            if self._answer(middle) == answer:
                known, value = middle, (value + end) // 2
            else:
                other, end = middle, (value + end) // 2
        return known, other

    def _answer(self, instance: Problem) -> bool:
        """Raises LookupError if it does not come quickly."""
        self.tick()
        seconds = self.terms.seconds / 2
        try:
            answer: bool | None = within(2 * seconds, "source", quick_answer, instance, seconds)
        except (Stopped, LimitError, Unfit, MemoryError):
            answer = None
        except ModelError:
            raise
        except (Exception, SystemExit):  # the laws meet it again, and report it with its instance
            self.check(instance)
            raise LookupError from None
        if answer is None:
            self._leave(Verdict(instance, too_slow=["source"]), Recipe.of(instance))
            raise LookupError
        return answer

    def built(self, function: Callable[[Problem], Any], instance: Problem) -> Any:
        """Runs the construction alone. If it fails or takes long, the laws get the instance, and this gives None."""
        self.tick()
        try:
            return within(self.terms.seconds, "construction", function, instance)
        except (Exception, SystemExit, Stopped):
            self.check(instance)
            return None

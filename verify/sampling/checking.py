"""Checks the instances of a stage in batches, smallest first, and counts them into the reports."""

from collections import Counter, defaultdict
from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from itertools import groupby, takewhile
from math import inf
from operator import itemgetter
from typing import NamedTuple

from problems import Problem
from reductions import Reduction
from solvers.runtime.progress import Deadline
from verify.instances.domain import Domain
from verify.loading.shipped import is_shipped
from verify.reports.coverage import Coverage
from verify.reports.report import Report
from verify.running.batches import MOMENT, Tally, Terms, given_up, local_jobs, tally
from verify.running.pool import Stuck, in_order
from verify.running.workers import Workers
from verify.sampling.drawing import Sized
from verify.tracing.recording import Recorder

_BATCH = 10
_LEFTOVER_SECONDS = 2.0  # for one instance
_LEAST_FURTHER = 0.02  # seconds

Drawing = Callable[[], list[Sized]]


class _Batch(NamedTuple):
    size: int
    instances: list[Problem]


class Stage:
    """Instances that may take several turns. With `listed_up_to` it is the sweep, which has all up to that size."""

    def __init__(self, sized: list[Sized], listed_up_to: int | None = None) -> None:
        self.sized, self.listed_up_to = sized, listed_up_to
        self.waiting: list[_Batch] = []
        """Smallest first, so that a run meets the size that is too slow before the larger ones."""
        for size, same in groupby(sorted(sized, key=itemgetter(0)), itemgetter(0)):
            listed = [instance for _, instance in same]
            self.waiting += [_Batch(size, listed[first : first + _BATCH]) for first in range(0, len(listed), _BATCH)]
        sizes = Counter(size for size, _ in sized)
        self.missing: dict[int, Counter[int]] = defaultdict(sizes.copy)
        """Per reduction and size, how many have not held yet."""

    def is_unfinished(self, place: int) -> bool:
        return self.missing[place].total() > 0


class Checking:
    """For reductions with the same source, which share its instances and their answers."""

    def __init__(
        self,
        reductions: list[Reduction],
        terms: Terms,
        workers: Workers | None,
        max_size: int | None,
        on_example: Callable[[], None],
    ) -> None:
        self._reductions, self._terms, self._on_example = reductions, terms, on_example
        self._recorder = None if is_shipped(reductions[0]) else Recorder(reductions[0])
        self.domain, self.jobs = Domain.of(reductions[0]), local_jobs(workers)
        self.max_size = inf if max_size is None else max_size
        self.reports = [Report(r.name, covered=Coverage(self.domain, range(0)), sweep=Report("")) for r in reductions]

    def takes(self, size: int) -> bool:
        return size <= self.max_size and any(report.takes(size) for report in self.reports)

    def _taking(self, size: int) -> list[int]:
        return [place for place, report in enumerate(self.reports) if report.takes(size)]

    def check(
        self, stage: Stage, seconds: float, *, may_give_up: bool = False, beside: Drawing | None = None
    ) -> list[Sized]:
        """No instance starts after `seconds`. Returns what `beside` has drawn meanwhile.

        With `may_give_up`, an instance gets little time, and one that needs more is left out.
        """
        ends, hurries, drawn = Deadline(seconds), Deadline(0 if may_give_up else seconds / 2), list[Sized]()
        terms = replace(self._terms, seconds=min(self._terms.seconds, _LEFTOVER_SECONDS if may_give_up else inf))

        def further(size: int) -> float:
            """A second opinion must leave time for the instances that are still to come."""
            if stage.listed_up_to is not None:  # the sweep may end early
                return inf if hurries.remaining() else MOMENT
            to_come = sum(other >= size for other, _ in stage.sized) * len(self._reductions)
            share = ends.remaining() * (self.jobs or 1) / to_come
            return max(share, MOMENT) if hurries.remaining() else max(share / 2, _LEAST_FURTHER)

        def run(task: _Batch | Drawing) -> list[Sized] | dict[int, Tally]:
            if callable(task):
                return task()
            in_time, taking = takewhile(lambda _: ends.remaining(), task.instances), self._taking(task.size)
            reductions, now = [self._reductions[i] for i in taking], replace(terms, further=further(task.size))
            return dict(zip(taking, tally(reductions, task.size, in_time, now, recorder=self._recorder), strict=True))

        draws = [beside] if beside else []
        tasks: list[_Batch | Drawing] = [*stage.waiting, *draws] if seconds or draws or not may_give_up else []
        stage.waiting = [] if tasks else stage.waiting
        # The drawing starts first, but a failure in the sweep does not wait for it.
        results = in_order(run, tasks, self.jobs, lambda t: self.takes(0 if callable(t) else t.size), early=len(draws))
        with closing(results):
            for task, result in results:
                if callable(task):
                    drawn += result
                else:
                    self._count(stage, task, result, may_give_up)
        self._cover(stage)
        return drawn

    def _count(self, stage: Stage, batch: _Batch, result: dict[int, Tally] | Stuck, may_give_up: bool) -> None:
        started = 0
        for place in self._taking(batch.size):
            counts = given_up(result, batch.size, batch.instances.copy) if isinstance(result, Stuck) else result[place]
            report, part = self.reports[place], counts.report
            started = max(started, len(batch.instances) if isinstance(result, Stuck) else part.instances)
            if may_give_up:
                part = replace(part, unknown=0, slow=[], unfinished="")
            is_counted_apart = stage.listed_up_to is not None and not counts.failure
            report.absorb(part, report.sweep if is_counted_apart else None)
            stage.missing[place][batch.size] -= part.yes + part.no - bool(counts.failure)
            for _ in range(0 if is_counted_apart else part.instances):
                self._on_example()
            if counts.failure:  # one that does not repeat is still a failure
                report.failure, _ = counts.replayed(self._reductions[place], batch.instances, self._terms)
                report.failed_at = batch.size
        if batch.instances[started:]:
            stage.waiting.append(_Batch(batch.size, batch.instances[started:]))
        self._cover(stage)

    def _cover(self, stage: Stage) -> None:
        for place, report in enumerate(self.reports if stage.listed_up_to is not None else ()):
            assert report.covered
            assert stage.listed_up_to is not None
            report.covered.reach(min([stage.listed_up_to, *(size - 1 for size in +stage.missing[place])]))

"""Runs the rungs of a climb. Each is a short task in a process that can be killed, and has little memory to spend."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, suppress
from dataclasses import replace
from functools import partial
from itertools import islice
from math import inf
from random import Random
from typing import TypeVar

from problems import Problem
from reductions import Reduction
from solvers.progress import Deadline
from solvers.stopping.alarm import Stopped, listening, within
from solvers.stopping.child import cap_memory
from verify.batches import Terms
from verify.climbing import growing, naming
from verify.climbing.plan import ALWAYS, Rung, constants_of, plan, short_plan
from verify.climbing.probe import Outcome, Probe, RungOver
from verify.climbing.sources import Sources
from verify.climbing.steering import steer
from verify.laws import Verdict
from verify.pool import Stuck, WorkersLost, in_order
from verify.reach import rounded
from verify.report import Report, Slow
from verify.shipped import is_shipped
from verify.tracing.never_ran import never_ran
from verify.tracing.recording import JUMPED, Recorder

T = TypeVar("T")
_PER_RUNG, _FEWEST_PER_RUNG = 36, 3
_SCANNED = 10  # times as many instances as a rung checks are built, to steer by
_LISTED = 20  # times as many are listed, to pick from
_RUNG_SECONDS, _LONG_RUNG_SECONDS, _INSTANCE_SECONDS = 1.2, 4.0, 0.7
_LAST_WORDS = 2.0  # seconds in which a rung that the end of the climb has cut short may still answer
_MORE_MEMORY = 2 * 10**9


class Climb:
    """`effort` sets the number of instances, and `pace` stretches the seconds. Both are 1 in a default run."""

    def __init__(
        self,
        reduction: Reduction,
        report: Report,
        sources: Sources,
        terms: Terms,
        seed: int,
        max_size: float,
        effort: float,
        pace: float,
    ) -> None:
        assert report.covered
        report.climb = Report("")
        self._reduction, self.report, self._sources, self._seed = reduction, report, sources, seed
        self._full_terms, self._max_size = terms, max_size
        sizes = range(report.covered.sizes.stop, int(min(max_size, 10**6)) + 1)
        self._is_shipped = is_shipped(reduction)
        if self._is_shipped:  # its few instances get their full time, so that no clock changes the report
            self.rungs, effort, pace = list(short_plan(sources, sizes)), 0, inf
        else:
            self._constants = constants_of(reduction)
            self.rungs = plan(sources, sizes, effort, self._constants)
        self._count, self._pace = max(round(effort * _PER_RUNG), _FEWEST_PER_RUNG), pace
        self._terms = Terms(min(terms.seconds, pace * _INSTANCE_SECONDS), is_quick=True)
        self._known = frozenset(report.events or ())
        self._has_gaps = bool(never_ran(reduction, self._known))
        self._tops: dict[str, int] = {}
        """Per ladder, the level that was too much."""

    def is_wanted(self, rung: Rung) -> bool:
        if rung.ladder == "growth":  # it may explain why a size was too slow
            return not self.report.failure
        size = 0 if rung.ladder == "numbers" else rung.level
        easier = "hidden" if rung.ladder == "whole" else rung.ladder
        return all(rung.level < self._tops.get(ladder, inf) for ladder in (rung.ladder, easier)) and self.report.takes(
            size
        )

    def take(self, rung: Rung, outcome: Outcome | Stuck) -> None:
        report = self.report
        assert report.climb
        if isinstance(outcome, Stuck):
            outcome = Outcome(Report("", slow=[Slow(outcome.what, rung.level)]))
        part = outcome.report
        report.absorb(replace(part, slow=[]), report.climb)
        report.growth = report.growth or part.growth
        report.notes += part.notes
        if outcome.failure:
            report.failure, report.failed_at = self._replayed(rung, outcome), rung.level
        elif part.slow and (part.instances <= self._count // 4 or rung.ladder == "numbers"):
            self._tops[rung.ladder] = rung.level
            where = f"numbers of {rounded(rung.level)}" if rung.ladder == "numbers" else f"size {rung.level}"
            if rung.ladder in ("hidden", "listed", "numbers"):
                report.notes.append(f"the climb ended at {where}, where the {part.slow[0].part} was too slow")
                report.notes += filter(None, [part.slow[0].stopped])

    def _replayed(self, rung: Rung, outcome: Outcome) -> Verdict:
        """With every oracle. A failure that does not repeat is still a failure."""
        assert outcome.failure
        domain, recipe = self._sources.domain, outcome.recipe
        if isinstance(recipe, int):
            instance: Problem = next(islice(domain.problem.instances(rung.level), recipe, None))
        else:
            instance = domain.anatomy.build(recipe)
        for terms in (Terms(self._full_terms.seconds), replace(self._terms, seconds=self._full_terms.seconds)):
            if (verdict := terms.check(self._reduction, instance)).failed:
                return verdict
        return replace(outcome.failure, instance=instance, reduction=self._reduction)

    # In the worker

    def run(self, climb_ends: Deadline, rung: Rung) -> Outcome:
        cap_memory(_MORE_MEMORY)
        seconds = self._pace * (_LONG_RUNG_SECONDS if rung.ladder in ("growth", "names") else _RUNG_SECONDS)
        ends = Deadline(
            min(seconds, (self._full_terms.deadline if rung.ladder == "growth" else climb_ends).remaining())
        )
        recorder = None if self._is_shipped else Recorder(self._reduction)
        traced = recorder.traced(self._reduction) if recorder else self._reduction
        probe = Probe(traced, self._reduction, self._sources, self._terms, ends, Random(f"{self._seed} {rung}"))
        with listening(), suppress(RungOver):
            try:
                probe.tick()
                self._try(rung, probe)
            except (Stopped, MemoryError):
                probe.outcome.report.slow.append(Slow("listing of instances", rung.level))
        probe.outcome.report.events = recorder.events() if recorder else set()
        return probe.outcome

    def _try(self, rung: Rung, probe: Probe) -> None:
        sources, count, random, report = self._sources, self._count, probe.random, probe.outcome.report
        cores = random.sample(sources.cores, min(len(sources.cores), 4 * count))
        match rung.ladder:
            case "growth":
                sizes = [size for size in growing.sizes(self._is_shipped) if size <= self._max_size]
                report.growth = growing.measured(self._reduction, sources, sizes, self._terms.seconds, probe.ends)
            case "hidden":
                self._check(probe, partial(sources.hidden, rung.level), rung.level)
            case "whole":
                self._check(probe, partial(sources.whole, rung.level), rung.level)
            case "numbers":
                self._check(probe, partial(sources.with_magnitude, rung.level), 0)
            case "listed":
                for place, instance in self._listing(
                    partial(sources.listed, rung.level, _LISTED * count), probe, count
                ):
                    probe.check(instance, rung.level, place)
            case "orders":
                report.notes += naming.clashes(probe, cores[:count])
                naming.try_orders(probe, cores)
            case "names":
                makers = (partial(sources.whole, rung.level), partial(sources.hidden, rung.level))
                candidates = [instance for make in makers for instance in self._listing(make, probe, count)]
                naming.try_names(probe, random.sample(candidates, len(candidates)))

    def _check(self, probe: Probe, make: Callable[[int, Random], list[Problem]], size: int) -> None:
        """Half of the rung's time is for instances as they come, and the rest for those that steering picks."""
        has_jumps = self._has_gaps or (size <= ALWAYS and any(event.what == JUMPED for event in self._known))
        half = Deadline(probe.ends.remaining() / (2 if has_jumps else 1))

        def presented(count: int) -> Iterator[Problem]:
            shown = (self._sources.presented(made, probe.random) for made in self._listing(make, probe, count))
            return (instance for instance in shown if instance is not None)

        for instance in sorted(
            presented(self._count), key=lambda instance: len(repr(instance))
        ):  # short ones are quick
            if half.remaining():
                probe.check_at_boundary(instance)
        if has_jumps:
            steer(probe, presented(self._count * (_SCANNED if size <= ALWAYS else 1)), self._known, self._constants)

    def _listing(self, make: Callable[[int, Random], list[T]], probe: Probe, count: int) -> list[T]:
        """It runs the problem's own code, which may be slow."""
        return within(self._pace * _LONG_RUNG_SECONDS, "listing", make, count, probe.random)


def climb(climbs: Sequence[Climb], jobs: int | None, ends: Deadline) -> None:
    last_words = Deadline(ends.remaining() + _LAST_WORDS)

    def is_wanted(task: tuple[Climb, Rung]) -> bool:
        own, rung = task
        return own.is_wanted(rung) and (rung.ladder == "growth" or bool(last_words.remaining()))

    tasks = [(own, rung) for own in climbs for rung in own.rungs]
    try:
        with closing(in_order(lambda task: task[0].run(ends, task[1]), tasks, jobs, is_wanted)) as outcomes:
            for (own, rung), outcome in outcomes:
                own.take(rung, outcome)
    except WorkersLost as loss:  # most likely, a library has met the cap on memory
        for own in climbs:
            own.report.notes.append(f"the climb ended early, as {loss}")

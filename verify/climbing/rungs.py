"""What a worker does on one rung. It is a short task in a process that can be killed, with little memory to spend."""

from collections.abc import Callable, Iterator, Sequence, Set
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import islice
from random import Random
from typing import TypeVar

from problems import Problem
from reductions import Reduction
from solvers.runtime.alarm import Stopped, listening, within
from solvers.runtime.child import cap_memory
from solvers.runtime.progress import Deadline
from verify.climbing import growing, naming
from verify.climbing.plan import ALWAYS, Rung
from verify.climbing.probe import Outcome, Probe, RungOver
from verify.climbing.sources import Sources
from verify.climbing.steering import steer
from verify.reports.report import Slow
from verify.running.batches import Terms
from verify.tracing.recording import JUMPED, Event

T = TypeVar("T")
_SCANNED = 10  # times as many instances as a rung checks are built, to steer by
_LISTED = 20  # times as many are listed, to pick from
_RUNG_SECONDS, _LONG_RUNG_SECONDS, _GROWTH_SECONDS = 1.2, 3.0, 6.0
_INSTANCE_SECONDS, _RETRY_SECONDS = 0.7, 8.0
_MORE_MEMORY = 2 * 10**9


@dataclass(frozen=True)
class Rungs:
    reduction: Reduction
    sources: Sources
    terms: Terms
    """Of the whole run."""
    seed: int
    count: int
    """Of instances per rung."""
    pace: float
    """It stretches the seconds, and is 1 in a default run."""
    growth_sizes: Sequence[int]
    constants: Sequence[int]
    known: Set[Event]
    """What the construction and the maps did on the small instances."""
    has_gaps: bool

    def run(self, rung: Rung, climb_ends: Deadline) -> Outcome:
        cap_memory(_MORE_MEMORY)
        ends, seconds = self._times(rung, climb_ends)
        terms = Terms(min(self.terms.seconds, seconds), is_quick=True)
        probe = Probe(self.reduction, self.sources, terms, ends, Random(f"{self.seed} {rung.ladder} {rung.level}"))
        with listening(), suppress(RungOver):
            try:
                probe.tick()
                self._try(rung, probe)
            except (Stopped, MemoryError):
                probe.outcome.report.slow.append(Slow("listing of instances", rung.level))
        return probe.outcome

    def _times(self, rung: Rung, climb_ends: Deadline) -> tuple[Deadline, float]:
        """The rung's end, and the seconds for one instance."""
        match rung.ladder:
            case "growth":  # `strict` needs it, however late it starts
                seconds = min(self.pace * _GROWTH_SECONDS, self.terms.deadline.remaining())
                return Deadline(seconds), seconds / 2
            case "retry":
                return climb_ends, min(self.pace * _RETRY_SECONDS, climb_ends.remaining())
        seconds = self.pace * (_LONG_RUNG_SECONDS if rung.ladder == "names" else _RUNG_SECONDS)
        return Deadline(min(seconds, climb_ends.remaining())), self.pace * _INSTANCE_SECONDS

    def _try(self, rung: Rung, probe: Probe) -> None:
        sources, count, random, report = self.sources, self.count, probe.random, probe.outcome.report
        hidden, whole = partial(sources.hidden, rung.level), partial(sources.whole, rung.level)
        match rung.ladder:
            case "growth":
                seconds = probe.terms.seconds
                report.growth = growing.measured(self.reduction, sources, self.growth_sizes, seconds, probe.ends)
            case "hidden":
                self._check(probe, hidden, rung.level)
            case "whole":
                self._check(probe, whole, rung.level)
            case "numbers":
                self._check(probe, partial(sources.with_magnitude, rung.level), 0)
            case "outlier":
                for instance in islice(sources.with_one_large(rung.level), _SCANNED * count):
                    probe.check(instance)
            case "listed":
                listed = partial(sources.listed, rung.level, _LISTED * count)
                for place, instance in self._made(listed, count, random):
                    probe.check(instance, rung.level, place)
            case "orders":
                cores = random.sample(sources.cores, min(len(sources.cores), 4 * count))
                report.notes += naming.clashes(probe, cores[:count])
                naming.try_orders(probe, cores)
            case "names":
                candidates = self._made(whole, count, random) + self._made(hidden, count, random)
                naming.try_names(probe, random.sample(candidates, len(candidates)))
            case "retry":
                assert rung.recipe
                probe.check(rung.recipe.instance(sources.domain), rung.recipe.size, rung.recipe.place)

    def _check(self, probe: Probe, make: Callable[[int, Random], list[Problem]], size: int) -> None:
        """Half of the rung's time is for instances as they come, and the rest for those that steering picks."""
        steers = self.has_gaps or (size <= ALWAYS and any(event.what == JUMPED for event in self.known))
        half = Deadline(probe.ends.remaining() / (2 if steers else 1))

        def presented(count: int) -> Iterator[Problem]:
            shown = (self.sources.presented(made, probe.random) for made in self._made(make, count, probe.random))
            return (instance for instance in shown if instance is not None)

        for instance in sorted(presented(self.count), key=_rough_length):
            if half.remaining():
                probe.check_at_boundary(instance)
        if steers:
            steer(probe, presented(self.count * (_SCANNED if size <= ALWAYS else 1)), self.known, self.constants)

    def _made(self, make: Callable[[int, Random], list[T]], count: int, random: Random) -> list[T]:
        """That runs the problem's own code, which may be slow."""
        return within(self.pace * _LONG_RUNG_SECONDS, "listing", make, count, random)


def _rough_length(instance: Problem) -> int:
    """Short instances are quick, so they go first. A finer order would always start with the same kind."""
    return len(repr(instance)).bit_length()

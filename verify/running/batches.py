"""The unit of work of `verify` and `search`: instances of one size, each under a time limit."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from importlib import import_module
from itertools import islice
from math import inf
from typing import Any, TypeVar

from problems import InputError, Problem
from problems.shapes.anatomy import anatomy
from reductions import Reduction, Rules
from reductions.rules.asking import one_batch
from solvers.portfolio.catalog import SOLVERS
from solvers.runtime.alarm import can_ring, listening, within
from solvers.runtime.child import tell_place, users_line, would_lose_a_pool
from solvers.runtime.progress import Deadline
from verify.laws.checking import Trial, Verdict
from verify.laws.oracles import Effort
from verify.reports.proof_files import save_refutations
from verify.reports.report import PATIENCE, Report, Slow
from verify.running.pool import Stuck
from verify.running.workers import Workers
from verify.tracing.recording import Recorder

T = TypeVar("T")
INSTANCE_TIME_LIMIT = 10.0
OUT_OF_TIME = "the time limit ended the run"
_FURTHER_ORACLES = 0.2  # of an instance's time, for each oracle after the first
_QUICK_SECONDS = 0.05
MOMENT = 0.25
"""Seconds for a further oracle in a run that is short of time."""
_FAIR_CHANCE = 1.0  # seconds; an instance that the end of the run leaves less does not show that its size is slow


@dataclass(frozen=True)
class Terms:
    seconds: float = INSTANCE_TIME_LIMIT
    """For one instance."""
    deadline: Deadline = field(default_factory=Deadline)
    """Of the whole run."""
    certify: bool = False
    proofs: str | None = None
    further: float = inf
    """The most seconds for each oracle after the first."""
    is_quick: bool = False
    """The first oracle that answers is the only one."""
    slow: Counter[tuple[type, str]] = field(default_factory=Counter, compare=False)
    """What `Effort` has seen in this process."""

    @staticmethod
    def of(time_limit: float | None, instance_time_limit: float | None) -> "Terms":
        for seconds in (time_limit, instance_time_limit):
            if seconds is not None and not seconds >= 0:
                raise InputError(f"a time limit must be at least 0 seconds, but is {seconds}")
        return Terms(inf if instance_time_limit is None else instance_time_limit, Deadline(time_limit))

    def allowance(self) -> float:
        return min(self.seconds, self.deadline.remaining())

    def trial(self, instance: Problem) -> Trial:
        further = min(self.further, _FURTHER_ORACLES * self.seconds, _QUICK_SECONDS if self.is_quick else inf)
        return Trial(instance, Effort(further, self.certify, is_quick=self.is_quick, slow=self.slow))

    def check(self, reduction: Reduction, instance: Problem) -> Verdict:
        return self.trial(instance).judge(reduction, self.allowance())

    def listing(self, function: Callable[..., T], *arguments: Any) -> T:
        """Call something that runs a problem's own `instances`. Raises Stopped."""
        return within(2 * self.allowance() + _FAIR_CHANCE, "listing", function, *arguments)

    def why_stopped(self) -> str:
        return "the listing of instances was too slow" if self.deadline.remaining() else OUT_OF_TIME


@dataclass
class Tally:
    """What a worker sends back. A user's objects may not survive that, so a failure comes without them."""

    report: Report
    failure: Verdict | None = None
    place: int = 0

    @property
    def is_open(self) -> bool:
        return not (self.failure or self.report.unfinished) and len(self.report.slow) < PATIENCE

    def replayed(self, reduction: Reduction, instances: Iterable[Problem], terms: Terms) -> tuple[Verdict, bool]:
        """The whole verdict on the instance that failed, and whether it failed again."""
        assert self.failure
        instance = next(islice(instances, self.place, None))
        verdict = replace(terms, deadline=Deadline()).check(reduction, instance)
        return (verdict, True) if verdict.failed else (unrepeated(self.failure, reduction, instance), False)


def unrepeated(failure: Verdict, reduction: Reduction, instance: Problem) -> Verdict:
    message = f"{failure.message}; that was not seen again on this instance, so the code may be random or keep a state"
    return replace(failure, instance=instance, reduction=reduction, message=message)


@listening()
def tally(
    reductions: Sequence[Reduction],
    size: int,
    instances: Iterable[Problem],
    terms: Terms,
    is_new: Callable[[Problem], bool] = lambda instance: True,
    recorder: Recorder | None = None,
) -> list[Tally]:
    """Check each reduction until it fails, or has run out of time too often. A `recorder` is for a single one."""
    are_rules = all(isinstance(reduction.construct, Rules) for reduction in reductions)
    with one_batch() if are_rules else nullcontext():  # a function might change what its rules read
        tallies = _tally([recorder.traced(r) if recorder else r for r in reductions], size, instances, terms, is_new)
    if recorder:
        tallies[0].report.events = recorder.events()
    return tallies


def _tally(
    reductions: Sequence[Reduction],
    size: int,
    instances: Iterable[Problem],
    terms: Terms,
    is_new: Callable[[Problem], bool],
) -> list[Tally]:
    tallies = [Tally(Report(reduction.name)) for reduction in reductions]
    for place, instance in enumerate(instances):
        running = [pair for pair in zip(reductions, tallies, strict=True) if pair[1].is_open]
        if not running:
            break
        if terms.deadline.remaining() and not is_new(instance):
            continue
        tell_place(place)
        trial = terms.trial(instance)
        for reduction, counts in running:
            if not terms.deadline.remaining():
                counts.report.unfinished = OUT_OF_TIME
                continue
            verdict = trial.judge(reduction, seconds := terms.allowance())
            counts.report.count(verdict)
            if terms.proofs and verdict.refutations:
                save_refutations(terms.proofs, reduction.name, verdict)
            if verdict.failed:
                counts.failure, counts.place = bare(verdict), place
            elif verdict.too_slow and seconds >= min(terms.seconds, _FAIR_CHANCE):
                counts.report.slow.append(slow(verdict, size))
            elif not verdict.too_slow:
                counts.report.reach.meet(instance, size, verdict.source)
            if verdict.too_slow and not terms.deadline.remaining():
                counts.report.unfinished = OUT_OF_TIME
    return tallies


def bare(verdict: Verdict) -> Verdict:
    without = replace(verdict, instance=Problem(), image=None, reduction=None)
    return replace(without, certificate=None, mapped_from=None, witness=None)


def slow(verdict: Verdict, size: int) -> Slow:
    part, place = " and the ".join(verdict.too_slow), verdict.stopped_at
    instance = anatomy(type(verdict.instance)).contents(verdict.instance)
    return Slow(part, size, f"the {part} was stopped{place and ' in ' + place}, on the input {instance}")


def given_up(stuck: Stuck, size: int, instances: Callable[[], Iterable[Problem]]) -> Tally:
    """What the killed process had recorded is lost with it."""
    stop = Slow(stuck.what, size)
    if stuck.place is not None and (instance := next(islice(instances(), stuck.place, None), None)) is not None:
        stop = slow(Verdict(instance, too_slow=[stuck.what], stopped_at=users_line(stuck.stack)), size)
    return Tally(Report("", unknown=1, slow=[stop] * PATIENCE, events=None))


def local_jobs(workers: Workers | None) -> int | None:
    """The number of processes to fork. Off the main thread no alarm rings, so even one job needs one."""
    if can_ring() and would_lose_a_pool():
        return None
    jobs = workers.jobs if workers else None if can_ring() else 1
    if jobs:
        load_oracles()
    return jobs


def load_oracles() -> None:
    """Once before forking, not again in every process."""
    for module in ("igraph", *(solver.module for solver in SOLVERS.values() if solver.name != "ilp")):
        import_module(module)

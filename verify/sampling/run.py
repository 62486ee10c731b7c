"""`verify`: sweep the smallest instances, draw random ones, and climb to large ones."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import groupby
from math import inf
from time import monotonic
from typing import TypeVar

from problems.errors import require_natural
from problems.library import is_shipped_problem
from reductions import Reduction
from solvers.runtime.alarm import Stopped
from solvers.runtime.own import one_helper
from solvers.runtime.progress import Deadline
from verify.climbing.run import Climb, climb
from verify.climbing.sources import Sources
from verify.instances.listing import of_size, small_size
from verify.loading.shipped import is_shipped
from verify.loading.user_code import is_loading
from verify.reports.report import Interrupted, Report
from verify.running.batches import INSTANCE_TIME_LIMIT, OUT_OF_TIME, Terms, local_jobs
from verify.running.shrinking import shrink
from verify.running.workers import Workers, all_cores
from verify.sampling.checking import Checking, Stage
from verify.sampling.drawing import Sized, balanced, warm_up
from verify.sampling.larger import structured, with_answer

T = TypeVar("T")
EXAMPLES = 200
_RUN_SECONDS = 30  # for one reduction, by default. The stages end at these shares of it:
_RANDOM_ENDS, _GROWING_ENDS, _CLIMB_ENDS, _LEFTOVERS_END = 0.45, 0.6, 0.85, 0.9
_LEAST_SHARE = 0.12  # for a stage that starts late
_DRAWING_SHARE, _SHRINKING_SHARE = 0.2, 0.3
_SWEEP_SECONDS = 20  # at most; two thirds of them wait until the other stages have had their turn
_SLOWEST_PACE = 4
_CLIMBERS = 4  # processes, unless `workers` says how many


def verify(
    reduction: Reduction,
    *,
    examples: int = EXAMPLES,
    seed: int = 0,
    shrinking: bool = True,
    max_size: int | None = None,
    time_limit: float | None = None,
    instance_time_limit: float | None = INSTANCE_TIME_LIMIT,
    workers: Workers | None = None,
    on_example: Callable[[], None] = lambda: None,
    strict: bool = False,
) -> Report:
    """Check the laws on all of the smallest instances, on `examples` random ones, and on large ones as time allows.

    No instance is larger than `max_size`. The time limits are seconds. `shrinking` makes a counterexample small.
    With `strict`, code that never ran, or growth that does not look polynomial, makes the status unknown.
    A seed gives the same run in any process that has the same version of Hypothesis, unless time runs out.
    """
    terms = Terms.of(time_limit, instance_time_limit)
    sampling = Sampling(terms, examples, seed, max_size, shrinking, workers, on_example, strict)
    return sampling.report(reduction).as_result()


def assert_reduction(
    reduction: Reduction,
    *,
    examples: int = EXAMPLES,
    seed: int = 0,
    max_size: int | None = None,
    time_limit: float | None = None,
    instance_time_limit: float | None = INSTANCE_TIME_LIMIT,
    workers: Workers | None = None,
    strict: bool = False,
) -> None:
    """For a test suite: fail with the shrunk instance and the law that it breaks, or with why that is unknown."""
    __tracebackhide__ = True
    if is_loading.get():  # a script that ends in this call must still load, or its failure could not be reproduced
        return
    terms = Terms.of(time_limit, instance_time_limit)
    report = Sampling(terms, examples, seed, max_size, workers=workers, strict=strict).report(reduction)
    if report.status != "held":
        raise AssertionError(report.objection())


@dataclass(frozen=True)
class Sampling:
    terms: Terms
    examples: int = EXAMPLES
    seed: int = 0
    max_size: int | None = None
    shrinking: bool = True
    workers: Workers | None = None
    on_example: Callable[[], None] = lambda: None
    strict: bool = False

    def __post_init__(self) -> None:
        require_natural(self.examples, "the number of examples", least=1)
        require_natural(self.max_size or 0, "the largest size")

    def report(self, reduction: Reduction) -> Report:
        return self.reports([reduction])[0]

    def reports(self, group: list[Reduction], share: float = 1) -> list[Report]:
        """For one of the `groups`. It plans for this `share` of a time limit. Raises Interrupted."""
        run = _Run(self, group, share)
        try:
            with one_helper():
                run.through()
        except Stopped:
            run.end(self.terms.why_stopped())
        except KeyboardInterrupt:
            raise Interrupted(run.reports) from None
        return run.reports


def groups(items: Iterable[T]) -> Iterator[list[T]]:
    """Shipped neighbours with the same source share its instances and their answers. No report depends on that."""

    def source(item: T) -> object:
        if isinstance(item, Reduction) and is_shipped(item):
            return item.source, item.source_constraint, item.requires
        return object()

    return (list(group) for _, group in groupby(items, source))


class _Run:
    def __init__(self, settings: Sampling, reductions: list[Reduction], share: float) -> None:
        self.settings, self.terms, self.reductions = settings, settings.terms, reductions
        self.checking = Checking(reductions, settings.terms, settings.workers, settings.max_size, settings.on_example)
        self.domain, self.reports = self.checking.domain, self.checking.reports
        for report in self.reports:
            report.strict = settings.strict
        self.has_limit = self.terms.deadline.remaining() < inf
        if self.has_limit:
            self.seconds = share * self.terms.deadline.remaining()
        else:  # who asks for more than the default has more time
            stretch = max(1, settings.examples / EXAMPLES, self.terms.seconds / INSTANCE_TIME_LIMIT)
            self.seconds = _RUN_SECONDS * len(reductions) * stretch
        self._start = monotonic()

    def _left(self, share: float) -> float:
        """The seconds until this share of the run is over."""
        return max(self._start + share * self.seconds - monotonic(), 0)

    def _until(self, share: float) -> float:
        """The seconds of a stage that starts now."""
        seconds = max(self._left(share), _LEAST_SHARE * min(self.seconds, _RUN_SECONDS))
        return min(seconds, self.terms.deadline.remaining())

    def end(self, reason: str) -> None:
        for report in self.reports:
            report.unfinished = reason

    def through(self) -> None:
        checking, examples, sweep_seconds = self.checking, self.settings.examples, _SWEEP_SECONDS * len(self.reductions)
        sweep = self._sweep()
        drawn, drawing_ends = self._check_and_draw(sweep, min(sweep_seconds / 3, self.seconds / 4))
        wanted = len(drawn) if drawing_ends.remaining() else examples  # with time left, there were no more to find
        random = Stage(drawn)
        # Under a time limit, a run without all of its random instances is unknown. So they go before all else.
        checking.check(random, inf if self.has_limit else self._until(_RANDOM_ENDS))
        if len(drawn) < examples and not self.terms.deadline.remaining():
            self.end(OUT_OF_TIME)
        self._find_missing_answer()
        self._climb(Sources(self.domain, [instance for _, instance in drawn or sweep.sized]))
        checking.check(random, self._left(_LEFTOVERS_END), may_give_up=True)
        checking.check(sweep, min(2 * sweep_seconds / 3, self._left(_LEFTOVERS_END)), may_give_up=True)
        for place in range(len(self.reports)):
            self._conclude(place, sweep, random, wanted)

    def _sweep(self) -> Stage:
        domain, listing, max_size = self.domain, self.terms.listing, self.checking.max_size
        largest = int(min(listing(small_size, domain), max_size))
        listed: list[Sized] = listing(list, ((size, i) for size in range(largest + 1) for i in of_size(domain, size)))
        # For the shipped reductions, the stored searches and proofs go far beyond the structured instances.
        special = [] if is_shipped(self.reductions[0]) else listing(structured, domain, largest)
        return Stage([*listed, *(sized for sized in special if sized[0] <= max_size)], listed_up_to=largest)

    def _check_and_draw(self, sweep: Stage, seconds: float) -> tuple[list[Sized], Deadline]:
        """Check the sweep, and draw the random instances: meanwhile, if another process can do that."""
        checking = self.checking
        may_fork = is_shipped_problem(self.domain.problem)  # a user's may not be pickled
        # What the sweep finds must make no difference to a drawing that may run beside it.
        draw = partial(self._draw, (lambda size: size <= checking.max_size) if may_fork else checking.takes)
        if may_fork and (checking.jobs or 1) > 1:
            warm_up()
            ends = self._drawing_deadline()
            return checking.check(sweep, seconds, beside=partial(draw, ends)), ends
        checking.check(sweep, seconds)
        ends = self._drawing_deadline()
        return draw(ends) if checking.takes(0) else [], ends

    def _drawing_deadline(self) -> Deadline:
        return self.terms.deadline if self.has_limit else Deadline(_DRAWING_SHARE * self.seconds)

    def _draw(self, takes: Callable[[int], bool], ends: Deadline) -> list[Sized]:
        terms = replace(self.terms, deadline=ends)
        return balanced(self.domain, self.settings.examples, self.settings.seed, takes, terms)

    def _find_missing_answer(self) -> None:
        examples, seed, checking = self.settings.examples, self.settings.seed, self.checking
        for answer, count in {False: examples // 2, True: examples - examples // 2}.items():
            is_missing = any(r.takes(0) and not (r.yes if answer else r.no) for r in self.reports)
            if count and is_missing:
                seconds = min(self._until(_GROWING_ENDS), _RUN_SECONDS / 2)
                found = with_answer(self.domain, answer, count, seed, checking.takes, self.terms, seconds)
                checking.check(Stage(found), self._until(_GROWING_ENDS))

    def _climb(self, sources: Sources) -> None:
        settings, jobs = self.settings, local_jobs(self.settings.workers or Workers(min(all_cores(), _CLIMBERS)))
        effort = settings.examples / EXAMPLES
        pace = min(max(self.seconds / _RUN_SECONDS, 1), _SLOWEST_PACE)
        start = partial(Climb, terms=self.terms, seed=settings.seed, max_size=self.checking.max_size)
        climbs = [
            start(reduction, report, sources, effort=effort, pace=pace)
            for reduction, report in zip(self.reductions, self.reports, strict=True)
            if not (report.failure or report.unfinished)
        ]
        climb(climbs, jobs, Deadline(self._until(_CLIMB_ENDS)))

    def _conclude(self, place: int, sweep: Stage, random: Stage, wanted: int) -> None:
        reduction, report = self.reductions[place], self.reports[place]
        assert report.covered
        assert report.sweep
        if report.failure and self.settings.shrinking:
            seconds = min(self._until(1), _SHRINKING_SHARE * max(self.seconds, _RUN_SECONDS))
            report.failure = shrink(reduction, report.failure, self.terms, report.failed_at, seconds)
        if not (report.failure or report.unknown or report.unfinished):
            if report.covered.sizes.stop <= (sweep.listed_up_to or 0):  # the climb has structured instances too
                report.sweep.unfinished = f"the sweep ran out of time, and covers {report.covered.sizes_in_words}"
            if random.is_unfinished(place) or len(random.sized) < wanted:
                report.cut_short = f"time ran out after {report.instances} of {wanted} random instances"
        report.conclude(reduction)

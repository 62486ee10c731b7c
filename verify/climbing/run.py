"""Hands out the rungs of a climb, and counts their outcomes into the report."""

from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace
from math import inf

from problems.support.wording import counted
from reductions import Reduction
from solvers.runtime.progress import Deadline
from verify.climbing import growing
from verify.climbing.plan import ALWAYS, Rung, constants_of, plan, short_plan
from verify.climbing.probe import Outcome
from verify.climbing.rungs import Rungs
from verify.climbing.sources import Recipe, Sources
from verify.laws.checking import Verdict
from verify.loading.shipped import is_shipped
from verify.reports.reach import rounded
from verify.reports.report import Report, Slow
from verify.running.batches import MOMENT, Terms
from verify.running.pool import Stuck, WorkersLost, in_order
from verify.tracing.growth import Growth
from verify.tracing.never_ran import never_ran

_PER_RUNG, _FEWEST_PER_RUNG = 36, 3
_RETRIES = 4
_LAST_WORDS = 2.0  # seconds in which a rung that the end of the climb has cut short may still answer


class Climb:
    """`effort` sets the number of instances, and `pace` stretches the seconds. Both are 1 in a default run."""

    def __init__(
        self,
        reduction: Reduction,
        report: Report,
        sources: Sources,
        *,
        terms: Terms,
        seed: int,
        max_size: float,
        effort: float,
        pace: float,
    ) -> None:
        assert report.covered
        self.report, report.climb = report, Report("")
        sizes = range(report.covered.sizes.stop, int(min(max_size, 10**6)) + 1)
        constants, growth_sizes = list[int](), growing.FEW_SIZES
        if is_shipped(reduction):  # its few instances get their full time, so that no clock changes the report
            self.plan, effort, pace = list(short_plan(sources, sizes)), 0, inf
        else:
            constants, growth_sizes = constants_of(reduction), growing.SIZES
            self.plan = plan(sources, sizes, effort, constants, claims_optimum=reduction.optimum is not None)
        if not report.strict:  # which says that growth was measured, and that needs large instances
            growth_sizes = tuple(size for size in growth_sizes if size <= max_size)
        count, known = max(round(effort * _PER_RUNG), _FEWEST_PER_RUNG), frozenset(report.events or ())
        has_gaps = bool(never_ran(reduction, known))
        self.rungs = Rungs(reduction, sources, terms, seed, count, pace, growth_sizes, constants, known, has_gaps)
        self._tops: dict[str, int] = {}
        """Per ladder, the level that was too much."""
        self._undecided: list[tuple[Rung, Slow]] = []

    def is_wanted(self, rung: Rung) -> bool:
        if rung.ladder == "growth":  # it may explain why a size was too slow
            return not self.report.failure
        top = self._tops.get(rung.ladder, inf)
        if rung.ladder == "whole":  # its instances are harder than the hidden ones
            top = min(top, self._tops.get("hidden", inf))
        return rung.level < top and self.report.takes(0 if rung.is_of_numbers else rung.level)

    def retries(self) -> list[Rung]:
        """The smallest instances that were too slow get what time is left."""
        small = [r for r, _ in self._undecided if r.recipe and not r.is_of_numbers and r.recipe.size <= ALWAYS]
        return [
            Rung("retry", rung.level, rung.recipe) for rung in sorted(small, key=lambda rung: rung.level)[:_RETRIES]
        ]

    def take(self, rung: Rung, outcome: Outcome | Stuck) -> None:
        report = self.report
        if isinstance(outcome, Stuck) and rung.ladder == "growth":
            is_the_construction = outcome.what == "construction" and self.rungs.terms.deadline.remaining()
            report.growth = Growth.of_a_killed_meter(outcome.place) if is_the_construction and outcome.place else None
            return
        if isinstance(outcome, Stuck):
            outcome = Outcome(Report("", slow=[Slow(outcome.what, rung.level)]))
        part = outcome.report
        report.absorb(replace(part, slow=[]), report.climb)
        report.growth = report.growth or part.growth
        report.notes += part.notes
        if outcome.failure:
            report.failure, report.failed_at = self._replayed(*outcome.failure), rung.level
        elif rung.ladder == "retry":
            self._undecided = [u for u in self._undecided if not (part.instances and u[0].recipe == rung.recipe)]
        elif part.slow:
            self._undecided += [(rung._replace(recipe=outcome.recipes.get(i)), s) for i, s in enumerate(part.slow)]
            if part.instances <= self.rungs.count // 4 or rung.is_of_numbers:
                self._tops[rung.ladder] = rung.level

    def _replayed(self, failure: Verdict, recipe: Recipe) -> Verdict:
        """With every oracle. A failure that does not repeat is still a failure."""
        reduction, seconds = self.rungs.reduction, self.rungs.terms.seconds
        instance = recipe.instance(self.rungs.sources.domain)
        for terms in (Terms(seconds, further=MOMENT), Terms(seconds, is_quick=True)):
            if (verdict := terms.check(reduction, instance)).failed:
                return verdict
        return replace(failure, instance=instance, reduction=reduction)

    def note_undecided(self) -> None:
        for are_numbers in (False, True):
            left = [(rung, slow) for rung, slow in self._undecided if rung.is_of_numbers == are_numbers]
            if left:
                rung, slow = min(left, key=lambda pair: pair[0].level if are_numbers else pair[1].size)
                start = f"numbers of {rounded(rung.level)}" if are_numbers else f"size {slow.size}"
                text = f"the climb left {counted(len(left), 'instance')} undecided, from {start} on"
                self.report.notes += filter(None, [f"{text}, where the {slow.part} was too slow", slow.stopped])


def climb(climbs: Sequence[Climb], jobs: int | None, ends: Deadline) -> None:
    last_words = Deadline(ends.remaining() + _LAST_WORDS)

    def is_wanted(task: tuple[Climb, Rung]) -> bool:
        own, rung = task
        return own.is_wanted(rung) and (rung.ladder == "growth" or bool(last_words.remaining()))

    def run(tasks: list[tuple[Climb, Rung]]) -> None:
        with closing(in_order(lambda task: task[0].rungs.run(task[1], ends), tasks, jobs, is_wanted)) as outcomes:
            for (own, rung), outcome in outcomes:
                own.take(rung, outcome)

    try:
        run([(own, rung) for own in climbs for rung in own.plan])
        run([(own, rung) for own in climbs for rung in own.retries()])
    except WorkersLost as loss:  # most likely, a library has met the cap on memory
        for own in climbs:
            own.report.notes.append(f"the climb ended early, as {loss}")
    for own in climbs:
        own.note_undecided()

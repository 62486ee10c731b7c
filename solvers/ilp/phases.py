"""The order of work in `ilp`: SCIP finds networks and cuts in floating point, and the closing phase proves."""

from contextlib import suppress

from solvers.ilp import scip, size
from solvers.ilp.closing import Closing
from solvers.ilp.program import Program
from solvers.ilp.rounding import greedy_branching
from solvers.runtime import memory
from solvers.runtime.progress import Incumbent
from solvers.runtime.result import Unfit
from solvers.score_table import Table

_BUDGET = 20_000  # entries of the matrix that the closing phase may touch where a tolerance would do
_STEP = 200  # what any step costs, in the same unit


class _BudgetSpent(Exception):
    """The closing phase stops, and SCIP's bound has to do."""


def maximize(table: Table, best: Incumbent) -> None:
    gain, start = greedy_branching(table)
    best.offer(gain, lambda: start)
    if best.to_beat >= best.bound:
        return
    if not size.fits(table.instance):
        raise Unfit(f"ilp would need {memory.shortage()}; search fits")
    scores = table.instance.scores
    if scores.need_parents:
        _solve(Program(table, best.tick, allowed_only=True), best)
        if best.to_beat >= scores.least_allowed - 1:
            return
        best.tighten(scores.least_allowed - 1)  # no network is allowed, so the best forbidden one is wanted
    _solve(Program(table, best.tick), best)


def _solve(program: Program, best: Incumbent) -> None:
    if program.wanted(best) > program.most:
        return
    claim = scip.search(program, best)
    work = 0

    def spend(entries: int) -> None:
        nonlocal work
        best.tick()
        work += _STEP + entries
        # Only an optimum may rest on SCIP's claim, and only while no network contradicts that.
        if work > _BUDGET and best.may_round and claim is not None and program.least <= best.gain < claim:
            best.tolerance = min(claim, best.bound) - best.gain
            raise _BudgetSpent

    with suppress(_BudgetSpent):
        spend(program.size)
        Closing(program, best, spend).run()

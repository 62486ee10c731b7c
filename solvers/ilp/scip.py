"""Runs the program in SCIP, which calls back for the rows that are added on demand."""

import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from math import floor
from typing import Any

from pyscipopt import SCIP_EVENTTYPE, SCIP_PARAMSETTING, SCIP_RESULT, Conshdlr, Model, quicksum

from solvers.ilp.program import Program
from solvers.ilp.rounding import greedy_branching, round_to_dag
from solvers.ilp.rows import Row
from solvers.progress import Incumbent, OutOfTime
from solvers.result import SolverFault
from solvers.table import Table

_OBJECTIVE_BITS = 24  # larger totals are scaled down to this, where SCIP's tolerances work
_PRECISION = 10**6  # the inverse of SCIP's feasibility tolerance

_SETTINGS = {
    # SCIP does not see the rows that are still to come, so it may not argue from their absence.
    "misc/allowstrongdualreds": False,
    "misc/allowweakdualreds": False,
    "misc/usesymmetry": 0,
    "constraints/components/maxprerounds": 0,
    "constraints/components/propfreq": -1,
    "presolving/maxrestarts": 0,
    "misc/catchctrlc": False,  # its handler prints to standard output
}


def tolerance(total_gain: int) -> int:
    """By how much a network may be better than a bound that SCIP has proved. For small scores that is 0."""
    return total_gain // _PRECISION


def maximize(table: Table, best: Incumbent) -> None:
    gain, start = greedy_branching(table)
    best.offer(gain, lambda: start)
    program = Program(table, best.tick)
    if program.families:
        _BranchAndCut(program, best).run()


class _BranchAndCut(Conshdlr):  # type: ignore[misc]
    def __init__(self, program: Program, best: Incumbent) -> None:
        self.program, self.best = program, best
        self.total = best.bound
        self.unit = 1 << max(self.total.bit_length() - _OBJECTIVE_BITS, 0)
        self.stop: BaseException | None = None
        self.scip = scip = Model()
        scip.hideOutput()
        scip.setPresolve(SCIP_PARAMSETTING.OFF)
        scip.setHeuristics(SCIP_PARAMSETTING.FAST)
        scip.setSeparating(SCIP_PARAMSETTING.FAST)
        scip.setParams(_SETTINGS)
        gains = program.gains + [0] * (len(program.model.columns) - len(program.gains))
        self.x = [scip.addVar(vtype="B", obj=gain / self.unit) for gain in gains]
        scip.setMaximize()
        for row in program.model.rows:
            best.tick()
            self._add(row)
        scip.includeConshdlr(self, "network", "rows on demand", 1000, -100, -4_000_000, 1, needscons=False)
        scip.attachEventHandlerCallback(self._on_solution, [SCIP_EVENTTYPE.BESTSOLFOUND], "solutions")

    def run(self) -> None:
        scip, best = self.scip, self.best
        if best.to_beat >= best.bound:
            return
        scip.setObjlimit((2 * best.to_beat + 1) / (2 * self.unit) - (0 if self.unit == 1 else 1e-3))
        scip.setParam("limits/time", min(best.deadline.remaining(), 1e20))
        try:
            with self._deferring_ctrl_c():
                scip.optimize()
            status = scip.getStatus()
            self._report_bound()
        finally:
            scip.free()
        if self.stop:
            raise self.stop
        if status == "timelimit":
            raise OutOfTime
        if status not in ("optimal", "infeasible"):
            raise SolverFault(f"SCIP stopped with the status {status}")

    @contextmanager
    def _deferring_ctrl_c(self) -> Iterator[None]:
        """An exception cannot pass through SCIP, so Ctrl-C is noted and raised afterwards."""
        if threading.current_thread() is not threading.main_thread():
            yield
            return
        before = signal.signal(signal.SIGINT, lambda *_: self._halt(KeyboardInterrupt()))
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, before)

    def _halt(self, reason: BaseException) -> None:
        self.stop = self.stop or reason
        self.scip.interruptSolve()

    def _guarded(self, step: Callable[[], Any], otherwise: Any = None) -> dict[str, Any]:
        try:
            return {"result": step()}
        except Exception as error:
            self._halt(error)
            return {"result": otherwise}

    def _add(self, row: Row) -> None:
        x = self.x
        self.scip.addCons(quicksum(x[i] for i in row.plus) - quicksum(x[i] for i in row.minus) <= row.bound)

    def _point(self, solution: Any = None) -> list[float]:
        value = self.scip.getSolVal
        return [value(solution, x) for x in self.x]

    def _report_bound(self) -> None:
        bound = self.scip.getDualbound()
        if abs(bound) < 2.0 ** (_OBJECTIVE_BITS + 1):
            self.best.tighten((floor((bound + 1e-3) * 2**20) * self.unit >> 20) + tolerance(self.total))

    def _on_solution(self, *_: Any) -> None:
        point = self._point(self.scip.getBestSol())
        self._guarded(lambda: self.best.offer(self.program.gain(point), partial(self.program.solution, point)))

    def _separate(self) -> Any:
        scip, point = self.scip, self._point()
        self._report_bound()
        if self.program.sparsity is None:
            self._try_network(round_to_dag(self.program, point))
        rows = self.program.cuts(point, thorough=True)
        for plus, minus, bound in rows:
            cut = scip.createEmptyRowUnspec(lhs=None, rhs=bound, local=False)
            scip.cacheRowExtensions(cut)
            for sign, columns in ((1, plus), (-1, minus)):
                for i in columns:
                    scip.addVarToRow(cut, self.x[i], sign)
            scip.flushRowExtensions(cut)
            infeasible = scip.addCut(cut)
            scip.addPoolCut(cut)
            scip.releaseRow(cut)
            if infeasible:
                return SCIP_RESULT.CUTOFF
        return SCIP_RESULT.SEPARATED if rows else SCIP_RESULT.DIDNOTFIND

    def _try_network(self, network: dict[int, int]) -> None:
        columns = [self.program.model.columns[family] for family in network.items() if family[1]]
        if sum(self.program.gains[i] for i in columns) > self.best.gain:
            solution = self.scip.createOrigSol()
            for i in columns:
                self.scip.setSolVal(solution, self.x[i], 1.0)
            self.scip.trySol(solution, printreason=False)

    def _enforce(self) -> Any:
        rows: Sequence[Row] = self.program.cuts(self._point(), thorough=False)
        for row in rows:
            self._add(row)
        return SCIP_RESULT.CONSADDED if rows else SCIP_RESULT.FEASIBLE

    def _judge(self, solution: Any) -> Any:
        violated = self.program.cuts(self._point(solution), thorough=False)
        return SCIP_RESULT.INFEASIBLE if violated else SCIP_RESULT.FEASIBLE

    # The methods below have the names that SCIP calls.

    def conssepalp(self, *_: Any) -> dict[str, Any]:
        return self._guarded(self._separate, SCIP_RESULT.DIDNOTRUN)

    def consenfolp(self, *_: Any) -> dict[str, Any]:
        return self._guarded(self._enforce, SCIP_RESULT.CUTOFF)

    consenfops = consenfolp

    def conscheck(self, constraints: Any, solution: Any, *_: Any) -> dict[str, Any]:
        return self._guarded(lambda: self._judge(solution), SCIP_RESULT.INFEASIBLE)

    def conslock(self, constraint: Any, kind: Any, positive: int, negative: int) -> None:
        """Raising any variable can violate a row to come; lowering one can only if it is a fill edge."""
        fill = set(self.program.sparsity.fill.values()) if self.program.sparsity else set()
        for i, x in enumerate(self.x):
            both = positive + negative
            self.scip.addVarLocksType(x, kind, *((both, both) if i in fill else (negative, positive)))

"""Runs the program in SCIP, which calls back for the rows that are added on demand."""

import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from math import floor
from typing import Any

from pyscipopt import SCIP_EVENTTYPE, SCIP_PARAMSETTING, SCIP_RESULT, Conshdlr, Model, quicksum

from solvers.ilp.program import Program
from solvers.ilp.rounding import round_to_dag
from solvers.ilp.rows import Row
from solvers.runtime.progress import Incumbent, OutOfTime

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


def search(program: Program, best: Incumbent) -> int | None:
    """Offer networks, and leave cuts in the program. Returns a bound with a margin, which nothing has checked."""
    return _BranchAndCut(program, best).run() if program.families else None


class _BranchAndCut(Conshdlr):  # type: ignore[misc]
    def __init__(self, program: Program, best: Incumbent) -> None:
        self.program, self.best = program, best
        self.unit = 1 << max(program.most.bit_length() - _OBJECTIVE_BITS, 0)
        self.margin = program.most // _PRECISION + 1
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

    def run(self) -> int | None:
        scip, best = self.scip, self.best
        self._demand(self.program.wanted(best))
        scip.setParam("limits/time", min(best.deadline.remaining(), 1e20))
        try:
            with self._deferring_ctrl_c():
                self._optimize()
            status, bound = scip.getStatus(), self._bound()
        finally:
            scip.free()
        if self.stop:
            raise self.stop
        if status == "infeasible":  # nothing reaches the objective limit
            bound = self.program.bound(self.wanted - 1 + self.margin)
        if bound is not None:
            best.estimate(bound)
        if status == "timelimit":
            raise OutOfTime
        return bound if status in ("optimal", "infeasible") else None

    def _demand(self, wanted: int) -> None:
        self.wanted = wanted
        self.scip.setObjlimit((2 * wanted - 1) / (2 * self.unit) - (0 if self.unit == 1 else 1e-3))

    def _catch_up(self) -> None:
        """With the networks that another solver has found meanwhile."""
        gain = self.best.gain
        self.best.tick()
        if self.best.gain > gain:
            self._demand(self.program.wanted(self.best))

    def _optimize(self) -> None:
        try:
            self.scip.optimize()
        except MemoryError:
            raise
        except Exception:  # numerical trouble, which leaves all the work to the closing phase
            pass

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

    def _bound(self) -> int | None:
        bound = self.scip.getDualbound()
        if not abs(bound) < 2.0 ** (_OBJECTIVE_BITS + 1):
            return None
        return self.program.bound((floor((bound + 1e-3) * 2**20) * self.unit >> 20) + self.margin)

    def _on_solution(self, *_: Any) -> None:
        self._guarded(lambda: self.program.offer(self._point(self.scip.getBestSol()), self.best))

    def _separate(self) -> Any:
        scip, point = self.scip, self._point()
        if (estimate := self._bound()) is not None:
            self.best.estimate(estimate)
        self._catch_up()
        if self.program.sparsity is None:
            self._try_network(round_to_dag(self.program, point))
        rows = self.program.cuts(point, thorough=True)
        self.program.found_cuts += rows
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
        if sum(self.program.gains[i] for i in columns) > (self.best.gain - self.program.offset) // self.program.step:
            solution = self.scip.createOrigSol()
            for i in columns:
                self.scip.setSolVal(solution, self.x[i], 1.0)
            self.scip.trySol(solution, printreason=False)

    def _enforce(self) -> Any:
        self._catch_up()
        rows: Sequence[Row] = self.program.cuts(self._point(), thorough=False)
        self.program.found_cuts += rows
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

"""Runs PySAT's solvers so that a deadline or Ctrl-C can stop them, although CaDiCaL cannot be interrupted.

They run in slices of so many conflicts, not seconds, so that every run finds the same model. On a small formula,
a slice is short enough to wait for. A large one is solved in a process that can be killed.
"""

from collections.abc import Callable, Generator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from math import isqrt
from typing import Self

import cloudpickle
from pysat.solvers import Minisat22

from problems import LimitError
from solvers.runtime.child import Child, Died
from solvers.runtime.progress import OutOfTime
from solvers.sat import cadical
from solvers.sat.formula import Clause, Formula

_SMALL_FORMULA = 20_000  # clauses
_SHORT_SLICE, _LONG_SLICE = 2_000, 50_000  # conflicts
_BATCH = 50_000  # clauses that are loaded between two looks at the clock

cloudpickle.register_pickle_by_value(cadical)  # so that a child need not import the toolkit to find it


class Session:
    """CaDiCaL on a formula that may grow between calls. Use it in a `with` block."""

    def __init__(self, formula: Formula, *, with_proof: bool = False) -> None:
        self._formula = formula
        self._loaded = 0
        self.proof: list[str] = []  # the lines of the DRAT proof so far
        self._cadical = cadical.Cadical(with_proof)
        self._thread = ThreadPoolExecutor(1)  # on the main thread, PySAT would answer Ctrl-C by jumping out of C code
        is_small = len(formula.clauses) <= _SMALL_FORMULA
        self._slice = _SHORT_SLICE
        self._longest_slice = _SHORT_SLICE if is_small else _LONG_SLICE
        # No fork: in one, the formula would count against the solver's memory, and reading it would copy it.
        self._child = None if is_small else Child(self._cadical, afresh=True)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._child:
            self._child.kill()
        self._thread.shutdown()

    def solve(self) -> set[int] | None:
        """The true literals of a model, or None if there is none. Raises OutOfTime."""
        clauses = self._formula.clauses
        for first in range(self._loaded, len(clauses), _BATCH):
            self._call((clauses[first : first + _BATCH], 0))
        self._loaded = len(clauses)
        while True:
            outcome, steps = self._call(([], self._slice))
            self.proof += steps
            if isinstance(outcome, list):
                return set(outcome)
            if outcome is False:
                return None
            _count(self._formula, self._slice)
            self._slice = min(2 * self._slice, self._longest_slice)

    def _call(self, request: cadical.Request) -> cadical.Answer:
        self._formula.deadline.tick()
        try:
            if self._child is None:
                return self._thread.submit(self._cadical, request).result()
            self._child.ask(request)
            if not self._child.answers_by(self._formula.deadline):
                raise OutOfTime
            answer: cadical.Answer | BaseException = self._child.answer()
            if isinstance(answer, BaseException):
                raise answer
            return answer
        except Died:
            raise MemoryError("the SAT solver's process died") from None
        except OSError as error:
            raise LimitError(f"cannot write the proof to a temporary file: {error.strerror}") from None


def _count(formula: Formula, conflicts: int) -> None:
    """As steps, each about as long as writing a clause. A conflict takes longer in a larger formula."""
    formula.deadline.tick(conflicts * isqrt(len(formula.clauses)) // 4)


def find_model(formula: Formula, cuts: Callable[[set[int]], list[Clause]] = lambda model: []) -> set[int] | None:
    """The first model against which `cuts` has no clause. The clauses that it has against others join the formula."""
    formula.deadline.tick()
    with closing(_models(formula)) as models:
        for model in models:
            if not (broken := cuts(model)):
                return model
            formula.clauses += broken
            formula.tick()
    return None


def _models(formula: Formula) -> Generator[set[int], None, None]:
    """Each is a model of the formula as it is by then. MiniSat starts much faster, so it gets the first try."""
    if len(formula.clauses) <= _SMALL_FORMULA:
        with Minisat22() as minisat:
            loaded = 0
            while True:
                minisat.append_formula(formula.clauses[loaded:])
                loaded = len(formula.clauses)
                minisat.conf_budget(_SHORT_SLICE)
                is_satisfiable = minisat.solve_limited(expect_interrupt=True)  # leaves Ctrl-C to Python
                if is_satisfiable is None:  # the conflicts ran out
                    _count(formula, _SHORT_SLICE)
                    break
                if not is_satisfiable:
                    return
                yield set(minisat.get_model())
    with Session(formula) as session:
        yield from iter(session.solve, None)

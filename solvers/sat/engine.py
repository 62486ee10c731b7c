"""Runs PySAT's solvers so that a deadline or Ctrl-C can stop them, although CaDiCaL cannot be interrupted."""

from collections.abc import Callable
from typing import Any, Self

from pysat.solvers import Minisat22

from problems import LimitError
from solvers.runtime.progress import OutOfTime
from solvers.sat.cadical import Elsewhere, Here
from solvers.sat.formula import Formula

_SMALL_FORMULA = 20_000  # clauses; up to here, a slice of conflicts is short enough to wait for
_SHORT_SLICE, _LONG_SLICE = 2_000, 50_000  # conflicts, not seconds, so that every run finds the same model
_BATCH = 50_000


class Session:
    """CaDiCaL on a formula that may grow between calls."""

    def __init__(self, formula: Formula, *, with_proof: bool = False) -> None:
        self._formula, self._loaded = formula, 0
        self._with_proof = with_proof
        self._steps: list[str] = []
        is_small = len(formula.clauses) <= _SMALL_FORMULA
        self._cadical = Here(with_proof) if is_small else Elsewhere(with_proof)
        self._slice = _SHORT_SLICE if is_small else _LONG_SLICE

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._cadical.close()

    def _call(self, method: str, *arguments: Any) -> Any:
        self._formula.deadline.tick()
        try:
            return self._cadical.call(self._formula.deadline.remaining(), method, *arguments)
        except TimeoutError:
            raise OutOfTime from None
        except OSError as error:
            raise LimitError(f"cannot write the proof to a temporary file: {error.strerror}") from None

    def solve(self) -> set[int] | None:
        """The true literals of a model, or None if there is none. Raises OutOfTime."""
        clauses = self._formula.clauses
        for first in range(self._loaded, len(clauses), _BATCH):
            self._call("load", clauses[first : first + _BATCH])
        self._loaded = len(clauses)
        answer = None
        while answer is None:
            answer = self._call("solve", self._slice)
            if self._with_proof:  # slice by slice, as reading a whole proof would outlast the deadline
                self._steps += self._call("new_steps")
        return None if answer is False else set(answer)

    def proof(self) -> list[str]:
        return list(self._steps)


def find_model(formula: Formula, cuts: Callable[[set[int]], list[list[int]]] = lambda model: []) -> set[int] | None:
    """The first model against which `cuts` has no clause. The clauses that it has against others join the formula.

    MiniSat starts much faster, so it gets the first try at a small formula.
    """
    formula.deadline.tick()
    if len(formula.clauses) <= _SMALL_FORMULA:
        with Minisat22(bootstrap_with=formula.clauses) as solver:
            while True:
                solver.conf_budget(_SHORT_SLICE)
                satisfiable = solver.solve_limited(expect_interrupt=True)  # leaves Ctrl-C to Python
                if satisfiable is None:
                    break
                if not satisfiable:
                    return None
                if not (added := cuts(found := set(solver.get_model()))):
                    return found
                formula.clauses += added
                formula.tick()
                solver.append_formula(added)
    with Session(formula) as session:
        while (model := session.solve()) is not None and (added := cuts(model)):
            formula.clauses += added
            formula.tick()
        return model

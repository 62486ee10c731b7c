"""Runs PySAT's solvers in slices of conflicts, because CaDiCaL cannot be interrupted."""

from collections.abc import Sequence
from types import TracebackType
from typing import Self

from pysat.solvers import Cadical195, Minisat22

from solvers.sat.formula import Formula, off_main_thread

_SMALL_FORMULA, _FEW_CONFLICTS = 20_000, 2_000


class Session:
    """CaDiCaL on a formula that may grow between calls."""

    def __init__(self, formula: Formula, *, with_proof: bool = False) -> None:
        self._formula, self._loaded = formula, 0
        self._solver = Cadical195(with_proof=with_proof)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: type[BaseException] | BaseException | TracebackType | None) -> None:
        self._solver.delete()

    def solve(self, assumptions: Sequence[int] = ()) -> set[int] | None:
        """The true literals of a model, or None if there is none. Raises OutOfTime."""
        clauses, tick = self._formula.clauses, self._formula.deadline.tick
        for start in range(self._loaded, len(clauses), 50_000):
            tick()
            self._solver.append_formula(clauses[start : start + 50_000])
        self._loaded = len(clauses)
        # Slices are counted in conflicts, not seconds, so that every run finds the same model.
        conflicts = max(200, min(10_000, 400_000_000 // len(clauses)))
        while True:
            tick()
            self._solver.conf_budget(conflicts)
            satisfiable = off_main_thread(lambda: self._solver.solve_limited(list(assumptions)))
            if satisfiable is not None:
                return set(self._solver.get_model()) if satisfiable else None

    def proof(self) -> list[str]:
        return list(self._solver.get_proof())


def find_model(formula: Formula) -> set[int] | None:
    """Solve once. MiniSat starts much faster, so it gets the first try at a small formula."""
    formula.deadline.tick()
    if len(formula.clauses) <= _SMALL_FORMULA:
        with Minisat22(bootstrap_with=formula.clauses) as solver:
            solver.conf_budget(_FEW_CONFLICTS)
            satisfiable = solver.solve_limited(expect_interrupt=True)  # leaves Ctrl-C to Python
            if satisfiable is not None:
                return set(solver.get_model()) if satisfiable else None
    with Session(formula) as session:
        return session.solve()

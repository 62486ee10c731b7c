"""Many questions about one model, for a solver that keeps what it has learned."""

from typing import Self

from pysat.solvers import Minisat22

from problems.model import Model
from problems.model.expressions import Condition, Values
from solvers.runtime.progress import Deadline
from solvers.sat.formula import Formula
from solvers.sat.model import ModelEncoding

_SLICE = 2_000  # conflicts between two looks at the clock
_STEPS_PER_SLICE = 20_000  # each about as long as writing a clause


class Questions:
    """The model must have all its decisions. Use this in a `with` block."""

    def __init__(self, model: Model, deadline: Deadline) -> None:
        self._formula = Formula(deadline)
        self._encoding = ModelEncoding(self._formula, model)
        self._solver = Minisat22()
        self._loaded = 0
        self._written: dict[int, Condition] = {}  # the encoding knows them by their ids, so they must stay alive

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._solver.delete()

    def require(self, holds: Condition) -> None:
        """For all later questions."""
        self._written[id(holds)] = holds
        self._encoding.conditions.require(holds)

    def solution(self, *assumed: Condition) -> Values | None:
        """One for which these conditions hold too, or None if there is none. Raises OutOfTime."""
        self._written |= {id(condition): condition for condition in assumed}
        literals = [self._encoding.conditions.literal(condition) for condition in assumed]
        while True:
            self._formula.tick()
            self._solver.append_formula(self._formula.clauses[self._loaded :])
            self._loaded = len(self._formula.clauses)
            self._solver.conf_budget(_SLICE)
            is_satisfiable = self._solver.solve_limited(literals, expect_interrupt=True)  # leaves Ctrl-C to Python
            if is_satisfiable is None:
                self._formula.deadline.tick(_STEPS_PER_SLICE)
            elif not is_satisfiable:
                return None
            else:
                true = set(self._solver.get_model())
                cuts = self._encoding.cuts(true)
                if not cuts:
                    return Values(self._encoding.conditions.values(true))
                self._formula.clauses += cuts

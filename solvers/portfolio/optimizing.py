"""The optimum of a model, from yes/no questions: is there a solution that costs at most so much?

The answer rests on the last yes, whose certificate is checked, and on a no for the next lower cost.
"""

from collections.abc import Callable
from typing import Any

from problems.model import Model
from problems.model.objective import Objective
from solvers.runtime.progress import Deadline, OutOfTime, Share
from solvers.runtime.result import SolverFault

_FIRST_PATIENCE = 1 / 32  # of the time limit, for one question


class Optimization:
    """The optimal cost lies from `least` to `cost`, which is that of the `certificate`. Both hold at all times.

    `ask(model, deadline)` gives a checked certificate or None, and `value(certificate)` what it is worth.
    """

    def __init__(
        self, model: Model, objective: Objective, ask: Callable[[Model, Deadline], Any], value: Callable[[Any], int]
    ) -> None:
        self._model, self._ask, self._value = model, ask, value
        self.objective = objective
        self.least = objective.least_cost(model.ranges)
        self.cost: int | None = None
        self.certificate: Any = None

    def run(self, deadline: Deadline, on_progress: Callable[[int, int], None]) -> None:
        """Afterwards `least` is `cost`, or there is no solution at all. Raises OutOfTime."""
        patience = deadline.remaining() * _FIRST_PATIENCE
        first = self._ask(self._model, deadline)
        if first is None:
            return
        cost = self._take(first)
        too_hard: list[int] = []
        was_no = False
        while self.least < cost:
            on_progress(self.objective.sign * cost, self.objective.sign * self.least)
            goal = _next_goal(self.least, cost, too_hard, was_no)
            if goal is None:
                too_hard, patience = [], 4 * patience
                continue
            question = self._model.also_requiring(self.objective.costs_at_most(goal))
            try:
                found = self._ask(question, Share(deadline, patience))
            except OutOfTime:
                deadline.tick()
                too_hard.append(goal)
                continue
            was_no = found is None
            if was_no:
                self.least = goal + 1
            elif (cost := self._take(found)) > goal:
                raise SolverFault(f"a solution costs {cost}, where at most {goal} was required")

    def _take(self, certificate: Any) -> int:
        cost = self.objective.sign * self._value(certificate)
        if cost < self.least:
            raise SolverFault(f"a solution costs {cost}, though none was to cost less than {self.least}")
        self.certificate, self.cost = certificate, cost
        return cost


def _next_goal(least: int, cost: int, too_hard: list[int], was_no: bool) -> int | None:
    """A cost from `least` on and below `cost`, to either side of those that took too long. None if there is none.

    It halves what is left. After a no, it asks whether the best solution is optimal, which may save many halvings.
    """
    hard = [goal for goal in too_hard if least <= goal < cost]
    if not hard:
        return cost - 1 if was_no else (least + cost - 1) // 2
    if max(hard) + 1 < cost:
        return (max(hard) + cost) // 2
    if least < min(hard):
        return (least + min(hard) - 1) // 2
    return None

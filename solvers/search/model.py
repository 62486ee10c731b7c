"""Backtracking with propagation, for any problem that has a model.

Every variable rests at its lower bound until a constraint objects. The search branches on a wish of the objecting
constraint that has the fewest, and prefers variables that took part in many conflicts.
"""

from collections.abc import Sequence
from typing import Any

from problems.model import Model
from problems.model.subgraphs import Connected
from solvers.runtime.progress import Deadline
from solvers.search.budget import bound_budgets
from solvers.search.conditions import Conditions
from solvers.search.differences import WIDE, refute_rising_cycles
from solvers.search.domains import Conflict, Domains
from solvers.search.routes import OneCycle
from solvers.search.subgraphs import NoCycle, Reaches

_FIRST_RESTART = 30  # conflicts, after which the search starts over with what it has learnt about the variables
_MOST_COMPARED = 300  # objecting constraints per step, so that a large and easy model does not take quadratic time


def decide_model(model: Model, deadline: Deadline) -> Any:
    """A certificate, or None."""
    domains = Domains(deadline.tick)
    conditions = Conditions(domains, model.ranges)
    for condition in model.conditions:
        conditions.require(condition)
    for structure in model.structures:
        if isinstance(structure, Connected):
            Reaches(conditions, structure)
        else:
            NoCycle(conditions, structure)
    for route in model.routes:
        OneCycle(conditions, route)
    bound_budgets(domains)
    if any(high - low > WIDE for low, high in model.ranges):
        domains.on_long_propagation = refute_rising_cycles
    if not _Search(domains).succeeds():
        return None
    return model.certificate([domains.low[view] for view in conditions.views])


class _Search:
    def __init__(self, domains: Domains) -> None:
        self.domains = domains
        self.blame = [1.0] * len(domains.low)
        self.settled = 0
        """So many constraints at the front of the list hold for good."""

    def succeeds(self) -> bool:
        """If so, the lower bounds are a solution."""
        domains, low = self.domains, self.domains.low
        untried: list[tuple[int, int, int, int]] = []
        conflicts, patience = 0, _FIRST_RESTART
        while True:
            domains.tick()
            try:
                domains.propagate()
            except Conflict as conflict:
                if not untried:
                    return False
                self._note(conflict.args)
                if (conflicts := conflicts + 1) == patience:
                    patience *= 3
                    mark, self.settled, *_ = untried[0]
                    domains.undo(mark)
                    untried.clear()
                    continue
                mark, self.settled, view, bound = untried.pop()
                domains.undo(mark)
            else:
                if (wish := self._wish()) is None:
                    return True
                view, high = wish, 1 - low[wish ^ 1]
                bound = (low[view] + high + 1) // 2
                if high - low[view] > 1:  # an integer tries its lower half first
                    view, bound = view ^ 1, 2 - bound
                untried.append((len(domains.trail), self.settled, view ^ 1, 2 - bound))
            domains.lift(view, bound)

    def _note(self, views: Sequence[int]) -> None:
        for view in views:
            self.blame[view] = self.blame[view ^ 1] = self.blame[view] + 1 / len(views)

    def _wish(self) -> int | None:
        constraints, low, blame = self.domains.constraints, self.domains.low, self.blame.__getitem__
        best: Sequence[int] = ()
        best_urgency, compared = 0.0, 0
        for i in range(self.settled, len(constraints)):
            wishes = constraints[i].wishes(low)
            if wishes is None:
                constraints[i], constraints[self.settled] = constraints[self.settled], constraints[i]
                self.settled += 1
            elif wishes:
                if (urgency := sum(map(blame, wishes)) / len(wishes) ** 2) > best_urgency:
                    best, best_urgency = wishes, urgency
                if (compared := compared + 1) == _MOST_COMPARED:
                    break
        return max(best, key=blame, default=None)

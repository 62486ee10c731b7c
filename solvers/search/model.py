"""Backtracking with propagation, for any problem that has a model.

Every variable rests at its lower bound until a constraint objects. The search branches on a wish of the objecting
constraint that has the fewest, and prefers variables that took part in many conflicts. It learns from a conflict where
it can. Once it has had about as many conflicts as truth tables would need boxes, these finish the work.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Generator, Sequence
from contextlib import closing, suppress
from typing import Any, NamedTuple

from problems.model import Model
from problems.model.subgraphs import Connected
from solvers.runtime.progress import Deadline
from solvers.search.boxes import Splitter
from solvers.search.budget import bound_budgets
from solvers.search.conditions import Conditions
from solvers.search.differences import WIDE, refute_rising_cycles
from solvers.search.domains import Conflict, Domains
from solvers.search.learning import Learner
from solvers.search.routes import OneCycle
from solvers.search.subgraphs import NoCycle, Reaches
from solvers.search.tables import Tables, TooMany

_FIRST_RESTART = 30  # conflicts, after which the search starts over with what it has learnt about the variables
_BOXES_PER_CONFLICT = 2
_ASKED_PER_STEP = 64  # constraints
_MOST_BOXES = 20_000
_MOST_COMPARED = 300  # objecting constraints per step, so that a large and easy model does not take quadratic time


def decide_model(model: Model, deadline: Deadline) -> Any:
    """A certificate, or None."""
    steps = search_in_steps(model, deadline)
    while True:
        try:
            next(steps)
        except StopIteration as end:
            return end.value


def search_in_steps(model: Model, deadline: Deadline) -> Generator[None, None, Any]:
    """Pauses after each step, and returns a certificate or None."""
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
    is_wide = any(high - low > WIDE for low, high in model.ranges)
    if is_wide:
        domains.on_long_propagation = refute_rising_cycles
    search = _Search(domains, None if is_wide else Learner(domains))  # a nogood would not halve an interval
    conflicts = _FIRST_RESTART
    while (succeeds := (yield from search.run(conflicts))) is None:
        if not model.routes:
            with suppress(TooMany):
                allowed = min(_BOXES_PER_CONFLICT * conflicts, _MOST_BOXES)
                return (yield from _by_tables(model, domains, conditions.views, allowed))
        conflicts *= 3
    return model.certificate([domains.low[view] for view in conditions.views]) if succeeds else None


def _by_tables(model: Model, domains: Domains, views: list[int], allowed: int) -> Generator[None, None, Any]:
    # Closing undoes the splitter's branches. If the search goes on after TooMany, it would take them for facts.
    with closing(Splitter(model, domains, views).boxes(allowed)) as boxes:
        for box in boxes:
            values = Tables(box.least, box.digits, domains.tick).solution(model)
            if values is not None:
                return model.certificate(values)
            yield
    return None


class _Branch(NamedTuple):
    """The view was lifted to the bound, when the trail had the length `mark`."""

    mark: int
    settled: int
    view: int
    bound: int


class _Search:
    def __init__(self, domains: Domains, learner: Learner | None) -> None:
        self.domains, self.learner = domains, learner
        self.blame = [1.0] * len(domains.low)
        self.branches: list[_Branch] = []
        self.settled = 0
        """So many constraints at the front of the list will not object any more."""

    def run(self, conflicts: int) -> Generator[None, None, bool | None]:
        """Is there a solution? If so, the lower bounds are one. None after so many conflicts, with no branch taken."""
        domains = self.domains
        while True:
            yield
            domains.tick(1 + (len(domains.constraints) - self.settled) // _ASKED_PER_STEP)
            try:
                domains.propagate()
            except Conflict as conflict:
                self._note(conflict.args)
                if not (self.branches and self._turn_back()):
                    return False
                conflicts -= 1
                continue
            if conflicts <= 0:
                if self.branches:
                    self._back_to(0)
                return None
            if (wish := self._wish()) is None:
                return True
            self._branch_on(wish)

    def _branch_on(self, view: int) -> None:
        low, high = self.domains.low[view], 1 - self.domains.low[view ^ 1]
        bound = (low + high + 1) // 2
        if high - low > 1:  # an integer tries its lower half first
            view, bound = view ^ 1, 2 - bound
        self.branches.append(_Branch(len(self.domains.trail), self.settled, view, bound))
        self.domains.lift(view, bound)

    def _turn_back(self) -> bool:
        """Go back as far as the conflict's nogood allows, or else by one branch. False if there is no solution."""
        domains, marks = self.domains, [branch.mark for branch in self.branches]
        nogood = self.learner.trace(marks) if self.learner else None
        if self.learner is None or nogood is None:
            depth = bisect_left(marks, len(domains.trail)) - 1  # the trace may have undone some branches
            *_, view, bound = self.branches[depth]
            self._back_to(depth)
        elif not nogood.bounds:
            return False
        else:
            (view, bound), *others = nogood.bounds
            self._note([view for view, _ in nogood.bounds])
            self._back_to(bisect_right(marks, domains.risen_at[others[0][0]]) if others else 0)
            self.learner.keep(nogood)
            domains.cause = nogood
        domains.lift(view ^ 1, 2 - bound)
        return True

    def _back_to(self, depth: int) -> None:
        mark, self.settled, *_ = self.branches[depth]
        self.domains.undo(mark)
        del self.branches[depth:]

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

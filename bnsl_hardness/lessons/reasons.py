"""Why an instance is a no: its optimum misses the bound, or a few of its requirements cannot hold together."""

from contextlib import suppress
from copy import copy

from problems import Problem
from problems.base import small_model
from problems.model import Model
from problems.shapes.anatomy import anatomy
from solvers import solve
from solvers.runtime.progress import Deadline, OutOfTime
from solvers.sat.questions import Questions

_MOST_NAMED = 8


def reason_for_no(instance: Problem, deadline: Deadline) -> str | None:
    shapes, model = anatomy(type(instance)), small_model(instance)
    if model and model.objective and model.objective.bound is not None:
        best = solve(shapes.without_bounds(instance), time_limit=deadline.remaining(), optimize=True)
        if best.status == "optimal" and shapes.bounds:
            return f"the best solution has the value {best.value}, which misses the bound {model.objective.bound}"
    with suppress(OutOfTime):
        if model and 0 < len(faults := _unavoidable(model, deadline)) <= _MOST_NAMED:
            which = "this fault" if len(faults) == 1 else "one of these faults"
            return f"every attempt has {which}: {'; '.join(faults)}"
    return None


def _unavoidable(model: Model, deadline: Deadline) -> list[str]:
    """The complaints of requirements that cannot all hold, and of which none can be spared."""
    free = copy(model)
    free.conditions, needed = [], list(range(len(model.conditions)))
    with Questions(free, deadline) as questions:
        for number in reversed(range(len(model.conditions))):
            others = [other for other in needed if other != number]
            if questions.solution(*(model.conditions[other] for other in others)) is None:
                needed = others
    return [] if model.structures else list(dict.fromkeys(map(model.complaint, needed)))

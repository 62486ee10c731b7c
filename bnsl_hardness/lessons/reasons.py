"""Why an instance is a no: its optimum misses the bound, its few candidates fail, or a few requirements clash."""

from contextlib import suppress
from copy import copy
from itertools import product

from problems import Assignment, Problem, Subset
from problems.base import objection, small_model
from problems.formats.writers.certificates import certificate_text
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
    if not model:
        return None
    faults: list[str] = []
    with suppress(OutOfTime):
        faults = _unavoidable(model, deadline)
    is_listable = not model.helpers and all(isinstance(decision, Assignment | Subset) for decision in model.decisions)
    if is_listable and 2 ** len(model.ranges) <= _MOST_NAMED * (2 if len(faults) == 1 else 1):
        attempts = (model.certificate(values) for values in product((0, 1), repeat=len(model.ranges)))
        told = (f"{certificate_text(instance, attempt)}: {objection(instance, attempt)}" for attempt in attempts)
        return f"every candidate fails. {'. '.join(told)}"
    which = "this fault" if len(faults) == 1 else "one of these faults"
    return f"every attempt has {which}: {'; '.join(faults)}" if 0 < len(faults) <= _MOST_NAMED else None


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

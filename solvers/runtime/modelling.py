"""Runs a problem's `model` for an oracle, and stops one that outgrows the time or the memory."""

from problems import Problem
from problems.base import has_shipped_model, model_of
from problems.model import Model
from problems.size_limits import limit
from solvers.runtime import memory
from solvers.runtime.alarm import Stopped, within
from solvers.runtime.child import users_line
from solvers.runtime.progress import Deadline, OutOfTime
from solvers.runtime.result import TooLarge

_BYTES_PER_PART = 800  # of the model, and of what an oracle makes of it
_PARTS_PER_CLAUSE = 4
_GRACE = 1  # second. A model that grows is stopped on time; the alarm is for one that is stuck.
_FEW_PARTS = 100_000  # up to here, it is not worth asking how much memory there is


def bounded_model(instance: Problem, deadline: Deadline, solver: str) -> Model:
    """Raises OutOfTime and TooLarge, and ModelError for a mistake in the problem's own code."""
    counted, room = 0, None

    def tick(parts: int) -> None:
        nonlocal counted, room
        deadline.tick(parts - counted)
        counted = parts
        if solver == "sat" and parts > _PARTS_PER_CLAUSE * limit("clauses"):
            reason = f"more than the clauses limit of {limit('clauses'):,} (raise it with --limit clauses=N)"
            raise TooLarge(f"sat would need {reason}")
        if room is None and parts > _FEW_PARTS:
            room = memory.available(), memory.shortage()
        most, shortage = room or (limit("memory"), "")
        if parts * _BYTES_PER_PART > most:
            shortage = shortage or memory.shortage()
            raise TooLarge(f"{solver} would need a model of over {parts:,} parts here, and so {shortage}")

    deadline.tick()
    if has_shipped_model(instance):  # these end, so they need no alarm
        return model_of(instance, tick)
    try:
        return within(max(deadline.remaining(), _GRACE), "model", model_of, instance, tick)
    except Stopped as stopped:
        raise OutOfTime(users_line(stopped.stack)) from None

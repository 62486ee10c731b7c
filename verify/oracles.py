"""Law 6: decide one instance several times, by solvers that share no solving logic."""

from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

from problems import Instance, LimitError, Problem
from solvers import Result, SolverFault, Unfit, solve
from solvers.catalog import paper_algorithms
from solvers.interface import has_oracles
from solvers.progress import Deadline

Answer: TypeAlias = Literal["yes", "no", "unknown"]

# An algorithm of the paper joins in if its rough step count is at most this, so that no clock decides it.
_AFFORDABLE_STEPS, _STEPS_WITH_A_BUDGET = 1_000, 10_000_000


@dataclass
class Decision:
    answer: Answer = "unknown"
    certificates: list[Any] = field(default_factory=list)
    finished: list[str] = field(default_factory=list)
    unfinished: list[str] = field(default_factory=list)
    refutation: Any = None


def decide(instance: Problem, deadline: Deadline, budget: float | None, certify: bool) -> Decision:
    """Once there is an answer, each further oracle gets at most `budget` seconds. Raises SolverFault."""
    solvers = ["sat", "search"] if has_oracles(instance) else ["auto"]
    if isinstance(instance, Instance):
        solvers += paper_algorithms(instance, _AFFORDABLE_STEPS if budget is None else _STEPS_WITH_A_BUDGET)
    decision = Decision()
    for solver in solvers:
        seconds = deadline.remaining()
        if decision.finished and budget is not None:
            seconds = min(seconds, budget)
        elif solver == "sat" and not certify:
            seconds *= 0.9  # if it runs out, the search still gets a chance
        result = _run(instance, solver, seconds, certify and solver == "sat", is_last_hope=not decision.finished)
        if result.status == "unknown":
            decision.unfinished.append(result.solver)
            if certify and solver == "sat":  # another solver's no would come without a proof
                break
            continue
        answer: Answer = "no" if result.status == "no" else "yes"
        if decision.finished and answer != decision.answer:
            raise SolverFault(f"{decision.finished[0]} says {decision.answer}, but {result.solver} says {answer}")
        decision.answer, decision.refutation = answer, decision.refutation or result.refutation
        decision.finished.append(result.solver)
        if answer == "yes" and result.certificate not in decision.certificates:
            decision.certificates.append(result.certificate)
    return decision


def _run(instance: Problem, solver: str, seconds: float, certify: bool, is_last_hope: bool) -> Result:
    try:
        return solve(instance, solver, time_limit=seconds, certify=certify)
    except (Unfit, LimitError, MemoryError):
        if is_last_hope:
            raise
        return Result("unknown", solver)

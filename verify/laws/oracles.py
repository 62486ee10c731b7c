"""Law 6: decide one instance several times, by solvers that share no solving logic."""

from dataclasses import dataclass, field
from math import inf
from typing import Any, Literal, TypeAlias

from problems import Instance, LimitError, Problem
from solvers import SolverFault, Unfit, solve
from solvers.interface import has_oracles, has_own_solver
from solvers.portfolio.catalog import paper_algorithms
from solvers.runtime.progress import Deadline

Answer: TypeAlias = Literal["yes", "no", "unknown"]
_GLANCE = 0.02  # seconds
_ACCEPTED = "the checker accepts a mapped certificate"


@dataclass(frozen=True)
class Effort:
    budget: float = inf
    """Seconds for each further oracle, once there is an answer."""
    certify: bool = False
    steps: int = 1_000
    """An algorithm of the paper joins in if its rough step count is at most this, so that no clock decides it."""
    is_yes: bool = False
    """A checker has accepted a certificate already, so every oracle is a further one."""
    is_quick: bool = False
    """The first answer will do."""


@dataclass
class Decision:
    answer: Answer = "unknown"
    certificates: list[Any] = field(default_factory=list)
    finished: list[str] = field(default_factory=list)
    unfinished: list[str] = field(default_factory=list)
    refutation: Any = None
    stopped_at: str = ""


def is_among(certificate: Any, others: list[Any]) -> bool:
    try:
        return certificate in others
    except Exception:  # a user's may not compare, as arrays do not
        return False


def decide(instance: Problem, deadline: Deadline, effort: Effort) -> Decision:
    """Raises SolverFault if two oracles differ, and the reason if the instance is too large for all."""
    solvers = ["sat", "search"] if has_oracles(instance) else []
    solvers += ["own"] * (has_own_solver(instance) or not solvers)
    if effort.is_quick and has_oracles(instance):
        solvers.insert(0, "search")  # for a glance only. It starts faster, and is better at counting.
    elif isinstance(instance, Instance):
        solvers += paper_algorithms(instance, effort.steps)
    decision, refusals = Decision("yes" if effort.is_yes else "unknown"), list[Exception]()
    for turn, solver in enumerate(solvers):
        seconds, must_prove = deadline.remaining(), effort.certify and solver == "sat"
        if effort.is_quick and decision.finished:
            break
        if solver in solvers[turn + 1 :]:
            seconds = min(seconds, _GLANCE)
        if decision.answer != "unknown":
            seconds = min(seconds, effort.budget)
        elif solver == "sat" and not must_prove:
            seconds *= 0.9  # if it runs out, the search still gets a chance
        try:
            result = solve(instance, solver, time_limit=seconds, certify=must_prove)
        except (Unfit, LimitError, MemoryError) as refusal:
            refusals.append(refusal.with_traceback(None))  # its frames hold the memory
            if must_prove or (len(refusals) == len(solvers) and not effort.is_yes):
                raise refusals[0] from None
            decision.unfinished.append(solver)
            continue
        if result.status == "unknown":
            decision.unfinished.append(result.solver)
            decision.stopped_at = decision.stopped_at or result.stopped_at
            if must_prove:  # another solver's no would come without a proof
                break
            continue
        answer: Answer = "no" if result.status == "no" else "yes"
        if decision.answer not in ("unknown", answer):
            first = f"{decision.finished[0]} says {decision.answer}" if decision.finished else _ACCEPTED
            raise SolverFault(f"{first}, but {result.solver} says {answer}")
        decision.answer, decision.refutation = answer, decision.refutation or result.refutation
        decision.finished.append(result.solver)
        if answer == "yes" and not is_among(result.certificate, decision.certificates):
            decision.certificates.append(result.certificate)
    return decision

"""Law 6: decide one instance several times, by solvers that share no solving logic."""

from collections import Counter
from dataclasses import dataclass, field
from math import inf
from time import monotonic
from typing import Any, Literal, TypeAlias

from problems import Instance, LimitError, Problem
from solvers import Result, SolverFault, Unfit, solve
from solvers.interface import has_oracles, has_own_solver
from solvers.portfolio.catalog import paper_algorithms
from solvers.runtime.progress import Deadline

Answer: TypeAlias = Literal["yes", "no", "unknown"]
_SHORT_TRY = 0.02  # seconds
_LONG = 0.2  # seconds
_SHARE_OF_FIRST = 0.9  # of the time; if it runs out, the other oracle still gets a chance
_ACCEPTED = "the checker accepts a mapped certificate"


@dataclass(frozen=True)
class Effort:
    """How hard the oracles try."""

    budget: float = inf
    """Seconds for each further oracle, once there is an answer."""
    certify: bool = False
    steps: int = 1_000
    """An algorithm of the paper joins in if its rough step count is at most this, so that no clock decides it."""
    is_yes: bool = False
    """A checker has accepted a certificate already, so every oracle is a further one."""
    is_quick: bool = False
    """The first answer will do."""
    optimize: bool = False
    slow: Counter[tuple[type, str]] = field(default_factory=Counter, compare=False)
    """Per problem and oracle, how often it has taken long. A run keeps this, and asks the other one first."""


@dataclass
class Decision:
    """What the oracles have found out about one instance, and which of them did."""

    answer: Answer = "unknown"
    certificates: list[Any] = field(default_factory=list)
    finished: list[str] = field(default_factory=list)
    unfinished: list[str] = field(default_factory=list)
    refutation: Any = None
    stopped_at: str = ""
    optimum: int | None = None

    def add(self, result: Result) -> None:
        """Raises SolverFault if this oracle contradicts what is known."""
        if result.status == "unknown":
            self.unfinished.append(result.solver)
            self.stopped_at = self.stopped_at or result.stopped_at
            return
        answer: Answer = "no" if result.status == "no" else "yes"
        if self.answer not in ("unknown", answer):
            first = f"{self.finished[0]} says {self.answer}" if self.finished else _ACCEPTED
            raise SolverFault(f"{first}, but {result.solver} says {answer}")
        if None not in (self.optimum, result.value) and self.optimum != result.value:
            raise SolverFault(
                f"{self.finished[0]} finds the optimum {self.optimum}, but {result.solver} {result.value}"
            )
        self.answer = answer
        self.optimum = self.optimum if result.value is None else result.value
        self.refutation = self.refutation or result.refutation
        self.finished.append(result.solver)
        if answer == "yes" and not is_among(result.certificate, self.certificates):
            self.certificates.append(result.certificate)


def is_among(certificate: object, others: list[object]) -> bool:
    try:
        return certificate in others
    except Exception:  # a user's may not compare, as arrays do not
        return False


def decide(instance: Problem, deadline: Deadline, effort: Effort) -> Decision:
    """Raises SolverFault if two oracles differ, and the reason if the instance is too large for all."""
    oracles = _oracles(instance, effort)
    decision = Decision("yes" if effort.is_yes else "unknown")
    first_full_turn = 1 if effort.is_quick else 0
    refusals: list[BaseException] = []
    for turn, oracle in enumerate(oracles):
        must_prove = effort.certify and oracle == "sat"
        seconds = deadline.remaining()
        if oracle in oracles[turn + 1 :]:
            seconds = min(seconds, _SHORT_TRY)
        if decision.answer != "unknown":
            seconds = min(seconds, effort.budget)
        elif turn == first_full_turn and turn + 1 < len(oracles) and not must_prove:
            seconds *= _SHARE_OF_FIRST
        began = monotonic()
        try:
            result = solve(instance, oracle, time_limit=seconds, certify=must_prove, optimize=effort.optimize)
        except (Unfit, LimitError, MemoryError) as refusal:
            refusals.append(refusal.with_traceback(None))  # its frames hold the memory
            if must_prove or (len(refusals) == len(oracles) and not effort.is_yes):
                raise refusals[0] from None
            decision.unfinished.append(oracle)
            continue
        if monotonic() - began > _LONG:
            effort.slow[type(instance), oracle] += 1
        decision.add(result)
        if must_prove and result.status == "unknown":
            break  # another oracle's no would come without a proof
        if effort.is_quick and decision.finished:
            break
    return decision


def _oracles(instance: Problem, effort: Effort) -> list[str]:
    """The solvers to ask, in order. One that is listed twice gets only a short try the first time."""
    if not has_oracles(instance):
        return ["own"]
    oracles = ["sat", "search", "own"] if has_own_solver(instance) and not effort.optimize else ["sat", "search"]
    if effort.is_quick:
        return ["search", *oracles]  # it starts faster, and is better at counting
    if not effort.certify and not isinstance(instance, Instance):
        oracles[:2] = sorted(oracles[:2], key=lambda oracle: effort.slow[type(instance), oracle])
    if isinstance(instance, Instance):
        oracles += paper_algorithms(instance, effort.steps)
    return oracles

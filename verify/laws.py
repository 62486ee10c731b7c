"""The six laws. Random, exhaustive and file-driven runs all go through `check_laws`."""

import traceback
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

from problems import Instance, LimitError, Problem
from problems.base import objection
from reductions import Reduction
from reductions.reduction import Mismatch
from solvers import SolverFault
from solvers.progress import Deadline
from verify.awkward import awkward_certificates
from verify.oracles import Answer, Decision, decide

Status: TypeAlias = Literal["held", "counterexample", "unknown", "solver-fault"]

LAWS = {
    "construction": "the construction must give a target for every instance",
    "complete": "law 1, complete: a yes stays a yes",
    "sound": "law 2, sound: a no stays a no",
    "forward": "law 3, forward: a certificate maps to a solution",
    "backward": "law 4, backward: any solution maps back to a certificate",
    "promises": "law 5, promises: the side conditions hold",
    "oracles": "law 6, oracles agree",
}


@dataclass
class Verdict:
    """How one source instance fared. `law` is a key of LAWS, and `certificate` was mapped back."""

    instance: Problem
    status: Status = "held"
    source: Answer = "unknown"
    target: Answer = "unknown"
    law: str | None = None
    message: str = ""
    traceback: str = ""
    certificate: Any = None
    image: Problem | None = None
    mapped_from: Any = None
    """If law 3 or 4 is broken, the valid certificate on which the map failed."""
    solvers: dict[str, list[str]] = field(default_factory=dict)
    """Per side, the solvers that gave an answer."""
    notes: list[str] = field(default_factory=list)
    refutations: dict[str, Any] = field(default_factory=dict)

    @property
    def failed(self) -> bool:
        return self.law is not None


class _Broken(Exception):
    def __init__(self, law: str, message: str, trace: str = "") -> None:
        self.law, self.message, self.trace = law, message, trace


def check_laws(
    reduction: Reduction,
    instance: Problem,
    *,
    time_limit: float | None = None,
    budget: float | None = None,
    certify: bool = False,
) -> Verdict:
    """Check one source instance. Laws 3 to 5 are checked if the reduction has that map, or promises.

    `time_limit` is for all solving. `budget` is for each oracle after the first that answers a side.
    With `certify`, each no from the SAT oracle is backed by a checked DRAT proof.

    >>> import problems, reductions
    >>> triangle = problems.Clique(problems.Graph("abc", ["ab", "ac", "bc"]), 3)
    >>> verdict = check_laws(reductions.get("clique"), triangle)
    >>> verdict.status, verdict.target, verdict.certificate
    ('held', 'yes', ['a', 'b', 'c'])
    """
    reduction.require_applicable(instance)
    verdict = Verdict(instance)
    try:
        _check(reduction, verdict, Deadline(time_limit), budget, certify)
    except _Broken as broken:
        verdict.status = "solver-fault" if broken.law == "oracles" else "counterexample"
        verdict.law, verdict.message, verdict.traceback = broken.law, broken.message, broken.trace
    return verdict


def _check(reduction: Reduction, verdict: Verdict, deadline: Deadline, budget: float | None, certify: bool) -> None:
    instance = verdict.instance
    image = _call("construction", "the construction", reduction.construct, instance)
    if not isinstance(image, reduction.target):
        raise _Broken("construction", f"it returned {type(image).__name__}, not {reduction.target.__name__}")
    if isinstance(image, Instance) and image.threshold is None:
        raise _Broken("construction", "it set no threshold, so the target asks no yes/no question")
    verdict.image = image

    def decided(side: str, problem: Problem, deadline: Deadline) -> Decision:
        decision: Decision = _call("oracles", f"a solver of the {side}", decide, problem, deadline, budget, certify)
        verdict.solvers[side] = decision.finished
        verdict.notes += [f"{solver} did not finish on the {side}" for solver in decision.unfinished]
        if decision.refutation:
            verdict.refutations[side] = decision.refutation
        return decision

    source = decided("source", instance, Deadline(deadline.remaining() / 2))  # the target needs time too
    verdict.source = source.answer
    target = decided("target", image, deadline)
    verdict.target = target.answer
    if (source.answer, target.answer) == ("yes", "no"):
        raise _Broken("complete", "the source is a yes-instance, but the target is a no-instance")
    if (source.answer, target.answer) == ("no", "yes"):
        raise _Broken("sound", "the target is a yes-instance, but the source is a no-instance")

    solutions = list(target.certificates)
    if reduction.forward:
        for certificate in [*source.certificates, *awkward_certificates(instance, source.certificates)]:
            solution = _mapped("forward", reduction.forward, verdict, certificate, image)
            solutions += [solution] * (solution not in solutions)
    if reduction.backward:
        for i, solution in enumerate([*solutions, *awkward_certificates(image, solutions)]):
            certificate = _mapped("backward", reduction.backward, verdict, solution, instance)
            if i == 0 and target.certificates:
                verdict.certificate = certificate
    if reduction.promises:
        promises = reduction.promises
        broken = _call(
            "promises", "promises", lambda: [p for p, holds in promises(instance, image).items() if not holds]
        )
        if broken:
            raise _Broken("promises", f"not kept: {'; '.join(broken)}")
    if "unknown" in (source.answer, target.answer):
        verdict.status = "unknown"


def _mapped(law: str, mapping: Callable[[Any, Any], Any], verdict: Verdict, given: Any, judge: Problem) -> Any:
    verdict.mapped_from = given
    result = _call(law, f"the {law} map", mapping, verdict.instance, given)
    if fault := _call(law, "the checker", objection, judge, result):
        raise _Broken(law, f"the checker rejects what the {law} map returned: {fault}")
    verdict.mapped_from = None
    return result


def _call(law: str, what: str, function: Callable[..., Any], *arguments: Any) -> Any:
    """An exception in the code under test breaks a law on this instance. A limit says nothing about a law."""
    try:
        return function(*arguments)
    except (LimitError, Mismatch, MemoryError):
        raise
    except SolverFault as fault:
        raise _Broken("oracles", str(fault)) from None
    except Exception as error:
        trace = "".join(
            traceback.format_exception(type(error), error, error.__traceback__ and error.__traceback__.tb_next)
        )
        raise _Broken(law, f"{what} raised {type(error).__name__}: {error}", trace) from None

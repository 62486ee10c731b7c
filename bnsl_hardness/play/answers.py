"""Both answers for one instance and its image, as far as a time limit allows."""

import traceback
from copy import copy
from dataclasses import dataclass
from typing import Any, NamedTuple

from problems import Problem
from problems.base import objection
from reductions import Reduction
from solvers import Result, Unfit, solve
from solvers.runtime.alarm import Stopped, within
from verify.laws.checking import NO_FAULT_OF_THE_CODE


@dataclass
class Side:
    instance: Problem
    answer: str = "unknown"
    certificate: Any = None

    @property
    def is_done(self) -> bool:
        return self.answer != "unknown"

    def decide(self, seconds: float) -> None:
        if self.answer == "unknown" and (result := self._solved(self.instance, seconds)).status != "unknown":
            self.answer = "no" if result.status == "no" else "yes"  # an optimum is a solution too
            self.certificate = result.certificate

    def find_best(self, seconds: float) -> None:
        """For a no-instance, what comes closest to a certificate, if the shape has such a thing."""

    def _solver(self, seconds: float) -> str:
        return "auto"

    def _solved(self, instance: Problem, seconds: float) -> Result:
        solver = self._solver(seconds)
        try:
            return within(2 * seconds, "solver", lambda: solve(instance, solver, time_limit=seconds))
        except (Stopped, Unfit, MemoryError):
            return Result("unknown", solver)


class Mapped(NamedTuple):
    """A certificate that the checker has accepted, or else what went wrong. With neither, no map finished."""

    certificate: Any = None
    fault: str = ""
    traceback: str = ""


def mapped(reduction: Reduction, law: str, source: Problem, given: Any, judge: Problem, seconds: float) -> Mapped:
    """`law` names the map, forward or backward."""
    if (mapping := getattr(reduction, law)) is None:
        return Mapped()
    try:
        certificate = within(seconds, "map", mapping, source, copy(given))  # it is still shown
        fault = within(seconds, "checker", objection, judge, certificate)
    except Stopped:
        return Mapped()
    except NO_FAULT_OF_THE_CODE:
        raise
    except (Exception, SystemExit) as error:
        return Mapped(None, f"the {law} map raised {type(error).__name__}: {error}", traceback.format_exc())
    return Mapped(None, f"the checker rejects what the {law} map returned: {fault}") if fault else Mapped(certificate)


def follow(reduction: Reduction, source: Side, target: Side, seconds: float) -> None:
    """Show on the right what the certificate on the left becomes. If the map fails, the laws will say so."""
    if source.answer == "yes" and target.answer == "unknown":
        found = mapped(reduction, "forward", source.instance, source.certificate, target.instance, seconds)
        if found.certificate is not None:
            target.answer, target.certificate = "yes", found.certificate

"""No certificate is handed out that the problem's checker rejects."""

from typing import Any

from problems import InvalidCertificate, Problem
from problems.base import model_of, objection
from problems.shapes.anatomy import takes_a_model
from problems.vertices import quoted
from solvers.result import SolverFault


def require_accepted(instance: Problem, certificate: Any, solver: str) -> None:
    if fault := objection(instance, certificate):
        if solver != "own" and _model_accepts(instance, certificate):
            raise SolverFault(
                f"the two statements of {type(instance).__name__} disagree: its model accepts the certificate "
                f"{quoted(certificate)} that {solver} found, but its check rejects it: {fault}"
            )
        raise SolverFault(f"the checker rejects the certificate that {solver} found: {fault}")


def _model_accepts(instance: Problem, certificate: Any) -> bool:
    if not takes_a_model(type(instance)):
        return False
    try:
        model_of(instance).check(certificate)
    except InvalidCertificate:
        return False
    return True

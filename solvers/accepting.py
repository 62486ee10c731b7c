"""No certificate is handed out that the problem's checker rejects."""

from typing import Any

from problems import InvalidCertificate, Problem
from problems.base import model_of, objection
from problems.library import is_shipped_problem
from problems.model.blame import blame, definition_of, located
from problems.shapes.anatomy import takes_a_model
from problems.vertices import quoted
from solvers.runtime.result import SolverFault


def require_accepted(instance: Problem, certificate: Any, solver: str) -> None:
    problem = type(instance)
    try:
        fault = objection(instance, certificate)
    except SolverFault:  # the checker has called a solver itself
        raise
    except (Exception, SystemExit) as error:
        blame(error, instance, problem.check)
        raise
    if not fault:
        return
    if solver == "own" or not _model_accepts(instance, certificate):
        raise SolverFault(f"the checker rejects the certificate that {solver} found: {fault}")
    disagreement = (
        f"the two statements of {problem.__name__} disagree: its model accepts the certificate "
        f"{quoted(certificate)} that {solver} found, but its check rejects it: {fault}"
    )
    if is_shipped_problem(problem):
        raise SolverFault(disagreement)
    raise located(disagreement, *definition_of(problem.check), instance, SolverFault)


def _model_accepts(instance: Problem, certificate: Any) -> bool:
    if not takes_a_model(type(instance)):
        return False
    try:
        model_of(instance).check(certificate)
    except InvalidCertificate:
        return False
    return True

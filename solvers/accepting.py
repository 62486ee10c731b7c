"""No certificate is handed out that the problem's checker rejects."""

from collections.abc import Callable
from typing import Any

from problems import InvalidCertificate, Problem
from problems.base import model_of, objection
from problems.library import is_shipped_problem
from problems.model import Model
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
    accepted = f"its model accepts the certificate {quoted(certificate)} that {solver} found"
    raise _disagreement(instance, problem.check, f"{accepted}, but its check rejects it: {fault}")


def accepted_value(instance: Problem, model: Model, certificate: Any) -> int:
    """The objective's value for an accepted certificate. If the problem states it twice, both must agree."""
    problem, value = type(instance), model.value(certificate)
    if problem.objective_value is Problem.objective_value:
        return value
    try:
        stated = instance.objective_value(certificate)
    except (Exception, SystemExit) as error:
        blame(error, instance, problem.objective_value)
        raise
    if stated != value:
        fault = f"its model gives the certificate {quoted(certificate)} the value {value}, but objective_value {stated}"
        raise _disagreement(instance, problem.objective_value, fault)
    return value


def _disagreement(instance: Problem, method: Callable[..., Any], fault: str) -> Exception:
    text = f"the two statements of {type(instance).__name__} disagree: {fault}"
    if is_shipped_problem(type(instance)):
        return SolverFault(text)
    return located(text, *definition_of(method), instance, SolverFault)


def _model_accepts(instance: Problem, certificate: Any) -> bool:
    if not takes_a_model(type(instance)):
        return False
    try:
        model_of(instance).check(certificate)
    except InvalidCertificate:
        return False
    return True

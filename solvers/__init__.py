"""The solvers. They see an instance and nothing else, and every yes passes the problem's checker."""

import bnsl_guard

bnsl_guard.require("problems")

from problems import Problem
from solvers.interface import NAMES, solve
from solvers.runtime.result import Interrupted, Result, SolverFault, Unfit


def to_cnf(instance: Problem) -> str:
    """The SAT oracle's formula for an instance, as DIMACS CNF text with named variables.

    It is satisfiable exactly for a yes-instance. BNSL needs a threshold, and any other problem a `model`.
    """
    from solvers.sat import oracle

    return oracle.to_cnf(instance)


__all__ = ["NAMES", "Interrupted", "Result", "SolverFault", "Unfit", "solve", "to_cnf"]

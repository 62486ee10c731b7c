"""What law 7 needs to know of a side: what it optimises, and which solutions are optimal."""

from itertools import islice
from typing import Any

from problems import ModelError, Problem
from problems.base import model_of
from problems.shapes.anatomy import anatomy, takes_a_model
from reductions import Reduction
from solvers.portfolio.sources import SourceSolver
from solvers.runtime.progress import Deadline, OutOfTime

MOST_TIES = 64


class Unbounded:
    """A side without the parameter that bounds its objective. A bound that is not optional stays."""

    def __init__(self, side: Problem) -> None:
        self.instance: Problem = anatomy(type(side)).without_bounds(side)
        objective = model_of(self.instance).objective if takes_a_model(type(side)) else None
        if objective is None:
            raise ModelError(f"the reduction claims an optimum, but {side.name} has no model with one objective")
        self.keeps_a_bound = objective.bound is not None
        self.side_is_a_question = self.keeps_a_bound or self.instance != side
        """As it was given, the side asks for a yes or a no, and not for its optimum."""


def optimal_solutions(instance: Problem, optimum: int, deadline: Deadline) -> tuple[list[Any], bool]:
    """Up to `MOST_TIES` of them, as far as the time lasts, and whether those are all."""
    found: list[Any] = []
    try:
        for certificate in islice(SourceSolver(instance, "auto", deadline).solutions_worth(optimum), MOST_TIES + 1):
            found.append(certificate)
    except OutOfTime:
        return found, False
    return found[:MOST_TIES], len(found) <= MOST_TIES


def asks_only_for_optimum(reduction: Reduction, image: Problem) -> bool:
    """Such an image is no yes/no question, so laws 2 and 4 do not apply."""
    return reduction.optimum is not None and not Unbounded(image).side_is_a_question

"""Solves any problem but BNSL: by its own solver, by the oracles' code for it, or by its model."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, partial
from importlib import import_module
from typing import Any

from problems import InputError, ModelError, Problem
from problems.base import has_shipped_model
from problems.model import Model
from problems.model.blame import definition_of, located
from problems.model.expressions import TOO_DEEP
from problems.model.objective import Objective
from problems.shapes.anatomy import anatomy, takes_a_model
from solvers.accepting import accepted_value, require_accepted
from solvers.portfolio.attempts import first_answer
from solvers.portfolio.optimizing import Optimization
from solvers.portfolio.turns import SearchFinished, WithSearch
from solvers.runtime.modelling import bounded_model
from solvers.runtime.progress import Deadline, OutOfTime
from solvers.runtime.result import Interrupted, Result, TooLarge, Unfit
from solvers.search.sources import SEARCHES

_MODULES = {"sat": "solvers.sat.oracle", "search": "solvers.search.sources", "own": "solvers.runtime.own"}
"""Each is loaded only when it runs."""


class SourceSolver:
    """One call of `solve`. `solver` is `auto`, `sat`, `search` or `own`."""

    def __init__(self, instance: Problem, solver: str, deadline: Deadline) -> None:
        if solver != "own" and not takes_a_model(type(instance)):
            raise Unfit(
                f"{solver} does not know {instance.name}, which has no model; auto runs the problem's own solver"
            )
        if solver not in ("auto", "own", "sat", "search"):
            raise Unfit(f"{solver} solves BNSL, not {instance.name}; sat and search fit")
        self._instance, self._solver, self._deadline = instance, solver, deadline
        self._at_work = "sat" if solver == "auto" else solver

    @cached_property
    def model(self) -> Model:
        return bounded_model(self._instance, self._deadline, self._solver)

    def result(self, optimize: bool | None, on_progress: Callable[[int, int], None]) -> Result:
        instance = self._instance
        try:
            if self._solver == "own":
                return self._decided(self._by("own", self._deadline, None))
            if not optimize and type(instance) in SEARCHES and not anatomy(type(instance)).asks_for_optimum(instance):
                return self._decided(self._ask(None, self._deadline))
            objective = self.model.objective
            if optimize and objective is None:
                hint = "; leave out its bound" if anatomy(type(instance)).bounds else ""
                raise InputError(
                    f"this instance of {instance.name} has no objective, so there is nothing to optimise{hint}"
                )
            if objective and (objective.bound is None if optimize is None else optimize):
                return self._optimum(objective, on_progress)
            return self._decided(self._ask(self.model, self._deadline))
        except OutOfTime as stop:
            return Result("unknown", self._at_work, stopped_at=stop.place)
        except RecursionError as error:
            if self._solver == "own" or isinstance(error, ModelError) or has_shipped_model(instance):
                raise
            raise located(TOO_DEEP, *definition_of(type(instance).model), instance, RecursionError) from None

    def solutions_worth(self, value: int) -> Iterator[Any]:
        """Each certificate that has this value of the objective or a better one, once. Raises OutOfTime."""
        assert self.model.objective
        others = self.model.also_requiring(self.model.objective.reaches(value))
        while (certificate := self._ask(others, self._deadline)) is not None:
            yield certificate
            others = others.also_requiring(others.differs_from(certificate))

    def refuted(self, result: Result) -> Problem | Model:
        """What has no solution, if the result is a no or an optimum."""
        if "model" not in vars(self):  # it was never built
            return self._instance
        objective = self.model.objective
        if objective and result.value is not None:
            return self.model.also_requiring(objective.reaches(result.value - objective.sign))
        return self.model

    def _decided(self, certificate: Any) -> Result:
        return Result("no" if certificate is None else "yes", self._at_work, certificate)

    def _optimum(self, objective: Objective, on_progress: Callable[[int, int], None]) -> Result:
        search = Optimization(self.model, objective, self._ask, partial(accepted_value, self._instance, self.model))

        def so_far() -> Result:
            value = None if search.cost is None else objective.sign * search.cost
            return Result(
                "unknown", self._at_work, search.certificate, bound=objective.sign * search.least, value=value
            )

        with suppress(OutOfTime):
            try:
                search.run(self._deadline, on_progress)
            except KeyboardInterrupt:
                raise Interrupted(so_far()) from None
            return self._decided(None) if search.cost is None else replace(so_far(), status="optimal")
        return so_far()

    def _ask(self, model: Model | None, deadline: Deadline) -> Any:
        """An accepted certificate, or None. Without a model, the oracles use their code for the problem."""
        if self._solver == "auto":
            return first_answer(self._instance, deadline, partial(self._by, model=model))
        return self._by(self._solver, deadline, model)

    def _by(self, solver: str, deadline: Deadline, model: Model | None) -> Any:
        self._at_work = solver
        try:
            if model is None:
                certificate = import_module(_MODULES[solver]).decide(self._instance, deadline)
            else:
                clock = WithSearch(deadline, model) if (self._solver, solver) == ("auto", "sat") else deadline
                certificate = import_module(_MODULES[solver]).decide_model(model, clock)
        except SearchFinished as finished:
            solver = self._at_work = "search"
            certificate = finished.certificate
        except TooLarge as refusal:
            if solver == "sat" and type(self._instance) in SEARCHES:
                raise TooLarge(f"{refusal}; search fits") from None
            raise
        if certificate is not None:
            require_accepted(self._instance, certificate, solver)
        return certificate

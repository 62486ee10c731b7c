"""One entry point for all solvers. It checks every certificate before handing it out."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from problems import InputError, Instance, Problem
from problems.model import Model
from problems.shapes.anatomy import anatomy, takes_a_model
from solvers.portfolio.catalog import SOLVERS
from solvers.portfolio.networks import solve_network
from solvers.portfolio.sources import SourceSolver
from solvers.runtime.progress import Deadline, Incumbent, OutOfTime
from solvers.runtime.result import Result, Unfit

NAMES = ("auto", *SOLVERS)
"""The names that `solve` takes for its `solver`."""


def solve(
    instance: Problem,
    solver: str = "auto",
    *,
    time_limit: float | None = None,
    certify: bool = False,
    seed: int = 0,
    error: float = 1e-6,
    on_progress: Callable[[int, int], None] | None = None,
    allowed_only: bool = False,
    optimize: bool | None = None,
) -> Result:
    """Decide an instance, or find its optimum: for BNSL without a threshold, and for an objective without a bound.

    `solver` is one of `NAMES`, or `own` for the problem's own `solve`. After `time_limit` seconds, the `Result`
    is `unknown`. With `certify`, `sat` backs a no or an optimum with a checked DRAT proof. `seed` is for the local
    search and, like `error`, for `color-coding-random`. `on_progress(score, bound)` is called whenever either improves.
    With `allowed_only`, an instance of `RealScores` without any allowed network gets a no, instead of an
    optimum that is not allowed. Scores that a `PartialNetwork` has restricted always do.
    For a model, `optimize=True` finds the optimum even within a bound, and `optimize=False` takes any solution.

    >>> solve(Instance({"a": {("b",): 2}, "b": {("a",): 3}})).score
    3
    """
    if not isinstance(instance, Problem):
        raise InputError(f"solve needs an instance of a problem, not {type(instance).__name__}")
    if solver == "own" and not has_own_solver(instance):
        raise Unfit(f"{instance.name} defines no solve(self), so it has no solver of its own")
    if solver not in NAMES and solver != "own":
        raise InputError(f"there is no solver {solver!r}; the solvers are {', '.join(NAMES)}")
    if time_limit is not None and not time_limit >= 0:
        raise InputError(f"the time limit must be at least 0 seconds, but is {time_limit}")
    if not 0 < error < 1:
        raise InputError(f"the error bound must lie between 0 and 1, but is {error}")
    if certify and solver not in ("auto", "sat"):
        raise Unfit(f"only sat writes proofs, so {solver} cannot certify")
    deadline = Deadline(time_limit)

    if certify and solver == "auto" and has_oracles(instance):
        solver = "sat"
    if isinstance(instance, Instance):
        least = instance.scores.least_allowed if allowed_only or instance.scores.is_binding else 0
        best = Incumbent(instance, deadline, on_progress, least)
        result = solve_network(instance, solver, best, seed, error)
        refuted: Callable[[Result], Problem | Model] = partial(_out_of_reach, instance)
    else:
        wants_optimum = optimize or anatomy(type(instance)).asks_for_optimum(instance)
        if solver == "auto" and (not has_oracles(instance) or (has_own_solver(instance) and not wants_optimum)):
            solver = "own"
        source = SourceSolver(instance, solver, deadline)
        result = source.result(optimize, on_progress or (lambda value, bound: None))
        refuted = source.refuted
    if certify and result.solver == "sat" and result.status in ("no", "optimal"):
        result = _certified(instance, refuted(result), result, deadline)
    return result.about(instance)


def has_oracles(instance: Problem) -> bool:
    """Do `sat` and `search` know this problem? They know BNSL, and whatever has a model."""
    return isinstance(instance, Instance) or takes_a_model(type(instance))


def has_own_solver(instance: Problem) -> bool:
    """BNSL is always left to the toolkit's solvers."""
    return type(instance).solve is not Problem.solve and not isinstance(instance, Instance)


def _out_of_reach(instance: Instance, result: Result) -> Instance:
    """The question to which an optimum or a no says no."""
    if result.status == "optimal" and result.score is not None:
        return replace(instance, threshold=result.score + 1)
    if result.status == "no" and instance.threshold is None:
        return replace(instance, threshold=instance.scores.least_allowed)
    return instance


def _certified(instance: Problem, refuted: Problem | Model, result: Result, deadline: Deadline) -> Result:
    """The result with a checked proof that `refuted` has no solution."""
    from solvers.sat.formula import Formula
    from solvers.sat.oracle import encode, encode_model, to_cnf
    from solvers.sat.refutation import refute

    try:
        if isinstance(refuted, Model):
            formula = Formula(deadline, for_proof=True)
            encode_model(formula, refuted)
        else:
            formula, _ = encode(refuted, deadline, for_proof=True)
        return replace(result, refutation=refute(formula, to_cnf(instance, formula)))
    except OutOfTime:
        note = f"sat answered {result.status}, but time ran out before its proof was checked"
        return replace(
            result, status="unknown", bound=result.score if result.value is None else result.value, note=note
        )

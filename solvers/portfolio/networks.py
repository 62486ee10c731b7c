"""From a BNSL instance and a solver's name to a checked result."""

from dataclasses import replace
from importlib import import_module

from problems import Instance, Solution, Treewidth
from solvers.accepting import require_accepted
from solvers.portfolio.catalog import choose
from solvers.portfolio.parallel import ParallelSolvers
from solvers.portfolio.running import is_large, require_fit, run_solver
from solvers.runtime.child import CAN_FORK, Died
from solvers.runtime.progress import Incumbent, OutOfTime, Reached
from solvers.runtime.result import Interrupted, Result, SolverFault, Status
from solvers.score_table import Table

_PROVE_NOTHING = ("local", "color-coding-random")


def solve_network(instance: Instance, solver: str, best: Incumbent, seed: int, error: float) -> Result:
    def run(best: Incumbent) -> None:
        run_solver(instance, solver, best, lambda: Table(instance, best.tick), seed, error)

    best.may_round = best.goal is None and (solver == "ilp" or instance.scores.has_decimals)
    best.solver = choose(instance) if solver == "auto" else solver
    try:
        if best.to_beat < 0:  # the empty network reaches t
            if solver != "auto":
                require_fit(instance, solver)
        elif solver == "auto":
            import_module("solvers.portfolio.auto").run(instance, best, seed)
        elif CAN_FORK and is_large(instance):
            require_fit(instance, solver)
            ParallelSolvers(instance, best).run_apart(run)
        else:
            run(best)
    except Reached:
        pass
    except OutOfTime:
        return _result(instance, solver, best, finished=False)
    except Died as death:
        note = f"the solver's process ended {death}{', perhaps for lack of memory' if death.was_killed else ''}"
        result = _result(instance, solver, best, finished=False)
        return replace(result, note="; ".join(filter(None, [note, result.note])))
    except KeyboardInterrupt:
        raise Interrupted(_result(instance, solver, best, finished=False)) from None
    result = _result(instance, solver, best, finished=solver not in _PROVE_NOTHING)
    if solver == "color-coding-random" and result.status == "unknown":
        what = "a better network" if best.goal is None else "a network that reaches t"
        return replace(result, note=f"if {what} exists, it was missed with probability at most {error:g}")
    return result


def _result(instance: Instance, solver: str, best: Incumbent, *, finished: bool) -> Result:
    status: Status = "unknown"
    if best.goal is not None and best.gain >= best.goal:
        status = "yes"
    elif finished:
        status = "no" if best.gain < best.least else "optimal"
    if solver == "auto":  # who has proved the verdict, or else found the network
        names = {"no": best.prover, "optimal": "ilp" if best.tolerance else best.prover or best.finder}
        solver = names.get(status, best.finder) or best.solver
    if status == "no":
        return Result("no", solver)
    needs_order = instance.constraint and isinstance(instance.constraint.graph_class, Treewidth)
    network = best.network() if best.network else Solution({}, (), instance.vertices if needs_order else None)
    require_accepted(instance if status == "yes" else replace(instance, threshold=None), network, solver)
    score = instance.score(network)
    if score != best.empty_score + best.gain:
        raise SolverFault(f"{solver} claims the score {best.empty_score + best.gain} for a network with {score}")
    if status == "unknown":
        note = "the bound comes from floating point, with a safety margin" if best.shown_bound < best.bound else ""
        result = Result(status, solver, network, score, best.empty_score + best.shown_bound, note=note)
        is_forbidden = instance.scores.is_binding and score < instance.scores.least_allowed
        return replace(result, certificate=None, score=None) if is_forbidden else result
    note = "ilp proved this optimum in floating point, so it holds to within the tolerance" if best.tolerance else ""
    return Result(status, solver, network, score, note=note, tolerance=best.tolerance)

"""Runs one BNSL solver on an incumbent."""

from collections.abc import Callable
from contextlib import suppress
from importlib import import_module

from problems import Instance, Treewidth
from problems.bnsl.measures import entry_count
from solvers.portfolio.catalog import SOLVERS, fitting
from solvers.runtime.progress import Incumbent
from solvers.runtime.result import Unfit
from solvers.score_table import Table

_LARGE = 10_000  # entries
_LONG = 50_000  # steps


def is_large(instance: Instance) -> bool:
    """So large that one step in compiled code may outlast a time limit."""
    has_treewidth = instance.constraint and isinstance(instance.constraint.graph_class, Treewidth)
    return entry_count(instance) + len(instance.scores) ** (2 if has_treewidth else 1) > _LARGE


def require_fit(instance: Instance, solver: str) -> None:
    if refusal := SOLVERS[solver].refusal(instance):
        raise Unfit(f"{refusal}; {fitting(instance)} fits")


def run_solver(
    instance: Instance, solver: str, best: Incumbent, table: Callable[[], Table], seed: int, error: float = 1e-6
) -> None:
    require_fit(instance, solver)
    about, module = SOLVERS[solver], import_module(SOLVERS[solver].module)
    if about.local_rounds is not None and about.steps and about.steps(instance) > _LONG:
        with suppress(Unfit), best.turn_of("local"):
            local = import_module(SOLVERS["local"].module).LocalSearch(instance, best, seed)
            local.start()
            local.run(about.local_rounds)
    if solver == "sat":
        module.maximize(instance, best)
    elif solver == "local":
        module.maximize(instance, best, seed)
    elif solver == "color-coding-random":
        module.maximize_randomly(table(), best, seed=seed, error=error)
    else:
        module.maximize(table(), best)

"""`auto` for BNSL: an exact solver leads, and under a time limit the local search works beside it."""

from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from math import inf

from problems import MORAL, ComponentOrder, Instance, Treewidth
from problems.bnsl.measures import budget, entry_count, shape
from solvers.local.search import LocalSearch
from solvers.portfolio import easier
from solvers.portfolio.attempts import first_answer
from solvers.portfolio.parallel import ParallelSolvers
from solvers.portfolio.running import is_large, run_solver
from solvers.runtime.child import CAN_FORK
from solvers.runtime.progress import Deadline, Incumbent, OutOfTime, Share
from solvers.runtime.result import Unfit
from solvers.score_table import Table

_DELAY = 0.15  # seconds for which a small instance is left to the exact solver alone
_FEW_ENTRIES = 200
# Of the time limit, the most that each step may take. Most of them end far sooner.
_NEEDS, _FIRST_ROUND, _ALL_EASIER = 0.3, 0.3, 0.5
_DELETION_SETS, _CLUSTERS, _STRICTER, _RELAXED = 0.25, 0.3, 0.05, 0.35
_RELAXED_BY_LEAD, _RELAXED_IF_HARD = 0.5, 0.8


def run(instance: Instance, best: Incumbent, seed: int) -> None:
    """`best.solver` leads. Returns once it has finished, or the one that has taken over from it."""
    seconds = best.deadline.remaining()
    lead, helper = partial(_lead, instance, seed), partial(_help, instance, seed)
    if not CAN_FORK and seconds < inf:
        with suppress(OutOfTime), best.turn_of(best.solver, Share(best.deadline, seconds / 3)):
            helper(best)
    if CAN_FORK and is_large(instance):
        best.prover = ParallelSolvers(instance, best).run_apart(lead, helper if seconds < inf else None)
    elif CAN_FORK and seconds < inf:
        best.prover = ParallelSolvers(instance, best).run_here(lead, helper, min(_DELAY, seconds / 10))
    else:
        best.prover = lead(best)


def _lead(instance: Instance, seed: int, best: Incumbent) -> str:
    table = cache(lambda: Table(instance, best.tick))

    def attempt(solver: str, deadline: Deadline) -> str:
        best.prover = solver
        with best.turn_of(solver, deadline):
            run_solver(instance, solver, best, table, seed)
        return solver

    if best.solver == "ilp" and (_is_hard_for_ilp(instance) or not _is_easy_for_ilp(instance)):
        with suppress(Unfit, MemoryError):
            _prepare(instance, seed, best, table)
    return first_answer(instance, best.deadline, attempt)


def _prepare(instance: Instance, seed: int, best: Incumbent, table: Callable[[], Table]) -> None:
    """Give `ilp` a network to beat, and spare it a constraint that may not matter."""
    seconds, is_hard = best.deadline.remaining(), _is_hard_for_ilp(instance)
    with best.turn_of("local"):
        local = LocalSearch(instance, best, seed)
        local.start()
        if seconds == inf and (is_hard or is_large(instance)):  # no helper will come
            local.run(inf if is_hard else 1)
    if instance.constraint and (is_hard or local.kept_share == 1):
        easier.relax(
            table(), best, local, Share(best.deadline, seconds * (_RELAXED_IF_HARD if is_hard else _RELAXED_BY_LEAD))
        )


def _is_easy_for_ilp(instance: Instance) -> bool:
    has_few_edges = shape(instance).endswith("edgeless+ke") and 2 * budget(instance) < len(instance.scores)
    return entry_count(instance) <= _FEW_ENTRIES or (has_few_edges and not is_large(instance))


def _is_hard_for_ilp(instance: Instance) -> bool:
    if not (constraint := instance.constraint):
        return False
    graph_class = constraint.graph_class
    return isinstance(graph_class, Treewidth) or (
        isinstance(graph_class, ComponentOrder) and constraint.graph == MORAL and graph_class.order > 4
    )


def _help(instance: Instance, seed: int, best: Incumbent) -> None:
    """The local search, with a break after its first round in which each easier problem gets a share of the time."""
    seconds, lead = best.deadline.remaining(), best.solver

    def share(part: float) -> Share:
        return Share(best.deadline, part * seconds)

    with suppress(Unfit), best.turn_of("local"):
        local = LocalSearch(instance, best, seed + 1)
        local.start()
        easier.meet_needs(best, local, share(_NEEDS))
        with suppress(OutOfTime), best.turn_of("local", share(_FIRST_ROUND)):
            local.run(1)
        with suppress(OutOfTime, Unfit), best.turn_of("local", share(_ALL_EASIER)):
            table = Table(instance, best.tick)
            if lead == "ilp":
                easier.bound_by_deletion_sets(table, best, share(_DELETION_SETS))
            if local.is_dag_below(best.bound):
                easier.bound_by_clusters(table, best, share(_CLUSTERS))
            easier.restrict(table, best, local, share(_STRICTER))
            if (
                instance.constraint
                and local.is_dag_below(best.bound)
                and not (is_large(instance) or _is_hard_for_ilp(instance))
            ):
                easier.relax(table, best, local, share(_RELAXED))
        local.run()

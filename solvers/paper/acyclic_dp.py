"""Proposition 22: at most k arcs, when the superstructure is a DAG.

No choice of potential parent sets can close a cycle, so the vertices only compete for the k arcs.
"""

from collections.abc import Callable, Sequence

from solvers.runtime.progress import Incumbent
from solvers.score_table import NO_PARENTS, Option, Table


def usable_arcs(table: Table) -> int:
    """k, or the most arcs that any network can have if that is less."""
    return min(table.constraint.k, sum(max(P.bit_count() for _, P in listed) for listed in table.options if listed))


def arc_knapsack(options: Sequence[Sequence[Option]], k: int, tick: Callable[[], None]) -> list[list[int]]:
    """T[i][j]: the best score of the first i vertices with at most j arcs, cycles allowed."""
    T = [[0] * (k + 1)]
    for listed in options:
        tick()
        by_size = {parents.bit_count(): score for score, parents in reversed([*listed, NO_PARENTS])}
        T.append([max(f + T[-1][j - size] for size, f in by_size.items() if size <= j) for j in range(k + 1)])
    return T


def maximize(table: Table, best: Incumbent) -> None:
    j = usable_arcs(table)
    T = arc_knapsack(table.options, j, best.tick)
    gain, network = T[-1][j], {}
    for v in reversed(range(table.n)):
        network[v] = next(
            parents
            for score, parents in (NO_PARENTS, *table.options[v])
            if parents.bit_count() <= j and T[v + 1][j] == score + T[v][j - parents.bit_count()]
        )
        j -= network[v].bit_count()
    best.offer(gain, lambda: table.solution_deleting_all_edges(network))

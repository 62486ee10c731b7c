"""Proposition 25, Theorem 26 and Corollary 27: at most k arcs, by colour coding.

A network with k arcs touches at most 2k vertices. If they all get different colours, the recurrence finds it.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from math import ceil, factorial, log
from random import Random

from solvers.paper.acyclic_dp import arc_knapsack, usable_arcs
from solvers.paper.perfect_hashing import perfect_family
from solvers.runtime.progress import Incumbent
from solvers.score_table import Table, bits


def colored_optimum(
    table: Table, color: Sequence[int], k: int, tick: Callable[[], None] = lambda: None
) -> tuple[int, dict[int, int]]:
    """Proposition 25's recurrence: the score T[C, k] and its network.

    It gives parents to one vertex per colour, which is less than Definition 23 allows (docs/catalogue.md).
    """
    # Per colour, parent colours and number of arcs, only the best entry can matter.
    entries: dict[tuple[int, int, int], tuple[int, int, int]] = {}
    for v, options in enumerate(table.options):
        for score, parents in options:
            if parents.bit_count() <= k:
                key = 1 << color[v], sum({1 << color[u] for u in bits(parents)}), parents.bit_count()
                entries[key] = max(entries.get(key, (0, 0, 0)), (score, v, parents))
    usable = [(c, used | c, size, entry) for (c, used, size), entry in entries.items() if not used & c]

    T = [[0] * (k + 1)]
    for colors in range(1, 1 << max(color, default=0) + 1):
        tick()
        # The last colour c gives no vertex parents, ...
        row = list(map(max, zip(*[T[colors ^ 1 << c] for c in bits(colors)], strict=True)))
        for c, needed, size, (score, _, _) in usable:  # ... or one, from the colours before it.
            if needed & colors == needed:
                earlier = T[colors ^ c]
                for arcs in range(size, k + 1):
                    if earlier[arcs - size] + score > row[arcs]:
                        row[arcs] = earlier[arcs - size] + score
        T.append(row)

    network, colors, arcs = {}, len(T) - 1, k
    while left := T[colors][arcs]:
        for c, needed, size, (score, v, parents) in usable:
            if needed & colors == needed and size <= arcs and T[colors ^ c][arcs - size] + score == left:
                network[v], colors, arcs = parents, colors ^ c, arcs - size
                break
        else:
            colors ^= next(1 << c for c in bits(colors) if T[colors ^ 1 << c][arcs] == left)
    return T[-1][k], network


def maximize(table: Table, best: Incumbent) -> None:
    """Corollary 27: try every colouring of a perfect hash family."""
    _try_colorings(table, best, perfect_family(table.n, _colors(table), best.tick))


def maximize_randomly(table: Table, best: Incumbent, *, seed: int, error: float) -> None:
    """Theorem 26: try so many random colourings that the optimum is missed with probability at most `error`."""
    q, random = _colors(table), Random(seed)

    def colorings() -> Iterator[list[int]]:
        if q == table.n:  # there are colours enough for all, so nothing is left to chance
            yield list(range(q))
            return
        # By Proposition 24 a colouring succeeds with probability at least q!/q^q.
        for _ in range(ceil(-log(error)) * (q**q // factorial(q) + 1)):
            yield [random.randrange(q) for _ in range(table.n)]

    _try_colorings(table, best, colorings() if q else ())


def _colors(table: Table) -> int:
    return min(2 * usable_arcs(table), table.n)


def _try_colorings(table: Table, best: Incumbent, colorings: Iterable[Sequence[int]]) -> None:
    k = usable_arcs(table)
    best.tighten(arc_knapsack(table.options, k, best.tick)[-1][k])
    for coloring in colorings:
        if best.bound <= best.to_beat:
            return
        gain, network = colored_optimum(table, coloring, k, best.tick)
        best.offer(gain, partial(table.solution_deleting_all_edges, network))

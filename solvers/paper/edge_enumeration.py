"""Proposition 28: at most k edges in the moral graph, by trying the sets of at most k superstructure arcs.

By Proposition 1 the arcs into a vertex form a potential parent set, so they are added a parent set at a time.
"""

from functools import partial
from itertools import combinations

from solvers.paper.acyclic_dp import arc_knapsack, usable_arcs
from solvers.runtime.depth_first import Branches, explore
from solvers.runtime.progress import Incumbent
from solvers.score_table import Table, bits


def maximize(table: Table, best: Incumbent) -> None:
    k, most_arcs = table.constraint.k, usable_arcs(table)
    order = sorted((v for v in range(table.n) if table.options[v]), key=table.top)
    small = [[(f, P) for f, P in table.options[v] if P.bit_count() * (P.bit_count() + 1) <= 2 * k] for v in order]
    bound = arc_knapsack(small, most_arcs, best.tick)
    best.tighten(bound[-1][-1])

    def extend(
        count: int, network: dict[int, int], edges: frozenset[tuple[int, int]], arcs: int, gain: int
    ) -> Branches:
        """Only the first `count` vertices of the order may still take parents, with `arcs` arcs in all."""
        best.offer(gain, partial(table.solution_deleting_all_edges, network))
        for i in reversed(range(count)):
            if gain + bound[i + 1][arcs] <= best.to_beat:
                return
            v = order[i]
            for score, parents in small[i]:
                left = arcs - parents.bit_count()
                if left >= 0 and gain + score + bound[i][left] > best.to_beat:
                    moral = edges.union(combinations(bits(parents | 1 << v), 2))
                    if len(moral) <= k and not with_ancestors(network, parents) >> v & 1:
                        yield extend(i, network | {v: parents}, moral, left, gain + score)

    explore(extend(len(order), {}, frozenset(), most_arcs, 0), best.tick)


def with_ancestors(network: dict[int, int], vertices: int) -> int:
    frontier = list(bits(vertices))
    for v in frontier:
        frontier += bits(network.get(v, 0) & ~vertices)
        vertices |= network.get(v, 0)
    return vertices

"""A feedback edge set of k edges in the moral graph, in XP time for k plus the superstructure's vertex cover number.

This repairs a sketch that follows the paper's text; docs/catalogue.md compares the two. A vertex with p parents adds
p - 1 independent cycles to the moral graph. So at most k vertices have several parents, and none has more than k + 1.
"""

from functools import partial
from itertools import combinations
from typing import NamedTuple

from problems.bnsl.measures import superstructure_cover
from solvers.paper.acyclic_dp import arc_knapsack, usable_arcs
from solvers.paper.edge_enumeration import with_ancestors
from solvers.runtime.depth_first import Branches, explore
from solvers.runtime.progress import Incumbent
from solvers.score_table import NO_PARENTS, Table, bits


class _MoralGraph(NamedTuple):
    edges: frozenset[tuple[int, int]]
    trees: tuple[int, ...]
    """Per vertex, the number of its tree in a spanning forest."""
    feedback: tuple[tuple[int, int], ...]

    def with_family(self, family: int) -> "_MoralGraph":
        edges, trees, feedback = self
        new = [pair for pair in combinations(bits(family), 2) if pair not in edges]
        for a, b in new:
            if trees[a] == trees[b]:
                feedback += ((a, b),)
            else:
                trees = tuple([trees[a] if tree == trees[b] else tree for tree in trees])
        return _MoralGraph(edges.union(new), trees, feedback)


def maximize(table: Table, best: Incumbent) -> None:
    k, cover = table.constraint.k, superstructure_cover(table.instance)
    # The last vertex chooses first. So once the cover has chosen, it is known who has children.
    order = sorted(range(table.n), key=lambda v: (table.vertices[v] in cover, table.top(v)))
    order = [v for v in order if table.options[v]]
    beyond_the_first = [[(f, P & P - 1) for f, P in table.options[v]] for v in order]
    bound = arc_knapsack(beyond_the_first, usable_arcs(table), best.tick)
    best.tighten(bound[-1][-1])

    def extend(count: int, network: dict[int, int], moral: _MoralGraph, spare: int, gain: int) -> Branches:
        """The first `count` vertices have yet to choose, with `spare` parents beyond their first ones."""
        best.offer(gain, partial(table.solution, network, 0, moral.feedback))
        if not count:
            return
        v = order[count - 1]
        is_sink = table.vertices[v] not in cover and not any(parents >> v & 1 for parents in network.values())
        for score, parents in (*table.options[v], NO_PARENTS):
            left = spare - (parents & parents - 1).bit_count()
            if left >= 0 and gain + score + bound[count - 1][left] > best.to_beat:
                larger = moral.with_family(parents | 1 << v)
                if len(larger.feedback) <= k and not with_ancestors(network, parents) >> v & 1:
                    yield extend(count - 1, network | {v: parents}, larger, left, gain + score)
            if is_sink and left == spare:  # with one parent it is a leaf, and in nobody's way
                return

    empty = _MoralGraph(frozenset(), tuple(range(table.n)), ())
    explore(extend(len(order), {}, empty, usable_arcs(table), 0), best.tick)

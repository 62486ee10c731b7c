"""The search branches on an obstruction, so it must be a part of the graph that is itself outside the class."""

from functools import cache
from itertools import combinations
from random import Random

import pytest

from problems import ComponentOrder, Edgeless, Forest, MaxDegree
from solvers.search.obstructions import elimination_order, obstruction
from tests.brute_force import in_class

# Treewidth 3, but not if vertex 0, which has degree 3, is eliminated first.
GREEDY_TRAP = [(0, 2), (0, 4), (0, 6), (1, 3), (1, 5), (1, 6), (2, 3), (2, 5), (3, 4), (4, 5)]
SPIDER = [(0, 1), (1, 2), (0, 3), (3, 4), (0, 5), (5, 6)]


def masks(n, edges):
    return [sum(1 << u for u in range(n) if (u, v) in edges or (v, u) in edges) for v in range(n)]


@pytest.mark.parametrize("graph_class", [Edgeless(), MaxDegree(2), ComponentOrder(3), Forest()], ids=str)
def test_an_obstruction_lies_in_the_graph_and_outside_the_class(graph_class):
    random = Random(0)
    for _ in range(100):
        edges, gone = random.sample(list(combinations(range(8), 2)), random.randint(0, 12)), random.randrange(8)
        staying = frozenset(frozenset(pair) for pair in edges if gone not in pair)
        found = frozenset(
            map(frozenset, obstruction(graph_class, masks(8, edges), 255 - (1 << gone), 255, lambda: None))
        )
        assert found <= staying
        assert in_class(found, graph_class) == in_class(staying, graph_class) == (not found)


@cache
def treewidth(vertices, edges):
    """The best of all elimination orders."""

    def eliminating(v):
        around = sorted(u for pair in edges if v in pair for u in pair if u != v)
        rest = frozenset(pair for pair in edges if v not in pair).union(combinations(around, 2))
        return max(len(around), treewidth(vertices - {v}, rest))

    return min(map(eliminating, vertices), default=0)


def test_an_elimination_order_is_found_from_the_treewidth_on():
    random = Random(0)
    graphs = [random.sample(list(combinations(range(7), 2)), random.randint(6, 16)) for _ in range(30)]
    for edges in [GREEDY_TRAP, SPIDER, *graphs]:
        width = treewidth(frozenset(range(7)), frozenset(edges))
        assert elimination_order(masks(7, edges), 127, width, lambda: None) is not None
        assert elimination_order(masks(7, edges), 127, width - 1, lambda: None) is None

"""The cliques of one size, and the limits on listing them."""

from itertools import combinations
from random import Random

import pytest

from problems import Graph, LimitError, limits
from reductions.rules.cliques import cliques


def test_each_clique_comes_once_and_in_the_graphs_order():
    random = Random(0)
    for _ in range(20):
        vertices = random.sample("abcdefghij", 10)
        graph = Graph(vertices, random.sample(list(combinations(vertices, 2)), random.randint(5, 40)))
        for size in range(2, 6):
            groups = combinations(vertices, size)
            assert cliques(graph, size) == [g for g in groups if all(graph.has_edge(*e) for e in combinations(g, 2))]


def test_the_limit_counts_the_vertices_and_the_square_of_each_cliques_size():
    complete = Graph("abcd", combinations("abcd", 2))
    with limits(construction=4 + 4 * 3**2):
        assert len(cliques(complete, 3)) == 4
    with limits(construction=4 + 4 * 3**2 - 1), pytest.raises(LimitError, match="the entries for the cliques"):
        cliques(complete, 3)


def test_many_near_cliques_are_refused_but_a_visit_to_each_vertex_and_edge_is_free():
    four_parts = Graph(range(24), [(u, v) for u, v in combinations(range(24), 2) if u % 4 != v % 4])
    with limits(construction=1000), pytest.raises(LimitError, match="the work of listing"):
        cliques(four_parts, 5)
    two_parts = Graph(range(24), [(u, v) for u, v in combinations(range(24), 2) if u < 12 <= v])
    with limits(construction=24):
        assert cliques(two_parts, 3) == []

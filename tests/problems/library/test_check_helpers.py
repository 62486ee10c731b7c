"""The steps that the literal checkers of the library share."""

import numpy as np
import pytest

from problems import Digraph, Graph, InvalidCertificate, edge
from problems.library.checks import (
    check_adjacent,
    check_at_most,
    check_independent,
    distinct_edges,
    distinct_members,
    distinct_positions,
)

GRAPH, DIGRAPH = Graph("abcd", ["ab", "bc", "cd", "ad"]), Digraph("abc", ["ab", "bc"])


def test_an_edge_may_be_written_in_any_way_and_an_arc_in_its_direction():
    assert distinct_edges([("b", "a"), ["b", "c"], {"c", "d"}, edge("a", "d")], GRAPH) == [
        *map(tuple, ["ab", "bc", "cd", "ad"])
    ]
    assert distinct_edges([["a", "b"], ("b", "c")], DIGRAPH) == list(DIGRAPH.arcs)


def test_what_is_allowed():
    assert distinct_positions([np.int64(2), 0], 3) == [2, 0]
    check_at_most("ab", 2, "vertices")
    check_independent(GRAPH, "ac")


@pytest.mark.parametrize(
    ("check", "arguments", "complaint"),
    [
        (distinct_edges, ("", GRAPH), "a collection of pairs, not str"),
        (distinct_edges, (["ab"], GRAPH), "is no edge"),
        (distinct_edges, (5, GRAPH), "a collection of pairs, not int"),
        (distinct_edges, ([("a", "b"), ("b", "a")], GRAPH), "edge .* is used twice"),
        (distinct_edges, ([("b", "a")], DIGRAPH), "is no arc"),
        (distinct_positions, ([0, True], 2), "a position is an integer"),
        (distinct_positions, ([0, 1.0], 2), "a position is an integer"),
        (check_at_most, ("abc", 2, "vertices"), "3 vertices are chosen"),
        (check_adjacent, (DIGRAPH, [("b", "a")]), "no arc in that direction"),
    ],
)
def test_what_is_not(check, arguments, complaint):
    with pytest.raises(InvalidCertificate, match=complaint):
        check(*arguments)


def test_a_dict_of_truth_values_is_not_taken_for_its_keys():
    assert distinct_members(dict.fromkeys("ab"), "abc", "vertex") == ["a", "b"]
    with pytest.raises(InvalidCertificate, match="not a dict that says False"):
        distinct_members({1: False, 2: True}, range(-2, 3), "literal")


def test_a_dict_counts_as_its_keys_unless_it_says_false():
    assert distinct_edges({("a", "b"): True}, DIGRAPH) == [("a", "b")]
    with pytest.raises(InvalidCertificate, match="a dict that says False"):
        distinct_edges({("a", "b"): False}, DIGRAPH)


def test_a_number_that_only_equals_a_position_is_none():
    with pytest.raises(InvalidCertificate, match="a position is an integer"):
        distinct_positions([1 + 0j], 3)

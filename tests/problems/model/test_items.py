"""The ways in which an item of a decision may be written."""

from collections import namedtuple

import pytest

from problems import Digraph, Graph, InvalidCertificate, Model
from problems.model.items import Items

PATH = Graph("abc", ["ab", "bc"])
ARCS = Digraph("ab", ["ab"])


@pytest.mark.parametrize(
    ("written", "directed", "undirected"),
    [
        ("a", 0, 0),
        ("ab", None, None),
        (("a", "b"), 1, 1),
        (["a", "b"], 1, 1),
        (("b", "a"), None, 1),
        ({"a", "b"}, None, 1),
        (frozenset("ab"), None, 1),
        ({1, 2}, None, 2),
        (frozenset([1, 2]), None, 2),
        ((1, 2, 3), 3, 3),
        ((3, 2, 1), None, None),
        (("y", "x"), 4, 4),
        ({"x", "y"}, 4, 4),
        (["x", "y", "x"], None, None),
        (["z"], 5, 5),
        ({}, None, None),
        ([[]], None, None),
    ],
    ids=range(17),
)
def test_a_tuple_has_an_order_unless_it_is_an_undirected_pair_and_a_group_has_none(written, directed, undirected):
    items = ["a", ("a", "b"), (1, 2), (1, 2, 3), ["x", "y"], {"z"}]
    assert (Items(items).find(written), Items(items, is_undirected=True).find(written)) == (directed, undirected)
    assert (written in Items(items)) == (directed is not None)


@pytest.mark.parametrize(
    ("graphs", "items", "is_undirected"),
    [
        ([ARCS, PATH], [("a", "b")], True),
        ([PATH], [("a", "b"), "bd", ("a", "b", "c"), ("a",)], True),
        ([PATH], [("a", "b"), ("a", "c")], False),
        ([PATH], [("a", "b"), ("z", "a")], False),
        ([PATH], [("a", "b"), ("a", "z")], False),
        ([PATH], [namedtuple("Job", "kind owner")("a", "b")], False),
        ([{"X": "a"}, PATH], [("a", "b")], True),
        ([PATH, ARCS], ARCS.arcs, False),
        ([ARCS], [("a", "b")], False),
        ([], [("a", "b")], False),
    ],
)
def test_pairs_are_undirected_if_all_are_edges_of_a_graph_of_the_instance(graphs, items, is_undirected):
    assert (("b", "a") in Model(graphs).subset(items).items) == is_undirected


def test_places_come_in_the_certificates_order_and_only_once():
    assert Items("abc").places("ca") == [2, 0]
    with pytest.raises(InvalidCertificate, match="used twice"):
        Items([("a", "b")]).places([("a", "b"), ["a", "b"]])

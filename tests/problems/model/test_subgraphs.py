"""`connected` and `acyclic` mean what NetworkX says of the part that is kept."""

from itertools import combinations, permutations
from random import Random

import networkx as nx
import pytest

from problems import Digraph, Graph, InvalidCertificate, Model

PATH = Graph("abc", ["ab", "bc"])


def fault(model, returned, certificate):
    model.finish(returned)
    try:
        model.check(certificate)
    except InvalidCertificate as error:
        return str(error)
    return None


@pytest.mark.parametrize("word", ["acyclic", "connected", "among", "root"])
@pytest.mark.parametrize("is_directed", [False, True])
def test_a_requirement_on_a_subgraph_follows_its_definition(word, is_directed):
    graph = Digraph(range(5), permutations(range(5), 2)) if is_directed else Graph(range(5), combinations(range(5), 2))
    random, outcomes = Random(0), set()
    for _ in range(60):
        vertices, among = random.sample(range(5), random.randint(3, 5)), random.sample(range(5), random.randint(0, 2))
        edges = random.sample(graph.edges, random.randint(2, 8))
        kept = nx.DiGraph(edges) if is_directed else nx.Graph(edges)
        kept.add_nodes_from(vertices)
        kept = kept.subgraph(vertices)
        m = Model()
        parts = (m.subset(graph.vertices), m.subset(graph.edges))
        if word == "acyclic":
            m.acyclic(graph, *parts)
            expected = nx.is_directed_acyclic_graph(kept) if is_directed else nx.is_forest(kept)
        else:
            m.connected(graph, *parts, among=among if word == "among" else None, root=0 if word == "root" else None)
            sinks = among if word == "among" else vertices
            pairs = [(u, v) for u in ([0] if word == "root" else sinks) for v in sinks]
            expected = all(u in kept and v in kept and nx.has_path(kept, u, v) for u, v in pairs)
        assert (fault(m, parts, (vertices, edges)) is None) == expected
        outcomes.add(expected)
    assert outcomes == {True, False}


@pytest.mark.parametrize(
    ("edges", "is_connected"),
    [
        (None, True),
        ([("b", "a"), ("b", "c")], True),
        ([("a", "b")], False),
        ({("a", "b"): True, ("b", "c"): False}, False),
        ({("a", "b"): True, ("b", "a"): False, ("b", "c"): True}, True),
        ({("a", "b"): True, ("b", "a"): True, ("b", "c"): True}, True),
    ],
)
def test_a_part_may_be_left_out_listed_or_given_by_conditions(edges, is_connected):
    m = Model()
    m.connected(PATH, edges=edges)
    assert fault(m, [], []) == (None if is_connected else "there is no path from 'a' to 'c'")


@pytest.mark.parametrize("chosen", [[], [0], [1], [0, 1]])
def test_an_edge_that_is_mentioned_in_both_directions_needs_one_of_its_conditions(chosen):
    m = Model()
    either = m.subset([0, 1])
    m.connected(PATH, "ab", {("a", "b"): either[0], ("b", "a"): either[1]})
    assert (fault(m, either, chosen) is None) == bool(chosen)


def test_a_dag_may_have_any_number_of_arcs():
    m = Model()
    m.acyclic(Digraph(range(6), combinations(range(6), 2)))
    assert fault(m, [], []) is None

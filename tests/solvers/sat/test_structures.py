"""Connectivity and acyclicity, written down and as cuts, against their definitions on every subgraph."""

from functools import partial
from itertools import combinations, permutations, product

import pytest

from solvers.sat.formula import TRUE, Formula
from solvers.sat.structures import Acyclicity, Connectivity, LiteralGraph
from tests.solvers.sat.assignments import assert_means

# Whether it is directed, its edges, and the vertices that may be left out.
GRAPHS = {
    "complete": (False, list(combinations(range(4), 2)), [1]),
    "square-on-a-stalk": (False, [(0, 1), (0, 5), (1, 2), (2, 3), (3, 4), (4, 1), (5, 6), (0, 6)], []),
    "triangle": (False, [(0, 1), (1, 2), (0, 2)], [0, 1, 2]),
    "both-ways": (True, list(permutations(range(3), 2)), [1]),
    "one-way": (True, [(0, 1), (1, 2), (2, 3), (3, 1), (3, 0)], [0, 3]),
}


def with_literals(formula, is_directed, edges, optional):
    vertices = [formula.fresh() if v in optional else TRUE for v in range(max(map(max, edges)) + 1)]
    return LiteralGraph(is_directed, vertices, [(u, v, formula.fresh()) for u, v in edges])


def kept_edges(graph, true):
    return [(u, v) for u, v, literal in graph.edges if {literal, graph.vertices[u], graph.vertices[v]} <= true]


def has_path(edges, is_directed, start, end):
    arcs, reached = edges if is_directed else edges + [(v, u) for u, v in edges], {start}
    while further := {v for u, v in arcs if u in reached} - reached:
        reached |= further
    return end in reached


def is_acyclic(graph, true):
    edges = kept_edges(graph, true)
    return not any(has_path(edges[:i], graph.is_directed, v, u) for i, (u, v) in enumerate(edges))


def is_connected(graph, sources, sinks, true):
    edges = kept_edges(graph, true)
    asked = [(s, t) for s, t in product(sources, sinks) if {sources[s], sinks[t]} <= true]
    return all(graph.vertices[s] in true and has_path(edges, graph.is_directed, s, t) for s, t in asked)


def assert_both_encodings_mean(formula, structure, holds):
    inputs = range(2, formula.variable_count + 1)
    assignments = [{TRUE, *true} for true in product(*[(x, -x) for x in inputs])]
    valid, all_cuts = [], set()
    for true in assignments:
        cuts = list(structure.cuts(true, formula.tick))
        assert bool(cuts) != holds(true), true
        assert all(-literal in true for cut in cuts for literal in cut), true
        all_cuts.update(map(frozenset, cuts))
        if not cuts:
            valid.append(true)
    assert all(cut & true for cut in all_cuts for true in valid)
    structure.encode(formula)
    assert_means(formula, inputs, valid.__contains__)


@pytest.mark.parametrize("name", GRAPHS)
def test_acyclicity(name):
    graph = with_literals(formula := Formula(), *GRAPHS[name])
    assert_both_encodings_mean(formula, Acyclicity(graph), partial(is_acyclic, graph))


@pytest.mark.parametrize("name", ["complete", "triangle", "both-ways", "one-way"])
@pytest.mark.parametrize("terminals", ["kept", "some", "one-is-sure", "root", "optional-root"])
def test_connectivity(name, terminals):
    graph = with_literals(formula := Formula(), *GRAPHS[name])
    if terminals == "kept":
        sinks = dict(enumerate(graph.vertices))
    else:
        sinks = {1: formula.fresh(), 2: TRUE if terminals == "one-is-sure" else formula.fresh()}
    sources = sinks
    if terminals == "root":
        sources = {0: TRUE}
    elif terminals == "optional-root":
        sources = {1: formula.fresh()}
    structure = Connectivity(graph, sources, sinks)
    assert_both_encodings_mean(formula, structure, partial(is_connected, graph, sources, sinks))

"""The finder, against a plain listing of all small pieces."""

from itertools import combinations, product
from random import Random

import networkx as nx
import pytest

from problems import (
    Coloring,
    DominatingSet,
    Graph,
    IndependentSet,
    InputError,
    MaxCut,
    MaxTwoSat,
    OneInThreeSat,
    Qubo,
    Sat,
    ThreeSat,
    VertexCover,
)
from solvers import Interrupted
from tests import local_problems as local
from tests.brute_force import LONG
from verify import assert_table, find_gadget, replace, table


@pytest.mark.parametrize("problem", [problem for problem in local.ALL if problem is not local.WeightedSet])
def test_the_table_of_any_piece_is_found_again_and_is_no_larger(problem):
    random = Random(0)
    for _ in range(60 if LONG else 2):
        terminals, inner = local.terminals_for(problem, 2), "xyz"[: random.randint(0, 2)]
        instance = local.instance_of(problem, local.random_part(problem, random, terminals, inner))
        found = find_gadget(table(instance, terminals), max_inner=len(inner), max_weight=4)
        assert found.status == "found", instance
        assert found.ruled_out == found.inner - 1
        assert replace(instance, found.instance, terminals).status == "proved"


def all_graphs(terminals, inner):
    vertices = [*terminals, *range(inner)]
    pairs = list(combinations(vertices, 2))
    return (Graph(vertices, edges) for size in range(len(pairs) + 1) for edges in combinations(pairs, size))


@pytest.mark.parametrize("problem", [VertexCover, DominatingSet, local.Dissociation, local.FeedbackVertexSet])
def test_no_smaller_piece_is_missed(problem):
    random = Random(2)
    smaller = [[problem(graph, None) for graph in all_graphs("ab", inner)] for inner in range(3)]
    for _ in range(40 if LONG else 2):
        instance = local.instance_of(problem, local.random_part(problem, random, "ab", "wxyz"))
        found = find_gadget(table(instance, "ab"))
        for piece in (piece for pieces in smaller[: found.inner] for piece in pieces):
            assert replace(instance, piece, "ab", time_limit=0.02).status != "proved"


def gate(function):
    def claim(a, b, c, true, false, neither):
        if len({true, false, neither}) < 3:
            return False
        return None if neither in (a, b, c) else function(a == true, b == true, c == true)

    return claim


def test_or_of_three_takes_four_inner_vertices():
    found = find_gadget(gate(lambda *inputs: any(inputs)), Coloring, "abcTFN", parameter=3)
    assert (found.status, found.inner, found.ruled_out, found.among) == ("found", 4, 3, [])
    assert_table(found.instance, "abcTFN", gate(lambda *inputs: any(inputs)))


@pytest.mark.slow
def test_the_planar_crossover_has_the_size_of_the_textbooks():
    found = find_gadget(lambda a, b, c, d: (a, b) == (c, d), Coloring, "abcd", parameter=3, planar=True, symmetric=True)
    graph = found.instance.graph.to_networkx()
    assert (found.inner, len(graph.edges)) == (9, 24)
    nx.add_cycle(graph, "abcd")
    nx.add_star(graph, "*abcd")
    assert nx.is_planar(graph)


@pytest.mark.parametrize(
    ("problem", "claim", "inner"),
    [
        (VertexCover, lambda a, b, c: a or b or c, 3),
        (Qubo, lambda a, b, c: c == (a and b), 0),
        (Qubo, lambda a, b, c: c == (a != b), 1),
        (MaxTwoSat, lambda a, b, c: a or b or c, 1),
        (MaxCut, lambda a, b, c: len({a, b, c}) == 2, 0),
        (Sat, lambda a, b, c: a ^ b ^ c, 0),
        (OneInThreeSat, lambda a, b, c: a != b, 1),
    ],
)
def test_a_claim_with_costs_names_the_best_rows(problem, claim, inner):
    found = find_gadget(claim, problem, "abc")
    assert found.inner == inner
    assert_table(found.instance, found.terminals, claim)


def test_a_long_clause_takes_a_new_variable():
    found = find_gadget(lambda *literals: any(literals), ThreeSat, "abcd")
    assert (found.inner, found.terminals, len(found.instance.formula.clauses)) == (1, [1, 2, 3, 4], 2)


def test_values_are_compared_in_normal_form():
    two_leaves = VertexCover(Graph("axy", ["ax", "ay"]), None)
    assert find_gadget(table(two_leaves, "a")).inner == 1


def test_a_row_that_is_left_out_may_be_anything():
    rows = [{"state": [1, 1], "value": 0}, {"state": [1, 2], "value": None}]
    data = {"problem": "coloring", "parameter": 3, "terminals": ["a", "b"]}
    assert [find_gadget(data | {"rows": some}).inner for some in (rows, rows[:1])] == [2, 0]


def test_none_says_up_to_what_size():
    found = find_gadget(lambda a: not a, VertexCover, "a", max_inner=3)
    assert (found.status, found.ruled_out, found.instance, found.to_json()["smallest"]) == ("none", 3, None, False)
    assert "up to 3 inner vertices" in repr(found)
    assert find_gadget(lambda a, b: (a, b) == (1, 2), Coloring, "ab", parameter=3, max_inner=99).status == "none"


def test_with_weighted_vertices_the_rows_themselves_are_found():
    star = local.WeightedSet(Graph("axyz", ["ax", "ay", "az"]), {"a": 5, "x": 1, "y": 1, "z": 1}, None)
    found = find_gadget(table(star, "a")).table
    assert found[False] - found[True] == 3


def test_weights_beyond_floating_point_are_refused_and_a_large_offset_is_not():
    assert find_gadget(lambda a: 10**24 + a, Qubo, "a").instance.terms == {("a", "a"): 1}
    with pytest.raises(InputError, match="weights up to 2,000"):
        find_gadget(lambda a: 10**6 * a, Qubo, "a")


@pytest.mark.parametrize(
    ("problem", "claim"), [(VertexCover, lambda a, b, c: a or b or c), (MaxCut, lambda a, b, c: len({a, b, c}) == 2)]
)
def test_degrees_are_bounded(problem, claim):
    assert find_gadget(claim, problem, "abc", max_degree=1, max_inner=3).status == "none"
    graph = find_gadget(claim, problem, "abc", max_degree=3).instance.graph
    assert max(len(graph.neighbors(v)) for v in graph.vertices) <= 3


@pytest.mark.parametrize("problem", [IndependentSet, MaxCut])
def test_in_a_disc_two_edges_cannot_cross(problem):
    crossing = table(problem(Graph("abcd", ["ac", "bd"]), None), "abcd")
    assert find_gadget(crossing, max_inner=0).status == "found"
    assert find_gadget(crossing, max_inner=0, planar=True).status == "none"
    assert find_gadget(table(crossing.instance, "acbd"), max_inner=0, planar=True).status == "found"


def test_a_symmetric_piece_turns_with_its_terminals():
    graph = find_gadget(lambda a, b, c: a or b or c, VertexCover, "abc", symmetric=True).instance.graph
    turn = dict(zip(graph.vertices, ["b", "c", "a", "v2", "v3", "v1"], strict=True))
    assert all(graph.has_edge(turn[u], turn[v]) for u, v in graph.edges)
    assert find_gadget(lambda a, b, c: a or b, VertexCover, "abc", symmetric=True, max_inner=3).status == "none"


def test_a_time_limit_and_ctrl_c_keep_the_sizes_that_are_ruled_out():
    crossing = table(IndependentSet(Graph("abcd", ["ac", "bd"]), None), "abcd")
    assert (found := find_gadget(crossing, planar=True, time_limit=0)).status == "unknown"
    assert found.ruled_out == -1

    def interrupt(inner, rounds):
        if inner == 3:
            raise KeyboardInterrupt

    with pytest.raises(Interrupted) as stop:
        find_gadget(crossing, planar=True, on_progress=interrupt)
    assert (stop.value.result.status, stop.value.result.ruled_out) == ("unknown", 2)


ROW = {"state": [True, False], "value": 1}


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"rows": []}, "asks for nothing"),
        ({"rows": [[True, False]]}, r"rows\[0\] must be an object"),
        ({"rows": [ROW, {"state": [True, True]}]}, r"rows\[1\]: the key 'value' is missing"),
        ({"rows": [ROW | {"cost": 1}]}, "unknown key 'cost'"),
        ({"rows": [ROW | {"value": "1"}]}, r"rows\[0\].value must be an integer"),
        ({"rows": [ROW | {"value": True}]}, "must be an integer"),
        ({"rows": [ROW | {"state": [True]}]}, "one entry per terminal, so 2, but has 1"),
        ({"rows": [ROW | {"state": [1, 0]}]}, "1 is no state of 'a', which has true, false"),
        ({"rows": [ROW, ROW | {"value": 2}]}, "same state, and another value"),
        ({"terminals": ["a", "a"]}, "named twice"),
        ({"problem": "hamiltonian-path"}, "not stated as a local problem"),
        ({"problem": "sat"}, "nothing costs in sat"),
        ({"problem": "coloring"}, "number of colours"),
        ({"version": 2}, "reads version 1"),
    ],
)
def test_a_malformed_table_is_refused(change, cause):
    with pytest.raises(InputError, match=cause):
        find_gadget({"problem": "vertex-cover", "terminals": ["a", "b"], "rows": [ROW]} | change)


def test_a_claim_must_be_of_one_kind_and_needs_its_problem():
    with pytest.raises(InputError, match="not both"):
        find_gadget(lambda a: a or 2, VertexCover, "a")
    with pytest.raises(InputError, match="needs the problem"):
        find_gadget(lambda a: a)


@pytest.mark.slow
def test_every_gate_with_a_gadget_of_up_to_three_vertices_is_found():
    sizes = set()
    for outputs in Random(0).sample(list(product((False, True), repeat=8)), 12):
        claim = gate(lambda a, b, c, outputs=outputs: outputs[4 * a + 2 * b + c])
        found = find_gadget(claim, Coloring, "abcTFN", parameter=3, max_inner=3)
        sizes.add(found.inner)
        if found.instance:
            assert_table(found.instance, "abcTFN", claim)
    assert len(sizes) > 1

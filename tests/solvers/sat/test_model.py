"""A model's formula, complete or with cuts, has exactly the certificates that the model's checker accepts."""

from itertools import combinations, permutations

import pytest

from problems import Digraph, Formula, Graph
from problems.model import Model
from solvers.sat import formula
from solvers.sat.engine import find_model
from solvers.sat.model import ModelEncoding
from tests.solvers.random_models import accepts, sequences, subsets

TRIANGLE = Graph("abc", ["ab", "bc", "ac"])
GRAPHS = {
    "empty": Graph([], []),
    "complete": Graph(range(4), combinations(range(4), 2)),
    "edge-and-triangle": Graph("abcde", ["ab", "cd", "de", "ce"]),
    "digraph": Digraph("abcd", ["ab", "ba", "bc", "ca", "cd", "dc"]),
}


def all_values(model, is_complete):
    """Of the model's variables, in each solution of the formula. They are flags."""
    encoding = ModelEncoding(cnf := formula.Formula(), model)
    if is_complete:
        encoding.complete()
    assert all(cnf.clauses), "PySAT cannot load an empty clause"
    variables, found = range(2, 2 + len(model.ranges)), set()

    def cuts(true):
        if broken := encoding.cuts(true):
            assert not is_complete
            return broken
        model.check(encoding.certificate(true))
        found.add(tuple(int(x in true) for x in variables))
        return [[formula.FALSE, *(-x if x in true else x for x in variables)]]

    assert find_model(cnf, cuts) is None
    return found


def assert_has_the_valid_certificates(model, candidates):
    valid = {tuple(model.values(candidate)) for candidate in candidates if accepts(model.check, candidate)}
    assert all_values(model, is_complete=False) == all_values(model, is_complete=True) == valid


@pytest.mark.parametrize("route", [Model.path, Model.cycle])
@pytest.mark.parametrize("name", GRAPHS)
def test_routes(name, route):
    m = Model()
    m.finish(route(m, GRAPHS[name]))
    assert_has_the_valid_certificates(m, sequences(GRAPHS[name].vertices))


def test_conditions():
    m = Model()
    m.finish(chosen := m.subset("abc"))
    m.exactly(2, chosen)
    m.require(chosen["a"])
    assert_has_the_valid_certificates(m, subsets("abc"))


@pytest.mark.parametrize("graph", [TRIANGLE, Digraph("abc", permutations("abc", 2))], ids=["graph", "digraph"])
@pytest.mark.parametrize("requirement", ["acyclic", "connected", "among", "rooted", "unused"])
def test_a_subgraph_that_is_given_by_compound_conditions(graph, requirement):
    m = Model()
    m.finish(chosen := m.subset(range(5)))
    p, q, r, s, t = chosen
    vertices = {"a": p | q, "b": True, "c": q | ~r}
    edges = {("a", "b"): r | s, ("b", "c"): s ^ p, ("c", "a"): t | q}
    if requirement == "acyclic":
        m.acyclic(graph, vertices, edges)
    elif requirement == "unused":  # no clause mentions these variables, so a solver gives them no value
        m.acyclic(graph, edges={("a", "b"): ~r, ("b", "c"): ~s, ("c", "a"): ~t})
    else:
        among = None if requirement == "connected" else {"a": s | t, "c": p & t}
        m.connected(graph, vertices, edges, among=among, root="b" if requirement == "rooted" else None)
    assert_has_the_valid_certificates(m, subsets(range(5)))


def test_each_variable_is_named_after_its_decision():
    m = Model()
    decisions = [m.subset([{"a"}]), m.subset([["b", "c"]]), m.path(Graph("ab", ["ab"]))]
    m.finish([*decisions, m.assignment(Formula(2, [])), m.choice("ab", "x"), m.integer(5, 8)])
    ModelEncoding(cnf := formula.Formula(), m).name_variables()
    assert {group.name: dict(group) for group in cnf.groups} == {
        "chosen": {("a",): 2},
        "chosen2": {("b", "c"): 3},
        "visits": {"a": 4, "b": 5},
        "uses": {("a", "b"): 6},
        "first": {"a": 7, "b": 8},
        "last": {"a": 9, "b": 10},
        "variable": {1: 11, 2: 12},
        "has": {("a", "x"): 13, ("b", "x"): 14},
        "adds": {1: 15, 2: 16},
    }


def test_the_variables_of_an_order_are_named_as_places():
    model = Model()
    order = model.order("ab")
    model.finish(order)
    named = list(ModelEncoding(formula.Formula(), model)._variables(order))
    assert named
    assert all(name == "place" and variables for name, variables in named)

"""The checker that a model gives, and what a model's author is told about a mistake."""

from dataclasses import make_dataclass
from functools import reduce
from operator import xor

import numpy as np
import pytest

from problems import (
    Clique,
    Digraph,
    ExactCover,
    Graph,
    GraphProblem,
    InputError,
    InvalidCertificate,
    Partition,
    VertexCover,
    edge,
)
from problems.formats.writers.certificates import certificate_text
from problems.shapes.anatomy import takes_a_model
from solvers import SolverFault, solve

SQUARE = Graph("abcd", ["ab", "bc", "cd", "ad"])
ARCS = Digraph("abc", ["ab", "bc", "ca"])


def stated(model):
    return type("Stated", (GraphProblem,), {"model": lambda self, m: model(m)})(SQUARE)


def covering(m):
    chosen = m.subset("abcd")
    m.at_most(2, chosen)
    m.require(chosen["a"] | chosen["b"], "ab is open")
    m.require(chosen["c"].implies(chosen["d"]))
    return chosen


def forest(m):
    m.acyclic(SQUARE, edges=(kept := m.subset(SQUARE.edges)))
    m.connected(SQUARE, edges=kept, among="ac", complaint="apart")
    return kept


def dag(m):
    m.acyclic(ARCS, edges=~(removed := m.subset(ARCS.arcs)))
    return removed


def mixed(m):
    return {"color": m.choice("ab", "xy"), "pair": (m.integer(1, 3), m.cycle(SQUARE))}


@pytest.mark.parametrize(
    ("model", "certificate", "complaint"),
    [
        (covering, {"a", "d"}, None),
        (covering, "abc", "expected a collection"),
        (covering, ["a", "b", "d"], "more than 2 are chosen"),
        (covering, ["d"], "ab is open"),
        (covering, ["a", "c"], r"the requirement in line \d+ of the model fails"),
        (covering, ["a", "a"], "used twice"),
        (covering, ["a", ["z"]], "not among the items"),
        (forest, [["b", "a"], edge("b", "c")], None),
        (forest, [("a", "b"), ("b", "a")], "used twice"),
        (forest, [("a", "b")], "apart: there is no path from 'a' to 'c'"),
        (forest, SQUARE.edges, "has a cycle"),
        (dag, [("a", "b")], None),
        (dag, [("b", "a")], "not among the items"),
        (dag, [], "'a' → 'b' → 'c' → 'a' is a cycle"),
        (lambda m: m.path(ARCS, "b", through="c"), ["b", "c", "a"], None),
        (lambda m: m.path(ARCS, "b"), ["b", "a"], "no step from 'b' to 'a'"),
        (lambda m: m.path(ARCS, "b"), [], "does not start at 'b'"),
        (lambda m: m.path(ARCS), {"a"}, "expected a sequence"),
        (mixed, {"color": {"a": "x", "b": "x"}, "pair": [np.int64(3), list("dcba")]}, None),
        (mixed, {"color": {"a": "x"}, "pair": [3, list("abcd")]}, "'b' has no value"),
        (mixed, {"color": {"a": "x", "b": "z"}, "pair": [3, list("abcd")]}, "cannot have the value 'z'"),
        (mixed, {"color": {"a": "x", "b": ([],)}, "pair": [3, list("abcd")]}, "cannot have the value"),
        (mixed, {"color": {"a": "x", "b": "x"}, "pair": [4, list("abcd")]}, "from 1 to 3"),
        (mixed, {"color": {"a": "x", "b": "x"}, "pair": [True, list("abcd")]}, "from 1 to 3"),
        (mixed, {"color": {"a": "x", "b": "x"}, "pair": [3, list("ab")]}, "at least 3 vertices"),
        (mixed, {"color": {"a": "x", "b": "x"}, "pair": [3]}, "expected 2 parts"),
        (mixed, {"color": {}}, "with the keys 'color', 'pair'"),
    ],
)
def test_the_checker_says_which_condition_fails(model, certificate, complaint):
    if complaint is None:
        assert stated(model).check(certificate) is None
    else:
        with pytest.raises(InvalidCertificate, match=complaint):
            stated(model).check(certificate)


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda m, s: m.require(s["a"] or s["b"]), "write &, \\| and ~"),
        (lambda m, s: m.require(any(s)), "m.any"),
        (lambda m, s: m.require(0 <= m.sum(s) <= 2), "for a <= b <= c"),
        (lambda m, s: m.require(s != ~s), "compared item by item"),
        (lambda m, s: m.require(True if s else s["a"]), "no truth value yet"),
        (lambda m, s: m.require(any([m.choice("a", np.arange(2))["a"]])), "no truth value yet"),
        (lambda m, s: m.require(m.choice("a", "xy")["a"] < 2), "only if all values are integers"),
        (lambda m, s: m.at_most(1, [m.choice("a", [1, 2])["a"]]), "no condition to count"),
        (lambda m, s: m.require(m.pick({3, 4}, s["a"]) == 3), "a set has no places"),
        (lambda m, s: m.require(m.pick({"r": 1, "G": 0}, m.choice("a", "rg")["a"]) == 1), "dict has no entry"),
        (lambda m, s: m.require(m.max([]) == 1), "no numbers have a largest"),
        (lambda m, s: m.at_least(1, {1: s["a"]}), r"pass its \.values"),
        (lambda m, s: m.require("a" in s), r"subset\[item\]"),
        (lambda m, s: m.require(m.sum(s) == 3 / 2), "computes with integers"),
        (lambda m, s: m.require(m.integer(0, 2) * m.integer(0, 2) == 1), "cannot multiply"),
        (lambda m, s: m.require(m.sum(s)), "expected a condition"),
        (lambda m, s: m.require(s["z"]), "asks about 'z'"),
        (lambda m, s: m.subset([1, 1]), "use their positions"),
        (lambda m, s: m.integer(0, 1), "must return each of its decisions once"),
    ],
)
def test_a_mistake_in_a_model_is_named(mistake, message):
    def model(m):
        mistake(m, chosen := m.subset("ab"))
        return chosen

    with pytest.raises(InputError, match=message):
        solve(stated(model))


def test_a_shared_condition_is_evaluated_once():
    def parity(m):
        m.require(reduce(xor, chosen := m.subset(range(60))), "even")
        return chosen

    stated(parity).check([3])
    with pytest.raises(InvalidCertificate, match="even"):
        stated(parity).check([3, 59])


def test_a_subclass_that_restates_one_definition_does_not_inherit_the_other():
    class Connected(VertexCover):
        def model(self, m):
            m.connected(self.graph, cover := super().model(m))
            return cover

    class Large(Clique):
        def check(self, certificate):
            return len(certificate) > self.size

        def solve(self):
            return list(self.graph.vertices)

    class Unrelated(GraphProblem):
        def model(self):
            return "a helper of the user's own"

    assert [solve(problem(SQUARE, 2)).status for problem in (VertexCover, Connected)] == ["yes", "no"]
    with pytest.raises(InvalidCertificate, match="no path"):
        Connected(SQUARE, 2).check(["a", "c"])
    assert (solve(Large(SQUARE, 3)).solver, takes_a_model(Large), takes_a_model(Unrelated)) == ("own", False, False)


def test_a_check_beside_a_model_tests_it():
    class Twice(VertexCover):
        model = VertexCover.model

        def check(self, certificate):
            return False

    with pytest.raises(SolverFault, match="disagree"):
        solve(Twice(SQUARE, 2))


def test_a_certificate_is_written_in_its_own_terms():
    found = {"color": {"a": "x", "b": "y"}, "pair": (2, list("abcd"))}
    assert certificate_text(stated(mixed), found) == "{color: {a: x, b: y}, pair: (2, a – b – c – d)}"
    assert certificate_text(stated(forest), [("a", "b"), ("b", "c")]) == "{a–b, b–c}"


def test_only_a_new_model_replaces_the_inherited_check():
    assert (
        type("Same", (Clique,), {}).check is type("Other", (Clique,), {"model": lambda self: 0}).check is Clique.check
    )


def test_arcs_keep_their_direction_beside_a_graph_with_those_edges():
    fields = [("arcs", Digraph)]
    both = make_dataclass(
        "Both",
        fields,
        bases=(GraphProblem,),
        frozen=True,
        namespace={"model": lambda self, m: m.subset(self.arcs.arcs)},
    )
    with pytest.raises(InvalidCertificate, match="not among the items"):
        both(SQUARE, Digraph("ab", ["ab"])).check([("b", "a")])


def test_a_choice_may_be_compared_with_a_name_in_the_instance_but_not_with_one_of_its_numbers():
    def model(self, m):
        chosen = m.choice("a", "xy")
        m.require(chosen["a"] != 7)
        return chosen

    type("Named", (ExactCover,), {"model": model})("", {7: ""}).check({"a": "x"})
    with pytest.raises(InputError, match="no value of the type int"):
        type("Numbered", (Partition,), {"model": model})([7]).check({"a": "x"})

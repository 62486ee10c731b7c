"""Corners of the library's definitions. Both statements of a problem must get them right."""

import pytest

import problems
from problems import (
    CliqueCover,
    Coloring,
    Digraph,
    ExactCover,
    FeedbackArcSet,
    Formula,
    Graph,
    HamiltonianCycle,
    InvalidCertificate,
    MulticoloredClique,
    MulticoloredIndependentSet,
    Sat,
    SetCover,
    SteinerTree,
    VertexCover,
)
from problems.base import model_of
from problems.library import PROBLEMS
from problems.shapes.anatomy import anatomy

EDGE, TRIANGLE = Graph("ab", ["ab"]), Graph("abc", ["ab", "ac", "bc"])
PATH = Graph("abcd", ["ab", "bc", "cd"])
LOOP = Digraph("abc", ["ab", "bc", "ca"])


def steiner(graph, terminals):
    return SteinerTree(graph, dict.fromkeys(graph.edges, 1), terminals, 3)


@pytest.mark.parametrize(
    ("instance", "certificate", "complaint", "at"),
    [
        (CliqueCover(Graph("abcd", TRIANGLE.edges), 3), [list("abc")], "'d' is in no clique", ["d"]),
        (Coloring(EDGE, 2), ["a", "b"], "expected a dict", []),
        (Coloring(EDGE, 1), {"a": 1, "b": 2}, "2 colours are chosen, but at most 1", [1, 2]),
        (Coloring(EDGE, 2), {"a": 1, "b": 1}, "the same colour", ["a", "b", ("a", "b")]),
        (ExactCover("a", {"X": "a", "Y": "a"}), ["X", "Y"], "covered 2 times", [("element", "a")]),
        (FeedbackArcSet(LOOP, 0), [], "cycle 'b' → 'c' → 'a' → 'b' is left", LOOP.arcs),
        (HamiltonianCycle(EDGE), ["a", "b"], "at least 3 vertices", []),
        (HamiltonianCycle(PATH), list("abcd"), "'d' and 'a' are not adjacent", "da"),
        (Sat(Formula(1, [])), [True], "a literal is an integer", []),
        (Sat(Formula(2, [])), [1, 2.0], "a literal is an integer", []),
        (Sat(Formula(1, [])), [1, 2], "'2' is no literal", []),
        (Sat(Formula(1, [])), [1, -2], "'-2' is no literal", []),
        (Sat(Formula(2, [])), [], "one literal for each", [1, -1, 2, -2]),
        (Sat(Formula(1, [[1], [-1]])), [1], "clause 2", [("clause", 1)]),
        (SetCover("a", {"X": "a"}, 0), ["X"], "1 set is chosen", ["X"]),
        (SetCover("a", {"X": "a"}, 0), [], "not covered", [("element", "a")]),
        (steiner(TRIANGLE, "a"), TRIANGLE.edges, "hold a cycle", []),
        (steiner(PATH, "ab"), [("a", "b"), ("c", "d")], "'c' is not connected", "cd"),
        (steiner(PATH, "ad"), [], "'d' is not connected", "d"),
        (VertexCover(EDGE, 0), ["a"], "one is chosen", ["a"]),
        (VertexCover(EDGE, 0), [], "not covered", [("a", "b")]),
    ],
)
def test_a_wrong_certificate_is_rejected_with_its_fault_and_place(instance, certificate, complaint, at):
    with pytest.raises(InvalidCertificate, match=complaint) as fault:
        instance.check(certificate)
    assert set(fault.value.at) == set(at)
    with pytest.raises(InvalidCertificate):
        model_of(instance).check(certificate)


@pytest.mark.parametrize(
    ("instance", "certificate"),
    [(steiner(PATH, "ad"), PATH.edges), (steiner(PATH, ""), []), (HamiltonianCycle(TRIANGLE), list("abc"))],
)
def test_a_right_certificate_is_accepted(instance, certificate):
    instance.check(certificate)
    model_of(instance).check(certificate)


@pytest.mark.parametrize(
    ("instance", "certificate", "complaint"),
    [
        (MulticoloredClique("ab"), ["a"], "colour class 2"),
        (MulticoloredIndependentSet("ab"), ["a"], "colour class 2"),
        (Sat(Formula(1, [[1], [-1]])), [1], "clause 2"),
    ],
)
def test_a_model_counts_from_1(instance, certificate, complaint):
    with pytest.raises(InvalidCertificate, match=complaint):
        model_of(instance).check(certificate)


def test_which_problems_are_pairwise_and_which_have_a_constant_size():
    def having(name):
        return {problem for problem in PROBLEMS.values() if getattr(problem, name, False)}

    pairwise = {problems.Clique, problems.IndependentSet, MulticoloredClique, MulticoloredIndependentSet}
    assert (having("is_pairwise"), having("size_is_constant")) == (pairwise, {CliqueCover})


@pytest.mark.parametrize(
    ("instance", "field"),
    [
        (problems.DirectedHamiltonianPath(LOOP), "graph"),
        (FeedbackArcSet(LOOP, 0), "size"),
        (problems.Partition([1]), "numbers"),
        (problems.SubsetSum([1], 1), "target"),
        (Sat(Formula(0, [])), "formula"),
        (steiner(EDGE, "a"), "size"),
    ],
)
def test_an_instance_cannot_change(instance, field):
    with pytest.raises(AttributeError):
        setattr(instance, field, None)


def test_a_cover_is_tried_with_each_budget_up_to_the_number_of_sets():
    (budget,) = anatomy(SetCover).parameters
    assert budget.values(SetCover("abcde", {"X": "a", "Y": "b"}, 0)) == range(3)
    assert (budget.symbol, budget.covers()) == ("ℓ", "budget up to the number of sets")

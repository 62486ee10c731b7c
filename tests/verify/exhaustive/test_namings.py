"""`search` on constructions that depend on the order of vertices, and what it says it has covered."""

from dataclasses import dataclass, field, replace
from itertools import combinations
from random import Random

import pytest

import reductions
from problems import Clique, Graph, GraphProblem, HamiltonianPath, Instance, MulticoloredClique, SetCover
from reductions import Reduction
from tests.brute_force import LONG, random_scores
from tests.conftest import CASES
from verify import search
from verify.instances.domain import Domain
from verify.instances.listing import of_size
from verify.instances.namings import form, namings

PATH = reductions.get("hamiltonian-path")
SMALL = {"bnsl": 2, "set-cover": 3}


def test_a_fault_in_another_naming_is_found(bnsl):
    name = f"{CASES}/vertex_order.py:reduction"
    (row,) = bnsl("search", name, "--json").rows
    assert (row["status"], row["law"], len(row["counterexample"]["vertices"])) == ("counterexample", "complete", 3)
    assert (row["max_size"], row["covered"]["sizes"]) == (4, [0, 1, 2])
    assert "only one naming per class, although" in bnsl("search", name, "--one-naming").out


@pytest.mark.parametrize(
    ("name", "is_special"),
    [
        ("hamiltonian-path", lambda s: s.graph.order == 4 and s.graph.edges == (("a", "c"),)),
        ("set-cover", lambda s: dict(s.sets) == {"A": ("c",), "B": (), "C": ("b",)}),
        ("multicolored-clique", lambda s: s.classes == (("a", "b", "c"), ("d",)) and s.graph.edges == (("b", "d"),)),
        ("embedding", lambda s: s.scores == {"a": {frozenset("b"): 1}, "b": {}}),
    ],
)
def test_a_fault_in_a_single_naming_of_any_shape_is_found(name, is_special):
    right = reductions.get(name)

    def construct(source):
        if is_special(source):
            raise ValueError
        return right.construct(source)

    wrong = replace(right, construct=construct)
    size = SMALL.get(right.source.name, 4)
    options = {"min_size": size, "parameters": [2] if name in ("set-cover", "multicolored-clique") else None}
    assert search(wrong, size, namings=False, **options).status == "held"
    assert is_special(search(wrong, size, **options).counterexample)


def padded(source):
    """Right, but with a spare vertex if the first one is isolated."""
    graph, image = source.graph, PATH.construct(source)
    is_padded = graph.order > 3 and not graph.neighbors(graph.vertices[0])
    return replace(image, scores={**image.scores, **({"spare": {}} if is_padded else {})})


def test_a_right_construction_that_depends_on_the_order_holds_in_all_namings(monkeypatch):
    reduction = Reduction("padded", HamiltonianPath, Instance, padded)
    report = search(reduction, 5)
    covered = report.to_json()["covered"]
    assert (report.status, report.instances) == ("held", 53)
    assert (covered["order_matters_from"], covered["all_namings_at"]) == (4, [4, 5])
    assert covered["renamed"] == 3 + 10  # the graphs with an isolated vertex and an edge have a second image
    monkeypatch.setattr("problems.shapes.shape.Carrier.fully_renamed", 4)
    assert "all namings at size 4 and some namings at size 5 were tried" in str(search(reduction, 5).covered)


def test_gadgets_that_are_merely_numbered_in_order_do_not_count():
    def numbered(source):
        image = PATH.construct(source)
        name = {v: f"v{i}" for i, v in enumerate(sorted(image.scores, key=lambda v: len(image.scores[v])))}
        scores = {name[v]: {frozenset(map(name.get, P)): s for P, s in f.items()} for v, f in image.scores.items()}
        return replace(image, scores=scores)

    covered = search(Reduction("numbered", HamiltonianPath, Instance, numbered), 5).covered
    assert str(covered) == "sizes 0 to 5; one naming per isomorphism class"


@pytest.mark.parametrize("reduction", reductions.ALL, ids=lambda reduction: reduction.name)
def test_no_shipped_construction_depends_on_the_order(reduction):
    size = SMALL.get(reduction.source.name, 4)
    for instance in list(of_size(Domain.of(reduction), size))[:: 1 if LONG else 7]:
        assert {form(reduction(other)) for other in namings(instance)} <= {form(reduction(instance))}


@pytest.mark.parametrize(
    ("instance", "count"),
    [
        (HamiltonianPath(Graph("abcd", ["ab", "bc", "cd"])), 12),
        (SetCover("abc", {"X": "a", "Y": "ab"}, 1), 12),
        (MulticoloredClique(["ab", "cd"], ["ac"]), 4),
        (Instance({"a": {("b",): 1}, "b": {}, "c": {}}, None, 1), 6),
    ],
)
def test_namings_are_the_whole_class_and_have_one_form(instance, count):
    others = list(namings(instance))
    assert len({instance, *others}) == len(others) + 1 == count
    assert {form(other) for other in others} == {form(instance)}


def test_instances_that_are_not_isomorphic_have_different_forms():
    pairs = list(combinations("abcd", 2))
    graphs = [Graph("abcd", chosen) for k in range(7) for chosen in combinations(pairs, k)]
    assert len({form(Clique(graph, size)) for graph in graphs for size in (2, 3)}) == 2 * 11
    scores = random_scores(Random(3), 4)
    different = [
        Instance(scores, None, 1),
        Instance(scores, None, 2),
        Instance(scores, "moral:edgeless+1v", 1),
        Instance({"a": {("b", "c"): 1}, "b": {("a",): 1}, "c": {}}),
        Instance({"a": {("b", "c"): 1}, "b": {("c",): 1}, "c": {}}),
        Instance({"a": {("b", "c"): 2}, "b": {("c",): 1}, "c": {}}),
        SetCover("ab", {"X": "ab"}, 1),
        SetCover("a", {"X": "a", "Y": "a"}, 1),
        MulticoloredClique(["a", "b"]),
        MulticoloredClique(["ab", ""]),
        MulticoloredClique(["ab"]),
    ]
    assert len(set(map(form, different))) == len(different)


def test_the_json_says_what_was_covered(bnsl, monkeypatch):
    monkeypatch.setattr("problems.bnsl.shape.ScoresShape.largest_listed", 2)
    (row,) = bnsl("search", "embedding/moral-v", "--max-size", 9, "--json").rows
    assert (row["max_size"], row["covered"]["sizes"]) == (2, [0, 1, 2])
    assert row["covered"]["limits"] == ["scores 0 to 2", "t at the optimum and one above"]
    (row,) = bnsl("search", "feedback-edge-set", "--max-size", 1, "--json").rows
    assert "scores 0 to 2; every k; t at the optimum and one above" in row["covered"]["text"]
    (row,) = bnsl("search", "multicolored-clique", "--max-size", 2, "--json").rows
    assert (row["max_size"], row["covered"]["parameters"]) == (2, [0, 1, 2, 3, 4])
    covered = search(reductions.get("clique"), 3, min_size=2, parameters=[3, 2]).to_json()["covered"]
    assert (covered["sizes"], covered["parameters"]) == ([2, 3], [2, 3])
    assert "parameter 2, 3 only" in covered["text"]


def test_problems_without_a_hash_or_with_parts_of_their_own_are_compared_whole():
    @dataclass(frozen=True)
    class Marked(GraphProblem):
        marks: list = field(default_factory=list)

    graph = Graph("abc", ["ab"])
    assert len(list(namings(Marked(graph)))) == 2
    assert form(Marked(graph, ["a"])) == form(Marked(graph, ["a"])) != form(Marked(graph, ["c"]))

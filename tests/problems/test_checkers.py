"""The checkers accept what the definitions accept, and say what is wrong with the rest."""

import pickle
from itertools import pairwise, product
from random import Random

import networkx as nx
import pytest

import problems
from problems import (
    Clique,
    CliqueCover,
    Constraint,
    Gadget,
    Graph,
    HamiltonianPath,
    InputError,
    Instance,
    InvalidCertificate,
    MulticoloredClique,
    MulticoloredIndependentSet,
    Problem,
    Scores,
    SetCover,
    Solution,
    edge,
)
from problems.base import model_of, objection
from problems.bnsl.checker import directed_cycle
from tests import brute_force

PAW = Graph("abcd", ["ab", "ac", "bc", "cd"])
COVER = SetCover("abc", {"X": "ab", "Y": "c", "Z": "a"}, 2)
COLLIDER = {"a": {}, "b": {}, "c": {("a", "b"): 2}, "d": {("c",): 1}}
NETWORK = {"c": "ab", "d": "c"}
SQUARE = {"b": "a", "c": "b", "d": "ac"}
K33 = dict.fromkeys("xyz", "abc")
NO_SCORES = {}


@pytest.mark.parametrize(
    ("instance", "certificate", "complaint"),
    [
        (COVER, ["X"], "'c' is not covered"),
        (COVER, ["X", "Y", "Z"], "budget is 2"),
        (COVER, ["X", "W"], "'W' is no set"),
        (COVER, ["X", "X"], "used twice"),
        (COVER, "XY", "expected a collection"),
        (COVER, [["X"]], "is no set"),
        (Clique(PAW, 3), ["a", "b"], "2 vertices instead of 3"),
        (Clique(PAW, 3), ["a", "b", "d"], "'a' and 'd' are not adjacent"),
        (Clique(PAW, 0), None, "expected a collection"),
        (HamiltonianPath(PAW), ["a", "b", "c"], "'d' is not on the path"),
        (HamiltonianPath(PAW), ["a", "c", "b", "d"], "not adjacent"),
        (HamiltonianPath(PAW), set("abcd"), "a sequence"),
        (CliqueCover(PAW, 3), [["a", "b", "c"]], "'d' is in no clique"),
        (CliqueCover(PAW, 4), [["a", "b", "c", "d"]], "not adjacent"),
        (CliqueCover(PAW, 3), [["a", "b"], ["c", "d"]], "2 vertices instead of 3"),
        (CliqueCover(PAW, 3), None, "expected a collection of cliques"),
        (CliqueCover(PAW, 3), [["a", "b", "c"], ["a", "b", "c"]], "used twice"),
        (MulticoloredClique(["ab", "c"], ["ac"]), ["b", "c"], "not adjacent"),
        (MulticoloredClique(["ab", "c"], ["ac"]), ["a"], "0 vertices are chosen from colour class 2"),
        (MulticoloredIndependentSet(["ab", "c"], ["ac"]), ["a", "c"], "are adjacent"),
        (MulticoloredIndependentSet(["ab", "c"]), ["a", "b", "c"], "2 vertices are chosen from colour class 1"),
        (problems.Coloring(PAW, 4), dict.fromkeys("abcd", ([],)), "expected a dict from vertices to colours"),
        (problems.Sat(problems.Formula(1, [])), [0, 1], "one literal for each"),
        (problems.Sat(problems.Formula(2, [])), [-1, 1], "one literal for each"),
        (Instance(COLLIDER), NETWORK, "expected a Solution"),
        (Instance(COLLIDER), Solution({"a": "z"}), "'z' is no vertex"),
        (Instance(COLLIDER), Solution({"z": "a"}), "'z' is no vertex"),
        (Instance(COLLIDER), Solution({"a": "abcd"}), "cycle 'a' -> 'a'"),
        (Instance(COLLIDER), Solution({"a": "cb", "b": "a", "c": "a"}), "cycle 'b' -> 'a' -> 'b'"),
        (Instance(dict.fromkeys(range(4), NO_SCORES)), Solution({0: [1, 2], 2: [0]}), "cycle '2' -> '0' -> '2'"),
        (Instance(COLLIDER), Solution({"a": "a"}), "cycle 'a' -> 'a'"),
        (Instance(COLLIDER), Solution({**NETWORK, "a": "d"}), "cycle 'd' -> 'a' -> 'c' -> 'd'"),
        (Instance(COLLIDER), Solution(NETWORK, "a"), "has no constraint"),
        (Instance(COLLIDER, None, 4), Solution(NETWORK), "scores 3, less than t = 4"),
        (Instance(COLLIDER, "moral:vertex-cover=1"), Solution(NETWORK, "c"), "has the edge 'a,b'"),
        (Instance(COLLIDER, "moral:vertex-cover=1"), Solution(NETWORK, "ac"), "2 deletions are used, but k = 1"),
        (Instance(COLLIDER, "moral:vertex-cover=1"), Solution({}, "z"), "'z' is no vertex"),
        (Instance(COLLIDER, "skeleton:forest+1e"), Solution(NETWORK, [edge("a", "b")]), "no edge of the skeleton"),
        (Instance(COLLIDER, "skeleton:degree=2"), Solution(NETWORK), "degree above 2 at 'c'"),
        (Instance(COLLIDER, "skeleton:coc-3"), Solution(NETWORK), "more than 3 vertices"),
        (Instance(COLLIDER, "moral:forest"), Solution(NETWORK), "has a cycle"),
        (Instance(COLLIDER, "moral:treewidth=2"), Solution(NETWORK), "needs an elimination order"),
        (Instance(COLLIDER, "moral:treewidth=2"), Solution(NETWORK, (), "abc"), "each remaining vertex once"),
        (Instance(COLLIDER, "moral:treewidth=2"), Solution(NETWORK, (), "cabd"), "gives 'c' 3 neighbours"),
        (Instance(COLLIDER, "moral:treewidth=2"), Solution(NETWORK, (), "abcda"), "each remaining vertex once"),
        (Instance(COLLIDER, "moral:treewidth=2"), Solution(NETWORK, (), "abcdz"), "each remaining vertex once"),
        (Instance(COLLIDER, "skeleton:edgeless"), Solution(SQUARE), "has the edge 'a,b'"),
        (
            Instance(dict.fromkeys(["a", "b", edge("a", "b")], NO_SCORES), "skeleton:treewidth-0+1e"),
            Solution({"b": "a"}, [edge("a", "b")], "ab"),
            "each remaining vertex once",  # deleting an edge does not delete the vertex that is named after it
        ),
        # Every vertex has three neighbours, but eliminating `a` joins its own, so `x` then has four.
        (
            Instance(dict.fromkeys("abcxyz", NO_SCORES), "skeleton:treewidth=3"),
            Solution(K33, (), "axbcyz"),
            "gives 'x' 4 neighbours",
        ),
    ],
)
def test_a_wrong_certificate_is_rejected_with_its_fault(instance, certificate, complaint):
    with pytest.raises(InvalidCertificate, match=complaint):
        instance.check(certificate)


@pytest.mark.parametrize(
    ("instance", "certificate"),
    [
        (COVER, ["X", "Y"]),
        (Clique(PAW, 3), ["c", "a", "b"]),
        (HamiltonianPath(PAW), ["a", "b", "c", "d"]),
        (CliqueCover(Graph("abc", ["ab", "ac", "bc"]), 3), [["a", "b", "c"]]),
        (MulticoloredClique(["ab", "c"], ["ac"]), ["a", "c"]),
        (MulticoloredIndependentSet(["ab", "c"], ["ac"]), ["b", "c"]),
        (Instance(COLLIDER, None, 3), Solution(NETWORK)),
        (Instance(COLLIDER, "moral:vertex-cover=4"), Solution(NETWORK, "abcd")),
        (Instance(COLLIDER, "moral:treewidth-1+1v"), Solution(NETWORK, "c", "abd")),
    ],
)
def test_a_right_certificate_is_accepted(instance, certificate):
    assert objection(instance, certificate) is None


def test_a_cycle_is_found_in_exactly_the_digraphs_that_have_one():
    for choice in product(brute_force.subsets("abc"), repeat=3):
        parents = dict(zip("abc", choice, strict=True))
        cycle = directed_cycle(parents)
        assert bool(cycle) != brute_force.is_dag(parents)
        assert all(u in parents[v] for u, v in pairwise(cycle + cycle[:1]))


def test_the_cycle_that_is_named_follows_the_labels_of_vertices_that_cannot_be_compared():
    assert directed_cycle({"v": {1, "w"}, 1: {"v"}, "w": {"v"}}) == [1, "v"]


def test_bnsl_checker_accepts_some_witness_exactly_if_the_definition_holds():
    random, outcomes = Random(0), set()
    for _ in range(400):
        parents, constraint = random.choice(brute_force.all_dags(tuple("abcd"))), brute_force.random_constraint(random)
        instance = Instance({v: {} for v in parents}, constraint)
        deletable = parents if constraint.deletion == "v" else brute_force.edges_of(parents, constraint.graph)
        orders = list(brute_force.permutations("abcd")) if "treewidth" in str(constraint) else [None]
        accepted = any(
            objection(instance, Solution(parents, deleted, order)) is None
            for deleted in brute_force.subsets(deletable, constraint.k)
            for order in orders
        )
        assert accepted == brute_force.obeys(parents, constraint)
        outcomes.add(accepted)
    assert outcomes == {True, False}


@pytest.mark.parametrize(
    ("build", "complaint"),
    [
        (lambda: Graph("ab", ["az"]), "unknown vertex 'z'"),
        (lambda: Graph("aa"), "listed twice"),
        (lambda: Graph("a", ["aa"]), "self-loop"),
        (lambda: Clique(nx.path_graph(2), 1), "from_networkx"),
        (lambda: Clique(PAW, True), "must be an integer"),
        (lambda: Clique(PAW, -1), "must not be negative"),
        (lambda: SetCover("a", {}, -1), "must not be negative"),
        (lambda: Instance({}, None, -1), "must not be negative"),
        (lambda: Instance({}, 3), "a Constraint or its text"),
        (lambda: CliqueCover(PAW, 2), "at least 3"),
        (lambda: SetCover("a", {"X": "b"}, 1), "unknown element 'b'"),
        (lambda: MulticoloredClique(["ab"], ["ab"]), "inside colour class 1"),
        (lambda: Instance({"a": {("a",): 1}}), "its own parent"),
        (lambda: Instance({"a": {(): -1}}), "must not be negative"),
        (lambda: Instance({"a": {(): 0.5}}), "must be an integer"),
        (lambda: Instance({"a": {("b", "c"): 1, ("c", "b"): 2}, "b": {}, "c": {}}), "scores 1 and 2"),
        (lambda: problems.PartialNetwork([(([],), "a")]), "is a pair"),
        (lambda: Constraint.parse("moral:degree+1v"), "cannot read the constraint"),
        (lambda: Constraint.parse("moral:coc-0+1v"), "at least 1"),
    ],
)
def test_a_malformed_instance_is_refused(build, complaint):
    with pytest.raises(InputError, match=complaint):
        build()


@pytest.mark.parametrize(
    ("plain", "canonical"),
    [
        ("skeleton:vertex-cover=3", "skeleton:edgeless+3v"),
        ("Moral: dissociation = 2", "moral:degree-1+2v"),
        ("skeleton:edges=10", "skeleton:edgeless+10e"),
        ("moral:feedback-edges=1", "moral:forest+1e"),
        ("moral:treewidth=2", "moral:treewidth-2+0v"),
        ("coparent:coc-3+2e", "coparent:coc-3+2e"),
    ],
)
def test_constraint_spellings(plain, canonical):
    assert str(Constraint.parse(plain)) == canonical


def test_instances_are_immutable_values_that_keep_their_provenance():
    scores = Scores(["x", Gadget("x")])
    scores.set(Gadget("x"), ["x"], 1, because=[edge(1, 2)])
    instance = Instance(scores)
    scores.set("x", [], 5)
    copy = pickle.loads(pickle.dumps(instance))
    assert {copy, instance} == {Instance({"x": {}, Gadget("x"): {("x",): 1}})}
    assert copy.entries[0].because == (edge(1, 2),)
    with pytest.raises(TypeError):
        instance.scores["x"][frozenset()] = 1


@pytest.mark.parametrize(
    ("value", "field"),
    [(COVER, "budget"), (Clique(PAW, 1), "size"), (MulticoloredClique([]), "classes"), (Solution({}), "deleted")],
)
def test_a_checked_value_cannot_change(value, field):
    with pytest.raises(AttributeError):
        setattr(value, field, None)


def test_a_set_lists_its_elements_in_the_order_of_the_universe():
    assert SetCover("cab", {"X": "bcb"}, 1).sets == {"X": ("c", "b")}


def test_what_is_not_listed_scores_0_and_has_no_parents():
    instance, empty = Instance({"b": {("a",): 2, (): 1}, "a": {}}), frozenset()
    assert instance.vertices == ("b", "a")
    assert (instance.local_score("b", frozenset("a")), instance.local_score("a", frozenset("b"))) == (2, 0)
    assert (instance.potential_parents("a"), instance.potential_parents("b")) == ([empty], [empty, {"a"}])
    assert Solution(NETWORK).parents["a"] == empty


def test_the_superstructure_joins_all_potential_parent_sets():
    assert Instance(COLLIDER).has_acyclic_superstructure()
    assert not Instance(COLLIDER | {"a": {("b",): 1, ("d",): 1}}).has_acyclic_superstructure()


def test_a_problem_of_your_own_is_named_and_told_what_it_lacks():
    class OddCycle(Problem):
        pass

    assert (OddCycle.name, Instance.name) == ("odd-cycle", "bnsl")
    for call in (lambda: OddCycle().check([]), OddCycle().solve, lambda: OddCycle.instances(1)):
        with pytest.raises(InputError, match="OddCycle must define"):
            call()


@pytest.mark.parametrize(("answer", "is_accepted"), [(None, True), (True, True), (False, False)])
def test_a_checker_of_your_own_may_return_its_answer(answer, is_accepted):
    class Answering(Problem):
        def check(self, certificate):
            return answer

    assert (objection(Answering(), []) is None) == is_accepted


@pytest.mark.parametrize("value", [Clique(PAW, 3), Solution(NETWORK)])
def test_notebooks_get_a_drawing(value):
    assert "<svg" in value._repr_svg_()


def test_networkx_round_trips():
    graph = nx.grid_2d_graph(2, 3)
    graph.add_node("alone")
    assert nx.utils.graphs_equal(Graph.from_networkx(graph).to_networkx(), graph)
    solution = Solution(NETWORK, "c", "abde")
    network = solution.to_networkx("abcde")
    assert (set(network), set(network.edges)) == (set("abcde"), {("a", "c"), ("b", "c"), ("c", "d")})
    assert Solution.from_networkx(network) == solution
    assert set(Solution({"c": [1, "b"]}).to_networkx().edges) == {(1, "c"), ("b", "c")}


@pytest.mark.parametrize(
    ("constraint", "parents", "deleted", "at"),
    [
        (None, {"a": "b", "b": "a", "c": "a"}, "", {("a", "b"), ("b", "a")}),
        ("moral:edgeless+1v", {"b": "a", "d": "c"}, "a", {frozenset("cd")}),
        ("moral:edgeless+1v", {}, "ab", {"a", "b"}),
        ("skeleton:degree=1", {"b": "a", "c": "a"}, "", {"a"}),
        ("skeleton:coc-2", {"b": "a", "c": "a", "e": "d"}, "", {"a", "b", "c"}),
        ("moral:forest", {"c": "ab", "d": "c", "e": "d"}, "", {frozenset(pair) for pair in ("ab", "ac", "bc")}),
        ("moral:treewidth=1", {"c": "ab"}, "", {"a"}),
    ],
)
def test_an_objection_to_a_network_says_where(constraint, parents, deleted, at):
    with pytest.raises(InvalidCertificate) as fault:
        Instance({v: {} for v in "abcde"}, constraint).check(Solution(parents, deleted, "abcde"))
    assert set(fault.value.at) == at


@pytest.mark.parametrize(
    ("instance", "certificate", "at"),
    [
        (Clique(Graph("abc", ["ab"]), 2), ["a", "a"], ("a",)),
        (Clique(Graph("abc", ["ab"]), 2), ["a", "c"], ("a", "c")),
        (problems.IndependentSet(Graph("abc", ["ab"]), 2), ["a", "b"], ("a", "b", ("a", "b"))),
        (problems.DominatingSet(Graph("abcd", ["ab"]), 1), ["a"], ("c", "d")),
        (problems.DominatingSet(Graph("abcd", ["ab"]), 1), ["a", "c"], ("a", "c")),
        (MulticoloredClique(["ab", "c"], ["ac"]), ["c"], ("a", "b")),
    ],
)
def test_an_objection_to_a_list_says_where(instance, certificate, at):
    with pytest.raises(InvalidCertificate) as fault:
        instance.check(certificate)
    assert fault.value.at == at


def test_a_model_points_at_the_items_of_the_broken_requirement():
    with pytest.raises(InvalidCertificate) as fault:
        model_of(Clique(Graph("abcd", ["ab", "ac"]), 3)).check(["a", "b", "c"])
    assert fault.value.at == ("b", "c")

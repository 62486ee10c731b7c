"""The constructions, entry by entry, and on the inputs where the paper's text needs care."""

import pytest
from hypothesis import given, settings

import reductions
from problems import (
    Clique,
    CliqueCover,
    Constraint,
    Gadget,
    Graph,
    HamiltonianPath,
    InputError,
    Instance,
    LimitError,
    Membership,
    MulticoloredClique,
    MulticoloredIndependentSet,
    SetCover,
    Solution,
    edge,
)
from problems.formats import to_json
from tests.brute_force import CLASSES
from verify import assert_reduction, check_laws
from verify.strategies import sources_of

CHAINS = ["multicolored-clique+feedback-edge-set", "multicolored-independent-set+embedding/skeleton-e"]
EVERY = [*reductions.ALL, *map(reductions.get, CHAINS)]
TRIANGLE = Graph("abc", ["ab", "ac", "bc"])


@pytest.mark.parametrize("reduction", EVERY, ids=lambda reduction: reduction.name)
@pytest.mark.parametrize("examples", [12, pytest.param(settings().max_examples, marks=pytest.mark.slow)])
def test_the_six_laws_hold(reduction, examples):
    @settings(max_examples=examples)
    @given(sources_of(reduction))
    def holds(source):
        verdict = check_laws(reduction, source)
        assert verdict.status == "held", verdict.message
        assert all(solvers[:2] == ["sat", "search"] for solvers in verdict.solvers.values())

    holds()


def test_all_sixteen_variants_have_both_maps_and_promises():
    assert len(reductions.HARDNESS_PROOFS) == 16
    assert all(r.forward and r.backward and r.promises for r in EVERY)


@pytest.mark.parametrize(
    ("name", "source", "entries", "constraint", "threshold"),
    [
        ("set-cover", SetCover("ab", {"X": "ab"}, 1), {"a v_X 1", "b v_X 1"}, "skeleton:edgeless+1v", 2),
        ("set-cover/diss-moral", SetCover("a", {"X": "a"}, 1), {"a v_X 1", "w_X v_X 1"}, "moral:degree-1+1v", 2),
        ("clique", Clique(Graph("ab", ["ab"]), 4), {"e1_a,b a b e2_a,b 1"}, "moral:degree-1+4v", 6),
        ("hamiltonian-path/moral-e", HamiltonianPath(Graph("abc", ["ab"])), {"a b 1", "b a 1"}, "moral:degree-2+0e", 2),
        ("clique-cover", CliqueCover(TRIANGLE, 3), {"a b c 1", "b a c 1", "c a b 1"}, "skeleton:coc-3+0v", 1),
        ("multicolored-clique", MulticoloredClique("abc", ["ac"]), {"w_1,3 a c x 1"}, "moral:edgeless+15e", 3),
        (
            "feedback-edge-set",
            Instance({"a": {(): 1}, "b": {("a",): 2}}, "moral:edges=1", 3),
            {"a x 5", "b x 4", "b a x 6"},
            "moral:forest+1e",
            11,
        ),
        (
            "multicolored-independent-set",
            MulticoloredIndependentSet(["ab", "c", "de"], ["ac", "bd"]),
            {"a b c x 1", "b a x 1", "c a x 1", "x b 1", "x 1"},
            None,
            3,
        ),
        ("embedding", Instance({"a": {}, "b": {("a",): 2}}, None, 2), {"b a 2"}, "skeleton:edgeless+4e", 2),
        ("set-cover-moral-edges", SetCover("u", {"X": "u"}, 1), {"u v_X a 1"}, "coparent:edgeless+1e", 1),
    ],
)
def test_images_worked_out_from_the_paper(name, source, entries, constraint, threshold):
    image = to_json(reductions.get(name)(source))
    found = {" ".join([v, *e["parents"], str(e["score"])]) for v, listed in image["scores"].items() for e in listed}
    assert (found, image["constraint"], image["threshold"]) == (entries, constraint, threshold)


@pytest.mark.parametrize(
    ("name", "source", "answer"),
    [
        ("clique", Clique(Graph([]), 1), "no"),
        ("clique", Clique(Graph([]), 0), "yes"),
        ("clique", Clique(Graph("a"), 1), "yes"),
        ("multicolored-clique", MulticoloredClique([[]]), "no"),
        ("multicolored-clique", MulticoloredClique([]), "yes"),
        ("hamiltonian-path", HamiltonianPath(Graph([])), "yes"),
        ("clique-cover", CliqueCover(Graph("abcd", TRIANGLE.edges), 3), "no"),
        ("multicolored-independent-set", MulticoloredIndependentSet(["a", "bc"]), "yes"),
        ("multicolored-independent-set", MulticoloredIndependentSet([]), "yes"),
        # Users' names that look like gadgets.
        ("set-cover", SetCover(["X", "v_X", "w_X"], {"X": ["X", "v_X", "w_X"]}, 1), "yes"),
        ("multicolored-clique+feedback-edge-set", MulticoloredClique([["x"], ["w_1,2"]], [("x", "w_1,2")]), "yes"),
        ("multicolored-independent-set", MulticoloredIndependentSet([["x", Gadget("x")], ["y"]]), "yes"),
    ],
)
def test_degenerate_inputs(name, source, answer):
    for reduction in reductions.variants(name):
        verdict = check_laws(reduction, source)
        assert (verdict.status, verdict.source, verdict.target) == ("held", answer, answer)


def test_the_exchange_argument_recovers_a_clique_from_deleted_edge_vertices():
    reduction, source = reductions.get("clique"), Clique(Graph("abc", ["bc"]), 2)
    e1, e2 = Gadget("e1", edge("b", "c")), Gadget("e2", edge("b", "c"))
    solution = Solution({e1: {"b", "c", e2}}, deleted={e1, e2})
    reduction(source).check(solution)
    assert reduction.backward(source, solution) == ["b", "c"]


def test_provenance_reaches_through_a_chain():
    image = reductions.get(CHAINS[0])(MulticoloredClique("ab", ["ab"]))
    assert [entry.because for entry in image.entries if entry.because] == [(edge("a", "b"),)]
    assert reductions.get("set-cover")(SetCover("a", {"X": "a"}, 0)).entries[0].because == (Membership("a", "X"),)


@pytest.mark.parametrize("graph_class", CLASSES[2::2], ids=str)
@pytest.mark.parametrize("deletion", "ve")
@pytest.mark.slow
def test_corollary_33_embeds_into_every_class(graph_class, deletion):
    embedding = reductions.embedding_into(Constraint("moral", graph_class, 0, deletion))
    assert_reduction(reductions.get("multicolored-independent-set") + embedding, examples=20)


def test_what_does_not_compose_or_apply_is_refused():
    with pytest.raises(InputError, match="ends in bnsl, but clique starts from clique"):
        reductions.get("clique+clique")
    with pytest.raises(InputError, match="do not compose"):
        check_laws(reductions.get("clique+feedback-edge-set"), Clique(TRIANGLE, 2))
    with pytest.raises(InputError, match="needs an instance with a threshold"):
        reductions.get("feedback-edge-set")(Instance({}, "moral:edges=1"))
    with pytest.raises(InputError, match="did you mean clique"):
        reductions.get("cliqe")


@pytest.mark.parametrize("parts", [60, 11])
def test_clique_cover_refuses_too_many_cliques_and_too_many_near_cliques(parts):
    graph = Graph(range(66), [(u, v) for u in range(66) for v in range(u) if u % parts != v % parts])
    with pytest.raises(LimitError, match="cliques of size 12"):
        reductions.get("clique-cover")(CliqueCover(graph, 12))

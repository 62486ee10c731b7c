"""Right reductions are proved, with maps that obey the laws. Wrong ones are refuted."""

import json
from dataclasses import dataclass, make_dataclass, replace
from random import Random

import pytest

import reductions
from problems import (
    Clique,
    Coloring,
    Digraph,
    DominatingSet,
    Gadget,
    Graph,
    HamiltonianCycle,
    IndependentSet,
    InputError,
    InvalidCertificate,
    Local,
    MaxCut,
    ModelError,
    Problem,
    Sat,
    SizedGraphProblem,
    ThreeSat,
    VertexCover,
    VertexWeights,
)
from problems.local.form import unproved_agreements
from reductions import Reduction, Rules
from solvers.runtime.progress import Deadline
from tests.conftest import ROOT
from tests.verify.lemma.attacks import assert_laws_hold
from tests.verify.lemma.written import RIGHT, WRONG, Closure, edges, made, same, subdivided, triangle
from verify import check_laws, prove, with_maps
from verify.lemma.argument import argue
from verify.lemma.failure import NoWitness, site_texts
from verify.lemma.outline import Outline
from verify.symbolic import local

SHIPPED = {reduction.name: reduction for reduction in reductions.CLASSIC if isinstance(reduction.construct, Rules)}
SLOW_HUNTS = ("equal clauses share corners", "a dear hub", "a dear hub of a formula")


@pytest.fixture
def _short_hunts(monkeypatch):
    monkeypatch.setattr(local, "_HUNTING_SECONDS", 0.1)
    monkeypatch.setattr(local, "_ASSUMPTION_SECONDS", 0.5)


@pytest.mark.parametrize("name", [*SHIPPED, *RIGHT])
def test_a_right_reduction_is_proved_and_its_maps_obey_the_laws(name):
    reduction = (SHIPPED | RIGHT)[name]
    proof = prove(reduction, all_sizes=True)
    assert (proof.status, proof.assumes, proof.method, proof.all_parameters) == (
        "proved",
        [],
        "local-replacement",
        True,
    )
    assert_laws_hold(replace(reduction, forward=proof.forward, backward=proof.backward), Random(0), sources=5)


@pytest.mark.parametrize("name", WRONG)
def test_a_wrong_reduction_has_no_witness_or_an_illegal_parameter(name):
    if name.startswith("k′"):
        assert "may be negative" in prove(WRONG[name], all_sizes=True).note
    else:
        with pytest.raises(NoWitness):
            argue(WRONG[name], None, Deadline())


@pytest.mark.parametrize("name", [pytest.param(n, marks=[pytest.mark.slow] * (n in SLOW_HUNTS)) for n in WRONG])
def test_a_wrong_reduction_is_refuted(name):
    proof = prove(WRONG[name], all_sizes=True)
    assert (proof.status, proof.forward, bool(proof.note)) == ("counterexample", None, True)
    assert check_laws(WRONG[name], proof.counterexample).law == proof.failure.law


class Sparse(VertexCover):
    def admits(self):
        """There are at most twice as many edges as vertices."""
        return len(self.graph.edges) <= 2 * self.graph.order


class Unbounded(HamiltonianCycle):
    local = Local(values={True: 1, False: 0})


def with_a_clique_rule():
    rules = Rules(VertexCover, to=VertexCover)
    rules.for_each_clique(2)(lambda graph, clique: graph.add_edge(*clique))
    rules.question(lambda size: size)
    return Reduction("mine", VertexCover, VertexCover, rules)


@pytest.mark.usefixtures("_short_hunts")
@pytest.mark.parametrize(
    ("reduction", "condition"),
    [
        (made(DominatingSet, DominatingSet, lambda size: size, edge=same), "some are about more"),
        (made(Sat, Sat, clause=lambda f, clause: f.add_clause(*clause)), "at most 4 literals"),
        (made(HamiltonianCycle, HamiltonianCycle, edge=same), "the source must be a local problem"),
        (made(VertexCover, VertexCover, lambda size: size, edge=lambda g, u, v, n: same(g, u, v)), "asks for `n`"),
        (made(VertexCover, VertexCover, lambda size: size, edge=lambda g, u, v, size: same(g, u, v)), "for `size`"),
        (made(VertexCover, VertexCover, lambda size, n: min(size, n), edge=same), "must add up whole multiples"),
        (with_a_clique_rule(), "matches cliques"),
    ],
)
def test_a_right_reduction_of_another_form_is_unknown_and_says_why(reduction, condition):
    proof = prove(reduction, all_sizes=True)
    assert (proof.status, proof.argument) == ("unknown", None)
    assert condition in proof.note
    assert condition in repr(proof)


@pytest.mark.parametrize(
    ("reduction", "condition"),
    [
        (made(VertexCover, Sparse, lambda size, m: size + m, edge=subdivided), "admits every image"),
        (made(VertexCover, HamiltonianCycle, edge=same), "the target must be a local problem"),
        (made(ThreeSat, Unbounded), "has no bound"),
        (made(ThreeSat, Coloring, lambda n: n), "the same in every image"),
        (made(ThreeSat, Coloring, lambda: -1), "a natural number"),
        (made(VertexCover, Clique, lambda n, size: n - size, edge=triangle), "would touch every other gadget"),
        (made(VertexCover, VertexCover, lambda size: -size), "α is -1"),
        (made(VertexCover, Sat), "α is 0"),
    ],
)
def test_each_condition_is_checked(reduction, condition):
    with pytest.raises(NoWitness, match=condition):
        argue(reduction, None, Deadline())


def test_a_link_may_not_give_weight_to_a_site():
    cover = RIGHT["vertex cover to weighted cover"].target
    with pytest.raises(NoWitness, match="a weight must come from the gadget that has the site, but that of u"):
        argue(
            made(VertexCover, cover, lambda size: size, edge=lambda g, u, v: g.add_vertex(u, weight=1)),
            None,
            Deadline(),
        )


def test_a_question_cannot_tell_the_proof_one_thing_and_the_images_another():
    reduction = made(VertexCover, VertexCover, lambda size: size + 1 if type(size) is int else size, edge=same)
    assert prove(reduction, all_sizes=True).status == "proved"
    assert reduction(VertexCover(Graph("ab", ["ab"]), 0)).size == 0


@pytest.mark.usefixtures("_short_hunts")
def test_a_precondition_that_keeps_the_parameter_legal_is_an_assumption():
    fits = {"k ≤ n": lambda source: source.size <= source.graph.order}
    proof = prove(made(IndependentSet, VertexCover, lambda n, size: n - size, edge=same, requires=fits), all_sizes=True)
    assert (proof.status, proof.requires) == ("proved", ["k ≤ n"])
    assert proof.assumes == ["n - k ≥ 0 wherever the precondition holds"]
    large = {"k ≥ 50": lambda source: 50 <= source.size <= 100}
    clamped = made(IndependentSet, VertexCover, lambda n, size: max(n - size, 0), edge=same, requires=large)
    assert prove(clamped, all_sizes=True).status != "proved"


def test_the_scope_says_what_the_reduction_takes():
    assert prove(RIGHT["arcs to vertex cover"], all_sizes=True).requires == ["size is not negative"]
    assert prove(made(Closure, Closure, lambda size: size, arc=same), all_sizes=True).requires == []
    proof = prove(RIGHT["max-cut, subdivided"], all_sizes=True)
    assert "where they meet what it requires" in repr(proof)
    assert proof.requires == ["every weight is 1"]
    with pytest.raises(InputError, match="every weight is 1"):
        RIGHT["max-cut, subdivided"](MaxCut(Graph("ab", ["ab"]), {("a", "b"): 2}, 1))


@pytest.mark.usefixtures("_short_hunts")
def test_a_problem_that_states_itself_twice_is_assumed_to_agree():
    class Checked(SizedGraphProblem):
        local = VertexCover.local

        def check(self, certificate):
            VertexCover(self.graph, self.size).check(certificate)

    proof = prove(made(VertexCover, Checked, lambda size: size, edge=same), all_sizes=True)
    assert (proof.status, proof.assumes) == ("proved", ["`check` of Checked agrees with its `local`"])


def test_an_assumption_that_is_plainly_false_is_found_out():
    class Strict(SizedGraphProblem):
        local = VertexCover.local

        def check(self, certificate):
            if len(certificate) > 1:
                raise InvalidCertificate("too many")
            VertexCover(self.graph, self.size).check(certificate)

    with pytest.raises(ModelError, match="two statements of Strict disagree"):
        prove(made(VertexCover, Strict, lambda size: size, edge=same), all_sizes=True)


def test_maps_from_colours_take_only_their_number():
    apex = made(Coloring, Coloring, lambda size: size + 1, vertex=lambda g, v: edges(g, (v, Gadget("apex"))), edge=same)
    mapped, path = with_maps(apex, parameter=2), Graph("ab", ["ab"])
    apex(Coloring(path, 2)).check(mapped.forward(Coloring(path, 2), {"a": 1, "b": 2}))
    with pytest.raises(InputError, match="the parameter is 2"):
        mapped(Coloring(path, 3))


@pytest.mark.usefixtures("_short_hunts")
def test_a_note_keeps_the_sites_of_tuples_apart_and_names_a_vertex_in_no_edge():
    def rule(g, u, v):
        edges(g, ((u, 0), (v, "x")), ((u, "x"), (v, 0)))

    (link,) = Outline(made(VertexCover, VertexCover, lambda size: size, edge=rule), None).cases[0].links[-1:]
    assert set(site_texts(link).values()) == {"(u, 0)", "(v, 0)", "(u, 'x')", "(v, 'x')"}
    assert "a vertex in no edge" in prove(WRONG["isolated vertices"], all_sizes=True).note


def test_colours_are_proved_one_number_at_a_time():
    apex = made(Coloring, Coloring, lambda size: size + 1, vertex=lambda g, v: edges(g, (v, Gadget("apex"))), edge=same)
    for colors in (1, 2, 3):
        proof = prove(apex, parameter=colors, all_sizes=True)
        assert (proof.status, proof.all_parameters, proof.argument.new_parameter) == ("proved", False, str(colors + 1))
    with pytest.raises(InputError, match="--parameter"):
        prove(apex, all_sizes=True)


def test_with_a_parameter_only_that_one_is_refuted():
    proof = prove(WRONG["k′ may be negative"], parameter=3, all_sizes=True)
    assert (proof.status, proof.counterexample.size) == ("counterexample", 3)
    assert prove(WRONG["k′ may be negative"], parameter=0, all_sizes=True).status == "proved"


def test_the_report_gives_the_size_and_the_new_parameter():
    data = prove(SHIPPED["3-sat-to-vertex-cover"], all_sizes=True).to_json()
    assert data["image_size"] == {"vertices": "2n + 3m", "edges": "n + 6m"}
    assert (data["new_parameter"], data["depends_on_parameter_alone"]) == ("n + 2m", None)
    for name, formula, is_alone in [("feedback-vertex-set", "k", True), ("dominating-set", "k + isolated", False)]:
        data = prove(SHIPPED[f"vertex-cover-to-{name}"], all_sizes=True).to_json()
        assert (data["new_parameter"], data["depends_on_parameter_alone"]) == (formula, is_alone)
    assert prove(RIGHT["vertex cover to clique"], all_sizes=True).argument.new_parameter == "max(n - k, 0)"


def test_one_size_is_covered_by_the_proof_for_all():
    proof = prove(SHIPPED["vertex-cover-to-feedback-vertex-set"], 5, 2)
    assert (proof.status, proof.all_sizes, proof.parameter) == ("proved", True, 2)


def test_a_time_limit_gives_unknown():
    for reduction in (SHIPPED["3-sat-to-vertex-cover"], WRONG["a dear hub"]):
        proof = prove(reduction, all_sizes=True, time_limit=0)
        assert (proof.status, proof.note) == ("unknown", "time ran out")


def test_a_plain_function_is_pointed_to_rules_and_search():
    with pytest.raises(InputError, match=r"Rules\(VertexCover, to=VertexCover\).*bnsl search"):
        prove(Reduction("mine", VertexCover, VertexCover, lambda source: source), all_sizes=True)
    with pytest.raises(InputError, match=r"Rules would not help.*at most 4 literals.*bnsl search") as error:
        prove(reductions.get("sat-to-clique"), all_sizes=True)
    assert "provenance" not in str(error.value)


def test_only_a_proof_gives_maps():
    assert with_maps(WRONG["isolated vertices"]).forward is None
    own = SHIPPED["vertex-cover-to-set-cover"]
    assert with_maps(own) is own
    assert with_maps(replace(own, backward=None)).forward is own.forward


@pytest.mark.parametrize("name", ["vertex-cover-to-feedback-arc-set", "vertex-cover-to-dominating-set"])
def test_a_stored_proof_of_version_1_is_checked_again(name):
    stored = json.loads((ROOT / f"tests/samples/version-1/proof-of-{name}.json").read_text())
    assert prove(SHIPPED[name], all_sizes=True, recheck=stored).status == "proved"


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda data: data.update(version=2), "reads proofs of version 1"),
        (lambda data: data.pop("format"), "no proof"),
        (lambda data: data.update(target="sat"), "differ in `target`"),
        (lambda data: data["gadgets"][0]["links"][0]["links"].pop(), "differ in `gadgets`"),
        (lambda data: data["witnesses"].clear(), "damaged"),
        (lambda data: data["witnesses"][0].pop("hub"), "damaged"),
        (lambda data: data["witnesses"][0]["readings"][0].update(value=[]), "damaged"),
        (lambda data: data["witnesses"][0]["readings"][0]["site"].update(v=[]), "damaged"),
        (lambda data: data["witnesses"][0]["readings"].pop(), "rejects this proof, at S2"),
        (lambda data: data["witnesses"][0]["links"].pop(), "rejects this proof"),
    ],
)
def test_a_damaged_proof_is_refused(damage, cause):
    reduction = SHIPPED["vertex-cover-to-feedback-vertex-set"]
    data = json.loads(json.dumps(prove(reduction, all_sizes=True).argument.to_json()))
    damage(data)
    with pytest.raises(InputError, match=cause):
        prove(reduction, all_sizes=True, recheck=data)


@dataclass(frozen=True)
class WithWeights(VertexCover):
    weights: VertexWeights


@dataclass(frozen=True)
class OnArcs(VertexCover):
    graph: Digraph


class Mixed(type("Mixin", (), {"local": IndependentSet.local}), VertexCover):
    pass


class Capped(VertexCover):
    def __post_init__(self):
        object.__setattr__(self, "size", self.size and min(self.size, 3))


class Opposite(VertexCover):
    local = IndependentSet.local


@pytest.mark.parametrize(
    ("target", "condition"),
    [
        *((problem, "other fields or another `local` than VertexCover") for problem in (WithWeights, OnArcs, Mixed)),
        (Capped, "`__post_init__` of Capped"),
    ],
)
def test_a_subclass_cannot_be_one_problem_to_the_lemma_and_another_to_the_oracles(target, condition):
    with pytest.raises(NoWitness, match=condition):
        argue(made(VertexCover, target, lambda size: size, edge=same), None, Deadline())


def test_the_target_that_is_named_is_the_one_that_is_proved():
    rules = made(IndependentSet, Opposite, lambda size: size, edge=same).construct
    with pytest.raises(NoWitness, match="asks something else than the target"):
        argue(Reduction("mine", IndependentSet, VertexCover, rules), None, Deadline())


def test_a_borrowed_check_is_an_assumption():
    borrowing = type("Borrowing", (SizedGraphProblem,), {"local": VertexCover.local, "check": DominatingSet.check})
    assert unproved_agreements(borrowing) == ["`check` of Borrowing agrees with its `local`"]


@pytest.mark.parametrize("field", ["n", "m", "isolated", "non_edges"])
def test_a_parameter_cannot_have_the_name_of_a_count(field):
    problem = make_dataclass("Mine", [("graph", Graph), (field, int)], bases=(Problem,), frozen=True)
    with pytest.raises(InputError, match=f"rename the field {field}"):
        Rules(problem, to=VertexCover)


def test_a_row_is_repaired_even_if_another_repair_has_made_it_allowed():
    def score(u, v):
        return {"aa": 5, "at": 5, "ab": 1, "ba": 1, "bb": 1}.get(u + v, 0)

    def on_arcs(**words):
        local = Local(values={"a": 0, "b": 0, "t": 1}, score=score, **words)
        return make_dataclass(
            "Mine", [("graph", Digraph), ("size", int)], bases=(Problem,), namespace={"local": local}, frozen=True
        )

    source = on_arcs(allows=lambda u, v: score(u, v) != 1)
    proof = prove(made(source, on_arcs(), lambda size: size, arc=same), all_sizes=True)
    instance = source(Digraph("yzx", ["yz", "xy"]), 2)
    instance.check(proof.backward(instance, {"x": "a", "y": "b", "z": "b"}))


def test_colours_of_your_own_need_not_be_the_first_ones():
    class Mine(SizedGraphProblem):
        local = Coloring.local

    Mine(Graph("ab", ["ab"]), 3).check({"a": 3, "b": 1})
    with pytest.raises(InvalidCertificate):
        Mine(Graph("abc"), 2).check({"a": 1, "b": 2, "c": 3})

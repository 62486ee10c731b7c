"""`prove` on rules, against trying every labelled instance."""

from collections import Counter
from dataclasses import replace
from random import Random

import pytest

import reductions
from problems import (
    Clique,
    CliqueCover,
    DominatingSet,
    Gadget,
    Graph,
    IndependentSet,
    InputError,
    Instance,
    MulticoloredClique,
    MulticoloredIndependentSet,
    SetCover,
    VertexCover,
    edge,
)
from reductions import Reduction, Rules, clique
from reductions.reduction import Mismatch
from solvers import solve
from solvers.runtime.progress import Deadline, OutOfTime
from tests.brute_force import LONG, random_constraint, subsets
from tests.reductions.rules.test_rules import rules_of, written
from tests.verify.symbolic.random_gadgets import random_rule
from verify import prove, search
from verify.instances.namings import form
from verify.mutants import select
from verify.symbolic.directions import Completeness, Soundness
from verify.symbolic.images import ConstructionFailed
from verify.symbolic.rule_images import RuleImages
from verify.symbolic.symmetry import is_symmetric
from verify.symbolic.universe import universe


def own(rules):
    return Reduction("own", rules.problem, Instance, rules)


def covers_its_edge(scores, u, v):
    for end in (u, v):
        scores.set(Gadget("e", edge(u, v)), {end}, 1)


def is_dominated(scores, v):
    scores.set(Gadget("d", v), {v}, 1)


def by_a_neighbour(scores, u, v):
    scores.set(Gadget("d", v), {u}, 1)
    scores.set(Gadget("d", u), {v}, 1)


VERTEX_COVER = rules_of(VertexCover, lambda m, size: (f"skeleton:edgeless+{size}v", m), for_each_edge=covers_its_edge)
DOMINATING_SET = rules_of(
    DominatingSet,
    lambda n, size: (f"skeleton:edgeless+{size}v", n),
    for_each_vertex=is_dominated,
    for_each_edge=by_a_neighbour,
)
INDEPENDENT_SET = rules_of(IndependentSet, clique.question, for_each_non_edge=clique.edge_gadget)


@pytest.mark.parametrize("rules", [VERTEX_COVER, DOMINATING_SET, INDEPENDENT_SET], ids=lambda rules: rules.problem.name)
@pytest.mark.parametrize("size", [6, pytest.param(10, marks=pytest.mark.slow)])
def test_the_further_sources(rules, size):
    proof = prove(own(rules), size, 3, certify=True)
    assert (proof.status, proof.assumes, proof.tested, proof.symmetry) == ("proved", [], 0, True)
    assert prove(own(rules), 5, 2, symmetry=False).status == "proved"
    for step, law in ((-1, "sound"), (1, "complete")):
        wrong = rules.amended(lambda constraint, threshold, step=step: (constraint, max(threshold + step, 0)))
        assert prove(own(wrong), 6, 3).failure.law == law


def random_rules(random, problem):
    a, b, constraint = random.randint(-1, 3), random.choice([0, 0, 1, 2, -1]), random_constraint(random)
    rules = rules_of(problem, lambda m: (constraint, max(a + b * m, 0)))
    kinds = ["for_each_membership"] if problem is SetCover else ["for_each_edge", "for_each_non_edge"]
    for kind in random.sample(kinds, random.randint(1, len(kinds))):
        getattr(rules, kind)(random_rule(random, ordered=random.random() < 0.3))
    if problem is not SetCover and random.random() < 0.3:
        child = random.randrange(order := random.randint(1, 3))
        rules.for_each_star(order)(lambda scores, star, i=child: scores.set(star[i], set(star) - {star[i]}, 1))
    if random.random() < 0.4:
        child = random.choice([lambda v: v, lambda v: "x"])

        def lone(scores, v):
            scores.set(child(v), (), 1)

        (rules.for_each_element if problem is SetCover else rules.for_each_vertex)(lone)
        rules.parent_per_fact(of=lone)(lambda v, u: u)
    return rules


def without_idle_vertices(image):
    mentioned = {u for v, listed in image.scores.items() for parents in listed for u in (v, *parents)}
    return Instance({v: image.scores[v] for v in mentioned}, image.constraint, image.threshold)


@pytest.mark.parametrize(
    "posed",
    [(Clique, 3, 2), (VertexCover, 3, 1), (DominatingSet, 3, 1), (SetCover, 2, 1), (MulticoloredClique, 4, 2)],
    ids=lambda posed: posed[0].name,
)
def test_each_direction_finds_what_enumeration_finds(posed):
    space, random, outcomes = universe(*posed), Random(0), Counter()
    sources = {present: space.build(present) for present in subsets(space.facts)}
    status = {source: solve(source, "search").status for source in sources.values()}
    for _ in range(1000 if LONG else 40):
        rules = random_rules(random, posed[0])
        images, answers = RuleImages(own(rules), space, Deadline()), {}
        for present, source in sources.items():
            image = rules(source)
            assert form(without_idle_vertices(image)) == form(without_idle_vertices(images.of(present)))
            answers[source] = status[source], solve(image, "search").status
        for kind, wrong in ((Soundness, ("no", "yes")), (Completeness, ("yes", "no"))):
            counterexamples = [source for source in answers if answers[source] == wrong]
            for symmetric in {False, is_symmetric(space, images.fullest)}:
                direction = kind(images, symmetric, Deadline(), int)
                assert direction.find() in (counterexamples or [None])
            outcomes[kind, bool(counterexamples)] += 1
    assert len(outcomes) == 4


@pytest.mark.parametrize(
    ("question", "message"),
    [
        (lambda m: (f"moral:edgeless+{min(m, 1)}v", 1), "lets only t depend on the number of edges"),
        (lambda m: (None, m * m), r"has t = 0, 1, 4, 9"),
        (lambda m: (None, 1 + (m == 6)), r"needs t = a \+ b·m"),
    ],
)
def test_other_ways_to_depend_on_the_number_of_edges_are_refused(question, message):
    with pytest.raises(InputError, match=message):
        prove(own(rules_of(question=question)), 6, 3)


@pytest.mark.parametrize(
    ("rules", "edges"),
    [
        (rules_of(for_each_edge=lambda scores, u, v: 1 // 0), 1),
        (rules_of(for_each_non_edge=lambda scores, u, v: 1 // 0), 0),
        (rules_of(question=lambda m: (None, 1 - m)), 2),
        (rules_of(question=lambda m: (None, None if m else 1)), 1),
    ],
)
def test_a_rule_that_fails_is_a_counterexample(rules, edges):
    proof = prove(own(rules), 4, 3)
    assert (proof.failure.law, len(proof.counterexample.graph.edges)) == ("construction", edges)


def test_a_counterexample_keeps_the_parameter_that_was_asked_about():
    for problem in (Clique, MulticoloredClique):
        found = prove(own(rules_of(problem, lambda: (None, 0))), 6, 3).counterexample
        assert found in (Clique(Graph([]), 3), MulticoloredClique([[], [], []]))


def test_every_m_needs_a_threshold_and_images_heed_the_deadline():
    space = universe(Clique, 3, 2)
    with pytest.raises(ConstructionFailed):
        RuleImages(own(rules_of(question=lambda m: (None, None if m == 2 else 0))), space, Deadline())
    images = RuleImages(own(rules_of()), space, Deadline())
    images.deadline = Deadline(0)
    with pytest.raises(OutOfTime):
        images.of(set())


def test_stars_are_caught_without_an_assumption():
    stars = select(["clique-cover~parents-need-not-be-adjacent"])[0].reduction
    assert written(stars(CliqueCover(Graph("abcd", ["cb", "ab", "bd"]), 3))) == [
        ("b", p, 1) for p in ("ac", "ad", "cd")
    ]
    proof = prove(stars, 6, 3)
    assert (proof.assumes, proof.failure.law, len(proof.counterexample.graph.edges)) == ([], "sound", 4)


def test_stars_count_towards_the_cutoff():
    def claws(problem):
        rules = rules_of(problem, lambda: (None, 1))
        rules.for_each_star(4)(lambda scores, star: scores.set(star[0], star[1:], 1))
        rules.for_each_clique(3)(lambda scores, clique: scores.set(clique[0], clique[1:], 1))
        return own(rules)

    proof = prove(claws(Clique), parameter=3, all_sizes=True)
    assert (proof.cutoff, proof.failure.law, proof.counterexample.graph.order) == (4, "sound", 4)
    proof = prove(claws(MulticoloredClique), parameter=3, all_sizes=True)
    assert (proof.cutoff, proof.failure.law, proof.counterexample.graph.order) == (9, "sound", 4)


@pytest.mark.parametrize("embedding", reductions.variants("embedding"), ids=lambda embedding: embedding.name)
def test_rules_stay_rules_when_an_embedding_follows(embedding):
    first = reductions.get("multicolored-independent-set")
    source = MulticoloredIndependentSet([["a", "b"], ["c"]], [("a", "c")])
    assert (first + embedding)(source) == embedding(first(source))
    assert (first + embedding)(source).constraint.k == 9
    proof = prove(first + embedding, 6, 3)
    assert (proof.status, proof.assumes) == ("proved", [])


def test_an_embedding_after_rules_keeps_its_conditions():
    embedding, triangle = reductions.get("embedding/moral-v"), Clique(Graph("abc", ["ab", "bc", "ac"]), 3)
    with pytest.raises(Mismatch, match="needs the constraint none"):
        (reductions.get("clique") + embedding)(triangle)
    growing = own(rules_of(for_each_edge=covers_its_edge))
    assert (growing + embedding)(triangle).constraint.k == 36
    with pytest.raises(InputError, match="asks for the size of its network"):
        prove(growing + embedding, 4, 3)
    with pytest.raises(InputError, match="k changes with the number of the network's vertices"):
        prove(own(rules_of()) + embedding, parameter=3, all_sizes=True)
    assert not isinstance((growing + replace(embedding, requires=bool)).construct, Rules)


def test_stars_on_the_same_vertices_have_different_numbers():
    rules = rules_of(question=clique.question)
    rules.for_each_star(2)(lambda scores, star, number: scores.set(f"a{number}", {f"b{number}", *star}, 1))
    assert [child for child, *_ in written(rules(Clique(Graph("xyz", ["xy", "yz"]), 3)))] == ["a1", "a2", "a3", "a4"]
    assert prove(own(rules), parameter=3, all_sizes=True).status == "counterexample"


def test_rules_in_a_chain_take_no_further_rule():
    rules = rules_of()
    own(rules) + reductions.get("embedding/moral-v")
    for declare in (lambda: rules.for_each_edge(covers_its_edge), lambda: rules.degenerate(n=0, threshold=1)):
        with pytest.raises(InputError, match="a chain has copied these rules"):
            declare()
    rules.given().for_each_edge(covers_its_edge)


def test_a_function_may_change_what_its_rules_read():
    weight = [1]
    rules = clique.rules.replacing(
        edge_gadget=lambda scores, u, v: scores.set(("e1", edge(u, v)), {("e2", edge(u, v)), u, v}, weight[0])
    )

    def construct(source):
        weight[0] = 1 + (len(source.graph.edges) == 2)
        return rules(source)

    assert search(Reduction("own", Clique, Instance, construct), 3, namings=False).status == "counterexample"


def test_a_rule_that_keeps_state_is_refused_every_time():
    memo = {}
    reduction = own(rules_of(for_each_edge=lambda scores, u, v: scores.set(v, {u}, memo.setdefault("w", 1))))
    for run in (lambda: search(reduction, 3, min_size=2, parameters=[2]), lambda: prove(reduction, 3, 2)) * 2:
        with pytest.raises(InputError, match="keeps state between calls"):
            run()

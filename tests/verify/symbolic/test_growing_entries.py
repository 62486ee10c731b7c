"""The cutoff lemma where entries gain parents with the graph, and on other kinds of gadgets that papers have."""

from collections import Counter
from itertools import combinations
from math import comb
from random import Random

import pytest

import reductions
from problems import (
    Clique,
    FeedbackArcSet,
    Gadget,
    Graph,
    IndependentSet,
    InputError,
    Instance,
    MulticoloredClique,
    MulticoloredIndependentSet,
    VertexCover,
    edge,
)
from reductions import Reduction
from tests.brute_force import LONG
from tests.reductions.rules.test_rules import rules_of
from tests.verify.symbolic.random_gadgets import growing_gadget
from tests.verify.symbolic.test_all_sizes import everywhere, unshrunk  # noqa: F401
from tests.verify.symbolic.test_cutoff import own
from verify import check_laws, prove, search
from verify.mutants import select

THEOREM_32 = reductions.get("multicolored-independent-set")
X = Gadget("x")
pytestmark = pytest.mark.usefixtures("unshrunk")


def per_edge(choice, parent, constraint, problem=IndependentSet, threshold=2):
    rules = rules_of(problem, lambda: (constraint, threshold), for_each_vertex=choice)
    rules.parent_per_fact(of=choice)(parent)
    return own(rules)


def takes_x(scores, v):
    scores.set(v, {X}, 1)


def shared(v, u):
    return Gadget("e", edge(u, v))


@pytest.mark.parametrize("colors", range(6))
def test_theorem_32(colors):
    proof = everywhere(THEOREM_32, colors, certify=colors < 4)
    assert (proof.status, proof.cutoff, proof.assumes) == ("proved", colors**2, [])


def test_the_mutants_of_theorem_32():
    for mutant in select([THEOREM_32.name]):
        if mutant.reduction.promises is None and "empty-set" not in mutant.name:  # that one is a plain function
            assert everywhere(mutant.reduction, 3).status == "counterexample", mutant.name


def test_a_gadget_that_first_fails_with_classes_as_large_as_the_cutoff():
    """A witness wins at once. Without any, only four vertices of the first class reach t."""

    def choice(scores, v, classmates, color):
        if color[v] == 1:
            scores.set(Gadget("a", v), classmates, 1)

    rules = rules_of(MulticoloredIndependentSet, lambda: (None, 4), for_each_vertex=choice)
    rules.for_each_non_edge(lambda scores, u, v: scores.set(X, (), 4))
    proof = everywhere(rules, 2)
    assert (proof.cutoff, proof.failure.law, prove(own(rules), 6, 2).status) == (8, "sound", "proved")


def test_a_star_may_have_all_its_leaves_in_one_class():
    """Three colours, so edges between two make no clique. Only a star with three leaves of colour 2 scores."""

    def claw(scores, star, color):
        scores.set(X, (), int([color[v] for v in star] == [1, 2, 2, 2]))

    rules = rules_of(MulticoloredClique, lambda: (None, 2))
    rules.for_each_clique(3)(lambda scores, clique: scores.set("z", (), 2))
    assert everywhere(rules, 3).status == "proved"
    rules.for_each_star(4)(claw)
    assert (everywhere(rules, 3).status, everywhere(rules, 3).cutoff) == ("proved", 3 * 3 * 2)
    rules = rules.amended(lambda: (None, 1))
    assert (everywhere(rules, 3).status, prove(own(rules), 6, 3).status) == ("counterexample", "proved")


@pytest.mark.parametrize("size", range(5))
def test_independent_set_to_no_constraint_and_to_polytrees(size):
    for parent, constraint in ((lambda v, u: u, None), (shared, "skeleton:forest")):
        proof = everywhere(per_edge(takes_x, parent, constraint, threshold=size), size)
        assert (proof.status, proof.cutoff) == ("proved", size)


def test_multicolored_independent_set_to_polytrees():
    def choice(scores, v, color):
        scores.set(Gadget("c", color[v]), {X}, 1)

    assert everywhere(per_edge(choice, shared, "skeleton:forest", MulticoloredIndependentSet, 3), 3).status == "proved"


def two_children(scores, v):
    scores.set(v, {X}, 1)
    scores.set(Gadget("a", v), {X}, 1)


@pytest.mark.parametrize(
    ("reduction", "size", "fails_at", "message"),
    [
        (own(THEOREM_32.construct.amended(lambda: ("skeleton:degree-5", 2))), 2, 12, "a large class may break"),
        (own(THEOREM_32.construct.amended(lambda: ("skeleton:forest", 1))), 1, None, "a large class may break"),
        (per_edge(takes_x, lambda v, u: u, "skeleton:degree-5"), 2, 7, "a high degree may break"),
        (per_edge(takes_x, shared, "moral:forest"), 2, 3, "a high degree may break"),
        (per_edge(takes_x, lambda v, u: u, "skeleton:forest"), 2, 3, "named after both ends"),
        (per_edge(two_children, shared, "skeleton:forest"), 1, 2, "must have the same child"),
    ],
)
def test_a_constraint_that_minds_further_parents_is_refused(reduction, size, fails_at, message):
    """With `fails_at`, the reduction is right for ℓ vertices, where the lemma tests law 1, and wrong at that size."""
    with pytest.raises(InputError, match=message):
        everywhere(reduction, size)
    if fails_at:
        assert prove(reduction, size, size).status == "proved"
        assert prove(reduction, fails_at, size).failure.law == "complete"


def test_right_gadgets_that_have_no_cutoff():
    def stays_out(scores, v, color, colors):
        """To be an end of a chosen edge, a vertex must give up this score."""
        scores.set(v, {Gadget("w", frozenset({color[v], j})) for j in range(1, colors + 1) if j != color[v]}, 2)

    def chosen_edge(scores, u, v, color):
        scores.set(Gadget("w", frozenset({color[u], color[v]})), {u, v}, 3)

    def either_end(scores, u, v):
        scores.set(shared(u, v), {u}, 1)
        scores.set(shared(u, v), {v}, 1)

    pairs = rules_of(
        MulticoloredClique,
        lambda n, colors: (None, 2 * (n - colors) + 3 * comb(colors, 2)),
        for_each_vertex=stays_out,
        for_each_edge=chosen_edge,
    )
    covered = rules_of(
        VertexCover,
        lambda m, size: (f"skeleton:edgeless+{size}v", m),
        for_each_edge=either_end,
    )
    for rules, size, message in ((pairs, 6, "t grows with the number of vertices"), (covered, 5, "number of edges")):
        assert prove(own(rules), size, 3).status == "proved"
        with pytest.raises(InputError, match=message):
            everywhere(rules, 3)
    with pytest.raises(InputError, match="starts from a graph or a set system"):
        everywhere(Reduction("arcs", FeedbackArcSet, Instance, lambda source: Instance({})), 3)


def random_source(random, problem, size):
    """Larger than the search reaches. Classes are unequal, and now and then empty."""
    density = random.choice([0.2, 0.5, 0.8, 0.95])
    if problem in (Clique, IndependentSet):
        vertices = range(random.randint(6, 10))
        return problem(Graph(vertices, [e for e in combinations(vertices, 2) if random.random() < density]), size)
    classes = [[f"{i}.{j}" for j in range(random.choice([0, 1, 1, 2, 3, 5, 7]))] for i in range(size)]
    pairs = [(u, v) for one, other in combinations(classes, 2) for u in one for v in other]
    return problem(classes, [pair for pair in pairs if random.random() < density])


@pytest.mark.parametrize("problem", [MulticoloredIndependentSet, IndependentSet])
@pytest.mark.parametrize("seed", range(20 if LONG else 1))
@pytest.mark.slow
def test_random_gadgets_against_the_search_and_larger_sizes(problem, seed):
    random, statuses = Random(seed), Counter()
    for i in range(40):
        size = random.choice([1, 2, 2, 3, 3])
        reduction = growing_gadget(random, size, problem)
        try:
            proof = everywhere(reduction, size)
        except InputError as refusal:
            assert "no cutoff is known" in str(refusal)  # noqa: PT017
            continue
        statuses[proof.failure.law if proof.failure else proof.status] += 1
        if proof.status == "proved":
            assert search(reduction, 5 if LONG else 4, parameters=[size], namings=False).status == "held", (seed, i)
            assert [prove(reduction, proof.cutoff + more * size, size).status for more in (1, 2)] == ["proved"] * 2
            for _ in range(10 if LONG else 3):
                assert check_laws(reduction, random_source(random, problem, size), budget=0).status == "held", (seed, i)
    assert statuses.keys() >= {"proved", "sound"}

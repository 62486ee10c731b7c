"""The two refutations behind `prove`, on their own: each finds a counterexample exactly if there is one."""

from dataclasses import replace
from functools import partial
from random import Random
from types import SimpleNamespace

import pytest

import reductions
from problems import (
    Clique,
    Entry,
    Graph,
    GraphProblem,
    HamiltonianPath,
    InputError,
    Instance,
    MulticoloredIndependentSet,
    Scores,
    SetCover,
    edge,
)
from problems.bnsl.scores import ScoreTable
from problems.vertices import Absent
from solvers import solve
from solvers.runtime.progress import Deadline, OutOfTime
from solvers.sat.formula import FALSE
from tests.brute_force import LONG, random_constraint, subsets
from verify.symbolic.directions import Completeness, Soundness
from verify.symbolic.plain.attack import predicted_scores
from verify.symbolic.universe import universe

both_directions = pytest.mark.parametrize("kind", [Soundness, Completeness])


def local_image(fullest, present):
    """What the locality law predicts, without the vertices that no entry mentions."""
    entries = sorted((str(v), sorted(map(str, p)), v, p, score) for v, p, score in predicted_scores(fullest, present))
    mentioned = {u for *_, v, parents, _ in entries for u in (v, *parents)}
    scores = Scores(v for v in fullest.vertices if v in mentioned)
    for *_, v, parents, score in entries:
        scores.set(v, parents, score)
    return replace(fullest, scores=scores.freeze())


def direction(kind, space, fullest, *, symmetric=False, image=None):
    def count_round():
        run.rounds += 1
        assert run.rounds <= 2 * 2 ** len(space.facts), "a round did not rule out its instance"

    images = SimpleNamespace(universe=space, fullest=fullest, slope=0, of=image or partial(local_image, fullest))
    run = kind(images, symmetric, Deadline(), count_round)
    run.rounds = 0
    return run


def shipped(name, size, parameter):
    reduction = reductions.get(name)
    space = universe(reduction.source, size, parameter)
    return space, reduction(space.build(space.facts))


def is_yes(instance):
    return solve(instance, "search").status == "yes"


def assert_finds_what_enumeration_finds(space, fullest, symmetric=False):
    """Returns, per direction, whether there is a counterexample."""
    answers = {
        space.build(present): (is_yes(space.build(present)), is_yes(local_image(fullest, present)))
        for present in subsets(space.facts)
    }
    outcomes = set()
    for kind, wrong in ((Soundness, (False, True)), (Completeness, (True, False))):
        counterexamples = [source for source in answers if answers[source] == wrong]
        assert direction(kind, space, fullest, symmetric=symmetric).find() in (counterexamples or [None]), fullest
        outcomes.add((kind, bool(counterexamples)))
    return outcomes


def test_soundness_has_the_construction_run_on_every_instance_that_it_meets():
    space, fullest = shipped("clique", 4, 3)
    constructed = []

    def image(present):
        constructed.append(space.build(present))
        return local_image(fullest, present)

    run = direction(Soundness, space, fullest, image=image)
    assert run.find() is None
    assert len(set(constructed)) == run.rounds >= 4  # each triangle is met
    assert all(map(is_yes, constructed))


@pytest.mark.parametrize("symmetric", [True, False])
@pytest.mark.parametrize(("constraint", "parents_of_b"), [(None, "a"), ("skeleton:edgeless", "")])
def test_a_switched_parent_that_spoils_the_solution_is_not_taken_as_harmless(constraint, parents_of_b, symmetric):
    """Both graphs are a yes. The edge gives `a` the parent `b`, which closes a cycle or breaks the constraint."""
    space, scores = universe(Clique, 2, 1), Scores("ab")
    scores.set("a", (), 1, switched={"b": edge("1", "2")})
    scores.set("b", parents_of_b, 1)
    found = direction(Completeness, space, Instance(scores, constraint, 2), symmetric=symmetric).find()
    assert found == space.build([edge("1", "2")])


def test_switched_parents_that_are_harmless_alone_are_not_so_together():
    space, scores = universe(Clique, 3, 1), Scores("ab")
    scores.set("a", (), 1, switched={"b": edge("1", "2")})
    scores.set("b", (), 1, switched={"a": edge("1", "3")})
    found = direction(Completeness, space, Instance(scores, threshold=2)).find()
    assert {("1", "2"), ("1", "3")} <= set(found.graph.edges)


def test_one_solution_rules_out_every_instance_without_a_harmful_switch():
    space, scores = universe(Clique, 3, 1), Scores("abcd")
    scores.set("a", (), 1, switched=dict(zip("bcd", space.facts, strict=True)))
    scores.set("b", "a", 1)
    run = direction(Completeness, space, Instance(scores, threshold=2), symmetric=True)
    assert run.rule_out(set())
    assert run.formula.clauses[-1] == [run.holds[space.facts[0]]]


def test_a_solution_rules_out_its_own_instance_although_the_fullest_image_has_more_vertices_to_eliminate():
    space, scores = universe(Clique, 2, 2), Scores("abz")
    scores.set("a", (), 1, switched={"b": edge("1", "2")})
    assert direction(Completeness, space, Instance(scores, "skeleton:treewidth=1", 1)).find() is None


@pytest.mark.parametrize("forgotten", range(3))
def test_a_solution_carries_over_by_the_entry_that_it_uses_and_no_other(forgotten):
    space, scores = universe(Clique, 3, 2), Scores("ab")
    lone_edge = space.facts[forgotten]
    scores.set("a", (), 1)
    for fact in space.facts:
        if fact != lone_edge:
            scores.set("a", "b", 2, because=[fact])
    assert direction(Completeness, space, Instance(scores, threshold=2)).find() == space.build([lone_edge])


@pytest.mark.parametrize(("size", "budget"), [(2, 2), (3, 2), (3, 3)])
def test_every_typical_certificate_is_tried(size, budget):
    """The image allows one set less, so only the covers that use the whole budget are lost."""
    _, fullest = shipped("set-cover", size, budget - 1)
    assert direction(Completeness, universe(SetCover, size, budget), fullest, symmetric=True).find() is not None


def random_fullest(random, facts):
    """A vertex has one score, so that two of its entries can become the same."""
    scores = Scores("abc")
    for v in "abc":
        score = random.choice([1, 1, 2])
        for _ in range(random.randint(0, 3)):
            parents = random.sample([u for u in "abc" if u != v], random.randint(0, 2))
            switched = {u: random.choice(facts) for u in parents if random.random() < 0.5}
            scores.set(v, parents, score, because=random.sample(facts, random.randint(0, 2)), switched=switched)
    return Instance(scores, random.choice([None, random_constraint(random)]), random.randint(0, 3))


@pytest.mark.parametrize(
    "posed",
    [(Clique, 3, 1), (Clique, 3, 2), (HamiltonianPath, 3, None), (SetCover, 2, 2), (MulticoloredIndependentSet, 3, 3)],
)
def test_random_local_constructions(posed):
    space, random, outcomes = universe(*posed), Random(0), set()
    for _ in range(1000 if LONG else 40):
        outcomes |= assert_finds_what_enumeration_finds(space, random_fullest(random, space.facts))
    assert outcomes >= {(Soundness, False), (Completeness, False), (Completeness, True)}


@pytest.mark.parametrize("symmetric", [True, False])
@pytest.mark.parametrize(
    ("name", "size", "parameter"),
    [
        ("clique", 3, 3),
        ("clique", 2, 3),
        ("set-cover", 2, 1),
        ("set-cover", 2, 2),
        ("hamiltonian-path", 3, None),
        ("multicolored-independent-set", 4, 2),
    ],
)
def test_shipped_constructions_with_every_threshold(name, size, parameter, symmetric):
    space, fullest = shipped(name, size, parameter)
    for threshold in range(fullest.threshold + 2):
        assert_finds_what_enumeration_finds(space, replace(fullest, threshold=threshold), symmetric)


@both_directions
def test_a_side_that_is_not_decided_in_time_is_no_counterexample(kind):
    run = direction(kind, *shipped("clique", 3, 3))
    run.on_round = lambda: setattr(run, "deadline", Deadline(0))
    with pytest.raises(OutOfTime):
        run.find()


def test_listing_typical_certificates_heeds_the_deadline():
    run = direction(Completeness, *shipped("set-cover", 2, 2), symmetric=True)
    run.formula.deadline = Deadline(0)
    with pytest.raises(OutOfTime):
        next(run.suspects())


@pytest.mark.parametrize(("kind", "size", "parameter"), [(Soundness, 1, 1), (Completeness, 1, 1), (Completeness, 1, 2)])
def test_a_clause_against_all_instances_is_written_as_false(kind, size, parameter):
    """That is how `prove` knows not to claim a DRAT proof, which would check nothing."""
    run = direction(kind, universe(Clique, size, parameter), Instance({}, threshold=0))
    assert run.find() is None
    assert [FALSE] in run.formula.clauses


@both_directions
def test_only_a_formula_for_a_drat_proof_goes_without_shortcuts(kind):
    run = direction(kind, *shipped("clique", 2, 2))
    assert (run.formula.for_proof, replace(run, for_proof=True).formula.for_proof) == (False, True)


def rounds_of(kind, space, fullest, symmetric):
    run = direction(kind, space, fullest, symmetric=symmetric)
    assert run.find() is None
    return run.rounds


@both_directions
@pytest.mark.parametrize(("name", "certificates"), [("clique", 20), ("multicolored-independent-set", 8)])
def test_a_round_settles_a_certificate_and_with_symmetry_an_orbit(kind, name, certificates):
    space, fullest = shipped(name, 6, 3)
    assert rounds_of(kind, space, fullest, True) < rounds_of(kind, space, fullest, False) <= certificates


def with_entries(*entries):
    """Of one vertex without parents, each with its score and reasons. Unlike `Scores`, they may differ in score."""
    scores = ScoreTable({"a": {frozenset(): max(score for score, _ in entries)}})
    scores.entries = tuple(Entry("a", frozenset(), score, tuple(because), {}) for score, because in entries)
    return Instance(scores, threshold=2)


@pytest.mark.parametrize("order", [list, reversed])
def test_of_two_entries_for_one_parent_set_the_better_one_must_carry_over(order):
    space = universe(Clique, 2, 1)
    fullest = with_entries(*order([(2, space.facts), (1, [])]))
    run = direction(Completeness, space, fullest, image=lambda _: fullest)
    assert run.rule_out(set(space.facts))
    assert run.formula.clauses[-1] == [-run.holds[space.facts[0]]]


def test_an_instance_between_the_barest_and_the_fullest_is_found():
    space = universe(Clique, 3, 2)
    lone = [[fact, *(Absent(other) for other in space.facts if other != fact)] for fact in space.facts]
    fullest = with_entries(*((2, because) for because in [*lone, space.facts]))
    assert len(direction(Completeness, space, fullest).find().graph.edges) == 2


def test_an_edge_may_both_score_and_lower_t():
    space = universe(Clique, 2, 3)
    run = direction(Soundness, space, with_entries((1, space.facts)))
    run.images.slope = -1
    assert run.find() == space.build(space.facts)


def test_a_support_that_its_own_instance_lacks_ends_the_run():
    space, fullest = shipped("clique", 3, 2)
    with pytest.raises(InputError, match="lacks the `support`"):
        direction(Soundness, replace(space, support=lambda _: [[]]), fullest).find()


def test_a_source_without_a_model_is_decided_by_its_own_solver():
    own = type("Own", (GraphProblem,), {"check": lambda *_: True, "solve": lambda _: "mine"})(Graph("a"))
    assert direction(Soundness, *shipped("clique", 2, 2)).certificate(own, "search") == "mine"


def test_a_certificate_is_any_solution_within_the_time_that_is_left(monkeypatch):
    monkeypatch.setattr(
        "verify.symbolic.directions.solve", lambda *_, **options: SimpleNamespace(status="yes", certificate=options)
    )
    run = SimpleNamespace(deadline=SimpleNamespace(remaining=lambda: 7))
    assert Soundness.certificate(run, Clique(Graph("a"), 1), "sat") == {"time_limit": 7, "optimize": False}

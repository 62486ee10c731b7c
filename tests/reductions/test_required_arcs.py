"""The reduction of required arcs to plain BNSL, and what docs/catalogue.md says that it carries over."""

from dataclasses import replace
from decimal import Decimal
from itertools import permutations
from random import Random

import pytest

import reductions
from bnsl_hardness.play.menu import Menu
from problems import Extension, InputError, Instance, InvalidCertificate, PartialNetwork, Solution
from problems.formats import from_json, to_json
from reductions import required_arcs
from solvers import solve
from tests.brute_force import all_dags, obeys, random_constraint, random_scores
from tests.solvers.test_agreement import SHAPES
from verify import check_laws, verify
from verify.reports.evidence import evidence_lines

REDUCTION = reductions.get("required-arcs")


def random_extension(random, constraint, n=4):
    scores = random_scores(random, n)
    required = random.sample(list(permutations(scores, 2)), random.randint(0, 3))
    dags = [dag for dag in all_dags(tuple(scores)) if all(u in dag[v] for u, v in required)]
    ranked = sorted(((sum(scores[v].get(P, 0) for v, P in dag.items()), i) for i, dag in enumerate(dags)), reverse=True)
    source = Extension(scores, constraint, 0, required)
    return source, next((score for score, i in ranked if obeys(dags[i], source.constraint)), None)


@pytest.mark.slow
def test_the_laws_hold():
    assert verify(REDUCTION, examples=60).status == "held"


def test_both_sides_agree_with_enumeration_of_all_dags():
    random = Random(0)
    for _ in range(60):
        source, best = random_extension(random, random_constraint(random))
        for t in [0] if best is None else [best, best + 1]:
            verdict = check_laws(REDUCTION, replace(source, threshold=t))
            assert (verdict.status, verdict.source) == ("held", "yes" if t == best else "no")


@pytest.mark.parametrize("solver", [name for name in SHAPES if name not in ("acyclic-dp", "color-coding-random")])
def test_the_papers_algorithms_carry_over(solver):
    random = Random(solver)
    for _ in range(15):
        shape = random.choice(SHAPES[solver])
        source, best = random_extension(random, shape and shape.format(random.randint(1, 3)))
        assert solve(REDUCTION(replace(source, threshold=best or 0)), solver).status == (
            "no" if best is None else "yes"
        )
        assert solve(REDUCTION(replace(source, threshold=(best or 0) + 1)), solver).status == "no"


def test_a_required_arc_can_close_a_cycle_in_the_superstructure():
    source = Extension({"a": {}, "b": {("a",): 1}}, "skeleton:edges=1", 0, [("b", "a")])
    assert source.plain.has_acyclic_superstructure()
    assert not REDUCTION(source).has_acyclic_superstructure()


def test_a_partial_network_asks_the_same_question():
    source = Extension({"a": {("b",): 5}, "b": {}, "c": {("b",): 2}}, None, 2, [("a", "b")])
    left = PartialNetwork(source.required).restrict(source.scores)
    for t, answer in ((2, "yes"), (3, "no")):
        assert solve(replace(source, threshold=t)).status == solve(left.instance(None, Decimal(t))).status == answer


def test_a_bonus_that_is_one_too_small_is_caught(monkeypatch):
    monkeypatch.setattr(required_arcs, "bonus", lambda source, bonus=required_arcs.bonus: bonus(source) - 1)
    assert verify(REDUCTION, examples=20).status == "counterexample"


def test_the_problem_checks_its_arcs_and_survives_json():
    source = Extension({"a": {("b",): 5}, "b": {}}, "moral:forest+1v", 0, [("a", "b")])
    assert from_json(to_json(source)) == source
    assert not isinstance(source, Instance)
    with pytest.raises(InvalidCertificate, match="the required arc 'a' -> 'b' is missing"):
        source.check(Solution({"a": {"b"}}))
    for threshold, arcs, cause in (
        (0, [("a", "x")], "unknown"),
        (0, [("a", "a")], "own parent"),
        (None, [], "threshold"),
    ):
        with pytest.raises(InputError, match=cause):
            Extension(source.scores, None, threshold, arcs)


def test_a_certificate_with_required_arcs_is_written_with_its_deletions():
    instance = Extension({"a": {}, "b": {}}, "skeleton:edgeless+1v", 0, [("a", "b")])
    loses_every_yes = replace(REDUCTION, construct=lambda _: Instance({}, None, 1), forward=None, promises=None)
    assert dict(evidence_lines(check_laws(loses_every_yes, instance)))["witness"].endswith("b ← a; deleted: a")


def test_the_examples_are_constrained_yes_instances_and_the_playground_offers_no_chain_that_fails():
    assert [(bool(example.constraint), solve(example).status) for example in Extension.examples()] == [
        (True, "yes")
    ] * 2
    assert Menu().about("required-arcs")["chains"]["Add a step"] == []

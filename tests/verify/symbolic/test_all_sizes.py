"""The cutoff lemma: how tight it is, and that it agrees with runs that do not use it."""

from collections import Counter
from dataclasses import replace
from math import comb
from random import Random

import pytest

import reductions
from problems import (
    Clique,
    Gadget,
    HamiltonianPath,
    IndependentSet,
    InputError,
    Instance,
    MulticoloredClique,
    MulticoloredIndependentSet,
    edge,
)
from reductions import Reduction, Rules, clique
from tests.brute_force import LONG
from tests.conftest import ROOT
from tests.reductions.rules.test_rules import rules_of
from tests.verify.symbolic.random_gadgets import edge_gadget
from verify import prove, search
from verify.exhaustive.job import Job
from verify.mutants import select
from verify.symbolic import run


def everywhere(reduction, parameter, **options):
    if isinstance(reduction, Rules):
        reduction = Reduction("own", reduction.problem, Instance, reduction)
    return prove(reduction, parameter=parameter, all_sizes=True, **options)


@pytest.fixture
def unshrunk(monkeypatch):
    monkeypatch.setattr(run, "shrink", lambda reduction, verdict, terms: verdict)


@pytest.mark.parametrize(
    ("name", "cutoffs"),
    [
        ("clique", {0: 0, 1: 1, 2: 2, 3: 6, 4: 12}),
        ("multicolored-clique", {0: 0, 1: 1, 2: 2, 3: 9}),
        pytest.param("clique", {5: 20}, marks=pytest.mark.slow),
        pytest.param("multicolored-clique", {4: 24, 5: 50}, marks=pytest.mark.slow),
    ],
)
def test_theorems_18_and_29(name, cutoffs):
    for parameter, cutoff in cutoffs.items():
        proof = everywhere(reductions.get(name), parameter, certify=parameter < 5)
        assert (proof.status, proof.cutoff, proof.assumes, proof.instances) == ("proved", cutoff, [], None)
        needed = [("complete", parameter), *[("sound", 0)] * (parameter == 1), ("sound", cutoff)]
        assert [(formula.law, formula.size) for formula in proof.formulas] == needed
        assert list(proof.refutations) == [formula.name for formula in proof.formulas if formula.certified]


@pytest.mark.parametrize("name", ["clique", pytest.param("multicolored-clique", marks=pytest.mark.slow)])
def test_every_mutant_of_the_gadget_gets_the_verdict_of_the_search(name, unshrunk):
    for mutant in (mutant for mutant in select([name]) if mutant.reduction.promises is None):
        failing = [size for size in range(5) if everywhere(mutant.reduction, size).status == "counterexample"]
        assert bool(failing) != mutant.equivalent, mutant.name
        assert failing == [1] or not mutant.repair


def test_a_single_class_fails_only_when_empty_and_that_is_found_without_a_degenerate_case():
    for problem in (Clique, MulticoloredClique, IndependentSet):
        proof = everywhere(rules_of(problem, lambda: (None, 0)), 1)
        assert (proof.failure.law, proof.counterexample.graph.order) == ("sound", 0)


def test_a_degenerate_case_is_proved_for_each_way_to_share_out_its_vertices():
    rules = reductions.get("multicolored-clique").construct.given()
    rules.degenerate(colors=3, n=2, threshold=2)
    assert len(everywhere(rules, 3).formulas) == 2 + 6
    rules = rules_of(MulticoloredClique, lambda: (None, 1))
    rules.for_each_clique(3)(lambda scores, clique: scores.set("z", (), 1))
    assert everywhere(rules, 3).status == "proved"
    rules.degenerate(n=2, threshold=0)
    assert everywhere(rules, 3).counterexample.graph.order == 2


@pytest.mark.parametrize("problem", [Clique, MulticoloredClique])
@pytest.mark.parametrize(("score", "threshold", "cutoff"), [(1, 3, 6), (1, 5, 10), (2, 7, 8)])
def test_a_gadget_that_first_fails_at_the_cutoff_itself(problem, score, threshold, cutoff):
    """An edge wins at once. Without any, only enough disjoint pairs reach t."""
    rules = rules_of(
        problem,
        lambda: ("skeleton:coc-3", threshold),
        for_each_edge=lambda scores, u, v: scores.set("z", (), threshold),
        for_each_non_edge=lambda scores, u, v: scores.set(Gadget("e", edge(u, v)), {u, v}, score),
    )
    proof = everywhere(rules, 2)
    assert (proof.cutoff, proof.failure.law, proof.counterexample.graph.order) == (cutoff, "sound", cutoff)
    below = cutoff - (1 if problem is Clique else 2)
    assert prove(Reduction("own", problem, Instance, rules), below, 2).status == "proved"


def test_an_edge_gadget_that_first_fails_just_below_the_cutoff():
    """Three edges fit into components of six as a triangle, or as a path of two and a lone edge."""
    rules = rules_of(Clique, lambda: ("skeleton:coc-6", 3), for_each_edge=lambda s, u, v: s.set((u, v), {u, v}, 1))
    proof = everywhere(rules, 3)
    assert (proof.cutoff, proof.counterexample.graph.order) == (6, 5)
    assert search(Reduction("own", Clique, Instance, rules), 4, parameters=[3]).status == "held"


def test_the_cutoff_counts_all_vertices_of_a_matched_clique():
    rules = rules_of(Clique, lambda: ("skeleton:coc-4", 2))
    rules.for_each_clique(3)(lambda scores, clique: scores.set(("t", frozenset(clique)), clique, 1))
    rules.for_each_clique(0)(lambda scores, clique: scores.add("z"))
    assert everywhere(rules, 4).cutoff == 6


@pytest.mark.parametrize("seed", range(40 if LONG else 4))
@pytest.mark.slow
def test_random_edge_gadgets_against_the_search_and_larger_sizes(seed, unshrunk, monkeypatch):
    random, statuses = Random(seed), Counter()
    for i in range(50):
        size = random.choice([2, 3, 3])
        reduction = edge_gadget(random, size, ordered=i % 5 == 0)
        proof = everywhere(reduction, size)
        assert proof.cutoff <= 6
        # Where only one naming fails, the search must try all. Elsewhere `prove` covers the namings.
        monkeypatch.setattr(Job, "_order_matters", lambda *_, failed=bool(proof.failure): failed or LONG)
        found = search(reduction, 7 if LONG and i % 5 else max(proof.cutoff, 4), parameters=[size])
        assert proof.status == found.status.replace("held", "proved"), (seed, i)
        assert [prove(reduction, proof.cutoff + more, size).status for more in (1, 2)] == [proof.status] * 2
        statuses[proof.failure.law if proof.failure else "proved"] += 1
    assert statuses.keys() == {"proved", "sound", "complete"}
    assert statuses["proved"] < 25


@pytest.mark.parametrize(
    ("problem", "kind"),
    [
        (MulticoloredClique, "for_each_edge"),
        (IndependentSet, "for_each_non_edge"),
        (MulticoloredIndependentSet, "for_each_non_edge"),
    ],
)
@pytest.mark.slow
def test_random_gadgets_of_the_other_sources(problem, kind, unshrunk):
    """The search lists unequal and empty classes too."""
    random, statuses = Random(0), set()
    for _ in range(300 if LONG else 15):
        size = random.choice([2, 3])
        reduction = edge_gadget(random, size, problem, kind)
        proof = everywhere(reduction, size)
        assert prove(reduction, proof.cutoff + size, size).status == proof.status
        assert proof.failure or search(reduction, 5, parameters=[size], namings=False).status == "held"
        statuses.add(proof.status)
    assert statuses == {"proved", "counterexample"}


def test_numbers_and_ordered_ends_do_not_cost_the_symmetry():
    def gadget(scores, u, v, number):
        scores.set(f"e{number}", {Gadget("spouse", u, v), u, v}, 1)

    proof = everywhere(clique.rules.replacing(edge_gadget=gadget), 5)
    assert (proof.status, proof.symmetry) == ("proved", True)


def test_the_command(bnsl, tmp_path):
    result = bnsl("prove", "clique", "--parameter", 1, "--all-sizes", "--proofs", "proofs")
    assert result.out.startswith("clique: proved for all instances of every size, parameter 1\n  cutoff:")
    assert result.out.count("refuted at size") == 3
    assert result.out.count("DRAT proof checked") == len(list((tmp_path / "proofs").glob("*.drat"))) == 1
    (row,) = bnsl("prove", f"{ROOT}/examples/new_gadget.py:reduction", "--parameter", 4, "--all-sizes", "--json").rows
    assert [row[key] for key in ("status", "instances", "all_sizes", "assumes")] == ["proved", None, True, []]
    assert row["cutoff"] == 2 * comb(4, 2)
    assert bnsl("prove", "clique", "--parameter", 9, "--all-sizes", "--time-limit", 0).code == 3
    for wrong in (["--parameter", 3], ["--parameter", 3, "--size", 4, "--all-sizes"], ["--all-sizes"]):
        assert bnsl("prove", "clique", *wrong).code == 2


def test_what_is_reported_and_refused(monkeypatch):
    monkeypatch.setattr(run, "require_true", None)  # what the shipped problems say is tested here, not in each run
    stages, colored = [], reductions.get("multicolored-clique")
    proof = everywhere(reductions.get("clique"), 4, on_progress=lambda stage, _: stages.append(stage))
    assert (proof.settled, proof.tested, stages[-1]) == (["complete", "sound"], 0, "sound at size 12")
    assert [formula.name for formula in everywhere(colored, 4).formulas] == ["complete", "sound"]
    assert everywhere(colored, 1).settled == ["complete", "sound"]
    assert [formula.name for formula in everywhere(clique.rules, 1).formulas] == ["complete", "sound-0", "sound"]
    assert everywhere(clique.rules, 0).formulas[0].size == everywhere(clique.rules, 0).cutoff == 0
    rules = colored.construct.given()
    rules.degenerate(n=1, threshold=1)
    assert [formula.name for formula in everywhere(rules, 2).formulas] == [
        "complete",
        "sound-1-0",
        "sound-0-1",
        "sound",
    ]
    rules.degenerate(n=0, colors=0, threshold=0)
    for reduction, parameter, message in (
        (rules, 0, "one with n = 0"),
        (replace(colored, requires=bool), 2, "has a precondition"),
        (rules_of(HamiltonianPath, lambda n: (None, n)), None, "t grows with the number of vertices"),
        (colored, None, "give it with --parameter"),
    ):
        with pytest.raises(InputError, match=message):
            everywhere(reduction, parameter)

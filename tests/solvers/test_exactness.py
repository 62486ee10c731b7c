"""No verdict rests on floating point, except an optimum that states its tolerance."""

import json
import os
import signal
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from random import Random

import pytest

from problems import Constraint, Instance, RealScores, Treewidth
from problems.bnsl.scores import EMPTY
from solvers import Interrupted, solve
from solvers.ilp import closing, phases, scip
from solvers.runtime import progress
from tests.brute_force import CLASSES, LONG, random_constraint
from tests.solvers.hard_numbers import best_integer, best_listed, integer_instance, score_file
from tests.solvers.rounds import rounds
from tests.solvers.test_agreement import SHAPES

CASES = Path(__file__).parent.parent / "cases" / "verdicts"
CHAIN = (CASES / "forced_chain.jkl", "--constraint", "moral:treewidth=3")
PRECISE = (CASES / "full_precision.jkl", "--constraint", "skeleton:degree=2")
LARGE = (CASES / "large_integers.json",)


def assert_exact(instance, solver, optimum):
    result = solve(instance, solver)
    assert result.status == "optimal"
    assert result.score <= optimum <= result.score + result.tolerance, instance
    assert not result.tolerance or solver == "ilp" or instance.scores.has_decimals
    for threshold, answer in ((optimum, "yes"), (optimum + 1, "no")):
        result = solve(replace(instance, threshold=threshold), solver)
        assert (result.status, result.tolerance) == (answer, 0), instance


def triangles(count, constraint, digits=16):
    """Any vertex may take another of its triangle as its parent. The scores differ only in the last digit."""
    random = Random(count)
    groups = [range(3 * i, 3 * i + 3) for i in range(count)]
    scores = {v: {(u,): 10**digits + random.randrange(10) for u in group if u != v} for group in groups for v in group}
    optimum = sum(best_integer(Instance({v: scores[v] for v in group}, constraint)) for group in groups)
    return Instance(scores, constraint), optimum


@pytest.mark.parametrize("solver", ["auto", "ilp"])
@pytest.mark.parametrize(
    ("case", "optimum", "above"),
    [
        (CHAIN, "-700000", "-699999.9999"),
        (PRECISE, "-1146.50724088170798", "-1146.50724088170797"),
        (LARGE, "2000000000014", "2000000000015"),
    ],
)
def test_files_that_floating_point_gets_wrong(bnsl, case, optimum, above, solver):
    row = json.loads(bnsl("solve", *case, "--solver", solver, "--json").out, parse_float=Decimal)
    used = "search" if (case, solver) == (CHAIN, "auto") else "ilp"
    assert (row["status"], row["solver"], row["score"], row["tolerance"]) == ("optimal", used, Decimal(optimum), 0)
    for threshold, answer in ((optimum, "yes"), (above, "no")):
        out = bnsl("solve", *case, "--solver", solver, "--threshold", threshold).out
        assert out.startswith(f"{answer}, by {used}\n")


@pytest.mark.parametrize("graph_class", CLASSES, ids=str)
@rounds(quick=1, full=3, long=150)
def test_integers_against_enumeration(graph_class, count):
    random = Random(str(graph_class))
    for i in range(count):
        graph = ["skeleton", "moral", "coparent"][i % 3]
        constraint = Constraint(graph, graph_class, random.randint(0, 2), random.choice("ve"))
        instance = integer_instance(random, 4 if isinstance(graph_class, Treewidth) else 7, constraint, 400)
        optimum = best_integer(instance)
        assert_exact(instance, "auto", optimum)
        assert_exact(instance, "ilp", optimum)


@pytest.mark.parametrize("solver", ["auto", "ilp", "sat"])
@rounds(quick=4, full=16, long=600)
def test_score_files_against_enumeration(solver, count):
    random, seen = Random(solver), set()
    for _ in range(count if LONG or solver != "sat" else min(count, 6)):
        constraint = random_constraint(random)
        file = score_file(random, 4 if solver == "sat" or isinstance(constraint.graph_class, Treewidth) else 7, 300)
        instance, optimum = file.instance(constraint), best_listed(file.scores, constraint)
        if solver == "sat" and max(instance.scores[0].values(), default=0) > (10**20 if count < 6 else 10**30):
            continue  # bisection takes a formula per bit
        exact = solve(instance, "search")
        assert (Fraction(file.to_file_scale(exact.score)) if file.allows(exact.certificate) else None) == optimum
        assert_exact(instance, solver, exact.score)
        assert solve(instance, solver, allowed_only=True).status == ("no" if optimum is None else "optimal")
        assert file.allows(solve(instance, solver).certificate) == (optimum is not None)
        seen.add(optimum is None)
    assert seen == {True, False}


@pytest.mark.parametrize("solver", sorted(SHAPES.keys() - {"acyclic-dp", "color-coding-random"}))
@rounds(quick=3, full=10, long=400)
def test_the_papers_algorithms_tell_near_ties_apart(solver, count):
    random = Random(solver)
    for _ in range(count):
        shape = random.choice(SHAPES[solver])
        constraint = shape and Constraint.parse(shape.format(random.randint(1, 2)))
        instance = integer_instance(random, 6, constraint, 300)
        assert_exact(instance, solver, best_integer(instance))
        file = score_file(random, 6, 300)
        result = solve(file.instance(constraint), solver, allowed_only=True)
        found = None if result.status == "no" else Fraction(file.to_file_scale(result.score))
        assert found == best_listed(file.scores, constraint)


@pytest.mark.parametrize("digits", [16, pytest.param(390, marks=pytest.mark.slow)])
@pytest.mark.parametrize("constraint", [None, "skeleton:degree=1", "moral:coc-2+0v"])
def test_independent_near_ties_do_not_multiply(constraint, digits, monkeypatch):
    instance, optimum = triangles(25, constraint, digits)
    ticks = iter(range(10**9))
    monkeypatch.setattr(progress, "monotonic", lambda: next(ticks))
    result = solve(instance, time_limit=5000)
    assert (result.status, result.solver, result.score, result.tolerance) == ("optimal", "ilp", optimum, 0)


def test_only_an_optimum_of_decimals_or_of_ilp_by_name_has_a_tolerance(bnsl, monkeypatch, tmp_path):
    monkeypatch.setattr(phases, "_BUDGET", 0)
    row = json.loads(bnsl("solve", *PRECISE, "--json").out, parse_float=Decimal)
    assert row["status"] == "optimal"
    assert 0 <= Decimal("-1146.50724088170798") - row["score"] < row["tolerance"] < Decimal("0.001")
    assert bnsl("solve", *PRECISE).out.startswith(f"optimal to within {row['tolerance']}, by ilp\n")
    assert bnsl("solve", *LARGE, "--solver", "ilp", "--json").rows[0]["tolerance"] > 5
    assert bnsl("solve", *LARGE, "--json").rows[0]["tolerance"] == 0
    assert bnsl("solve", *PRECISE, "--time-limit", 0, "--json").rows[0]["tolerance"] is None

    whole = tmp_path / "whole.jkl"
    whole.write_text(PRECISE[0].read_text().replace(".", "").replace(" 1 ", ".00 1 "))
    (row,) = bnsl("solve", whole, *PRECISE[1:], "--json").rows
    assert (row["status"], row["solver"], row["tolerance"]) == ("optimal", "ilp", 0)


@pytest.mark.parametrize("flags", [("--solver", "ilp"), ("--solver", "search"), ("--certify",)])
@pytest.mark.parametrize("text", ["2\na 1\n-1.5 1 b\nb 1\n-2.5 1 a\n", "2\na 0\nb 2\n-2.5 1 a\n-3 0\n"])
def test_a_file_without_an_allowed_network_is_infeasible(bnsl, monkeypatch, tmp_path, text, flags):
    monkeypatch.setattr(phases, "_BUDGET", 0)
    (tmp_path / "none.jkl").write_text(text)
    (row,) = bnsl("solve", "none.jkl", *flags, "--json").rows
    assert (row["status"], row["tolerance"], row["certified"]) == ("infeasible", 0, "--certify" in flags)
    assert not row.keys() & {"score", "bound", "parents"}


@pytest.mark.parametrize("solver", ["auto", "ilp", "sat"])
def test_a_variable_without_parent_sets_needs_no_time(bnsl, tmp_path, solver):
    (tmp_path / "none.jkl").write_text("2\na 0\nb 2\n-2.5 1 a\n-3 0\n")
    assert bnsl("solve", "none.jkl", "--solver", solver, "--time-limit", 0).out.startswith("infeasible")


def test_a_file_without_any_empty_parent_set_is_infeasible_without_a_search(monkeypatch):
    random = Random(0)
    others = {v: [u for u in range(70) if u != v] for v in range(70)}
    scores = {v: {frozenset([u]): Decimal(random.randrange(99)) for u in random.sample(others[v], 6)} for v in others}
    monkeypatch.setattr(scip, "search", lambda program, best: None)
    monkeypatch.setattr(closing.Closing, "_new_cuts", lambda *_: pytest.fail("the first rows were not enough"))
    assert solve(RealScores(scores).instance(), "ilp", allowed_only=True).status == "no"


def test_what_a_score_file_forbids_survives_replace():
    file = RealScores({"a": {frozenset("b"): Decimal("1.5")}, "b": {EMPTY: Decimal(0)}})
    scores = replace(file.instance(), constraint="moral:forest+0e", threshold=1).scores
    assert (scores.need_parents, scores.least_allowed, scores.has_decimals) == ({"a"}, 1, True)


@pytest.mark.parametrize("stop", ["time", "ctrl-c"])
def test_a_stop_in_the_closing_phase_is_unknown_whatever_scip_claimed(monkeypatch, stop):
    instance, optimum = triangles(5, "skeleton:degree=1")
    run = closing.Closing.run

    def stopped(self):
        monkeypatch.setattr(progress, "monotonic", lambda: float("inf"))
        if stop == "ctrl-c":
            os.kill(os.getpid(), signal.SIGINT)
        run(self)

    def outcome(instance):
        monkeypatch.setattr(progress, "monotonic", lambda: 0)
        try:
            return solve(instance, "ilp", time_limit=1000)
        except Interrupted as interrupted:
            return interrupted.result

    monkeypatch.setattr(closing.Closing, "run", stopped)
    for threshold in (None, optimum + 1):
        result = outcome(replace(instance, threshold=threshold))
        assert result.status == "unknown"
        assert result.score <= optimum < result.bound < optimum * 1.001
        assert "floating point" in result.note


def test_a_refuted_claim_of_scip_is_no_ground_for_a_tolerance(monkeypatch):
    instance, optimum = triangles(5, "skeleton:degree=2")
    monkeypatch.setattr(phases, "_BUDGET", 0)
    monkeypatch.setattr(scip, "search", lambda program, best: best.gain - 1)
    result = solve(instance, "ilp")
    assert (result.score, result.tolerance) == (optimum, 0)

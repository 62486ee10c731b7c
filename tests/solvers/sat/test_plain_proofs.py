"""A certified no is derived by the proof, from clauses that only restate the instance."""

from dataclasses import replace
from itertools import combinations
from random import Random

import pytest
from pysat.formula import CNF

import problems as p
import reductions
from solvers import solve
from solvers.sat import network, structures
from solvers.sat.formula import TRUE
from verify import prove

TWO_TRIANGLES = p.Graph("abcdef", ["ab", "bc", "ac", "de", "ef", "df"])
RIVALS = {"a": {("b",): 2}, "b": {("c",): 3}, "c": {}}
MAGNITUDES = [0, 1, 7, 2**31, 2**53, 2**53 + 1, 2**64, 2**64 + 1]


def clauses_of(result):
    return CNF(from_string=result.refutation.cnf).clauses


@pytest.mark.parametrize(
    "instance",
    [
        p.SubsetSum([13, 29, 47, 58, 71, 92, 105], 101),
        p.SubsetSum(range(2, 22, 2), 31),
        p.SubsetSum([1, 2, 3], 100),
        p.Partition([1, 2, 4, 8, 16]),
        p.Clique(TWO_TRIANGLES, 7),
        p.IndependentSet(TWO_TRIANGLES, 7),
        p.CliqueCover(TWO_TRIANGLES, 6),
        p.HamiltonianCycle(TWO_TRIANGLES),
        p.SteinerTree(TWO_TRIANGLES, dict.fromkeys(TWO_TRIANGLES.edges, 1), ("a", "f"), 9),
        p.Instance(RIVALS, threshold=6),
        p.Instance(RIVALS),
        reductions.get("clique-cover")(p.CliqueCover(p.Graph(range(4), combinations(range(4), 2)), 3)),
    ],
    ids=lambda instance: instance.name,
)
def test_no_clause_is_false_by_itself(instance):
    result = solve(instance, certify=True)
    assert result.status in ("no", "optimal")
    assert result.refutation.is_valid()
    assert [clause for clause in clauses_of(result) if set(clause) <= {-TRUE}] == []


def test_the_refuted_formula_has_neither_cuts_nor_the_crowding_lemma(monkeypatch):
    def false_lemma(formula, *_):
        formula.add([-TRUE])

    monkeypatch.setattr(network, "require_enough_members", false_lemma)
    monkeypatch.setattr(structures.Connectivity, "cuts", lambda *_: [[-TRUE]])
    triangle = p.Graph("abc", ["ab", "bc", "ac"])
    for yes_instance in (p.HamiltonianCycle(triangle), reductions.get("clique-cover")(p.CliqueCover(triangle, 3))):
        assert solve(yes_instance, "sat").status == "no"
        with pytest.raises(RuntimeError, match="has a model on the second run"):
            solve(yes_instance, certify=True)


def test_prove_does_not_certify_what_one_certificate_settles(bnsl):
    proof = prove(reductions.get("clique"), 2, 3, certify=True)  # no graph has a triangle
    assert (proof.status, list(proof.refutations)) == ("proved", ["sound"])
    lines = bnsl("prove", "clique", "--size", 2, "--parameter", 3, "--certify").out.splitlines()
    assert lines[1:3] == [
        "  complete: holds, by a step that no DRAT proof checks",
        "  sound: holds, DRAT proof checked",
    ]


@pytest.mark.parametrize(
    ("solver", "count"), [("sat", 14), pytest.param("sat", 30, marks=pytest.mark.slow), ("search", 30)]
)
def test_an_odd_total_of_many_large_numbers_has_no_halves(solver, count):
    random = Random(0)
    numbers = [2 * random.randrange(2**40) for _ in range(count)]
    assert solve(p.Partition([*numbers, 1]), solver).status == "no"


@pytest.mark.parametrize("solver", ["sat", "search"])
def test_numbers_of_every_magnitude_are_exact(solver):
    random = Random(0)
    for _ in range(20):
        numbers = random.choices(MAGNITUDES, k=5)
        totals = {sum(chosen) for count in range(6) for chosen in combinations(numbers, count)}
        for target in (near := random.choice(sorted(totals)), near + 1):
            assert solve(p.SubsetSum(numbers, target), solver).status == ("yes" if target in totals else "no")
        a, b, c, *_ = numbers
        cycle = p.Instance({"a": {("b",): a}, "b": {("c",): b}, "c": {("a",): c}})
        best = a + b + c - min(a, b, c)
        assert [solve(replace(cycle, threshold=t), solver).status for t in (best, best + 1)] == ["yes", "no"]

"""No mutant survives, and the random run alone kills nearly all."""

from collections import Counter
from dataclasses import replace

import pytest

import reductions
from problems.formats import to_json
from reductions.catalog import family
from tests.brute_force import LONG
from verify import search
from verify.mutants import MUTANTS, hunt, select


def test_there_are_mutants_of_every_construction_map_and_promise():
    wrong = [mutant for mutant in MUTANTS if not mutant.equivalent]
    assert len(wrong) >= 40
    assert len({mutant.name for mutant in MUTANTS}) == len(MUTANTS)
    for name in {family(reduction.name) for reduction in reductions.HARDNESS_PROOFS}:
        changed = {
            part
            for mutant in select([name])
            for part in ("construct", "forward", "backward", "promises")
            if getattr(mutant.reduction, part) not in (None, getattr(reductions.get(mutant.original), part))
        }
        assert len(changed) == 4, name


@pytest.mark.slow
def test_none_survives_and_each_counterexample_replays(bnsl):
    killed = [hunt(mutant) for mutant in MUTANTS if not mutant.equivalent]
    assert [outcome.mutant.name for outcome in killed if outcome.status != "killed"] == []
    assert Counter(outcome.killed_by_verify for outcome in killed)[True] >= 0.95 * len(killed)
    for outcome in killed:
        instance = to_json(outcome.report.counterexample)
        replay = bnsl("check", outcome.mutant.name, "-", "--json", stdin=instance)
        assert (replay.code, replay.rows[0]["law"]) == (1, outcome.report.law), outcome.mutant.name
        assert bnsl("check", outcome.mutant.original, "-", stdin=instance).code == 0


@pytest.mark.parametrize("mutant", [mutant for mutant in MUTANTS if mutant.equivalent], ids=lambda mutant: mutant.name)
@pytest.mark.slow
def test_an_equivalent_mutant_is_not_killed(mutant, monkeypatch):
    if not LONG:  # nearly all the time goes into the last size
        sizes = {"set-cover": 3, "bnsl": 2, "clique": 5, "clique-cover": 5}
        monkeypatch.setattr("verify.mutants._EQUIVALENCE_SIZE", sizes)
    assert hunt(mutant).status == "equivalent"


@pytest.mark.parametrize(
    ("name", "law", "smallest"),
    [
        ("clique~as-printed", "sound", {"vertices": [], "size": 1}),
        ("multicolored-clique~as-printed", "sound", {"classes": [[]]}),
        ("hamiltonian-path~as-printed", "construction", {"vertices": []}),
        ("clique-cover~as-printed", "construction", {"vertices": ["a"], "size": 3}),
        ("clique-cover~rounded-down", "sound", {"vertices": ["a"], "size": 3}),
        ("clique~backward-without-exchange", "backward", {"edges": [["a", "b"]], "size": 2}),
        ("multicolored-independent-set~empty-set-scores-0", "complete", {"classes": [["a"]]}),
        ("multicolored-independent-set~as-printed", "promises", {"classes": [["a", "b"]]}),
        ("feedback-edge-set~as-printed", "forward", {"scores": {"a": [], "b": []}, "threshold": 0}),
        ("set-cover-moral-edges~all-edges", "complete", {"sets": {"A": ["a"]}, "budget": 1}),
    ],
)
def test_the_search_rediscovers_the_findings(name, law, smallest):
    report = search(select([name])[0].reduction, 4)
    assert report.law == law
    assert smallest.items() <= to_json(report.counterexample).items()


def test_a_mutant_that_nothing_kills_is_reported_as_a_survivor(monkeypatch):
    monkeypatch.setattr("verify.mutants._LARGEST_SIZE", 2)
    harmless = next(mutant for mutant in select(["feedback-edge-set"]) if mutant.equivalent)
    assert hunt(replace(harmless, equivalent=False)).status == "survived"

"""Real scores from floats and from a score function, and a network as pgmpy scores it."""

import csv
import json
from decimal import Decimal
from fractions import Fraction
from functools import cache
from math import inf, nan
from random import Random

import numpy as np
import pytest

from problems import InputError, LimitError, PartialNetwork, RealScores, limits
from problems.formats import read, read_arcs, to_jkl
from solvers import solve
from tests.conftest import ROOT


def optimum(scores, constraint=None, solver="auto"):
    return scores.to_file_scale(solve(scores.instance(constraint), solver).score)


def test_numbers_of_any_kind_become_decimals():
    given = {(): -0.1, ("b",): np.float64(-1e-7), ("c",): np.int32(2), ("b", "c"): Fraction(1, 4), ("d",): -inf}
    listed = RealScores({"a": given, "b": {(): 0}, "c": {(): 0}, "d": {(): 0}}).scores["a"]
    assert list(listed.values()) == [Decimal("-0.1"), Decimal("-1e-7"), 2, Decimal("0.25")]
    assert frozenset("d") not in listed


@pytest.mark.parametrize("score", [nan, inf, None, "1.5", True, Decimal("NaN"), 1j])
def test_what_is_no_score_is_refused_with_its_parent_set(score):
    with pytest.raises(InputError, match="the score of 'a' with the parents 'b' must be a number"):
        RealScores.from_function(lambda v, parents: score if parents else 0.0, "ab", 1)


def test_bad_arguments_are_refused_before_any_call():
    with pytest.raises(InputError, match="'a' is listed twice"):
        RealScores.from_function(None, "aba", 1)
    with pytest.raises(InputError, match="max_parents"):
        RealScores.from_function(None, "ab", -1)
    with limits(construction=10), pytest.raises(LimitError, match="parent sets"):
        RealScores.from_function(None, "abcd", 2)
    with pytest.raises(InputError, match="two scores"):
        RealScores({"a": {("b", "c"): 1, ("c", "b"): 2}})


def test_each_parent_set_is_asked_once_with_progress():
    asked, shown = [], []
    RealScores.from_function(
        lambda *family: asked.append(family) or 0, "abc", 9, on_progress=lambda *at: shown.append(at)
    )
    assert asked[:4] == [("a", ()), ("a", ("b",)), ("a", ("c",)), ("a", ("b", "c"))]
    assert (len(set(asked)), shown) == (12, [(done, 12) for done in range(1, 13)])


@pytest.mark.parametrize("seed", range(6))
def test_pruning_drops_exactly_the_sets_with_a_subset_as_good_and_keeps_the_optimum(seed):
    random = Random(seed)
    score = cache(lambda v, parents: random.choice([-inf, -1.0, random.uniform(-3, 0)]) if parents else -2.0)
    pruned, whole = (RealScores.from_function(score, "abcde", 3, prune=prune) for prune in (True, False))
    for v, every in whole.scores.items():
        assert pruned.scores[v] == {P: s for P, s in every.items() if all(s > every[Q] for Q in every if Q < P)}
    for constraint in (None, "moral:vertex-cover=2", "skeleton:edgeless+2e"):
        assert optimum(pruned, constraint) == optimum(whole, constraint, "search")


def test_solve_writes_the_arcs(bnsl, tmp_path):
    names = ['say "a", b', "#c", "lone"]
    scores = [{"parents": [names[0]], "score": 1}]
    (tmp_path / "in.json").write_text(
        json.dumps({"problem": "bnsl", "scores": {names[0]: [], names[1]: scores, names[2]: []}})
    )
    run = bnsl("solve", "in.json", "-o", "arcs.csv")
    assert (run.code, "leaves out 1 variable" in run.err) == (0, True)
    assert list(csv.reader((tmp_path / "arcs.csv").read_text().splitlines())) == [["from", "to"], names[:2]]
    assert read_arcs(tmp_path / "arcs.csv", note=lambda text: None) == [tuple(names[:2])]


@pytest.mark.slow
@pytest.mark.parametrize("name", ["BIC", "BDeu", "K2"])
def test_pgmpy_gives_our_network_our_score(name, tmp_path):
    import pandas as pd
    from pgmpy import structure_score
    from pgmpy.models import DiscreteBayesianNetwork

    data = pd.read_csv(ROOT / "examples/garden.csv")
    scorer = getattr(structure_score, name)(data)
    scores = RealScores.from_function(scorer.local_score, data.columns, max_parents=2)
    for constraint in (None, "moral:dissociation=2"):
        result = solve(scores.instance(constraint))
        model = DiscreteBayesianNetwork(result.certificate.to_networkx(data.columns))
        assert result.status == "optimal"
        assert float(scores.to_file_scale(result.score)) == pytest.approx(scorer.score(model), rel=1e-14)
        assert model.fit(data).check_model()
    (tmp_path / "saved.jkl").write_text(to_jkl(scores))
    assert optimum(*read(tmp_path / "saved.jkl")) == optimum(scores)
    assert PartialNetwork(forbid=[("rain", "wet")]).restrict(scores).scores["wet"]


def test_a_threshold_is_read_like_the_scores():
    scores = RealScores.from_function(lambda v, parents: 0.05, "ab", np.int64(0))
    assert [solve(scores.instance(None, t)).status for t in (0.1, np.float64(0.1), 0.11)] == ["yes", "yes", "no"]

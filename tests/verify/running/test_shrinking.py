"""Where shrinking ends in a degenerate instance, the failure that was found is shown too."""

import json

import pytest

import reductions
from problems import Clique, Graph, MulticoloredClique, Sat, SetCover
from problems.formats import to_json
from reductions import Reduction
from verify import check_laws, prove
from verify.mutants import select
from verify.reports.evidence import describe_failure
from verify.reports.report import Report
from verify.running.batches import Terms
from verify.running.shrinking import shrink


def shrunk(instance, is_wrong=lambda source: True):
    """For a reduction that breaks its promise wherever `is_wrong` says so."""
    problem = type(instance)
    reduction = Reduction("own", problem, problem, lambda s: s, promises=lambda s, _: {"it holds": not is_wrong(s)})
    return shrink(reduction, check_laws(reduction, instance), Terms())


@pytest.mark.parametrize(
    ("instance", "is_wrong"),
    [
        (Clique(Graph("ab", ["ab"]), 2), lambda source: source.graph.order > 0),
        (Clique(Graph("ab"), 2), lambda source: True),
        (MulticoloredClique(["a", "b", "c"], ["ab", "bc"]), lambda source: source.graph.edges),
        (SetCover("ab", {"X": "ab"}, 1), lambda source: source.universe and source.sets),
        (Sat.examples()[0], lambda source: True),
    ],
)
def test_it_is_kept_and_shown(instance, is_wrong):
    failure = shrunk(instance, is_wrong)
    assert failure.instance != failure.unshrunk.instance == instance
    assert f"unshrunk:  {json.dumps(to_json(instance))}" in describe_failure("own", failure)


def test_not_if_shrinking_has_emptied_nothing():
    for failure in (
        shrunk(Clique(Graph("abc", ["ab", "bc"]), 2), lambda source: source.graph.edges),
        shrunk(Clique(Graph("abc"), 2), lambda source: source.graph.order > 0),
    ):
        assert failure.instance.graph.order < 3
        assert failure.unshrunk is None
        assert "Before shrinking" not in describe_failure("own", failure)


def test_proofs_and_reports_have_it_in_json():
    mutant = select(["multicolored-independent-set~no-class-parents"])[0].reduction
    data = prove(mutant, parameter=3, all_sizes=True).to_json()
    assert (all(data["counterexample"]["classes"]), all(data["unshrunk"]["classes"])) == (False, True)
    assert prove(reductions.get("clique"), 3, 2).to_json()["unshrunk"] is None
    found = Clique(Graph("ab", ["ab"]), 2)
    assert Report("own", failure=shrunk(found)).to_json()["unshrunk"] == to_json(found)

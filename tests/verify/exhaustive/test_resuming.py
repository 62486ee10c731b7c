"""Which blocks a search runs, counts and saves. Each size has two blocks, whose outcomes are scripted."""

import json
from dataclasses import replace
from types import SimpleNamespace

import pytest

import reductions
from problems import Problem
from verify.exhaustive import run
from verify.exhaustive.job import Job, Outcome
from verify.laws.checking import Verdict
from verify.loading.shipped import is_shipped
from verify.names import resolve
from verify.reports.report import Report, Slow
from verify.running.batches import Tally
from verify.running.pool import Stuck

CLIQUE = reductions.get("clique")
OWN = replace(CLIQUE, construct=lambda source: source)
FAILURE = Verdict(Problem(), "counterexample", law="sound")
HELD = Outcome(Tally(Report("", yes=1)))
ORDER_MATTERS = HELD._replace(order_matters=True)
EMPTY = Outcome(Tally(Report("")))
SETBACKS = {
    "failure": Outcome(Tally(Report(""), FAILURE)),
    "unknown": Outcome(Tally(Report("", unknown=1))),
    "unfinished": Outcome(Tally(Report("", unfinished="time"))),
    "stuck": Stuck("construction"),
}


@pytest.fixture
def searched(tmp_path, monkeypatch):
    """`ran` names the blocks by size and letter, with a prime for the pass over the other namings."""
    monkeypatch.setattr(run, "blocks", lambda _, size, __: [SimpleNamespace(size=size, letter=x) for x in "ab"])
    monkeypatch.setattr(run._Search, "_confirmed", lambda *_: FAILURE)

    def search(script=None, reduction=CLIQUE, max_size=2, **options):
        def outcome(job, block):
            ran.append(f"{block.size}{block.letter}" + "'" * job.renames)
            probes.append(job.probes)
            return (script or {}).get(ran[-1], HELD)

        ran, probes = [], []
        monkeypatch.setattr(Job, "__call__", outcome)
        report = run.search(reduction, max_size, **{"resume": tmp_path} | options)
        return SimpleNamespace(report=report, ran=" ".join(ran), probes=probes, sizes=list(report.covered.sizes))

    return search


def test_a_finished_search_is_not_run_again(searched):
    first, second = searched(), searched()
    assert (first.ran, first.report.yes, first.sizes) == ("0a 0b 1a 1b 2a 2b", 6, [0, 1, 2])
    assert (second.ran, second.report) == ("", first.report)
    assert searched(resume=None).ran == first.ran
    assert searched(min_size=2).ran == "2a 2b"


@pytest.mark.parametrize("setback", SETBACKS)
def test_a_checkpoint_stays_before_a_setback(searched, setback):
    stopped = searched({"1b": SETBACKS[setback]})
    assert (stopped.report.status, stopped.sizes) == ("counterexample" if setback == "failure" else "unknown", [0])
    assert stopped.ran == "0a 0b 1a 1b" + " 2a 2b" * (setback == "unknown")
    assert stopped.report.slow == [Slow("construction", 1)] * 2 * (setback == "stuck")
    assert searched({"1b": SETBACKS[setback]}).sizes == [0]
    resumed = searched()
    assert (resumed.ran, resumed.report) == ("1b 2a 2b", searched(resume=None).report)


@pytest.mark.parametrize("setback", SETBACKS)
def test_a_size_without_instances_is_covered_unless_something_went_wrong(searched, setback):
    assert searched({"0a": EMPTY, "0b": EMPTY, "1a": SETBACKS[setback]}).sizes == [0]


@pytest.mark.parametrize(
    ("stop", "rest"),
    [
        ("1b", "1b 1a' 1b' 2a 2b 2a' 2b'"),
        ("1a'", "1a' 1b' 2a 2b 2a' 2b'"),
        ("1b'", "1b' 2a 2b 2a' 2b'"),
        ("2b'", "2b'"),
    ],
)
def test_the_other_namings_are_resumed_too_and_counted_apart(searched, stop, rest):
    script = {"1a": ORDER_MATTERS, "2a": ORDER_MATTERS}
    searched(script | {stop: SETBACKS["unfinished"]})
    resumed = searched(script)
    covered = resumed.report.covered
    assert (resumed.ran, resumed.report.yes, covered.order_matters_from, covered.renamed) == (rest, 6, 1, 4)


def test_the_order_is_probed_until_it_matters_and_namings_can_be_turned_off(searched):
    result = searched({"1a": ORDER_MATTERS}, OWN, namings=False)
    assert (result.ran, result.probes) == ("0a 0b 1a 1b 2a 2b", ["all"] * 4 + ["none"] * 2)


def test_progress_starts_where_the_checkpoint_is(searched):
    searched({"0a": ORDER_MATTERS, "0b'": SETBACKS["unfinished"]}, max_size=0)
    shown = []
    searched(max_size=0, on_progress=lambda *progress: shown.append(progress))
    assert shown == [(0, 2, 2, 2), (0, 1, 2, 2), (0, 2, 2, 2)]


@pytest.mark.parametrize(
    "options",
    [
        {"reduction": OWN},
        {"reduction": reductions.get("clique-cover")},
        {"min_size": 1},
        {"max_size": 3},
        {"parameters": [2]},
        {"certify": True},
        {"namings": False},
    ],
)
def test_each_setting_has_a_checkpoint_of_its_own(searched, options):
    searched()
    assert searched(**options).ran == searched(resume=None, **options).ran
    assert searched(**options).ran == ""


def test_other_code_under_the_same_name_starts_afresh(searched):
    searched(reduction=OWN)
    assert searched(reduction=replace(OWN, construct=lambda source: None)).ran.startswith("0a")


def test_the_settings_that_earlier_checkpoints_have_stay_the_same(searched, tmp_path):
    searched(min_size=1, parameters=[2], proofs="/proofs", namings=False)
    assert json.loads(next(tmp_path.iterdir()).read_text())["settings"] == {
        "reduction": CLIQUE.name,
        "sizes": [1, 2],
        "parameters": [2],
        "certify": True,
        "proofs": "/proofs",
        "code": [],
        "namings": False,
    }


@pytest.mark.parametrize("reduction", [CLIQUE, OWN], ids=["shipped", "own"])
def test_only_a_checkpoint_of_the_users_reduction_depends_on_the_users_files(searched, tmp_path, reduction):
    searched(reduction=reduction)
    assert (__file__ in json.loads(next(tmp_path.iterdir()).read_text())["files"]) == (reduction is OWN)


def test_only_what_the_toolkit_has_under_that_name_is_shipped(tmp_path):
    (tmp_path / "own.py").write_text("import reductions\nreduction = reductions.get('clique')")
    assert all(map(is_shipped, reductions.ALL))
    assert all(map(is_shipped, resolve("multicolored-clique+feedback-edge-set")))
    assert not is_shipped(OWN)
    assert not is_shipped(replace(CLIQUE, name="unheard-of"))
    assert not is_shipped(*resolve(f"{tmp_path}/own.py:reduction"))

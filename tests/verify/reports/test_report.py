"""A report says `held` only if every instance that it counts held, and the run was complete."""

from collections import Counter
from types import SimpleNamespace

import pytest

from problems import Problem
from verify.laws.checking import Verdict
from verify.reports.reach import Reach
from verify.reports.report import Report, Slow
from verify.tracing.never_ran import Gap


def verdict(status, source="yes", **fields):
    return Verdict(Problem(), status, source, **fields)


BROKEN = verdict("counterexample", law="complete")
GAP = Gap("own.py", 5, "never ran")


@pytest.mark.parametrize(
    ("fields", "status", "untested"),
    [
        ({}, "unknown", ["complete", "sound"]),
        ({"yes": 1, "no": 1}, "held", []),
        ({"yes": 1}, "held", ["sound"]),
        ({"no": 1}, "held", ["complete"]),
        ({"yes": 1, "no": 1, "unknown": 1}, "unknown", []),
        ({"yes": 1, "no": 1, "unfinished": "time"}, "unknown", []),
        ({"yes": 1, "sweep": Report("", yes=1)}, "unknown", ["sound"]),
        ({"yes": 1, "sweep": Report("", no=1)}, "held", []),
        ({"no": 1, "sweep": Report("", yes=1)}, "held", []),
        ({"yes": 1, "unknown": 1, "failure": BROKEN}, "counterexample", []),
        ({"failure": verdict("solver-fault", law="oracles")}, "solver-fault", []),
        ({"error": "no such file"}, "error", []),
        ({"yes": 1, "no": 1, "never_ran": [GAP]}, "held", []),
        ({"yes": 1, "no": 1, "never_ran": [GAP], "strict": True}, "unknown", []),
        ({"yes": 1, "no": 1, "strict": True}, "unknown", []),
        ({"yes": 1, "no": 1, "strict": True, "growth": SimpleNamespace(doubts=[], is_measured=True)}, "held", []),
    ],
)
def test_the_status_and_the_untested_laws(fields, status, untested):
    report = Report("", **fields)
    assert (report.status, report.untested) == (status, untested)
    assert report.counterexample is (fields["failure"].instance if "failure" in fields else None)


def test_every_answer_counts_as_an_instance():
    assert Report("", yes=1, no=2, unknown=4).instances == 7


@pytest.mark.parametrize(
    ("fields", "sizes"),
    [
        ({}, [2, 3, 4, 5]),
        ({"slow": [Slow("target", 2)]}, [2, 3, 4, 5]),
        ({"slow": [Slow("target", 2), Slow("source", 4)]}, [2, 3]),
        ({"failure": BROKEN}, []),
        ({"unfinished": "time"}, []),
    ],
)
def test_a_run_goes_on_below_the_second_time_out(fields, sizes):
    assert list(filter(Report("", **fields).takes, [2, 3, 4, 5])) == sizes


@pytest.mark.parametrize(
    ("counted", "fields"),
    [
        (verdict("held"), {"yes": 1}),
        (verdict("held", "no", refutations={"source": 1, "target": 1}), {"no": 1, "certified": 2}),
        (verdict("held", notes=["search did not finish"]), {"yes": 1, "unconfirmed": 1}),
        (verdict("unknown", notes=["search did not finish"]), {"unknown": 1}),
        (BROKEN, {"yes": 1}),
        (verdict("counterexample", "unknown", law="construction"), {"unknown": 1}),
        (verdict("held", solvers={"source": ["a"], "target": ["a", "b"]}), {"yes": 1, "solvers": Counter("ab")}),
    ],
)
def test_what_a_verdict_counts_as(counted, fields):
    report = Report("")
    report.count(counted)
    assert report == Report("", **fields)


def part():
    return Report("", 1, 2, 3, 4, Counter("a"), unconfirmed=5, slow=[Slow("target", 2)], unfinished="time")


def test_parts_add_up_and_the_first_reason_to_stop_stays():
    report = Report("")
    report.absorb(part())
    report.absorb(Report(""))
    assert report == part()
    report.absorb(part())
    assert report == Report("", 2, 4, 6, 8, Counter("aa"), unconfirmed=10, slow=part().slow * 2, unfinished="time")


def test_what_is_undecided_stays_in_the_report_although_the_rest_is_counted_elsewhere():
    report, elsewhere = Report(""), Report("")
    report.absorb(part(), elsewhere)
    assert report == Report("", unknown=3, slow=part().slow, unfinished="time")
    assert elsewhere == Report("", 1, 2, 0, 4, Counter("a"), unconfirmed=5)


@pytest.mark.parametrize(("own", "other", "both"), [({1}, {2}, {1, 2}), (None, {2}, None), ({1}, None, None)])
def test_the_reach_adds_up_and_so_does_the_code_that_ran_if_all_of_it_is_known(own, other, both):
    report = Report("", reach=Reach({"size": (0, 2)}), events=own)
    report.absorb(Report("", reach=Reach({"size": (1, 3)}), events=other))
    assert (report.reach.spans, report.events) == ({"size": (0, 3)}, both)


def test_the_optima_are_counted_and_carried_over():
    report, claiming = Report(""), SimpleNamespace(optimum=max)
    report.count(verdict("held"))
    report.count(verdict("held", reduction=SimpleNamespace(optimum=None)))
    assert "optima" not in report.totals()
    report.count(verdict("held", reduction=claiming, optima={"source": None}))
    assert report.optima == {"tried": 1}
    report.count(verdict("held", reduction=claiming, optima={"claimed": 0}, has_untried_ties=True))
    report.count(verdict("held", reduction=claiming, optima={"claimed": 0}, asks_for_optimum=True))
    (other := Report("")).add(report.totals())
    assert other.optima == {"tried": 3, "compared": 2, "untried_ties": 1, "only": 1}
    assert other.totals() == report.totals()


@pytest.mark.parametrize(
    ("optima", "untested"),
    [
        ({"tried": 1}, ["sound", "optimum"]),
        ({"tried": 2, "compared": 1, "only": 1}, ["sound"]),
        ({"tried": 1, "compared": 1, "only": 1}, []),
        ({"tried": 1, "only": 1}, ["optimum"]),
    ],
)
def test_law_7_needs_compared_optima_and_law_2_an_image_with_a_bound(optima, untested):
    assert Report("", yes=1, optima=Counter(optima)).untested == untested
    assert Report("", yes=1, sweep=Report("", optima=Counter(optima))).untested == untested

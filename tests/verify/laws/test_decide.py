"""How the answers of several oracles become one decision. The oracles are scripted, and the clock stands still."""

from dataclasses import dataclass, replace
from math import inf
from types import SimpleNamespace

import numpy as np
import pytest

from problems import Clique, Graph, Instance, LimitError, Problem
from solvers import SolverFault, Unfit
from solvers.runtime.progress import Deadline
from solvers.runtime.result import Result
from verify.laws import oracles
from verify.laws.oracles import Decision, Effort, decide

GRAPH, NETWORK = Clique(Graph("a"), 1), Instance({"a": {}}, None, 1)
YES, NO, UNKNOWN = ("yes", "a"), ("no",), ("unknown",)


@dataclass(frozen=True)
class Own(Problem):
    pass


@pytest.fixture
def decided(monkeypatch):
    """Each oracle raises, or returns, what is given under its name. `calls` has its time and whether to certify."""

    def run(instance=GRAPH, effort=None, **script):
        def solve(_, solver, time_limit=None, certify=False, optimize=False):
            run.calls[solver], run.optimize = (time_limit, certify), optimize
            if isinstance(reply := script[solver], Exception):
                raise reply
            return Result(reply[0], solver, *reply[1:2], refutation="proof" if certify and reply == NO else None)

        run.calls = {}
        monkeypatch.setattr(oracles, "solve", solve)
        monkeypatch.setattr(oracles, "paper_algorithms", lambda _, steps: ["paper"] if steps >= 500 else [])
        return decide(instance, SimpleNamespace(remaining=lambda: 100), effort or Effort())

    return run


@pytest.mark.parametrize(
    ("sat", "search", "decision"),
    [
        (YES, YES, Decision("yes", ["a"], ["sat", "search"])),
        (YES, ("yes", "b"), Decision("yes", ["a", "b"], ["sat", "search"])),
        (NO, NO, Decision("no", [], ["sat", "search"])),
        (NO, UNKNOWN, Decision("no", [], ["sat"], ["search"])),
        (UNKNOWN, YES, Decision("yes", ["a"], ["search"], ["sat"])),
        (UNKNOWN, UNKNOWN, Decision("unknown", [], [], ["sat", "search"])),
        (Unfit(), NO, Decision("no", [], ["search"], ["sat"])),
        (LimitError(), NO, Decision("no", [], ["search"], ["sat"])),
        (YES, MemoryError(), Decision("yes", ["a"], ["sat"], ["search"])),
    ],
)
def test_the_oracles_that_finish_decide(decided, sat, search, decision):
    assert decided(sat=sat, search=search) == decision


@pytest.mark.parametrize(
    ("replies", "message"),
    [
        ((YES, NO, NO), "sat says yes, but search says no"),
        ((NO, NO, YES), "sat says no, but paper says yes"),
        ((UNKNOWN, YES, NO), "search says yes, but paper says no"),
    ],
)
def test_oracles_that_differ_are_a_fault(decided, replies, message):
    with pytest.raises(SolverFault, match=message):
        decided(NETWORK, **dict(zip(("sat", "search", "paper"), replies, strict=True)))


def test_an_instance_that_all_refuse_gives_the_first_reason(decided):
    with pytest.raises(LimitError, match="first"):
        decided(sat=LimitError("first"), search=Unfit("second"))


def test_who_is_asked_depends_on_the_problem_and_the_steps_allowed(decided):
    script = dict.fromkeys(("sat", "search", "paper", "own"), NO)
    assert decided(Own(), **script).finished == ["own"]
    assert decided(NETWORK, **script).finished == ["sat", "search", "paper"]
    assert decided(NETWORK, Effort(steps=10), **script).finished == ["sat", "search"]


def test_every_oracle_is_a_further_one_after_an_accepted_certificate(decided):
    assert decided(effort=Effort(7, is_yes=True), sat=UNKNOWN, search=Unfit()) == Decision(
        "yes", [], [], ["sat", "search"]
    )
    assert decided.calls == {"sat": (7, False), "search": (7, False)}
    with pytest.raises(SolverFault, match="accepts a mapped certificate, but sat says no"):
        decided(effort=Effort(is_yes=True), sat=NO)


def test_sat_leaves_time_for_the_search_and_the_budget_starts_with_the_first_answer(decided):
    decided(NETWORK, Effort(7), sat=UNKNOWN, search=NO, paper=NO)
    assert decided.calls == {"sat": (90, False), "search": (100, False), "paper": (7, False)}
    decided(effort=Effort(inf), sat=NO, search=NO)
    assert decided.calls["search"] == (100, False)


def test_a_certified_no_comes_with_its_proof_or_not_at_all(decided):
    certify = Effort(certify=True)
    assert decided(effort=certify, sat=NO, search=NO).refutation == "proof"
    assert decided.calls == {"sat": (100, True), "search": (100, False)}
    assert decided(effort=certify, sat=UNKNOWN, search=NO) == Decision(unfinished=["sat"])
    with pytest.raises(LimitError):
        decided(effort=certify, sat=LimitError(), search=NO)


def test_the_real_oracles_fit_the_script():
    assert decide(GRAPH, Deadline(), Effort()) == Decision("yes", [["a"]], ["sat", "search"])


def test_certificates_that_do_not_compare_count_as_different():
    assert oracles.is_among(np.zeros(2), [np.zeros(2)]) is False


def test_an_own_solver_joins_the_oracles_of_a_model(decided):
    solving = type("Solving", (Clique,), {"solve": lambda self: None})(Graph("a"), 1)
    assert decided(solving, sat=NO, search=NO, own=NO).finished == ["sat", "search", "own"]


def test_a_known_yes_needs_no_oracle_that_fits(decided):
    assert decided(effort=Effort(is_yes=True), sat=Unfit(), search=Unfit()).answer == "yes"


def test_a_quick_decision_tries_the_search_briefly_and_takes_the_first_answer(decided):
    quick = Effort(is_quick=True)
    assert decided(NETWORK, quick, search=NO).finished == ["search"]
    assert decided.calls == {"search": (0.02, False)}
    assert decided(NETWORK, quick, search=UNKNOWN, sat=UNKNOWN).unfinished == ["search", "sat", "search"]
    assert decided.calls["search"] == (100, False)


def test_the_first_place_where_an_oracle_was_stopped_is_kept():
    decision = Decision()
    for place in ("", "first", "second"):
        decision.add(Result("unknown", "own", stopped_at=place))
    assert decision.stopped_at == "first"


def test_the_oracle_that_has_been_slow_goes_second(decided, monkeypatch):
    effort = Effort(budget=7)
    monkeypatch.setattr(oracles, "monotonic", iter([0, 1, 1, 1.1, 2, 2, 2, 2, 3, 3, 3, 3]).__next__)
    assert decided(GRAPH, effort, sat=NO, search=NO).finished == ["sat", "search"]
    assert decided(GRAPH, effort, sat=NO, search=NO).finished == ["search", "sat"]
    assert decided.calls == {"search": (90, False), "sat": (7, False)}
    assert decided(GRAPH, replace(effort, certify=True), sat=NO, search=NO).finished == ["sat", "search"]


def test_only_the_two_oracles_of_a_model_change_places(decided):
    solving = type("Solving", (Clique,), {"solve": lambda self: None})(Graph("a"), 1)
    script = dict.fromkeys(("sat", "search", "paper", "own"), NO)
    for instance, order in ((solving, ["search", "sat", "own"]), (NETWORK, ["sat", "search", "paper"])):
        effort = Effort()
        effort.slow[type(instance), "sat"] = 5
        assert decided(instance, effort, **script).finished == order


def test_only_a_long_turn_counts_as_slow(decided, monkeypatch):
    monkeypatch.setattr(oracles, "monotonic", iter([5, 6, 6, 6.1]).__next__)
    decided(effort=(effort := Effort()), sat=NO, search=NO)
    assert effort.slow == {(Clique, "sat"): 1}
    assert effort == Effort()


def test_the_first_full_turn_leaves_time_unless_it_is_the_last(decided):
    decided(effort=Effort(is_quick=True), search=UNKNOWN, sat=NO)
    assert decided.calls == {"search": (0.02, False), "sat": (90, False)}
    decided(Own(), own=NO)
    assert decided.calls == {"own": (100, False)}


def test_an_optimum_is_asked_for_only_on_demand_and_not_of_an_own_solver(decided):
    solving = type("Solving", (Clique,), {"solve": lambda self: None})(Graph("a"), 1)
    assert decided(solving, Effort(optimize=True), sat=NO, search=NO).finished == ["sat", "search"]
    assert decided.optimize is True
    decided(sat=NO, search=NO)
    assert decided.optimize is False


def test_an_optimum_is_kept_until_another_contradicts_it():
    decision = Decision()
    for value in (3, None, 3):
        decision.add(Result("yes", "sat", [], value=value))
        assert decision.optimum == 3
    with pytest.raises(SolverFault, match="sat finds the optimum 3, but search 4"):
        decision.add(Result("optimal", "search", [], value=4))

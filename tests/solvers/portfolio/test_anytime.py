"""`auto` under a time limit: its helper, its easier problems, and its processes. Nothing here is timed."""

import multiprocessing
import os
import signal
from contextlib import suppress
from dataclasses import replace
from random import Random

import pytest

from problems import Instance, PartialNetwork
from solvers import Interrupted, solve
from solvers.ilp.ascent import Ascent
from solvers.local.search import LocalSearch
from solvers.portfolio import auto, easier, networks, running
from solvers.runtime import progress
from solvers.runtime.progress import Deadline, Incumbent, OutOfTime
from solvers.score_table import Table
from tests.brute_force import LONG, random_instance, random_scores
from tests.solvers.planted import planted


def children():
    with open(f"/proc/{os.getpid()}/task/{os.getpid()}/children") as listing:
        return set(listing.read().split())


@pytest.fixture
def apart(monkeypatch):
    """Every solver gets a process of its own, as it does on a large instance."""
    monkeypatch.setattr(running, "_LARGE", -1)


@pytest.fixture(params=["beside", "apart", "without fork"])
def arrangement(request, monkeypatch):
    """Small instances take the ways of large ones, and `ilp` leads."""
    monkeypatch.setattr(auto, "_DELAY", 0)
    monkeypatch.setattr(auto, "_FEW_ENTRIES", 0)
    for module in ("networks", "attempts"):
        monkeypatch.setattr(f"solvers.portfolio.{module}.choose", lambda instance: "ilp")
    if request.param == "apart":
        request.getfixturevalue("apart")
    if request.param == "without fork":
        monkeypatch.setattr(auto, "CAN_FORK", False)
        monkeypatch.setattr(networks, "CAN_FORK", False)
        monkeypatch.setattr(LocalSearch, "run", lambda self, rounds=1, run=LocalSearch.run: run(self, 1))
    return request.param


def test_with_a_helper_every_verdict_stays_right(arrangement):
    random = Random(arrangement)
    for _ in range(400 if LONG else 25):
        instance = random_instance(random, 7)
        best = solve(instance, "search").score
        result = solve(instance, time_limit=600)
        assert (result.status, result.score, result.tolerance) == ("optimal", best, 0), instance
        assert solve(replace(instance, threshold=best), time_limit=600).status == "yes"
        assert solve(replace(instance, threshold=best + 1), time_limit=600).status == "no"


def test_the_helper_alone_gives_true_bounds():
    random = Random(0)
    for _ in range(1500 if LONG else 120):
        instance = random_instance(random, 7)
        optimum, best = solve(instance, "search").score, Incumbent(instance, Deadline())
        best.solver = "ilp"
        try:
            auto._help(instance, 0, best)
        except progress.Reached:
            assert best.empty_score + best.gain == optimum
        assert best.gain <= optimum - best.empty_score <= best.bound


def test_the_cluster_bound_is_never_below_the_optimum_and_mostly_below_the_trivial_one():
    random, tighter = Random(0), 0
    for _ in range(200):
        instance = Instance({v: {P: s for P, s in f.items() if P} for v, f in random_scores(random, 7).items()})
        table = Table(instance)
        ascent = Ascent(table.options, lambda: None)
        list(ascent.clusters())
        assert solve(instance, "subset-dp").score <= ascent.bound
        tighter += ascent.bound < sum(map(table.top, range(7)))
    assert tighter > 100


def test_an_optimum_without_the_constraint_that_obeys_it_is_optimal(monkeypatch):
    """The constraint's own program is never built."""
    monkeypatch.setattr("solvers.ilp.program.Sparsity", None)
    free = solve(Instance(planted(16)))
    result = solve(Instance(planted(16), "moral:treewidth=9"))
    assert (result.status, result.score) == ("optimal", free.score)


@pytest.mark.parametrize(
    ("constraint", "stricter"),
    [
        ("moral:treewidth=2", "moral:forest"),
        ("moral:dissociation=3", "moral:dissociation=1"),
        ("skeleton:vertex-cover=3", "moral:vertex-cover=1"),
    ],
)
def test_a_stricter_constraint_gives_a_floor(constraint, stricter):
    instance = Instance(planted(20), constraint)
    best = Incumbent(instance, Deadline())
    easier.restrict(Table(instance), best, LocalSearch(instance, best, 0), Deadline())
    instance.check(best.network())
    assert best.gain >= solve(Instance(planted(20), stricter)).score


@pytest.mark.parametrize(
    ("solver", "constraint"), [("subset-dp", None), ("acyclic-dp", "skeleton:edges=9"), ("branching", "moral:forest")]
)
def test_a_solver_that_has_nothing_until_it_ends_starts_from_a_good_network(solver, constraint, monkeypatch):
    def run_out(table, best):
        raise OutOfTime

    scores = {v: {P: s for P, s in f.items() if solver != "acyclic-dp" or max(P) < v} for v, f in planted(14).items()}
    instance = Instance(scores, constraint)
    optimum = solve(instance, solver).score
    monkeypatch.setattr(running, "_LONG", 0)
    monkeypatch.setattr(f"{running.SOLVERS[solver].module}.maximize", run_out)
    result = solve(instance, solver)
    assert result.status == "unknown"
    assert 0.8 * optimum < result.score <= optimum


@pytest.mark.skipif(not os.path.exists(f"/proc/self/task/{os.getpid()}/children"), reason="needs Linux's list")
def test_ctrl_c_ends_all_processes_and_keeps_the_network(arrangement):
    def interrupt(score, bound):
        if score and not sent:
            sent.append(score)
            os.kill(os.getpid(), signal.SIGINT)

    instance, sent, before = Instance(planted(60), "moral:treewidth=2"), [], children()
    with pytest.raises(Interrupted) as stop:
        solve(instance, time_limit=600, on_progress=interrupt)
    assert stop.value.result.score >= sent[0]
    instance.check(stop.value.result.certificate)
    assert children() == before


def test_a_solver_that_never_looks_at_the_clock_is_killed_and_the_helpers_network_stays(apart, monkeypatch):
    def stop_at_the_first_network(score, bound):
        if score:
            monkeypatch.setattr(progress, "monotonic", lambda: float("inf"))

    monkeypatch.setattr(auto, "_lead", lambda *_: multiprocessing.Event().wait())
    result = solve(Instance(planted(30), "moral:treewidth=2"), time_limit=600, on_progress=stop_at_the_first_network)
    assert (result.status, result.solver) == ("unknown", "local")
    assert 0 < result.score <= result.bound


def test_a_helper_that_is_killed_does_not_stop_the_exact_solver(apart, monkeypatch):
    monkeypatch.setattr(auto, "_help", lambda *_: os.kill(os.getpid(), signal.SIGKILL))
    instance = Instance(planted(20), "moral:dissociation=1")
    assert solve(instance, time_limit=600).status == "optimal"


def test_names_that_cannot_be_pickled_cross_between_processes(apart):
    a, b, c = (lambda: 0), (lambda: 1), (lambda: 2)
    result = solve(Instance({a: {}, b: {}, c: {(a, b): 3}}, "moral:forest+1e"), time_limit=600)
    assert (result.status, result.certificate.parents) == ("optimal", {c: {a, b}})


def test_a_solver_that_is_killed_leaves_its_network(apart, monkeypatch):
    def lead(instance, seed, best):
        LocalSearch(instance, best, seed).start()
        os.kill(os.getpid(), signal.SIGTERM)

    monkeypatch.setattr(auto, "_lead", lead)
    result = solve(Instance(planted(30), "moral:treewidth=2"))
    assert (result.status, result.note, result.score > 0) == ("unknown", "the solver's process ended by SIGTERM", True)


@pytest.mark.parametrize("k", [2, 3])
def test_required_arcs_that_greedy_deletions_cannot_cover_are_met_or_refuted(k):
    spider = [(0, 1), (0, 2), (0, 3), (1, 4), (2, 5), (3, 6)]
    instance = PartialNetwork(spider).restrict(Instance(planted(12)).scores).instance(f"moral:vertex-cover={k}")
    best = Incumbent(instance, Deadline(), least_score=instance.scores.least_allowed)
    with suppress(progress.Reached):
        easier.meet_needs(best, LocalSearch(instance, best, 0), Deadline())
    assert (best.gain >= best.least, best.bound < best.least) == (k == 3, k == 2)


def test_the_start_is_no_worse_than_a_greedy_branching():
    random = Random(0)
    scores = {v: {frozenset(random.sample(range(v + 1, v + 200), n)): 50 + n for n in (1, 1, 3)} for v in range(200)}
    instance = Instance(
        {v: {frozenset(u % 200 for u in P): s for P, s in f.items()} for v, f in scores.items()}, "moral:treewidth=3"
    )
    best = Incumbent(instance, Deadline())
    LocalSearch(instance, best, 0).start()
    assert best.gain >= 0.93 * solve(replace(instance, constraint="moral:forest")).score

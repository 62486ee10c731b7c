"""Choosing, refusing, stopping and certifying."""

import os
import signal
from dataclasses import replace
from random import Random

import pytest
from pysat.formula import CNF
from pysat.solvers import Solver

import reductions
from bnsl_hardness.lessons.examples import example_for
from problems import Clique, Graph, HamiltonianPath, InputError, Instance, LimitError, Solution, limits
from solvers import NAMES, Interrupted, SolverFault, Unfit, solve, to_cnf
from solvers.portfolio.catalog import choose
from solvers.runtime import progress
from solvers.sat import acyclicity, oracle
from solvers.sat.refutation import Refutation
from tests.brute_force import random_scores

CONSTRAINTS = {
    "search": "moral:forest+1v",
    "sat": "moral:coc-3+1e",
    "ilp": "moral:degree-2+1v",
    "subset-dp": None,
    "vertex-cover": "skeleton:edgeless+3v",
    "dissociation": "moral:degree-1+2v",
    "acyclic-dp": "skeleton:edgeless+4e",
    "color-coding": "skeleton:edgeless+2e",
    "color-coding-random": "skeleton:edgeless+2e",
    "edge-enumeration": "moral:edgeless+5e",
    "branching": "moral:forest+0e",
    "feedback-edges": "moral:forest+1e",
    "local": "moral:treewidth=2",
}


def medium_instance(solver):
    random, names = Random(1), range(9)
    scores = {
        v: {
            frozenset(random.sample(pool, min(size, len(pool)))): random.randint(1, 20) * size
            for size in (1, 1, 1, 2, 2, 3)
            if (pool := [u for u in names if u < v or (u > v and solver != "acyclic-dp")])
        }
        for v in names
    }
    return Instance(scores, CONSTRAINTS[solver])


class StepClock:
    """Advances by one second each time that it is read, so time limits need no real time."""

    def __init__(self, on_read=lambda reads: None):
        self.reads, self.on_read = 0, on_read

    def __call__(self):
        self.reads += 1
        self.on_read(self.reads)
        return self.reads


def test_every_solver_is_covered_here():
    assert set(CONSTRAINTS) == set(NAMES) - {"auto"}


@pytest.mark.parametrize("solver", CONSTRAINTS)
def test_a_time_limit_gives_unknown_a_lawful_network_and_a_true_bound(solver, monkeypatch):
    instance = medium_instance(solver)
    optimum = solve(instance, "search").score
    monkeypatch.setattr(progress, "monotonic", clock := StepClock())
    solve(instance, solver)
    reads = clock.reads
    for share in (0, 0.3, 0.6, 0.9):
        result = solve(instance, solver, time_limit=int(share * (reads - 2)))
        assert result.status == "unknown"
        instance.check(result.certificate)
        assert result.score <= optimum <= result.bound
    assert solve(replace(instance, threshold=optimum + 1), solver, time_limit=0).status == "unknown"


@pytest.mark.parametrize("solver", CONSTRAINTS)
def test_ctrl_c_keeps_what_was_found(solver, monkeypatch):
    monkeypatch.setattr(
        progress, "monotonic", StepClock(lambda reads: reads == 12 and os.kill(os.getpid(), signal.SIGINT))
    )
    with pytest.raises(Interrupted) as stop:
        solve(medium_instance(solver), solver)
    assert stop.value.result.status == "unknown"
    assert stop.value.result.score <= stop.value.result.bound


def test_ctrl_c_inside_scip_is_raised_after_it():
    def interrupt(score, bound):
        calls.append(score)
        if len(calls) == 2:  # the first call is for the starting network
            os.kill(os.getpid(), signal.SIGINT)

    calls = []
    with pytest.raises(Interrupted):
        solve(medium_instance("ilp"), "ilp", on_progress=interrupt)


@pytest.mark.parametrize("solver", ["sat", "search"])
def test_a_time_limit_on_a_source_problem(solver):
    assert solve(Clique(Graph("abc", ["ab"]), 3), solver, time_limit=0).status == "unknown"


@pytest.mark.parametrize(
    "solver", ["subset-dp", "vertex-cover", "dissociation", "acyclic-dp", "edge-enumeration", "branching"]
)
def test_auto_picks_a_fitting_solver_and_says_which(solver):
    instance = medium_instance(solver)
    result = solve(instance)
    assert result.solver in NAMES[1:]
    assert result.score == solve(instance, result.solver).score == solve(instance, solver).score


def test_an_unfit_solver_says_so_and_names_one_that_fits():
    with pytest.raises(Unfit, match=r"branching solves moral:forest\+0e.*subset-dp fits"):
        solve(medium_instance("subset-dp"), "branching")
    with pytest.raises(Unfit, match="acyclic superstructure"):
        solve(medium_instance("color-coding"), "acyclic-dp")
    with pytest.raises(Unfit, match=r"memory.*ilp fits"):
        solve(Instance(random_scores(Random(0), 60)), "subset-dp")
    with pytest.raises(Unfit, match="sat and search fit"):
        solve(Clique(Graph([]), 0), "ilp")
    with pytest.raises(InputError, match="no solver 'fast'"):
        solve(Instance({}), "fast")
    with limits(clauses=10), pytest.raises(LimitError, match="clauses"):
        solve(medium_instance("sat"), "sat")


def test_a_certificate_that_the_checker_rejects_is_a_solver_fault(monkeypatch):
    monkeypatch.setattr(oracle, "decide", lambda instance, deadline: Solution({"a": "b", "b": "a"}))
    with pytest.raises(SolverFault, match="cycle"):
        solve(Instance({"a": {("b",): 1}, "b": {("a",): 1}}, None, 2), "sat")


@pytest.mark.parametrize("reduction", reductions.HARDNESS_PROOFS, ids=lambda reduction: reduction.name)
@pytest.mark.parametrize("solver", ["sat", "search"])
def test_a_solver_learns_nothing_from_names_or_provenance(reduction, solver):
    image = reduction(example_for(reduction))
    number = {v: i for i, v in enumerate(image.vertices)}
    scores = {number[v]: {frozenset(map(number.get, P)): s for P, s in f.items()} for v, f in image.scores.items()}
    named = solve(image, solver).certificate.parents
    anonymous = solve(Instance(scores, image.constraint, image.threshold), solver).certificate.parents
    assert anonymous == {number[v]: frozenset(map(number.get, P)) for v, P in named.items()}


def test_acyclicity_by_ranks_agrees_with_the_subset_programme(monkeypatch):
    monkeypatch.setattr(acyclicity, "_MOST_SHORTCUTS", 1)
    monkeypatch.setattr(acyclicity, "_SMALL_GRAPH", 0)
    for seed in range(40):
        instance = Instance(random_scores(Random(seed), 7))
        assert solve(instance, "sat").score == solve(instance, "subset-dp").score


@pytest.mark.slow
def test_cadical_in_a_process_of_its_own_answers_proves_and_is_stopped():
    many = Graph(range(210), [(0, 1)])  # a clause for each non-edge makes the formula large
    assert solve(Clique(many, 2), "sat").certificate == [0, 1]
    assert solve(Clique(many, 3), certify=True).refutation.is_valid()
    lopsided = HamiltonianPath(Graph(range(122), [(u, v) for u in range(60) for v in range(60, 122)]))
    assert solve(lopsided, "sat", time_limit=1).status == "unknown"


def test_the_written_formula_is_the_oracles():
    instance = Instance({'a"\n': {("b",): 2}, "b": {('a"\n',): 3}})
    for threshold, satisfiable in ((3, True), (4, False)):
        text = to_cnf(replace(instance, threshold=threshold))
        assert 'takes ["b", ["a\\"\\n"]]' in text
        with Solver(bootstrap_with=CNF(from_string=text).clauses) as solver:
            assert solver.solve() == satisfiable


@pytest.mark.parametrize("n", [6, pytest.param(9, marks=pytest.mark.slow)])
def test_a_refutation_is_checked_and_a_damaged_one_is_rejected(n):
    wheel = Graph(range(n), [(u, v) for u in range(n) for v in range(u) if u % 3 != v % 3])
    refutation = solve(reductions.get("clique")(Clique(wheel, 4)), certify=True).refutation
    steps = refutation.drat.splitlines()
    assert len(steps) > 20
    assert refutation.is_valid()
    satisfiable = to_cnf(reductions.get("clique")(Clique(wheel, 3)))
    for damaged in (
        replace(refutation, drat="\n".join(steps[: len(steps) // 4])),
        replace(refutation, drat="0\n"),
        replace(refutation, drat="not a proof"),
        replace(refutation, cnf=satisfiable),
    ):
        assert not damaged.is_valid()


def test_a_rejected_proof_is_a_solver_fault_and_an_optimum_can_be_certified(monkeypatch):
    instance = Instance({"a": {("b",): 2}, "b": {("a",): 3}})
    result = solve(instance, certify=True)
    assert (result.status, result.score, result.refutation.is_valid()) == ("optimal", 3, True)
    monkeypatch.setattr(Refutation, "is_valid", lambda *_: False)
    with pytest.raises(SolverFault, match="proof checker rejects"):
        solve(instance, certify=True)


@pytest.mark.parametrize(
    ("n", "rivals", "constraint", "solver"),
    [
        (9, 4, "skeleton:treewidth=2", "search"),
        (13, 3, "moral:treewidth-2+2e", "search"),
        (13, 4, "moral:treewidth-2+2e", "ilp"),
        (14, 1, "skeleton:treewidth=2", "ilp"),
        (9, 4, "skeleton:degree=2", "ilp"),
    ],
)
def test_auto_gives_small_instances_with_a_treewidth_constraint_to_search(n, rivals, constraint, solver):
    scores = {v: {((v + i) % n,): 10**16 + i for i in range(1, rivals + 1)} for v in range(n)}
    assert choose(Instance(scores, constraint)) == solver

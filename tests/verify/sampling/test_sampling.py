"""What `verify` looks at before it says `held`."""

from collections import Counter
from dataclasses import dataclass, replace

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import reductions
from problems import Clique, Constraint, Graph, GraphProblem, Instance, InvalidCertificate, Problem, SizedGraphProblem
from problems.base import objection
from reductions import Reduction
from solvers import solve
from tests.conftest import CASES
from verify import Workers, assert_reduction, check_laws, search, verify
from verify.instances.domain import Domain
from verify.names import resolve
from verify.running.batches import Terms
from verify.sampling.drawing import balanced
from verify.strategies import bnsl_instances

PATH = reductions.get("hamiltonian-path")


@pytest.fixture
def no_sweep(monkeypatch):
    monkeypatch.setattr("verify.sampling.run._SWEEP_SECONDS", 0)


def identity(problem):
    return Reduction("identity", problem, problem, lambda source: source)


def asking(question, base=GraphProblem):
    class Question(base):
        def check(self, certificate):
            return question(self)

        def solve(self):
            return "yes" if question(self) else None

    return Question


@pytest.mark.parametrize(
    ("name", "law"), [("path", "sound"), pytest.param("clique", "complete", marks=pytest.mark.slow)]
)
def test_the_sweep_finds_the_shortcut_for_2_regular_graphs(name, law):
    report = verify(resolve(f"{CASES}/two_regular_{name}.py:reduction")[0], examples=1)
    assert (report.law, report.counterexample.graph.order, len(report.counterexample.graph.edges)) == (law, 6, 6)


@pytest.mark.parametrize("max_size", [6, pytest.param(None, marks=pytest.mark.slow)])
def test_the_smallest_instances_come_first_and_are_counted_apart(max_size):
    met = []
    noting = replace(PATH, construct=lambda s: met.append(s.graph.order) or PATH.construct(s))
    report = verify(noting, examples=10, max_size=max_size)
    assert met[:209] == [0, 1, *[2] * 2, *[3] * 4, *[4] * 11, *[5] * 34, *[6] * 156]
    assert (report.instances, report.sweep.instances, list(report.covered.sizes)) == (10, len(met) - 10, [*range(7)])


def test_a_shortcut_for_a_family_just_beyond_the_sweep_is_found():
    def construct(source):
        is_cubic = {degree for _, degree in source.graph.to_networkx().degree} == {3}
        return Instance({}, None, 0) if is_cubic else PATH.construct(source)

    report = verify(Reduction("cubic", PATH.source, Instance, construct), examples=1)
    assert (report.law, nx.is_connected(report.counterexample.graph.to_networkx())) == ("sound", False)


def test_a_sweep_that_runs_out_of_time_claims_no_size(no_sweep):
    report = verify(PATH, examples=10)
    assert (report.status, report.instances, report.sweep.instances) == ("held", 10, 0)
    assert report.caveats == ["the sweep ran out of time, and covers no size in full"]


@dataclass(frozen=True)
class Number(Problem):
    n: int

    @classmethod
    def instances(cls, size):
        return [cls(10 * size + i) for i in range(10)]


@pytest.mark.parametrize(
    "problem",
    [
        asking(lambda i: i.graph.order >= 12),
        pytest.param(asking(lambda i: len(i.graph.edges) < 60), marks=pytest.mark.slow),
        pytest.param(asking(lambda i: i.size <= 2 * i.graph.order + 5, SizedGraphProblem), marks=pytest.mark.slow),
        asking(lambda i: i.n < 200, Number),
    ],
    ids=["vertices", "edges", "parameter", "listed"],
)
def test_instances_grow_until_the_other_answer_is_met(no_sweep, problem):
    report = verify(identity(problem), examples=10)
    assert (report.status, report.untested, min(report.yes, report.no) > 0) == ("held", [], True)


def test_a_fault_that_only_the_missing_answer_shows_is_found():
    report = verify(Reduction("all", asking(lambda i: i.n < 200, Number), Clique, lambda s: Clique(Graph([]), 0)))
    assert (report.law, report.counterexample.n >= 200) == ("sound", True)


@pytest.mark.parametrize(("answer", "law", "text"), [(True, "sound", "no no-"), (False, "complete", "no yes-")])
def test_a_run_that_meets_one_answer_only_is_unknown(bnsl, tmp_path, answer, law, text):
    (tmp_path / "own.py").write_text(
        "from tests.verify.sampling.test_sampling import Number, asking, identity\n"
        f"reduction = identity(asking(lambda instance: {answer}, Number))\n"
    )
    result = bnsl("verify", "own.py:reduction", "--examples", 10, "--max-size", 6, "--json")
    assert (result.code, result.rows[0]["status"], result.rows[0]["untested"]) == (3, "unknown", [law])
    with pytest.raises(AssertionError, match=f"{text}instance was met"):
        assert_reduction(identity(asking(lambda instance: answer, Number)), examples=10, max_size=6)
    result = bnsl("search", "own.py:reduction")
    (line,) = [line for line in result.out.splitlines() if " held " in line]
    assert (result.code, f"{text}instance was met" in line) == (0, True)


def test_a_listed_problem_is_shrunk_within_its_own_listing(no_sweep):
    problem = asking(lambda i: i.n % 2, Number)
    reduction = Reduction("from-31", problem, problem, lambda s: problem(s.n + (s.n > 30)))
    assert verify(reduction, examples=4).counterexample.n in (31, 32)


@pytest.mark.parametrize(("size", "examples"), [(3, 6), pytest.param(None, 30, marks=pytest.mark.slow)])
def test_the_report_is_the_same_for_any_number_of_jobs_and_neighbours(bnsl, size, examples):
    names = ["hamiltonian-path~degree-3", "hamiltonian-path/moral", f"{CASES}/vertex_order.py:reduction"]
    options = ["--examples", examples, *(["--max-size", size] if size else [])]
    rows = [bnsl("verify", *names, *options, "--jobs", jobs, "--json").rows for jobs in (1, 3)]
    alone = [
        verify(resolve(name)[0], examples=examples, max_size=size).to_json() | {"version": 1, "seed": 0}
        for name in names
    ]
    assert rows[0] == rows[1] == alone


def test_a_failure_that_does_not_repeat_is_not_lost():
    def once():
        failures = [ZeroDivisionError()]

        def construct(source):
            if source.graph.order == 3 and failures:
                raise failures.pop()
            return PATH.construct(source)

        return replace(PATH, construct=construct)

    report = verify(once())
    assert (report.law, report.counterexample.graph.order) == ("construction", 3)
    assert search(once()).status == "solver-fault"
    assert search(once(), workers=Workers(1)).law == "construction"  # here the second look fails as well


@pytest.mark.parametrize("name", ["with_bool", "with_numpy", "with_integer"])
@pytest.mark.parametrize("command", ["search", "verify"])
def test_a_checker_that_returns_something_false_rejects(bnsl, command, name):
    result = bnsl(command, f"{CASES}/falsy_check.py:{name}", "--json")
    assert (result.code, result.rows[0]["law"]) == (1, "backward")


@pytest.mark.parametrize(
    ("returned", "accepts"),
    [
        *((value, True) for value in (None, True, 1, np.True_, "ok")),
        *((v, False) for v in (False, 0, 0.0, np.False_, "", [])),
    ],
)
def test_a_checker_accepts_only_by_none_or_something_true(returned, accepts):
    assert (not objection(asking(lambda instance: returned, Number)(0), "certificate")) == accepts


def test_a_checker_that_raises_without_a_message_rejects():
    def refuse(instance):
        raise InvalidCertificate

    assert objection(asking(refuse, Number)(0), "certificate")


def test_certificates_need_not_be_comparable():
    class Arrays(Number):
        def check(self, certificate):
            return certificate.sum() == 0

        def solve(self):
            return np.zeros(2)

    reduction = replace(identity(Arrays), forward=lambda s, c: c.copy(), backward=lambda s, c: c)
    assert check_laws(reduction, Arrays(0)).status == "held"


def test_growing_stops_where_the_problem_cannot_list_its_instances():
    class Few(asking(lambda instance: True, Number)):
        @classmethod
        def instances(cls, size):
            return [cls([*range(15)][size])]

    assert verify(identity(Few)).caveats == ["no no-instance was met, so law 2 is untested"]


@pytest.mark.parametrize("name", ["feedback-edge-set", "embedding/moral-v"])
def test_random_bnsl_instances_are_balanced_and_lie_at_the_optimum(name):
    reduction = reductions.get(name)
    drawn = [instance for _, instance in balanced(Domain.of(reduction), 120, 0, lambda size: True, Terms())]
    gaps = Counter(i.threshold - solve(replace(i, threshold=None), "search").score for i in drawn)
    assert (gaps[1], gaps[0] + gaps[-1] + gaps[-2], gaps[0] > 30) == (60, 60, True)
    assert {len(i.scores) for i in drawn} == set(range(6))
    entries = [entry for i in drawn for entry in i.entries]
    assert ({e.score for e in entries}, {len(e.parents) for e in entries}) == ({1, 2, 3, 4}, {0, 1, 2, 3})
    budgets = {i.constraint and i.constraint.k for i in drawn}
    assert budgets == (set(range(7)) if reduction.source_constraint else {None})


@settings(max_examples=10)
@given(st.data(), st.booleans(), st.sampled_from([0, 3]))
def test_the_strategy_for_bnsl_keeps_to_its_arguments(data, answer, most):
    constraint = Constraint.parse("moral:forest+1v")
    instance = data.draw(bnsl_instances(constraint=constraint, answer=answer, max_vertices=most))
    assert (solve(instance).status == "yes", len(instance.scores) <= most) == (answer, True)
    assert instance.constraint.shape == constraint.shape

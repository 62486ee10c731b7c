"""Both oracles, the complete formula and the proofs agree with brute force on any model."""

from dataclasses import dataclass
from functools import partial

import pytest
from pysat.formula import CNF
from pysat.solvers import Minisat22

from problems import Graph, HamiltonianCycle, InputError, LimitError, Problem, VertexCover, limits
from solvers import SolverFault, Unfit, solve, to_cnf
from solvers.interface import has_oracles, has_own_solver
from solvers.sat import conditions, oracle
from solvers.sat.engine import find_model
from solvers.sat.sums import Sums
from solvers.search import budget, model
from tests.solvers.random_models import RandomModel, valid_certificates
from tests.solvers.rounds import rounds

EDGE = Graph("ab", ["ab"])


@pytest.mark.parametrize("rare_paths", [False, True])
@rounds(quick=60, full=350, long=5000)
def test_random_models(rare_paths, count, monkeypatch):
    if rare_paths:  # what only large models would reach
        monkeypatch.setattr(conditions, "Sums", partial(Sums, nodes_per_bit=0))
        monkeypatch.setattr(budget, "_FEW_TERMS", 0)
        monkeypatch.setattr(model, "_FIRST_RESTART", 1)
        monkeypatch.setattr(model, "_MOST_COMPARED", 1)
    answers = []
    for seed in range(rare_paths, 2 * count, 2):
        instance = RandomModel(seed)
        answers.append("no" if next(valid_certificates(instance), None) is None else "yes")
        assert solve(instance, "search").status == answers[-1], seed
        result = solve(instance, "sat", certify=seed % 8 < 2)
        assert result.status == answers[-1], seed
        if seed % 8 < 2 and result.status == "no":
            assert result.refutation.is_valid(), seed
        complete, decode = oracle.encode(instance)
        true = find_model(complete)
        assert (true is not None) == (answers[-1] == "yes"), seed
        if true:
            instance.check(decode(true))
    assert count / 3 < answers.count("yes") < 2 * count / 3


@dataclass(frozen=True)
class Coins(Problem):
    amount: int

    def model(self, m):
        few, many = m.integer(-5, 5), m.integer(0, 10**25)
        m.require(7 * few + 1000 * many == self.amount)
        return few, many


@pytest.mark.parametrize("solver", ["sat", "search"])
def test_wide_ranges(solver):
    assert solve(Coins(10**24 - 21), solver).certificate == (-3, 10**21)
    assert solve(Coins(10**24 - 22), solver).status == "no"


def test_the_written_formula_has_no_subtours_and_names_its_variables():
    triangles = ["ab", "bc", "ca", "de", "ef", "fd"]
    for extra, is_yes in (([], False), (["ad"], False), (["ad", "be"], True)):
        text = to_cnf(HamiltonianCycle(Graph("abcdef", triangles + extra)))
        assert 'uses ["a", "b"]' in text
        with Minisat22(bootstrap_with=CNF(from_string=text).clauses) as solver:
            assert solver.solve() == is_yes
    assert 'c var 2 chosen ["a"]' in to_cnf(VertexCover(EDGE, 1))


def test_a_subclass_is_solved_by_its_own_model_or_not_at_all():
    class Exact(VertexCover):
        def model(self, m):
            cover = super().model(m)
            m.exactly(self.size, cover)
            return cover

    class Checked(VertexCover):
        def check(self, certificate):
            return False

    assert [solve(Exact(EDGE, 3), solver).status for solver in ("sat", "search")] == ["no", "no"]
    assert not has_oracles(Checked(EDGE, 1))
    with pytest.raises(Unfit, match="no model"):
        solve(Checked(EDGE, 1), "sat")
    with pytest.raises(InputError, match="no model"):
        to_cnf(Checked(EDGE, 1))


def test_an_own_solver_is_a_third_oracle_and_the_default():
    class Solved(VertexCover):
        def solve(self):
            return ["b"]

    instance = Solved(EDGE, 1)
    assert has_own_solver(instance)
    assert [solve(instance, name).solver for name in ("auto", "own", "sat")] == ["own", "own", "sat"]
    assert solve(Solved(EDGE, 0), certify=True).refutation.is_valid()
    assert not has_own_solver(VertexCover(EDGE, 1))
    with pytest.raises(Unfit, match="no solver of its own"):
        solve(VertexCover(EDGE, 1), "own")


@pytest.mark.parametrize("solver", ["sat", "search"])
def test_a_model_and_a_check_that_disagree(solver):
    class Twice(VertexCover):
        def model(self, m):
            return m.subset([])

        def check(self, certificate):
            return bool(certificate)

    with pytest.raises(SolverFault, match="the two statements of Twice disagree"):
        solve(Twice(EDGE, 1), solver)


@dataclass(frozen=True)
class Unruly(Problem):
    how: str

    def model(self, m):
        while self.how != "raises":
            if self.how == "grows":
                m.require(True)
        raise KeyError("the user's own")


@pytest.mark.parametrize("solver", ["auto", "sat", "search"])
def test_a_model_that_raises_or_grows(solver):
    with pytest.raises(KeyError, match="own"):
        solve(Unruly("raises"), solver)
    with limits(memory=10**6), pytest.raises(Unfit, match="memory limit"):
        solve(Unruly("grows"), solver)


@pytest.mark.parametrize(
    "solver", ["auto", *(pytest.param(name, marks=pytest.mark.slow) for name in ("sat", "search"))]
)
def test_a_model_that_loops(solver):
    assert solve(Unruly("loops"), solver, time_limit=0.05).status == "unknown"


def test_the_clauses_limit_stops_a_model():
    with limits(clauses=1000), pytest.raises(LimitError, match="clauses limit"):
        to_cnf(Unruly("grows"))

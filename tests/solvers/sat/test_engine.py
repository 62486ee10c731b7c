"""The solvers find a model iff there is one, here or in a child, and can be stopped."""

import os
import signal
from itertools import combinations, product
from random import Random

import pytest

from solvers.runtime import child
from solvers.runtime.progress import Deadline, OutOfSteps, OutOfTime, StepLimit
from solvers.sat import engine
from solvers.sat.engine import Session, find_model
from solvers.sat.formula import TRUE, Formula
from solvers.sat.refutation import refute


def pigeonhole(pigeons, holes, deadline=None):
    formula = Formula(deadline)
    sits = formula.group("sits")
    formula.clauses += [[sits[pigeon, hole] for hole in range(holes)] for pigeon in range(pigeons)]
    for hole, (a, b) in product(range(holes), combinations(range(pigeons), 2)):
        formula.add([-sits[a, hole], -sits[b, hole]])
    return formula


def made_large(formula):
    """Too large to be solved in this process, or loaded in one batch."""
    formula.clauses[:0] = [[TRUE]] * (50_000 - len(formula.clauses) // 2)
    return formula


def is_model(true, formula):
    return all(true.intersection(clause) for clause in formula.clauses)


@pytest.fixture
def children(monkeypatch):
    """The processes that were started, on a system without fork."""
    started, popen = [], child.subprocess.Popen

    def recorded(*arguments, **options):
        started.append(popen(*arguments, **options))
        return started[-1]

    monkeypatch.delattr(os, "fork")
    monkeypatch.setattr(child.subprocess, "Popen", recorded)
    return started


def test_a_model_is_found_iff_there_is_one(children):
    random, outcomes = Random(0), set()
    for _ in range(40):
        formula = Formula()
        variables = [formula.fresh() for _ in range(4)]
        formula.clauses += [[x * random.choice([1, -1]) for x in random.sample(variables, 2)] for _ in range(8)]
        exists = any(is_model({TRUE, *true}, formula) for true in product(*[(x, -x) for x in variables]))
        with Session(formula) as session:
            for model in (session.solve(), find_model(formula)):
                assert is_model(model, formula) if exists else model is None
            assert session.proof == []
        outcomes.add(exists)
    assert outcomes == {True, False}
    assert children == []


@pytest.mark.parametrize("is_large", [False, True])
def test_cuts_join_the_formula_until_they_leave_one_model_or_none(is_large):
    formula = made_large(pigeonhole(3, 3)) if is_large else pigeonhole(3, 3)
    before, seen = len(formula.clauses), []

    def all_but_the_last(model):
        seen.append(frozenset(model))
        return [[-x for x in model]] if len(seen) < 6 else []

    last = find_model(formula, all_but_the_last)
    assert (last, len(set(seen)), len(formula.clauses)) == (seen[-1], 6, before + 5)
    assert find_model(formula, lambda model: [[-x for x in model]]) is None


def test_cadical_takes_over_where_minisat_runs_out_of_conflicts(monkeypatch):
    monkeypatch.setattr(engine, "_SHORT_SLICE", 3)
    formula = pigeonhole(6, 5)
    assert find_model(formula) is None
    assert refute(formula).is_valid()  # its proof is read in many slices
    escape = formula.fresh()
    formula.clauses[1].append(escape)
    assert escape in find_model(formula)


def test_a_small_formula_is_stopped_between_slices():
    with pytest.raises(OutOfTime):
        find_model(Formula(Deadline(0)))
    with pytest.raises(OutOfSteps):
        find_model(pigeonhole(13, 12, StepLimit(Deadline(), 3)))


def test_a_child_proves_and_is_ended(children):
    with Session(made_large(pigeonhole(4, 3)), with_proof=True) as session:
        assert session.solve() is None
    refutation = refute(pigeonhole(4, 3))
    assert type(refutation)(refutation.cnf, "\n".join([*session.proof, "0\n"])).is_valid()
    assert [process.poll() for process in children] == [-signal.SIGKILL]


def test_a_child_is_killed_at_the_deadline_whatever_it_is_doing(children):
    formula = made_large(Formula())
    with Session(formula) as session:
        assert session.solve() == {TRUE}
        children[0].send_signal(signal.SIGSTOP)
        formula.deadline = Deadline(0.05)
        with pytest.raises(OutOfTime):
            session.solve()
    assert children[0].poll() == -signal.SIGKILL


def test_a_child_that_dies_has_run_out_of_memory(children):
    with Session(made_large(Formula())) as session:
        children[0].kill()
        with pytest.raises(MemoryError, match="process died"):
            session.solve()


def test_an_error_in_a_child_is_raised_here():
    formula = made_large(Formula())
    formula.add([TRUE, 1.5])
    with pytest.raises(TypeError, match="integer"):
        find_model(formula)


def test_a_child_imports_nothing_of_the_toolkit_and_ends_with_its_connection(children):
    worker = child.Child(eval, afresh=True)
    worker.ask("'problems' in __import__('sys').modules")
    assert worker.answer() is False
    worker.connection.close()
    assert children[0].wait(60) == 0


def test_slices_double_up_to_the_longest_and_each_counts_as_steps(monkeypatch):
    slices, steps = [], []

    def call(self, request):
        slices.append(request[1])
        return False if len(slices) == 5 else None, []

    monkeypatch.setattr(Session, "_call", call)
    formula = Formula()
    formula.clauses[:] = [[TRUE]] * 64
    monkeypatch.setattr(formula.deadline, "tick", steps.append)
    with Session(formula) as session:
        session._slice, session._longest_slice = 10, 30
        assert session.solve() is None
    assert (slices, steps) == ([0, 10, 20, 30, 30], [20, 40, 60])

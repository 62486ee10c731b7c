"""Only an unsatisfiable formula gets a refutation, and only a real proof passes as one."""

import errno
import os
import time
from itertools import product

import dratify
import pytest

from problems import LimitError
from solvers import SolverFault
from solvers.runtime.progress import Deadline, OutOfSteps, OutOfTime, StepLimit
from solvers.sat.engine import Session
from solvers.sat.formula import TRUE, Formula
from solvers.sat.refutation import Refutation, refute

ALL_FOUR_CLAUSES = "p cnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n"


def without_models(variables):
    formula = Formula()
    formula.clauses += map(list, product(*[(x := formula.fresh(), -x) for _ in range(variables)]))
    return formula


@pytest.mark.parametrize(
    ("drat", "is_valid"),
    [("1 0\n0\n", True), ("", False), ("0\n", False), ("d 1 2 0\n1 0\n0\n", False), ("no proof\n", False)],
)
def test_a_proof_must_derive_the_empty_clause(drat, is_valid):
    assert Refutation(ALL_FOUR_CLAUSES, drat).is_valid() is is_valid


def test_checking_a_proof_heeds_the_deadline():
    with pytest.raises(OutOfTime):
        Refutation(ALL_FOUR_CLAUSES, "1 0\n0\n").is_valid(Deadline(0))


@pytest.mark.parametrize("conflicts_at_once", [True, False])
def test_a_refutation_holds_the_formula_and_a_proof_that_ends_with_the_empty_clause(conflicts_at_once):
    formula = without_models(3)
    if conflicts_at_once:
        formula.clauses.insert(1, [-TRUE])
    refutation = refute(formula)
    assert refutation.cnf.splitlines(keepends=True) == [f"{line}\n" for line in formula.dimacs()]
    assert refutation.drat.splitlines(keepends=True)[-1] == "0\n"
    assert refute(formula, f"c named\n{refutation.cnf}").cnf.startswith("c named")


def test_a_satisfiable_formula_is_a_solver_fault():
    with pytest.raises(SolverFault, match="has a model"):
        refute(Formula())


def test_a_wrong_proof_is_a_solver_fault(monkeypatch):
    monkeypatch.setattr(Session, "solve", lambda _: None)  # a no without a step of proof
    with pytest.raises(SolverFault, match="proof checker rejects"):
        refute(without_models(3))


def test_the_deadline_is_heeded_between_the_steps_and_not_only_before_them(monkeypatch):
    checked = []
    monkeypatch.setattr(dratify.DRATChecker, "check_step", lambda _, kind, literals: checked.append(kind) or True)
    with pytest.raises(OutOfSteps):
        Refutation(ALL_FOUR_CLAUSES, "1 2 0\n" * 10).is_valid(StepLimit(Deadline(), 3))
    assert len(checked) == 3


def test_parsing_a_formula_is_stopped_at_the_deadline(monkeypatch):
    monkeypatch.setattr(dratify, "parse_dimacs", lambda _: time.sleep(60))
    with pytest.raises(OutOfTime):
        Refutation(ALL_FOUR_CLAUSES, "1 0\n0\n").is_valid(Deadline(0.01))


def test_a_huge_variable_in_a_proof_is_rejected():
    assert not Refutation(ALL_FOUR_CLAUSES, "d 1 99999999999 0\n1 0\n0\n").is_valid()


def test_a_proof_may_name_any_variable_of_the_formula_and_new_ones():
    cnf = ALL_FOUR_CLAUSES.replace("cnf 2", "cnf 100").replace("1 ", "100 ")
    assert Refutation(cnf, "101 0\n100 0\n0\n").is_valid()


def test_a_full_disk_is_reported(monkeypatch):
    def fail(*_):
        raise OSError(errno.ENOSPC, "no space left")

    monkeypatch.setattr(os, "ftruncate", fail)
    with pytest.raises(LimitError, match=r"cannot write the proof .* no space left"):
        refute(without_models(3))


def test_a_long_name_is_cut_to_what_a_file_system_takes(tmp_path):
    Refutation("p cnf 0 1\n0\n", "0\n").save(tmp_path, "図" * 100)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["図" * 70 + ".cnf", "図" * 70 + ".drat"]

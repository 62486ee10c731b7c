"""A certificate that the checker rejects is a fault, which names the solver or the problem's two statements."""

from dataclasses import dataclass
from types import SimpleNamespace

import pytest

from problems import Graph, Instance, ModelError, Problem, Solution, VertexCover
from solvers import SolverFault
from solvers.accepting import accepted_value, require_accepted

COVER = VertexCover(Graph("ab", ["ab"]), 1)


@dataclass(frozen=True)
class Twice(Problem):
    """Its model accepts only ["a"], and its check nothing."""

    error: BaseException | None = None

    def model(self, m):
        m.require((chosen := m.subset("a"))["a"])
        return chosen

    def check(self, certificate):
        if self.error:
            raise self.error
        return False


def raised_by(*arguments):
    with pytest.raises((Exception, SystemExit)) as caught:
        require_accepted(*arguments)
    return caught.value


def test_a_valid_certificate_passes():
    require_accepted(COVER, ["a"], "sat")


@pytest.mark.parametrize(
    ("instance", "certificate", "solver"),
    [
        (COVER, [], "sat"),
        (Twice(), [], "sat"),
        (Twice(), ["a"], "own"),
        (Instance({"a": {}}, None, 1), Solution({}), "sat"),
    ],
)
def test_the_solver_is_at_fault_unless_it_followed_the_model(instance, certificate, solver):
    with pytest.raises(SolverFault, match=f"rejects the certificate that {solver} found"):
        require_accepted(instance, certificate, solver)


def test_statements_that_disagree_are_the_users_mistake_only_in_the_users_problem(monkeypatch):
    monkeypatch.setattr(VertexCover, "check", lambda *_: False)
    for instance in (Twice(), COVER):
        error = raised_by(instance, ["a"], "sat")
        assert isinstance(error, SolverFault)
        assert "disagree" in str(error)
        assert isinstance(error, ModelError) == (instance is not COVER)


@pytest.mark.parametrize(
    ("error", "is_a_mistake"),
    [(KeyError(), True), (SystemExit(), True), (SolverFault(), False), (MemoryError(), False)],
)
def test_what_a_checker_raises_keeps_its_type(error, is_a_mistake):
    raised = raised_by(Twice(error), ["a"], "sat")
    assert isinstance(raised, ModelError) if is_a_mistake else raised is error


WORTH_ONE = SimpleNamespace(value=lambda _: 1)


class Valued(Twice):
    def objective_value(self, certificate):
        if self.error:
            raise self.error
        return len(certificate)


def test_a_value_that_is_stated_twice_must_agree():
    for instance in (Twice(), Valued(), COVER):
        assert accepted_value(instance, WORTH_ONE, ["a"]) == 1
    for instance in (Valued(), COVER):
        with pytest.raises(SolverFault, match="the value 1, but objective_value 2") as caught:
            accepted_value(instance, WORTH_ONE, ["a", "b"])
        assert isinstance(caught.value, ModelError) == (instance is not COVER)


@pytest.mark.parametrize(
    ("error", "seen"), [(KeyError(), ModelError), (SystemExit(), ModelError), (MemoryError(), MemoryError)]
)
def test_what_objective_value_raises_is_the_users_mistake(error, seen):
    with pytest.raises(seen):
        accepted_value(Valued(error), WORTH_ONE, ["a"])

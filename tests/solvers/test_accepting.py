"""A certificate that the checker rejects is a fault, which names the solver or the problem's two statements."""

from dataclasses import dataclass

import pytest

from problems import Graph, Instance, ModelError, Problem, Solution, VertexCover
from solvers import SolverFault
from solvers.accepting import require_accepted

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

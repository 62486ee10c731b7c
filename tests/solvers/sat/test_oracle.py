"""Which encoding a problem gets, the optimum by bisection, and the names in a DIMACS file."""

from dataclasses import replace

import pytest

from problems import (
    Clique,
    Graph,
    HamiltonianCycle,
    InputError,
    Instance,
    LimitError,
    Qubo,
    Solution,
    SubsetSum,
    limits,
)
from solvers import SolverFault, solve, to_cnf
from solvers.runtime.progress import Deadline
from solvers.sat import oracle
from solvers.sat.engine import find_model

RIVALS = Instance({"a": {(): 10, ("b",): 13}, "b": {("a",): 2, ("a", "c"): 4}, "c": {}})


def names_in(cnf):
    return [line.split(maxsplit=3)[3] for line in cnf.splitlines() if line.startswith("c var")]


@pytest.mark.parametrize("gains", [(1, 1, 1), (1, 2, 4), (5, 3, 9), (7, 7, 8), (20, 1, 1), (2, 3, 4)], ids=str)
def test_bisection_ends_at_the_optimum(gains):
    a, b, c = gains
    cycle = Instance({"a": {(): 10, ("b",): 10 + a}, "b": {("c",): b}, "c": {("a",): c}})
    best = 10 + sum(gains) - min(gains)
    result = solve(cycle, "sat")
    assert (result.status, result.score) == ("optimal", best)
    assert [solve(replace(cycle, threshold=t), "sat").status for t in (best - 1, best, best + 1)] == [
        "yes",
        "yes",
        "no",
    ]


def test_a_network_that_gains_less_than_was_asked_for_is_a_solver_fault(monkeypatch):
    monkeypatch.setattr(oracle, "decide", lambda *_: Solution({"a": ["b"]}))
    with pytest.raises(SolverFault, match="gains 3 where 4 was required"):
        solve(replace(RIVALS, threshold=14), "sat")


def test_a_model_gives_its_certificate_with_and_without_cuts():
    instance = SubsetSum([1, 2, 4], 5)
    formula, decode = oracle.encode(instance)
    assert decode(find_model(formula)) == oracle.decide(instance, Deadline()) == [0, 2]
    assert to_cnf(instance).endswith(" 0\n")


def test_the_file_names_vertices_and_parent_sets():
    names = names_in(to_cnf(replace(RIVALS, threshold=14)))
    assert {'takes ["a", []]', 'takes ["b", ["a", "c"]]', 'reaches ["a", "b"]'} <= set(names)
    assert names_in(to_cnf(Clique(Graph(["uv", "w"], []), 2))) == ["true", 'chosen ["uv"]', 'chosen ["w"]']
    assert 'uses ["a", "b"]' in names_in(to_cnf(HamiltonianCycle(Graph("ab", ["ab"]))))


def test_a_formula_needs_a_threshold():
    with pytest.raises(InputError, match="needs a threshold"):
        to_cnf(RIVALS)


def test_a_formula_that_will_be_too_large_is_not_begun():
    path = Instance({v: {(v - 1,): 1} if v else {} for v in range(40)}, threshold=1)
    with limits(clauses=10), pytest.raises(LimitError, match="about 39 clauses"):
        to_cnf(path)


def test_a_formula_needs_the_bound():
    for instance in (Clique(Graph("a"), None), Qubo({("a", "a"): 1}, None)):
        with pytest.raises(InputError, match="needs its bound"):
            oracle.encode(instance)


def test_without_a_bound_any_solution_is_a_yes():
    assert oracle.decide(Qubo({("a", "a"): 1}, None), Deadline()) is not None

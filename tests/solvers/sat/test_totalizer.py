"""The counter for large cardinality constraints, against its definition."""

from itertools import product
from random import Random

import pytest
from pysat.solvers import Minisat22

from solvers.runtime.progress import Deadline, OutOfTime
from solvers.sat import formula as formula_module
from solvers.sat import size
from solvers.sat.formula import Formula


def counter(count, bound):
    formula = Formula()
    literals = [formula.fresh() * (-1) ** i for i in range(count)]
    formula.at_most(literals, bound)
    return Minisat22(bootstrap_with=formula.clauses), literals


@pytest.fixture
def _always(monkeypatch):
    monkeypatch.setattr(formula_module, "_LARGE_COUNTER", 0)


@pytest.mark.usefixtures("_always")
@pytest.mark.parametrize("count", range(3, 10))
def test_exactly_the_assignments_within_the_bound_are_allowed(count):
    for bound in range(1, count - 1):
        solver, literals = counter(count, bound)
        with solver:
            for signs in product((1, -1), repeat=count):
                assumed = [sign * literal for sign, literal in zip(signs, literals, strict=True)]
                assert solver.solve(assumed) == (signs.count(1) <= bound)


@pytest.mark.usefixtures("_always")
@pytest.mark.parametrize("count", [29, 64, 101])
def test_every_bound_is_sharp_in_larger_bases(count):
    random = Random(count)
    for bound in range(1, count - 1):
        solver, literals = counter(count, bound)
        with solver:
            for true in (bound, bound + 1, *random.choices(range(count + 1), k=8)):
                chosen = set(random.sample(literals, true))
                assert solver.solve([x if x in chosen else -x for x in literals]) == (true <= bound)


def test_a_large_counter_stops_at_the_deadline():
    class AfterSomeClauses(Deadline):
        def tick(self, steps=1):
            if len(formula.clauses) > 1000:
                raise OutOfTime

    formula = Formula(AfterSomeClauses())
    with pytest.raises(OutOfTime):
        formula.at_most([formula.fresh() for _ in range(20_000)], 5000)
    assert len(formula.clauses) < 2000 < size.counter(20_000, 5000)

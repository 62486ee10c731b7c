"""The counter for large cardinality constraints, against its definition."""

from random import Random

import pytest
from pysat.solvers import Minisat22

from solvers.runtime.progress import Deadline, OutOfTime
from solvers.sat import size, totalizer
from solvers.sat.formula import Formula
from tests.solvers.sat.assignments import assert_means, fresh_literals


def counter(count, bound):
    formula = Formula()
    literals = fresh_literals(formula, count)
    totalizer.at_most(formula, literals, bound)
    return formula, literals


@pytest.mark.parametrize("count", range(3, 10))
def test_exactly_the_assignments_within_the_bound_are_allowed(count):
    for bound in range(1, count):
        formula, literals = counter(count, bound)
        assert_means(formula, literals, lambda true: len(true & set(literals)) <= bound)  # noqa: B023


@pytest.mark.parametrize("count", [12, 29, *(pytest.param(n, marks=pytest.mark.slow) for n in (33, 64, 101))])
def test_every_bound_is_sharp_in_larger_bases(count):
    random = Random(count)
    for bound in range(1, count - 1):
        formula, literals = counter(count, bound)
        with Minisat22(bootstrap_with=formula.clauses) as solver:
            others = range(count + 1) if count < 40 else random.choices(range(count + 1), k=8)
            for true in (*others, *[bound, bound + 1] * (5 if count < 40 else 1)):
                chosen = set(random.sample(literals, true))
                assert solver.solve([x if x in chosen else -x for x in literals]) == (true <= bound)


@pytest.mark.parametrize(("count", "bound"), [(20_000, 5000), (3001, 2)])
def test_a_large_counter_stops_at_the_deadline(count, bound):
    class AfterSomeClauses(Deadline):
        def tick(self, steps=1):
            if len(formula.clauses) > 1000:
                raise OutOfTime

    formula = Formula(AfterSomeClauses())
    literals = fresh_literals(formula, count)
    with pytest.raises(OutOfTime):
        formula.at_most(literals, bound)
    assert len(formula.clauses) < 2000 < size.counter(count, bound)

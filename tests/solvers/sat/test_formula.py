"""Clauses, groups, limits and cardinality constraints, against their definitions."""

from functools import partial
from itertools import product
from random import Random

import pytest
from pysat.solvers import Minisat22

from problems import limits
from solvers.runtime.progress import Deadline, OutOfTime
from solvers.runtime.result import TooLarge
from solvers.sat import binary, size
from solvers.sat.formula import FALSE, TRUE, Formula, guarded
from tests.solvers.sat.assignments import assert_means, fresh_literals


class Steps(Deadline):
    def __init__(self):
        super().__init__()
        self.ticks = []

    def tick(self, steps=1):
        self.ticks.append(steps)


def at_most(literals, bound, true):
    return len(true & set(literals)) <= bound


def at_least(literals, bound, guard, true):
    return guard not in true or len(true & set(literals)) >= bound


@pytest.mark.parametrize("for_proof", [False, True])
@pytest.mark.parametrize("count", range(8))
def test_counting_allows_exactly_the_assignments_within_the_bound(count, for_proof):
    for bound in range(-2, count + 3):
        formula = Formula(for_proof=for_proof)
        literals = fresh_literals(formula, count)
        formula.at_most(literals, bound)
        assert_means(formula, literals, partial(at_most, literals, bound))
        assert ([FALSE] in formula.clauses) == (bound < 0 and not for_proof)

        formula = Formula(for_proof=for_proof)
        guard, *literals = fresh_literals(formula, count + 1)
        formula.at_least(literals, bound, guard)
        assert_means(formula, [guard, *literals], partial(at_least, literals, bound, guard))


def test_a_proof_has_to_count_the_literals_that_are_too_few():
    formula, circuit = Formula(for_proof=True), Formula(for_proof=True)
    formula.at_least([TRUE] * 3, 4)
    circuit.add([binary.out_of_range(circuit, [1, 1, 1], 4)])
    assert formula.clauses == circuit.clauses
    assert not Formula().for_proof


def test_two_counters_share_no_variable_and_a_guard_covers_only_its_own():
    formula = Formula()
    guard, *literals = fresh_literals(formula, 7)
    formula.at_most(literals, 3)
    formula.at_least(literals, 2, guard)
    assert_means(formula, [guard, *literals], lambda x: at_most(literals, 3, x) and at_least(literals, 2, guard, x))


@pytest.mark.parametrize(("count", "bound"), [(40, 7), (400, 150), (1001, 1), (3001, 2)])
def test_a_long_counter_is_sharp_and_about_as_large_as_announced(count, bound):
    formula = Formula(steps := Steps())
    literals = fresh_literals(formula, count)
    formula.at_most(literals, bound)
    assert steps.ticks[0] == 1 + size.counter(count, bound)
    assert 0.5 < len(formula.clauses) / size.counter(count, bound) < 2
    with Minisat22(bootstrap_with=formula.clauses) as solver:
        for true in (bound, bound + 1):
            chosen = set(Random(true).sample(literals, true))
            assert solver.solve([x if x in chosen else -x for x in literals]) == (true <= bound)


def test_the_smallest_counters_need_no_auxiliary_variable():
    for count, bound in [(6, 1), (9, 0), (9, 8), (9, 9)]:
        formula = Formula()
        formula.at_most(fresh_literals(formula, count), bound)
        assert formula.variable_count == 1 + count


def test_groups_make_each_variable_once_and_name_it_in_the_file():
    formula = Formula()
    formula.group("unused")
    chosen = formula.group("chosen")
    formula.add([chosen["a"], -formula.fresh(), -chosen["b"], chosen["a"]])
    assert chosen.true_in({TRUE, -2, 3, 4}) == ["b"]
    lines = ["c var 1 true", "c var 2 chosen a", "c var 4 chosen b", "p cnf 4 2", "1 0", "2 -3 -4 2 0"]
    assert list(formula.dimacs()) == lines
    assert list(formula.dimacs(lambda name, key: f"{key} is {name}"))[1] == "c var 2 a is chosen"
    with pytest.raises(OutOfTime):
        list(Formula(Deadline(0)).dimacs())


def test_a_guard_that_is_true_adds_nothing():
    assert [guarded(guard, [[2], [3, 4]]) for guard in (TRUE, 5)] == [[[2], [3, 4]], [[-5, 2], [-5, 3, 4]]]


def test_each_clause_is_one_step_even_if_it_was_announced():
    formula = Formula(steps := Steps())
    formula.tick(10)
    for _ in range(3):
        formula.clauses += [[TRUE]] * 4
        formula.tick()
    assert steps.ticks == [11, 0, 0, 2]


@pytest.mark.parametrize(("most", "name"), list(product([10, 60_000], ["clauses", "memory"])))
def test_a_formula_may_grow_up_to_a_limit_and_no_further(most, name):
    with limits(**{name: most if name == "clauses" else most * size.BYTES_PER_CLAUSE}):
        formula = Formula()
        formula.tick(most - 1)
        with pytest.raises(TooLarge, match=f"at least {most + 1:,} clauses .* {name} limit"):
            formula.tick(most)

"""Products and tabulated comparisons, against their definition on all small values."""

from itertools import combinations, product
from random import Random

import numpy as np
import pytest
from pysat.solvers import Minisat22

from problems.model.expressions import All, Flag, Integer, Not, NotNegative, Product, Some, Sum
from solvers.runtime.progress import Deadline, OutOfTime
from solvers.sat import tabulated
from solvers.sat.conditions import Conditions
from solvers.sat.formula import Formula
from tests.solvers.sat.test_conditions import literals_for, value_of

A, B, X, Y = Flag(0), Flag(1), Integer(2), Integer(3)
RANGES = [(0, 1), (0, 1), (-2, 1), (3, 4)]
FLAGS = [A, B, Not(A), All([A, B]), Some([A, Not(B)]), All([]), Some([]), NotNegative(Sum([(1, X)], 0))]
NUMBERS = [X, Y, Product(A, X), Product(Not(B), Y), Product(Some([A, B]), X)]


def assert_is_encoded(comparison, is_tabulated, ranges=RANGES, for_proof=False):
    for truth in (True, False):
        conditions = Conditions(formula := Formula(for_proof=for_proof), ranges)
        if is_tabulated:
            bits = {i: [bit for _, bit in conditions.bits(i)] for i in range(len(ranges))}
            guard = tabulated.root(formula, comparison, truth, bits, {i: ranges[i][0] for i in bits})
        else:
            guard = conditions.literal(comparison, truth)
        with Minisat22(bootstrap_with=formula.clauses) as solver:
            for values in product(*[range(low, high + 1) for low, high in ranges]):
                assumed = literals_for(conditions, ranges, values)
                assert solver.solve(assumed)
                assert solver.solve([*assumed, guard]) == (value_of(comparison, values) == truth)


@pytest.mark.parametrize(("is_tabulated", "count"), [(True, 3), (False, 3), (False, 14)])
def test_sums_of_conditions_integers_and_products(is_tabulated, count):
    random = Random(count)
    for _ in range(100 // count):
        terms = [(random.choice([-3, -1, 1, 2]), part) for part in random.choices(FLAGS + NUMBERS, k=count)]
        assert_is_encoded(NotNegative(Sum(terms, random.randint(-3, 3))), is_tabulated)


@pytest.mark.parametrize(
    ("terms", "constant"),
    [
        ([(2**62, A), (2**62, B)], 0),
        ([(2**62, A)], 2**62),
        ([(-(2**62), A), (-(2**62), B)], -1),
        ([(-(2**62), A)], -(2**62) - 1),
        ([(2**61, Y)], 0),
        ([(2**61, Y), (1, A)], 0),
        ([(2**61, Product(A, Y))], 0),
        ([(2**70, A), (1, B)], -(2**70) - 1),
        ([], 0),
    ],
)
def test_no_sum_overflows(terms, constant):
    assert_is_encoded(NotNegative(Sum(terms, constant)), True)


@pytest.mark.parametrize("low", [2**63 - 1, 2**70, -(2**70)])
def test_no_integer_overflows(low):
    total = Sum([(1, Product(A, X)), (low, Not(A))], -low - 1)
    assert_is_encoded(NotNegative(total), True, [*RANGES[:2], (low, low + 1)])


def test_without_room_the_adders_take_over(monkeypatch):
    comparison = NotNegative(Sum(list(enumerate(FLAGS + NUMBERS, -5)), -20))
    monkeypatch.setattr(tabulated, "_MOST_BYTES", 0)
    assert tabulated.root(Formula(), NotNegative(Sum([(1, A)], -1)), True, {0: [2]}, {0: 0}) is None
    assert_is_encoded(comparison, False)


def test_the_evaluation_heeds_the_deadline():
    with pytest.raises(OutOfTime):
        tabulated._Evaluation(Formula(Deadline(0)), {0: np.arange(2)}).of(A)


def test_each_condition_takes_its_room_once(monkeypatch):
    monkeypatch.setattr(tabulated, "_MOST_BYTES", 4)
    evaluation = tabulated._Evaluation(Formula(), {0: np.arange(2), 1: np.arange(1)})
    for condition in (A, A, (opposite := Not(A)), opposite):
        evaluation.of(condition)
    with pytest.raises(tabulated._OutOfRoom):
        evaluation.of(B)


def pairs(flags, terms):
    both = [All([Flag(i), Flag(j)]) for i, j in combinations(range(flags), 2)]
    return [(1 + i % 2, both[i % len(both)]) for i in range(terms)]


@pytest.mark.parametrize(
    ("terms", "low", "is_tabulated"),
    [
        (pairs(4, 12), 0, False),
        (pairs(4, 13), 0, True),
        ([(i, part) for i, part in enumerate([A, Not(B), Integer(21)] * 5, 1)], 0, False),
        ([(1, part) for _, part in pairs(4, 64)], 0, False),
        ([(1, part) for _, part in pairs(4, 65)], 0, True),
        (pairs(16, 64), 0, True),
        (pairs(17, 64), 0, False),
        (pairs(20, 65), 0, True),
        (pairs(21, 65), 0, False),
        ([*pairs(4, 13), (1, Integer(21))], 2**128, True),
        ([*pairs(4, 13), (1, Integer(21))], -(2**128) - 1, False),
    ],
)
def test_only_many_products_of_few_bits_are_tabulated_and_never_in_a_proof(terms, low, is_tabulated):
    comparison, ranges = NotNegative(Sum(terms, -3)), [*[(0, 1)] * 21, (low, low + 1)]
    assert bool(Conditions(Formula(), ranges)._few_bits(comparison)) == is_tabulated
    assert Conditions(Formula(for_proof=True), ranges)._few_bits(comparison) is None


def test_long_weights_need_room(monkeypatch):
    monkeypatch.setattr(tabulated, "_MOST_BYTES", 100)
    assert tabulated.root(Formula(), NotNegative(Sum([(2**1000, A)], -1)), True, {0: [2]}, {0: 0}) is None


@pytest.mark.parametrize("part", [All([A, B]), Some([A, B])])
def test_a_proof_is_told_that_a_term_is_true_or_false(part):
    comparison = NotNegative(Sum([(2, part), (1, X), (-1, A)], -1))
    assert_is_encoded(comparison, False, for_proof=True)
    for for_proof in (False, True):
        conditions = Conditions(formula := Formula(for_proof=for_proof), RANGES)
        conditions.require(comparison)
        assert ([conditions.literal(part), conditions.literal(part, False)] in formula.clauses) == for_proof

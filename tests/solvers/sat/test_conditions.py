"""Conditions as clauses, against their value on every assignment."""

from itertools import product
from random import Random

import pytest
from pysat.solvers import Minisat22

from problems.model.expressions import All, Flag, Integer, Not, NotNegative, Product, Some, Sum
from solvers.sat.conditions import Conditions
from solvers.sat.formula import TRUE, Formula

RANGES = [(0, 1), (0, 1), (0, 1), (-2, 2)]


def value_of(part, values):
    match part:
        case Flag() | Integer():
            return values[part.index]
        case Product():
            return value_of(part.condition, values) * values[part.integer.index]
        case Not():
            return not value_of(part.part, values)
        case NotNegative():
            return part.sum.constant + sum(weight * value_of(term, values) for weight, term in part.sum.terms) >= 0
    return (any if isinstance(part, Some) else all)(value_of(one, values) for one in part.parts)


def random_conditions(random):
    """Later ones are made of earlier ones, so that parts are shared."""
    made = [Flag(0), Flag(1), Flag(2)]
    for _ in range(7):
        parts = random.choices(made, k=random.choice([0, 1, 2, 2, 3]))
        terms = [(random.choice([-3, -1, 1, 2]), part) for part in [*parts, Integer(3)][: random.randint(1, 4)]]
        comparison = NotNegative(Sum(terms, random.randint(-2, 2)))
        made.append(random.choice([Not(random.choice(made)), Some(parts), All(parts), comparison]))
    return made


def literals_for(conditions, ranges, values):
    amounts = [value - low for value, (low, _) in zip(values, ranges, strict=True)]
    return [x if amount & power else -x for i, amount in enumerate(amounts) for power, x in conditions.bits(i)]


@pytest.mark.parametrize("use", ["require", "guard", "literal"])
def test_the_clauses_allow_exactly_the_values_that_meet_the_conditions(use):
    random = Random(use)
    for _ in range(250):
        formula = Formula()
        conditions = Conditions(formula, RANGES)
        made = random_conditions(random)
        claims = []
        for condition in random.choices(made, range(len(made), 3 * len(made), 2), k=random.randint(1, 3)):
            truth = random.random() < 0.5
            if use == "literal":
                guard = conditions.literal(condition, truth)
            else:
                guard = formula.fresh() if use == "guard" else TRUE
                conditions.require(condition, truth, guard)
            claims.append((condition, truth, guard))
        assert all(formula.clauses)
        with Minisat22(bootstrap_with=formula.clauses) as solver:
            for values in product(*[range(low, high + 1) for low, high in RANGES]):
                assumed = literals_for(conditions, RANGES, values)
                are_met = [value_of(condition, values) == truth for condition, truth, _ in claims]
                if use == "require":
                    assert solver.solve(assumed) == all(are_met)
                else:
                    assert [solver.solve([*assumed, guard]) for _, _, guard in claims] == are_met


@pytest.mark.parametrize(
    "bounds", [(0, 1), (0, 0), (0, 2), (1, 1), (1, 2), (-1, 1), (-3, 2), (0, 7), (5, 13), (2, 1)], ids=str
)
def test_a_variable_takes_each_value_of_its_range_in_one_way(bounds):
    formula = Formula()
    formula.fresh()
    conditions = Conditions(formula, [(0, 1), bounds])
    bits = [x for i in range(2) for _, x in conditions.bits(i)]
    assert sorted(bits) == list(range(3, 3 + len(bits)))
    with Minisat22(bootstrap_with=formula.clauses) as solver:
        found = [conditions.values(set(true)) for true in product(*[(x, -x) for x in bits]) if solver.solve(true)]
    assert sorted(found) == [[flag, value] for flag in (0, 1) for value in range(bounds[0], bounds[1] + 1)]
    assert conditions.values({3}) == [1, bounds[0]]


def test_a_shared_part_is_written_once():
    formula = Formula()
    conditions = Conditions(formula, RANGES[:3])
    required, other = Some([Flag(0), Flag(1)]), Some([Flag(1), Flag(2)])
    conditions.require(All([required, required]))
    assert conditions.literal(required) == TRUE
    assert conditions.literal(other) == conditions.literal(All([Not(Not(other))])) == 5
    assert formula.clauses == [[TRUE], [2, 3], [-5, 3, 4]]

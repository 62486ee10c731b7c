"""Adders, decision diagrams and weighted sums, against their definitions."""

from functools import partial
from itertools import product
from random import Random

import pytest
from pysat.solvers import Cadical195, Minisat22

from solvers.sat import binary, diagram
from solvers.sat.formula import FALSE, TRUE, Formula
from solvers.sat.sums import Sums
from tests.solvers.sat.assignments import assert_means, fresh_literals, weight_of

WEIGHTS = [(), (1,), (0, 4), (1, 1, 1), (5, 2, 9, 3), (7, 7, 6, 1, 8)]
LONG_WEIGHTS = [
    (6, 12, 18, 6, 30, 12, 42, 6, 24),
    (6, 12, 18, 6, 30, 12, 42, 6, 1),
    (7, 26, 42, 6, 12, 18, 6, 30, 12),
    (2, 4, 6, 3, 9, 12, 25, 10, 15),
    range(20, 29),
]
BY_ADDERS_AND_BY_DIAGRAM = pytest.mark.parametrize("nodes_per_bit", [0, 1000], ids=["adders", "diagram"])


def with_literals(formula, weights):
    literals = fresh_literals(formula, len(weights))
    return list(zip(weights, literals, strict=True)), literals


def is_between(terms, least, most, true):
    return least <= weight_of(terms, true) <= most


def require_between(formula, terms, least, most, **options):
    sums = Sums(formula, **options)
    sums.at_least(terms, least)
    sums.at_least([(-weight, x) for weight, x in terms], -most)


@pytest.mark.parametrize("is_exact", [True, False])
@pytest.mark.parametrize("weights", WEIGHTS, ids=str)
def test_adders_give_the_sum_or_if_inexact_at_least_the_sum(weights, is_exact):
    formula = Formula()
    terms, literals = with_literals(formula, weights)
    bits = binary.add_up(formula, terms, is_exact=is_exact)
    with Minisat22(bootstrap_with=formula.clauses) as solver:
        for true, number in product(product(*[(x, -x) for x in literals]), range(2 ** len(bits))):
            is_possible = solver.solve([*true, *(x if number & 2**i else -x for i, x in enumerate(bits))])
            if is_exact or number <= weight_of(terms, true):
                assert is_possible == (number == weight_of(terms, true))


@pytest.mark.parametrize("bound", range(20))
def test_comparing_a_number_with_a_bound(bound):
    for compare, least, most in [(binary.at_least, bound, 15), (binary.at_most, 0, bound % 16)]:
        formula = Formula()
        terms, bits = with_literals(formula, [1, 2, 4, 8])
        formula.clauses += compare(bits, least if compare is binary.at_least else most)
        assert_means(formula, bits, partial(is_between, terms, least, most))


def test_the_circuit_for_a_bound_out_of_range_really_compares():
    assert binary.out_of_range(Formula(), [1], 2) == FALSE
    for weights, bound in product(([], [1, 1, 1], [5, 0, 9, 3]), range(35)):
        formula = Formula(for_proof=True)
        reaches = binary.out_of_range(formula, weights, bound)
        with Minisat22(bootstrap_with=formula.clauses) as solver:
            assert solver.solve([reaches]) == (sum(weights) >= bound)
            assert solver.solve([-reaches])


@pytest.mark.parametrize("weights", [(1,), (1, 1, 1), (5, 2, 9, 3), (7, 7, 6, 1, 8, 2)], ids=str)
def test_a_diagram_is_exact_for_every_bound(weights):
    for bound in range(1, sum(weights) + 1):
        formula = Formula()
        terms, literals = with_literals(formula, weights)
        formula.add([diagram.root(formula, terms, bound, 1000)])
        assert_means(formula, literals, partial(is_between, terms, bound, sum(weights)))


def test_a_diagram_shares_its_nodes_and_leaves_no_trace_if_it_is_too_large():
    formula = Formula()
    terms, _ = with_literals(formula, range(1000, 1010))
    assert diagram.root(formula, terms, 4500, most_clauses=20) is None
    assert (formula.clauses, formula.variable_count) == ([[TRUE]], 11)
    assert diagram.root(formula, terms, 4500, most_clauses=60)
    assert formula.variable_count == 11 + 5 * 6  # as for "at least 5 of 10"


@BY_ADDERS_AND_BY_DIAGRAM
@pytest.mark.parametrize("for_proof", [False, True])
def test_a_guarded_inequality_with_constants_and_repeated_variables(nodes_per_bit, for_proof):
    random = Random(0)
    for _ in range(150):
        formula = Formula(for_proof=for_proof)
        guard, *inputs = fresh_literals(formula, 5)
        weights = random.choice([[1], [-3, 3], [2, 4, -6], range(-5, 6)])
        literals = [TRUE, FALSE, *inputs, *inputs, *[-x for x in inputs]]
        terms = [(random.choice(weights), x) for x in random.sample(literals, random.randint(0, 7))]
        bound = random.randint(-3, 8)
        Sums(formula, nodes_per_bit).at_least(terms, bound, guard)
        assert_means(formula, [guard, *inputs], lambda x: guard not in x or weight_of(terms, x) >= bound)  # noqa: B023


@BY_ADDERS_AND_BY_DIAGRAM
def test_a_weighted_sum_admits_exactly_its_solutions(nodes_per_bit):
    random = Random(0)
    for _ in range(150):
        formula, largest = Formula(), random.choice([3, 20, 10**30])
        variables = [formula.fresh() for _ in range(5)]
        terms = [(random.randint(-largest, largest), random.choice([1, -1]) * x) for x in variables]
        least, most = sorted(sum(w for w, _ in terms if random.random() < 0.5) for _ in range(2))
        require_between(formula, terms, least, most, nodes_per_bit=nodes_per_bit)
        assert_means(formula, variables, partial(is_between, terms, least, most))


@pytest.mark.parametrize("for_proof", [False, True])
@pytest.mark.parametrize("weights", LONG_WEIGHTS, ids=str)
def test_restating_a_long_range_loses_no_solution_and_adds_none(weights, for_proof):
    for least, most in [(60, 60), (61, 61), (63, 63), (62, 65), (63, 66), (59, 61), (81, 81), (82, 85), (82, 86)]:
        formula = Formula(for_proof=for_proof)
        terms, literals = with_literals(formula, weights)
        require_between(formula, terms, least, most)
        assert_means(formula, literals, partial(is_between, terms, least, most))
        if weights == range(20, 29):  # two weigh at most 55, three from 63 to 81, and four at least 86
            assert ([FALSE] in formula.clauses) == (not for_proof and (most < 63 or 81 < least <= most < 86))


@pytest.mark.parametrize(("exceptions", "remainder"), [((), 3), ((1, 2), 4)])
def test_a_remainder_that_no_sum_leaves_is_refuted_in_few_conflicts(exceptions, remainder):
    weights = [*exceptions, *(6 * n for n in Random(0).sample(range(2**12), 30))]
    formula, total = Formula(for_proof=True), sum(weights) // 12 * 6 + remainder
    require_between(formula, with_literals(formula, weights)[0], total, total, nodes_per_bit=0)
    with Cadical195(bootstrap_with=formula.clauses) as solver:
        solver.conf_budget(2000)
        assert solver.solve_limited() is False


def test_a_proof_has_to_find_a_common_factor_and_a_bound_out_of_reach_itself():
    formula, circuit = Formula(for_proof=True), Formula(for_proof=True)
    weights, sums = (4, 6, 10, 12, 14), Sums(formula, nodes_per_bit=0)
    terms, _ = with_literals(formula, weights)
    sums.at_least(terms, 23)
    sums.at_least(terms, 47)
    circuit.clauses += binary.at_least(binary.add_up(circuit, with_literals(circuit, weights)[0]), 23)
    circuit.add([binary.out_of_range(circuit, weights, 47)])
    assert formula.clauses == circuit.clauses


def test_a_bound_under_a_guard_is_no_half_of_a_range():
    formula = Formula()
    terms, literals = with_literals(formula, range(20, 29))
    sums = Sums(formula)
    sums.at_least(terms, 82, guard=formula.fresh())
    sums.at_least([(-weight, x) for weight, x in terms], -85)
    assert_means(formula, literals, partial(is_between, terms, 0, 85))

"""The implied constraint for small components never changes an answer, and settles counting arguments."""

from fractions import Fraction
from itertools import combinations, product
from random import Random

import pytest
from pysat.solvers import Minisat22

from problems import Constraint, Instance, InvalidCertificate, Solution
from solvers.sat.crowding import Family, best_rate
from solvers.sat.engine import find_model
from solvers.sat.formula import TRUE, Formula
from solvers.sat.network import Choice, NetworkEncoding
from solvers.sat.oracle import encode


@pytest.mark.parametrize(
    ("gain_by_parents", "order", "rate"),
    [
        ({}, 3, 0),
        ({2: 1}, 3, Fraction(1, 3)),
        ({2: 1}, 2, 0),
        ({1: 2}, 4, Fraction(6, 4)),
        ({1: 5, 2: 1}, 3, Fraction(10, 3)),
        ({0: 1, 2: 4}, 4, Fraction(10, 4)),
        ({1: 1}, 10**18, 1 - Fraction(1, 10**18)),
    ],
)
def test_the_rate_is_that_of_the_best_possible_component(gain_by_parents, order, rate):
    assert best_rate([Family(TRUE, gain, (), count) for count, gain in gain_by_parents.items()], order) == rate


def is_allowed(parents, constraint):
    try:
        Instance({v: {} for v in parents}, constraint).check(Solution(parents))
    except InvalidCertificate:
        return False
    return True


@pytest.mark.parametrize("graph", ["skeleton", "moral"])
@pytest.mark.parametrize("order", [1, 2, 3, 4])
def test_every_network_that_reaches_the_threshold_stays_a_model(graph, order):
    """As in `prove`, a parent may depend on a fact, and a later choice may be empty."""
    random, constraint, n, times_added = Random(order), Constraint.parse(f"{graph}:coc-{order}"), 4, 0
    for _ in range(40):
        formula = Formula()
        fact, choices = formula.fresh(), []
        for v in range(n):
            others = [u for u in range(n) if u != v]
            listed = [Choice(random.choice((0, 0, 1)), {})]
            for _ in range(2):
                parents = sorted(random.sample(others, random.choice((order - 1, order - 1, random.randint(0, 3)))))
                belongs = {u: random.choice((TRUE, TRUE, TRUE, fact)) for u in parents}
                listed.append(Choice(random.randint(1, 2), belongs))
            choices.append(listed)
        threshold = sum(listed[0].score for listed in choices) + random.randint(1, 5)
        takes = NetworkEncoding(formula, range(n), choices, constraint, threshold).takes
        times_added += any(group.name == "member" for group in formula.groups)
        with Minisat22(bootstrap_with=formula.clauses) as solver:
            for holds, *made in product((fact, -fact), *[range(3)] * n):
                chosen = [choices[v][i] for v, i in enumerate(made)]
                parents = {v: [u for u, x in c.parents.items() if x in (TRUE, holds)] for v, c in enumerate(chosen)}
                expected = sum(c.score for c in chosen) >= threshold and is_allowed(parents, constraint)
                assumed = [holds, *(x if made[v] == i else -x for (v, i), x in takes.items())]
                assert solver.solve(assumed) == expected
    assert times_added >= 5


@pytest.mark.parametrize("constraint", ["skeleton:coc-2+1v", "skeleton:coc-2+2e", "coparent:coc-2"])
def test_nothing_is_implied_where_a_family_can_span_components(constraint):
    formula, _ = encode(Instance({"a": {}, "b": {("a",): 1}, "c": {("a",): 1}, "d": {("a",): 1}}, constraint, 3))
    with Minisat22(bootstrap_with=formula.clauses) as solver:
        assert solver.solve()


def test_too_few_vertices_are_refuted_without_search():
    """14 vertices have no room for 5 disjoint triples."""
    scores = {v: dict.fromkeys(combinations(range(v), 2), 1) for v in range(14)}
    formula, _ = encode(Instance(scores, "skeleton:coc-3", 5))
    with Minisat22(bootstrap_with=formula.clauses) as solver:
        solver.conf_budget(1)
        assert solver.solve_limited() is False


def test_a_gain_counts_from_the_score_without_parents_and_a_proof_goes_without_the_lemma():
    choices = [[Choice(-3, {}), Choice(1, {1: TRUE})], [Choice(0, {})]]
    for for_proof in (False, True):
        NetworkEncoding(formula := Formula(for_proof=for_proof), "ab", choices, Constraint.parse("skeleton:coc-2"), 1)
        assert find_model(formula) is not None
        assert any(group.name == "member" for group in formula.groups) != for_proof


def test_no_member_is_needed_where_nothing_has_to_be_gained():
    assert find_model(encode(Instance({"a": {}}, "skeleton:coc-2", 0))[0]) is not None

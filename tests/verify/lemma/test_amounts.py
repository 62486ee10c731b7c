"""The prices of rows and the shares of the budget, against values worked out from the lemma's definitions."""

import pytest

from problems import IndependentSet, Local, SizedGraphProblem, ThreeSat, VertexCover
from problems.local.form import form_of
from reductions.rules.budget import CONSTANT, Budget
from verify.lemma.amounts import Amounts, Prices, Repair
from verify.lemma.templates import Match

EDGE = Match("edge", (1, 2))


def prices(**declared):
    problem = type("Own", (SizedGraphProblem,), {"local": Local(**declared)})
    return Prices(form_of(problem))


def test_the_cheapest_repair_sets_the_price():
    cover = prices(values={"in": 5, "near": 3, "out": 0}, allows=lambda u, v: "in" in (u, v))
    assert cover.repair(EDGE, ["out", "near"]) == Repair(2, 1, "in")
    assert cover.repair(EDGE, ["near", "out"]) == Repair(2, 0, "in")
    assert [cover.price(EDGE, row) for row in (["out", "out"], ["in", "out"])] == [5, 0]


def test_a_repair_pays_for_the_new_row_and_gains_nothing_from_a_cheaper_value():
    own = prices(values={"good": 0, "bad": 4}, allows=lambda u, v: "good" in (u, v), score=lambda u, v: 7)
    assert own.price(EDGE, ["bad", "bad"]) == 7


def test_a_repair_changes_one_site():
    both = prices(values={True: 1, False: 0}, allows=lambda u, v: u and v)
    assert both.repair(EDGE, [False, False]) is None
    assert both.repair(EDGE, [False, True]) == Repair(1, 0, True)
    assert both.repair(EDGE, [True, False]) == Repair(1, 1, True)


@pytest.mark.parametrize(("target", "sign"), [(VertexCover, 1), (IndependentSet, -1)])
def test_shares_are_the_budgets_factors_with_gains_negated(target, sign):
    plain = Amounts(form_of(ThreeSat), form_of(target), Budget({CONSTANT: 7, "n": 2, "m": 3}))
    assert (plain.alpha, plain.hub_share, plain.link_share(Match("clause", (1, 2, 3)))) == (0, 7 * sign, 3 * sign)
    assert plain.site_share(is_isolated=True) == plain.site_share(is_isolated=False) == 2 * sign
    apart = Amounts(form_of(VertexCover), form_of(target), Budget({"size": 2 * sign, "n": 2, "isolated": -1}))
    assert (apart.alpha, apart.site_share(is_isolated=True), apart.site_share(is_isolated=False)) == (2, sign, 2 * sign)

"""Condition 7: the budget is one that the target takes, for every source."""

from dataclasses import dataclass

import pytest

from problems import (
    Coloring,
    Gadget,
    IndependentSet,
    Local,
    MaxCut,
    NaeThreeSat,
    Qubo,
    SizedGraphProblem,
    ThreeSat,
    VertexCover,
)
from reductions import Reduction, Rules
from verify.lemma.legality import is_always_legal
from verify.lemma.outline import Outline


@dataclass(frozen=True)
class FromOne(IndependentSet):
    least_size = 1


class Penalised(SizedGraphProblem):
    local = Local(values={True: 1, False: 0}, score=lambda u, v: -(u and v), maximize=True)


class Taxed(SizedGraphProblem):
    local = Local(values={True: 1, False: -1}, maximize=True)


class Rewarded(SizedGraphProblem):
    local = Local(values={True: -1, False: 0})


class Apart(SizedGraphProblem):
    local = Local(values=[True, False], allows=lambda u, v: not (u and v), score=lambda u, v: u != v, maximize=True)


@dataclass(frozen=True)
class FromMinusThree(VertexCover):
    least_size = -3


def outline(source, target, question, parameter=None, weight=None):
    rules = Rules(source, to=target)
    if source is ThreeSat:
        rules.for_each_variable(
            lambda image, x: image.add_variable(x) if target is NaeThreeSat else image.add_vertex(x)
        )
    elif target is Qubo:
        rules.for_each_edge(lambda terms, u, v: terms.add_term(u, v, weight))
    else:
        rules.for_each_edge(lambda graph, u, v: graph.add_edge(u, v, weight=weight))
    if question:
        rules.question(question)
    return Outline(Reduction("own", source, target, rules), parameter)


@pytest.mark.parametrize("problem", [VertexCover, IndependentSet])
@pytest.mark.parametrize(
    ("question", "least", "is_legal"),
    [
        (lambda size: size, 0, True),
        (lambda size: size - 1, 0, False),
        (lambda size: size - 1, 1, True),
        (lambda size: 2 * size - 4, 2, True),
        (lambda size: 2 * size - 5, 2, False),
        (lambda size: size + 5, None, False),
        (lambda size, m: size + m, 0, True),
        (lambda size, m: size + 5 - m, 0, False),
        (lambda size, n, m: size + n - m, 0, False),
        (lambda size, n: size + 5 - n, 0, False),
        (lambda size, n, isolated: size + n - isolated, 0, True),
        (lambda size, n, isolated: size + n - 2 * isolated, 0, False),
    ],
)
def test_nothing_may_take_the_budget_below_0(problem, question, least, is_legal):
    assert is_always_legal(outline(problem, problem, question), least) is is_legal


def test_a_budget_that_falls_with_the_parameter_is_legal_for_one_parameter_at_most():
    assert not is_always_legal(outline(IndependentSet, VertexCover, lambda size: 2 - size), 0)
    for parameter, is_legal in ((2, True), (3, False)):
        assert (
            is_always_legal(outline(IndependentSet, VertexCover, lambda size: 2 - size, parameter), parameter)
            is is_legal
        )


@pytest.mark.parametrize("least", [None, 0, 3])
def test_a_source_without_costs_adds_nothing(least):
    assert is_always_legal(outline(ThreeSat, VertexCover, lambda n, m: n + 2 * m), least)
    assert not is_always_legal(outline(ThreeSat, VertexCover, lambda n: n - 1), least)


def test_some_targets_take_any_budget_or_none():
    assert is_always_legal(outline(IndependentSet, Qubo, lambda size, n: -size - n, weight=2), 0)
    assert is_always_legal(outline(ThreeSat, NaeThreeSat, None), None)
    assert is_always_legal(outline(ThreeSat, Coloring, lambda: 3), None)


@pytest.mark.parametrize(
    ("source", "target", "weight", "is_harmless"),
    [
        (IndependentSet, IndependentSet, None, True),
        (IndependentSet, MaxCut, 1, True),
        (IndependentSet, Apart, None, True),
        (IndependentSet, Penalised, None, False),
        (IndependentSet, Taxed, None, False),
        (VertexCover, Rewarded, None, False),
        (IndependentSet, FromOne, None, False),
        (VertexCover, VertexCover, None, False),
        (VertexCover, FromMinusThree, None, False),
        (VertexCover, Qubo, -1, False),
    ],
)
def test_cutting_off_at_0_is_harmless_only_where_every_solution_reaches_0(source, target, weight, is_harmless):
    for question in (lambda size, n: max(size - n, 0), lambda size: max(size - 1, 0)):
        assert is_always_legal(outline(source, target, question, weight=weight), 0) is is_harmless
    assert is_always_legal(outline(source, target, lambda size: max(size, 0), weight=weight), 1)


def test_the_least_budget_is_the_targets_own():
    assert not is_always_legal(outline(IndependentSet, FromOne, lambda size: size), 0)
    assert is_always_legal(outline(IndependentSet, FromOne, lambda size: size + 1), 0)


@pytest.mark.parametrize("is_in_the_hub", [False, True])
def test_a_loss_in_the_hub_counts_too(is_in_the_hub):
    rules = Rules(IndependentSet, to=Penalised)
    rules.once(lambda graph: graph.add_edge(Gadget("a"), Gadget("b")) if is_in_the_hub else None)
    rules.question(lambda size: max(size - 1, 0))
    assert is_always_legal(Outline(Reduction("own", IndependentSet, Penalised, rules), None), 0) is not is_in_the_hub

"""No `proved` may be contradicted. Most of these gadgets are wrong, but their budgets fit the smallest sources.

They are drawn from nothing, or are a right reduction with a few statements more.
"""

import os
from collections import Counter
from dataclasses import replace
from random import Random

import pytest

from problems import (
    Clique,
    Coloring,
    Digraph,
    Formula,
    Gadget,
    Graph,
    IndependentSet,
    InputError,
    MaxCut,
    MaxTwoSat,
    NaeThreeSat,
    OneInThreeSat,
    Qubo,
    SetCover,
    ThreeSat,
    VertexCover,
    edge,
)
from problems.shapes.anatomy import anatomy
from reductions import Reduction, Rules
from solvers import solve
from solvers.runtime.alarm import Stopped
from solvers.runtime.progress import Deadline, OutOfTime
from tests import local_problems as local
from tests.brute_force import LONG
from tests.verify.lemma.attacks import assert_laws_hold
from tests.verify.lemma.test_lemma import SHIPPED
from tests.verify.lemma.written import RIGHT, Closure, Differing, WeightedArcs
from verify import search
from verify.lemma.argument import argue
from verify.lemma.failure import NoWitness
from verify.lemma.legality import is_always_legal

TARGETS = [*local.SHIPPED, local.Dissociation, local.TwoDomination, local.PerfectCode, local.OddCycleTransversal]
TARGETS += [local.DirectedFeedbackSet, local.FeedbackEdgeSet, local.UnweightedCut, local.WeightedSet, WeightedArcs]
COSTLY = [VertexCover, VertexCover, IndependentSet, Clique, MaxCut, MaxTwoSat, Closure, Differing]
FREE = [ThreeSat, NaeThreeSat, OneInThreeSat]
SIDES = {"once": 0, "vertex": 1, "variable": 1}


def random_name(random, kind):
    """A recipe: the hub's, a site's, or the link's, which may fail to tell its link."""
    owners = ["hub"] + ["site"] * 4 * (kind != "once") + ["link"] * 3 * (kind not in SIDES)
    return random.choice(owners), random.randrange(2), random.randrange(3), random.random() < 0.3, random.random() < 0.1


def named(recipe, parts, number, is_literal):
    owner, role, position, is_negated, is_sloppy = recipe
    if owner == "site":
        part = parts[position % len(parts)]
        name = Gadget("s", part) if role else part
    elif owner == "link":
        name = Gadget(f"l{role}", edge(parts[0], parts[-1]) if is_sloppy else number)
    else:
        name = Gadget(f"h{role}")
    return -name if is_negated and is_literal else name


def random_rule(random, kind, target, count, is_literal):
    shapes = anatomy(target)
    width = random.choice(target.clause_widths or (1, 2, 3)) if target in local.FORMULAS else 2
    is_weighted = any(shape.sort == "edge" for shape in shapes.attached) and random.random() < 0.8
    weights = [random.choice((-2, -1, 1, 2)) if target is Qubo else random.randint(1, 2) for _ in range(count)]
    recipes = [[random_name(random, kind) for _ in range(width)] for _ in range(count)]

    def write(image, parts, number):
        for weight, own in zip(weights, recipes, strict=True):
            ends = [named(recipe, parts, number, is_literal) for recipe in own]
            if target in local.FORMULAS:
                image.add_clause(*ends)
            elif target is Qubo:
                image.add_term(*ends, weight)
            elif target is SetCover:
                image.add_member(*ends)
            elif ends[0] != ends[1]:
                image.add_edge(*ends, weight=weight if is_weighted else None)

    if kind == "once":
        return lambda image: write(image, (), None)
    if kind == "clause":
        return lambda image, clause, number: write(image, clause, number)
    if kind in SIDES:
        return lambda image, v: write(image, (v,), None)
    return lambda image, u, v, number: write(image, (u, v), number)


def kinds_of(source):
    if source.clause_widths:
        return ["once", "variable", "clause", "clause"]
    return ["once", "vertex", *["arc" if source is Closure else "non_edge" if source is Clique else "edge"] * 2]


def smallest_sources(source):
    """Without a site, with one, with two, and with one link."""
    if source.clause_widths:
        widest = max(source.clause_widths)
        shapes = [Formula(0), Formula(1), Formula(widest), Formula(widest, [range(1, widest + 1)])]
    else:
        kind, pair = Digraph if source is Closure else Graph, [["ab"], []] if source is Clique else [[], ["ab"]]
        shapes = [kind(""), kind("a"), kind("ab", pair[0]), kind("ab", pair[1])]
    return [source(shape, *[None] * (len(anatomy(source).shapes) - 1)) for shape in shapes]


def fitted_question(random, source, target, declare):
    """It is right for the smallest sources, if any question is."""
    if target is Coloring:
        return lambda: 3
    rules = declare(lambda: None)
    alpha = random.choice((1, 1, 1, 2)) * (1 if (source in local.MAXIMIZED) == (target in local.MAXIMIZED) else -1)
    excess = [
        (solve(rules(smallest), time_limit=2).value or 0) - alpha * (solve(smallest).value or 0)
        for smallest in smallest_sources(source)
    ]
    constant, per_site, per_link = excess[0], excess[1] - excess[0], excess[3] - excess[2]
    if source in FREE:
        return lambda n, m: constant + per_site * n + per_link * m
    if source is Clique:
        return lambda size, n, non_edges: constant + alpha * size + per_site * n + per_link * non_edges
    return lambda size, n, m: constant + alpha * size + per_site * n + per_link * m


def random_reduction(random, target):
    has_parameter = bool(anatomy(target).parameters)
    right = [r for r in (*SHIPPED.values(), *RIGHT.values()) if r.target is target and r.source in (*COSTLY, *FREE)]
    if right and random.random() < 0.7:
        base = random.choice(right)
        source, keep = base.source, base.construct._keep_vertices
        declared = [(rule.kind, rule.function) for rule in base.construct.declared if rule.leading]
        counts = [(random.choice(kinds_of(source)), 1) for _ in range(random.randint(1, 3))]
    else:
        source = random.choice(COSTLY * 2 + FREE if has_parameter and target is not Coloring else FREE)
        declared, keep = [], random.random() < 0.7
        counts = [(kind, random.randint(0, 2)) for kind in kinds_of(source)]
    is_literal = bool(source.clause_widths) or target in local.FORMULAS
    declared += [(kind, random_rule(random, kind, target, count, is_literal)) for kind, count in counts]

    def declare(question):
        rules = Rules(source, to=target, keep_vertices=keep)
        for kind, function in declared:
            getattr(rules, "once" if kind == "once" else f"for_each_{kind}")(function)
        if question:
            rules.question(question)
        return rules

    return Reduction(
        "random", source, target, declare(has_parameter and fitted_question(random, source, target, declare))
    )


def outcome(random, target):
    try:
        reduction = random_reduction(random, target)
        argument = argue(reduction, None, Deadline(5))
    except (OutOfTime, Stopped):
        return "too slow"
    except (NoWitness, InputError) as failure:
        assert "checker rejects" not in str(failure) or argument_may_differ(target), failure  # noqa: PT017
        return "not proved"
    if not is_always_legal(argument.outline, 0):
        return "may be negative"
    mapped = replace(reduction, forward=argument.maps.forward, backward=argument.maps.backward)
    assert_laws_hold(mapped, random, sources=5)
    assert_laws_hold(mapped, random, sources=1, largest=14)
    assert search(mapped, 1 if reduction.source.clause_widths else 3, instance_time_limit=2).failure is None
    return "proved"


def argument_may_differ(target):
    """The search sees how the hub and the sites conflict with each other, and the checker does not."""
    return bool(target.local.acyclic is not None or target.local.neighbors)


@pytest.mark.parametrize("target", TARGETS)
@pytest.mark.parametrize(
    "count", [2, pytest.param(int(os.environ.get("BNSL_GADGETS", 400 if LONG else 4)), marks=pytest.mark.slow)]
)
def test_no_proof_of_a_random_gadget_is_contradicted(target, count):
    outcomes = Counter(outcome(Random(f"{target.name} {count} {i}"), target) for i in range(count))
    print(target.name, dict(outcomes))
    assert outcomes.total() == count

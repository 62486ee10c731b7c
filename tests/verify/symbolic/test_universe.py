"""What `prove` assumes of each source problem, against the checkers and the search on every small instance."""

from dataclasses import make_dataclass
from itertools import islice, permutations, product

import pytest

from problems import (
    Clique,
    CliqueCover,
    Coloring,
    DominatingSet,
    Graph,
    HamiltonianPath,
    IndependentSet,
    InputError,
    Instance,
    LimitError,
    MulticoloredClique,
    MulticoloredIndependentSet,
    Problem,
    SetCover,
    VertexCover,
    VertexWeights,
    edge,
    limits,
)
from problems.base import objection
from solvers import solve
from tests.brute_force import subsets
from verify.symbolic.universe import universe

SMALL = [
    *[(SetCover, size, budget) for size in (0, 1, 2) for budget in (0, 1, 2, 3)],
    *[(problem, 3, size) for problem in (Clique, IndependentSet, VertexCover, DominatingSet) for size in range(5)],
    (DominatingSet, 0, 0),
    (DominatingSet, 4, 2),
    *[(HamiltonianPath, size, None) for size in (0, 1, 3)],
    *[(CliqueCover, size, 3) for size in (0, 3, 4)],
    *[
        (problem, size, colors)
        for problem in (MulticoloredClique, MulticoloredIndependentSet)
        for size, colors in ((0, 0), (0, 2), (2, 1), (3, 3), (4, 2))
    ],
]
every_small_universe = pytest.mark.parametrize("posed", SMALL, ids=lambda p: f"{p[0].name}-{p[1]}-{p[2]}")


def helpful(space, present):
    return present if space.facts_help else set(space.facts) - present


@pytest.mark.parametrize(
    ("posed", "fullest", "groups"),
    [
        ((HamiltonianPath, 2, None), HamiltonianPath(Graph("12", ["12"])), [["1", "2"]]),
        ((Clique, 3, 2), Clique(Graph("123", ["12", "13", "23"]), 2), [["1", "2", "3"]]),
        ((CliqueCover, 2, 4), CliqueCover(Graph("12", ["12"]), 4), [["1", "2"]]),
        (
            (MulticoloredClique, 4, 2),
            MulticoloredClique(["12", "34"], ["13", "14", "23", "24"]),
            [["1", "2"], ["3", "4"]],
        ),
        (
            (SetCover, 2, 1),
            SetCover(["u1", "u2"], {"X1": ["u1", "u2"], "X2": ["u1", "u2"]}, 1),
            [["u1", "u2"], ["X1", "X2"]],
        ),
    ],
)
def test_the_facts_are_all_that_an_instance_of_the_size_can_have(posed, fullest, groups):
    space = universe(*posed)
    assert (space.build(space.facts), space.groups) == (fullest, groups)
    assert len(set(map(space.build, space.subsets()))) == 2 ** len(space.facts)


@every_small_universe
def test_a_certificate_is_valid_exactly_where_it_has_its_support(posed):
    space = universe(*posed)
    instances = {present: space.build(present) for present in subsets(space.facts)}
    found = (solve(instance, "search").certificate for instance in instances.values())
    for certificate in {repr(each): each for each in found if each is not None}.values():
        for present, instance in instances.items():
            is_supported = all(helpful(space, present) & set(facts) for facts in space.support(certificate))
            assert is_supported == (objection(instance, certificate) is None)


@every_small_universe
def test_the_yes_instances_are_those_with_a_renamed_typical_support(posed):
    space = universe(*posed)
    names = [v for group in space.groups for v in group]
    renamings = [dict(zip(names, sum(orders, ()), strict=True)) for orders in product(*map(permutations, space.groups))]
    supports = [{frozenset(map(to.get, f)) for f in facts} for facts in space.typical_supports() for to in renamings]
    for present in subsets(space.facts):
        is_supported = any(support <= set(map(frozenset, helpful(space, present))) for support in supports)
        assert is_supported == (solve(space.build(present), "search").status == "yes")


def test_typical_covers_share_out_the_elements_in_every_way():
    supports = universe(SetCover, 6, 3).typical_supports()
    shares = [tuple(sum(fact.set == X for fact in facts) for X in ("X1", "X2", "X3")) for facts in supports]
    assert sorted(shares) == [(2, 2, 2), (3, 2, 1), (3, 3, 0), (4, 1, 1), (4, 2, 0), (5, 1, 0), (6, 0, 0)]


def test_the_typical_clique_cover_has_every_vertex():
    (facts,) = universe(CliqueCover, 6, 3).typical_supports()
    assert set(facts) == {edge(*pair) for pair in ("12", "13", "23", "45", "46", "56")}


@pytest.mark.parametrize(
    ("posed", "complaint"),
    [
        ((Clique, -1, 0), "the size must not be negative"),
        ((Clique, 3, -1), "the parameter must not be negative"),
        ((Clique, 3, None), "--parameter"),
        ((CliqueCover, 4, 2), "the parameter must be at least 3"),
        ((HamiltonianPath, 3, 1), "has no parameter"),
        ((Instance, 3, 1), "starts from a graph or a set system"),
        ((MulticoloredClique, 3, 2), "equal classes"),
        ((MulticoloredClique, 1, 0), "equal classes"),
        ((MulticoloredClique, 2, 0), "equal classes"),
    ],
)
def test_a_universe_that_does_not_exist_is_refused(posed, complaint):
    with pytest.raises(InputError, match=complaint):
        universe(*posed)


def test_a_universe_over_the_size_limit_is_refused():
    with limits(construction=50):
        assert len(universe(Clique, 10, 3).facts) == 45
        with pytest.raises(LimitError, match="possible edges"):
            universe(Clique, 11, 3)


@pytest.mark.parametrize(
    ("fitting", "too_large"),
    [
        ((Clique, 10, 99), (Clique, 11, 3)),
        ((SetCover, 7, 3), (SetCover, 8, 3)),
        ((MulticoloredClique, 0, 10), (MulticoloredClique, 0, 11)),
    ],
)
def test_a_universe_needs_memory_for_its_facts_and_its_classes(fitting, too_large):
    with limits(memory=1_100_000):
        universe(*fitting)
        with pytest.raises(LimitError, match="memory"):
            universe(*too_large)


@every_small_universe
def test_all_supports_are_the_barest_yes_instances(posed):
    space = universe(*posed)
    supports = list(map(frozenset, islice(space.all_supports(), 100)))
    assert len(set(supports)) == len(supports)
    for present in subsets(space.facts):
        assert space.helpful(present) == helpful(space, present)
        is_yes = solve(space.build(present), "search").status == "yes"
        assert any(support <= helpful(space, present) for support in supports) == is_yes


def test_classes_may_be_unequal():
    assert universe(MulticoloredClique, 4, 3, (1, 0, 3)).groups == [["1"], [], ["2", "3", "4"]]


def with_field(base, kind):
    return make_dataclass("Mine", [("more", kind)], bases=(base,), frozen=True)


@pytest.mark.parametrize(
    ("problem", "complaint"),
    [
        (with_field(Clique, VertexWeights), "starts from a graph"),
        (with_field(Clique, str), "starts from a graph"),
        (with_field(Clique, int), "starts from a graph"),
        (with_field(MulticoloredClique, int), "starts from a graph"),
        (make_dataclass("Bare", [("more", int)], bases=(Problem,), frozen=True), "starts from a graph"),
        (Coloring, "it lacks `facts_help`"),
        (type("Terse", (Coloring,), {"facts_help": False}), "it lacks `support`"),
        (type("Terse", (Coloring,), {"facts_help": False, "support": list}), "it lacks `typical_supports`"),
        (type("Picky", (Clique,), {"admits": lambda self: True}), "does not admit them all"),
    ],
)
def test_a_problem_that_prove_cannot_start_from(problem, complaint):
    with pytest.raises(InputError, match=complaint):
        universe(problem, 3, 3)


def test_a_plain_integer_parameter_is_natural():
    with pytest.raises(InputError, match="the parameter"):
        universe(with_field(HamiltonianPath, int), 3, -1)


def test_the_number_of_colours_is_natural():
    with pytest.raises(InputError, match="the parameter"):
        universe(MulticoloredClique, 3, -1)

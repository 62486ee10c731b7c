"""Symmetry is found only where all names are treated alike, and breaking it keeps the instances that it should."""

from itertools import pairwise, permutations

import pytest

from problems import Clique, Gadget, Instance, Membership, MulticoloredClique, Scores, SetCover, edge
from solvers.runtime.progress import Deadline, OutOfTime
from solvers.sat.engine import Session
from solvers.sat.formula import Formula
from tests.brute_force import subsets
from verify.symbolic.symmetry import is_symmetric, keep_leaders
from verify.symbolic.universe import universe

GRAPHS = universe(Clique, 3, 2)
PAIRS = list(permutations("123", 2))
ROTATED = {"1": "2", "2": "3", "3": "1"}


def fullest(entry, pairs=PAIRS):
    """One entry per pair. `entry(u, v)` gives what differs from a child named after the pair that scores 1."""
    entries = [{"child": Gadget("arc", u, v), "parents": (), "score": 1} | entry(u, v) for u, v in pairs]
    scores = Scores({v: None for e in entries for v in (e["child"], *e["parents"], *e.get("switched", ()))})
    for arguments in entries:
        scores.set(**arguments)
    return Instance(scores, threshold=1)


@pytest.mark.parametrize(
    "entry",
    [
        lambda u, v: {"parents": [u, "hub", Gadget("1", v)]},
        lambda u, v: {"parents": [Gadget("copy", Gadget("edge", edge(u, v))), (u, v)]},
        lambda u, v: {"because": [edge(u, v)]},
        lambda u, v: {"child": Gadget("arc", min(u, v), max(u, v))},
        lambda u, v: {"parents": [(min(u, v), max(u, v)), frozenset([("x", min(u, v), max(u, v))])]},
        lambda u, v: {"switched": {u: edge(u, v)}},
    ],
)
def test_a_construction_that_treats_all_names_alike_is_symmetric(entry):
    assert is_symmetric(GRAPHS, fullest(entry))


NAME_DEPENDENT = {
    "child": lambda u, v: {"child": Gadget("arc", min(u, v))},
    "parents": lambda u, v: {"parents": [min(u, v)]},
    "one pair in both orders": lambda u, v: {"parents": [(u, v) if "3" not in (u, v) else (min(u, v), "3")]},
    "two children for one pair": lambda u, v: {"child": (u, v) if "3" not in (u, v) else (min(u, v), "3")},
    "score": lambda u, v: {"score": 1 + (u < v)},
    "only the provenance in because": lambda u, v: {"because": [edge("1", "2")]},
    "only the fact of a switch": lambda u, v: {"switched": {u: edge("1", "2")}},
    "only which parent is switched": lambda u, v: {"parents": [u, v], "switched": {min(u, v): edge(u, v)}},
    "alike under the swap of 1 and 2": lambda u, v: {"score": 1 + (u == "3")},
    "alike under rotation": lambda u, v: {"score": 1 + (ROTATED[u] == v)},
}


@pytest.mark.parametrize("part", NAME_DEPENDENT)
def test_a_construction_that_depends_on_names_is_not(part):
    assert not is_symmetric(GRAPHS, fullest(NAME_DEPENDENT[part]))


@pytest.mark.parametrize("favourite", ["u1", "X2", None])
def test_every_group_of_names_is_checked(favourite):
    space = universe(SetCover, 2, 1)
    image = fullest(lambda u, X: {"score": 1 + (favourite in (u, X)), "because": [Membership(u, X)]}, space.facts)
    assert is_symmetric(space, image) == (favourite is None)


@pytest.mark.parametrize("size", [0, 1])
def test_fewer_than_two_names_are_symmetric(size):
    assert is_symmetric(universe(Clique, size, 1), Instance({"1": {(): 1}}))


@pytest.mark.parametrize("posed", [(Clique, 4, 0), (SetCover, 3, 0), (MulticoloredClique, 6, 2)])
def test_the_instances_kept_are_those_that_no_swap_of_successive_names_makes_larger(posed):
    space, formula = universe(*posed), Formula()

    def word(present, swap):
        swapped = {frozenset(swap.get(v, v) for v in fact) for fact in present}
        return [frozenset(fact) in swapped for fact in space.facts]

    swaps = [{a: b, b: a} for group in space.groups for a, b in pairwise(group)]
    leaders = {p for p in subsets(space.facts) if all(word(p, swap) <= word(p, {}) for swap in swaps)}
    holds, kept = {fact: formula.fresh() for fact in space.facts}, set()
    keep_leaders(formula, space, holds)
    with Session(formula) as session:
        for model in iter(session.solve, None):
            kept.add(frozenset(fact for fact, x in holds.items() if x in model))
            formula.add([-x if x in model else x for x in holds.values()])
    assert kept == leaders


def test_breaking_symmetry_heeds_the_deadline():
    formula = Formula(Deadline(0))
    with pytest.raises(OutOfTime):
        keep_leaders(formula, GRAPHS, {fact: formula.fresh() for fact in GRAPHS.facts})


def test_ends_are_put_in_the_order_of_the_graph_and_not_of_their_names():
    space = universe(Clique, 10, 2)
    assert is_symmetric(space, fullest(lambda u, v: {}, space.build(space.facts).graph.edges))

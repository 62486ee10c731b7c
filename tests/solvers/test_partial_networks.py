"""Required and forbidden arcs, and a largest number of parents, against plain enumeration."""

from decimal import Decimal
from itertools import permutations
from random import Random

import pytest

from problems import InputError, Instance, PartialNetwork, RealScores
from solvers import NAMES, Unfit, solve
from tests.brute_force import all_dags, obeys, random_constraint, random_scores
from tests.solvers.planted import planted
from tests.solvers.rounds import rounds
from tests.solvers.test_agreement import SHAPES

E = frozenset()


def random_partial(random, vertices):
    arcs = list(permutations(vertices, 2))
    while True:
        required, forbidden = (random.sample(arcs, min(random.randint(0, most), len(arcs))) for most in (2, 3))
        try:
            return PartialNetwork(required, forbidden, random.choice([None, None, 0, 1, 2]))
        except InputError:
            continue


def agrees(parents, partial):
    return (
        all(u in parents[v] for u, v in partial.require)
        and not any(u in parents[v] for u, v in partial.forbid)
        and (partial.max_parents is None or all(len(P) <= partial.max_parents for P in parents.values()))
    )


@pytest.mark.parametrize("solver", NAMES)
@pytest.mark.parametrize("is_file", [True, False], ids=["score file", "instance"])
@rounds(quick=8, full=40, long=600)
def test_every_solver_finds_the_best_network_that_agrees(solver, is_file, count):
    random, outcomes = Random(solver), set()
    for _ in range(count):
        table = random_scores(random, random.choice([2, 3, 4, 4]), acyclic=solver == "acyclic-dp")
        partial, shape = random_partial(random, table), random.choice(SHAPES.get(solver, ["any"]))
        if is_file:
            table = {v: {P: Decimal(s - 5) / 4 for P, s in ({E: 2} | f).items()} for v, f in table.items()}
        left = partial.restrict(RealScores(table) if is_file else Instance(table).scores, lambda note: None)
        constraint = random_constraint(random) if shape == "any" else shape and shape.format(random.randint(0, 3))
        instance = left.instance(constraint)
        dags = [dag for dag in all_dags(tuple(table)) if agrees(dag, partial) and obeys(dag, instance.constraint)]
        dags = [dag for dag in dags if not is_file or all(P in table[v] for v, P in dag.items())]
        best = max((sum(table[v].get(P, 0) for v, P in dag.items()) for dag in dags), default=None)
        try:
            result = solve(instance, solver)
        except Unfit:
            assert solver == "acyclic-dp"  # a required arc has closed a cycle in the superstructure
            continue
        outcomes.add(best is None)
        proves = solver not in ("local", "color-coding-random")
        if best is None:
            assert (result.status, result.certificate) == ("no" if proves else "unknown", None)
            continue
        assert result.status == ("optimal" if proves else "unknown")
        if result.certificate is None and solver == "local":
            continue
        assert {v: result.certificate.parents[v] for v in table} in dags
        assert left.to_file_scale(result.score) == best or (
            solver == "local" and left.to_file_scale(result.score) < best
        )
        if proves:
            assert solve(left.instance(constraint, Decimal(best)), solver).status == "yes"
            assert solve(left.instance(constraint, best + Decimal("0.01")), solver).status == "no"
    assert False in outcomes
    assert True in outcomes or not is_file or count < 40  # a few cases may all have a network


@pytest.mark.parametrize("constraint", [None, "moral:treewidth=2", "skeleton:degree=2", "moral:forest+2e"])
def test_the_local_search_keeps_a_long_required_path_against_the_scores(constraint):
    path = [(v + 1, v) for v in range(59)]
    left = PartialNetwork(path).restrict(Instance(planted(60)).scores)
    result = solve(left.instance(constraint, Decimal(0)), "local")
    assert result.status == "yes"
    assert all(u in result.certificate.parents[v] for u, v in path)


def test_without_time_there_is_no_network_rather_than_one_that_disagrees():
    left = PartialNetwork([(1, 0)]).restrict(Instance(planted(9)).scores)
    result = solve(left.instance(), time_limit=0)
    assert (result.status, result.certificate, result.score) == ("unknown", None, None)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (([("a", "b")], [("a", "b")]), "the arc 'a' -> 'b' is both required and forbidden"),
        (([("a", "b"), ("b", "c"), ("c", "a")],), "form the cycle"),
        (([("a", "b"), ("b", "a")],), "bnlearn takes this for an edge of either direction"),
        (([("a", "a")],), "the cycle 'a' -> 'a'"),
        (([("a", "c"), ("b", "c")], [], 1), "'c' is required to have 'a', 'b' as parents, but may have at most 1"),
        ((("a", "b"),), "a required arc is a pair"),
        (([], [{"a", "b"}]), "a forbidden arc is a pair"),
        (([(["a"], "b")],), "a required arc is a pair"),
        ((None,), "a required arc is a pair"),
        (([], [], -1), "the largest number of parents"),
        (([("a", "B")],), "the required arc 'a' -> 'B' has the unknown variable 'B'; did you mean 'b'"),
        (([], [("x", "a")]), "unknown variable 'x'; the variables are 'a', 'b', 'c'"),
    ],
)
def test_contradictions_and_unknown_names_are_refused(arguments, cause):
    with pytest.raises(InputError, match=cause):
        PartialNetwork(*arguments).restrict(Instance({"a": {}, "b": {}, "c": {}}).scores)


def test_scores_that_have_lost_parent_sets_are_refused():
    instance = RealScores({"a": {E: Decimal(0)}}).instance()
    with pytest.raises(InputError, match="restrict those first"):
        PartialNetwork().restrict(instance.scores)
    with pytest.raises(InputError, match="not Instance"):
        PartialNetwork().restrict(instance)


@pytest.mark.parametrize(
    ("partial", "cause"),
    [
        (PartialNetwork([("d", "a")]), "no listed parent set of 'a' holds 'd'. Score files are usually pruned"),
        (PartialNetwork([("b", "a"), ("e", "a")]), "no listed parent set of 'a' holds 'b', 'e'. Score files"),
        (PartialNetwork([("b", "a")], [("c", "a")]), "that holds 'b' has a forbidden parent or too many"),
        (PartialNetwork(max_parents=0), "each listed parent set of 'a' has a forbidden parent or too many"),
    ],
)
def test_a_variable_without_parent_sets_is_told_why(partial, cause):
    scores = {v: {E: Decimal(0)} for v in "bcde"} | {"a": {frozenset("bc"): Decimal(1), frozenset("e"): Decimal(1)}}
    with pytest.warns(UserWarning, match=cause):
        assert solve(partial.restrict(RealScores(scores)).instance()).status == "no"

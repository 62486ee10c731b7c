"""The checker and the model of each problem with an objective agree on all certificates, with and without a bound."""

from dataclasses import FrozenInstanceError
from functools import partial
from itertools import combinations, permutations, product

import pytest

import problems as p
from problems.base import model_of
from problems.shapes.anatomy import anatomy

PATH = p.Graph("abc", ["ab", "bc"])
ARCS = p.Digraph("abc", ["ab", "ba", "bc"])
TRIANGLE = [[9, 1, 4], [3, 9, 2], [1, 5, 9]]


def subsets(items):
    return [list(some) for size in range(len(items) + 1) for some in combinations(items, size)]


def accepts(checker, certificate):
    try:
        checker.check(certificate)
    except p.InvalidCertificate:
        return False
    return True


CASES = [
    (partial(p.Clique, PATH), subsets("abc"), -1, [0, 1, 1, 1, 2, 2]),
    (partial(p.IndependentSet, PATH), subsets("abc"), -1, [0, 1, 1, 1, 2]),
    (partial(p.VertexCover, PATH), subsets("abc"), 1, [1, 2, 2, 2, 3]),
    (partial(p.DominatingSet, PATH), subsets("abc"), 1, [1, 2, 2, 2, 3]),
    (partial(p.FeedbackArcSet, ARCS), subsets(ARCS.arcs), 1, [1, 1, 2, 2, 2, 3]),
    (partial(p.SetCover, "xy", {"a": "x", "b": "xy"}), subsets("ab"), 1, [1, 2]),
    (partial(p.SteinerTree, PATH, {("a", "b"): 2, ("b", "c"): 3}, ["a", "b"]), subsets(PATH.edges), 1, [2, 5]),
    (partial(p.Knapsack, [2, 3, 4], [3, 4, 6], 5), subsets(range(3)), -1, [0, 3, 4, 6, 7]),
    (partial(p.Qubo, {("a", "a"): 1, ("b", "b"): 2, ("a", "b"): -5}), subsets("ab"), 1, [-2, 0, 1, 2]),
    (partial(p.ZeroOneProgram, [[1, 1], [-1, 0]], [1, 0], [2, 3]), subsets(range(2)), 1, [0, 2, 3]),
    (partial(p.Tsp, TRIANGLE), [[], [0, 1], *map(list, permutations(range(3)))], 1, [4, 4, 4, 12, 12, 12]),
    (partial(p.Tsp, [[7, 1], [2, 7]]), [[0], [0, 1]], 1, [3]),
    (partial(p.Tsp, [[5]]), [[], [0]], 1, [0]),
]


@pytest.mark.parametrize(("build", "certificates", "sign", "values"), CASES)
def test_values_and_bounds(build, certificates, sign, values):
    free = build(None)
    model = model_of(free)
    valid = [c for c in certificates if accepts(free, c)]
    assert valid == [c for c in certificates if accepts(model, c)]
    assert sorted(map(free.objective_value, valid)) == values
    assert all(free.objective_value(c) == model.value(c) for c in valid)
    assert (model.objective.sign, model.objective.bound) == (sign, None)
    for bound in set(values):
        bounded = build(bound)
        slack = [sign * (bound - free.objective_value(c)) for c in valid]
        within = [c for c, s in zip(valid, slack, strict=True) if (s == 0 if type(free) is p.Clique else s >= 0)]
        for checker in (bounded, model_of(bounded)):
            assert [c for c in certificates if accepts(checker, c)] == within
    with pytest.raises(FrozenInstanceError):
        setattr(free, "budget" if type(free) is p.SetCover else "size", 1)


def test_a_tour_is_a_sequence_and_one_city_meets_the_bound_zero():
    assert not accepts(p.Tsp(TRIANGLE), {0, 1, 2})
    assert model_of(p.Tsp([[5]], 0)).objective.bound == 0


def test_a_colouring_without_a_bound_skips_no_colour():
    free = p.Coloring(PATH, None)
    model = model_of(free)
    colorings = [dict(zip("abc", row, strict=True)) for row in product(range(5), repeat=3)]
    valid = [c for c in colorings if accepts(model, c)]
    assert [tuple(c.values()) for c in valid] == sorted([(1, 2, 1), (2, 1, 2), *permutations((1, 2, 3))])
    assert all(model.value(c) == free.objective_value(c) == max(c.values()) for c in valid)
    assert model.objective.sign == 1
    for size in (2, 3, 4):
        bounded = model_of(p.Coloring(PATH, size))
        assert bounded.objective is None
        assert [accepts(bounded, {"a": 1, "b": c, "c": 1}) for c in (2, 3, 4)] == [True, size > 2, False]


@pytest.mark.parametrize(("graph", "colors"), [(PATH, 3), (p.Graph("a", []), 1), (p.Graph([], []), 1)])
def test_a_colouring_without_a_bound_has_the_greedy_number_of_colours(graph, colors):
    assert len(model_of(p.Coloring(graph, None)).objective.number.terms) == colors


def test_a_new_model_inherits_neither_checker_nor_value():
    class Doubled(p.VertexCover):
        def model(self, m):
            chosen = m.subset(self.graph.vertices)
            m.minimize(2 * m.sum(chosen))
            return chosen

    class Same(p.VertexCover):
        pass

    assert accepts(Doubled(PATH, 1), ["a"])
    assert Doubled(PATH, 1).objective_value(["a"]) == 2
    assert (Same.check, Same.objective_value) == (p.VertexCover.check, p.VertexCover.objective_value)
    assert p.VertexCover.objective_value is not p.Problem.objective_value


def test_the_bounds_that_are_tried_and_how_they_are_named():
    tsp, cover = p.Tsp(TRIANGLE, 4), p.SetCover("x", {"a": "x"}, 1)
    length, budget = (anatomy(type(instance)).shapes[-1] for instance in (tsp, cover))
    assert length.values(tsp) == range(3 * 9 + 2)
    assert (length.summary(tsp), length.covers()) == (["k = 4"], "size up to beyond any tour")
    assert budget.covers() == "budget up to the number of sets"

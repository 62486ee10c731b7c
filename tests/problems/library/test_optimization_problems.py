"""Knapsack, TSP, QUBO and 0/1 programs: their values, their smallest cases, and what they take from other libraries."""

from dataclasses import replace
from fractions import Fraction
from random import Random

import dimod
import numpy as np
import pytest

from problems import InputError, InvalidCertificate, Knapsack, Qubo, Tsp, ZeroOneProgram
from problems.formats import from_json, to_json
from solvers import solve

TRIANGLE = Tsp([[9, 1, 4], [3, 9, 2], [1, 5, 9]])
BAG = Knapsack([2, 3, 4], [3, 4, 6], 5)
PROGRAM = ZeroOneProgram([[1, 1, 0], [0, -1, 1]], [1, 0], [-2, -1, -2])
PAIR = Qubo({("a", "a"): 1, ("b", "b"): 1, ("a", "b"): -3})


@pytest.mark.parametrize(
    ("instance", "optimum"),
    [
        (TRIANGLE, 4),
        (Tsp([]), 0),
        (Tsp([[5]]), 0),
        (Tsp([[7, 1], [2, 7]]), 3),
        (BAG, 7),
        (Knapsack([], [], 0), 0),
        (Knapsack([0, 1], [2**70, 1], 0), 2**70),
        (PROGRAM, -3),
        (ZeroOneProgram([], [], [-1, 2, -3]), -4),
        (ZeroOneProgram([[], []], [0, 1], []), 0),
        (PAIR, -1),
        (Qubo({}), 0),
    ],
)
def test_the_optimum_is_the_best_bound_that_is_met(instance, optimum):
    result = solve(instance)
    assert (result.status, result.value, instance.objective_value(result.certificate)) == ("optimal", optimum, optimum)
    assert solve(replace(instance, size=optimum)).status == "yes"
    better = optimum + 1 if isinstance(instance, Knapsack) else optimum - 1
    if better >= 0 or not isinstance(instance, Tsp):
        assert solve(replace(instance, size=better)).status == "no"
    assert from_json(to_json(instance)) == instance


@pytest.mark.parametrize(
    ("instance", "certificate", "message"),
    [
        (TRIANGLE, [0, 2], "city 1 is not on the tour"),
        (TRIANGLE, {0, 1, 2}, "a tour is a sequence"),
        (replace(TRIANGLE, size=11), [0, 2, 1], "length 12, more than 11"),
        (BAG, [0, 2], "weigh 6, more than 5"),
        (replace(BAG, size=7), [2], "value 6, less than 7"),
        (PROGRAM, [2], "row 1 adds up to 1, more than 0"),
        (replace(PROGRAM, size=-3), [0], "cost -2, more than -3"),
        (replace(PAIR, size=0), ["a"], "add up to 1, more than 0"),
        (PAIR, ["c"], "'c' is no variable"),
    ],
)
def test_a_checker_says_what_is_wrong(instance, certificate, message):
    with pytest.raises(InvalidCertificate, match=message):
        instance.check(certificate)


def test_the_keys_in_json():
    instances = (BAG, TRIANGLE, PAIR, replace(PROGRAM, size=-1))
    assert [list(to_json(instance))[2:] for instance in instances] == [
        ["weights", "values", "capacity"],
        ["distances"],
        ["terms"],
        ["matrix", "limits", "costs", "size"],
    ]
    assert to_json(PAIR)["terms"] == [["a", "a", 1], ["b", "b", 1], ["a", "b", -3]]
    assert from_json(to_json(BAG), parameter=6) == replace(BAG, size=6)


def test_terms_add_up_in_either_order_and_a_zero_term_keeps_its_variable():
    qubo = Qubo([("b", 1, 2), (1, "b", -2), ((0, 1), (0, 1), 0), ("b", "b", 1), ("b", "b", 1)])
    assert qubo.terms == {("b", 1): 0, ((0, 1), (0, 1)): 0, ("b", "b"): 2}
    assert qubo.variables == ("b", 1, (0, 1))
    with pytest.raises(TypeError, match="immutable"):
        qubo.terms["b", "b"] = 3


def test_dimod_takes_the_terms_gives_them_back_and_finds_the_same_optimum():
    random, names = Random(0), ["a", "b", 0, 1, ("x", 2)]
    for _ in range(20):
        given = {tuple(random.choices(names, k=2)): random.randint(-9, 9) for _ in range(random.randint(1, 12))}
        qubo, model = Qubo(given), dimod.BinaryQuadraticModel.from_qubo(given)
        assert dimod.BinaryQuadraticModel.from_qubo(qubo.terms) == model
        least = dimod.ExactSolver().sample(model).first.energy
        result = solve(qubo)
        assert result.value == solve(Qubo(model.to_qubo()[0])).value == least
        assert model.energy({v: int(v in result.certificate) for v in qubo.variables}) == least


def test_whole_numbers_of_any_type_become_ints():
    built = [
        Tsp(np.array(TRIANGLE.distances, dtype=float), np.int64(4)),
        Knapsack(np.array([2, 3, 4]), [3.0, Fraction(4), np.float32(6)], 5.0),
        ZeroOneProgram(np.array(PROGRAM.matrix), np.array([1, 0]), np.array([-2.0, -1, -2])),
        Qubo({pair: np.float64(c) for pair, c in PAIR.terms.items()}),
    ]
    assert repr(built) == repr([replace(TRIANGLE, size=4), BAG, PROGRAM, PAIR])


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Qubo({("a", "b"): 0.5}), r"terms\[a, b\] must be an integer, not '0.5'; scale"),
        (lambda: Qubo({}, -0.5), "scale"),
        (lambda: Qubo({"ab": 1}), "a term has two names and a coefficient"),
        (lambda: Qubo({("a", "b", "c"): 1}), "a term has two names and a coefficient"),
        (lambda: Qubo(np.eye(3)), "must be a dict"),
        (lambda: Qubo(3), "must be a dict"),
        (lambda: Tsp([[0, 1.5], [1, 0]]), r"distances\[0\]\[1\] must be an integer.*scale"),
        (lambda: Tsp([[0, np.inf], [1, 0]]), "must be an integer, not 'inf'$"),
        (lambda: Tsp([[0, np.nan], [1, 0]]), "must be an integer, not 'nan'$"),
        (lambda: Tsp([[0, -1], [1, 0]]), "must not be negative"),
        (lambda: Tsp([[0, 1]]), "must be square, but is 1 × 2"),
        (lambda: Tsp([0, 1]), r"distances\[0\] must be a list"),
        (lambda: Knapsack([1.5], [1], 1), "scale"),
        (lambda: Knapsack([-1], [1], 1), "must not be negative"),
        (lambda: Knapsack([1], [-1], 1), "must not be negative"),
        (lambda: Knapsack([1], [True], 1), "must be an integer"),
        (lambda: Knapsack([1, 2], [1], 1), "one number per position, so 2, but has 1"),
        (lambda: Knapsack({0: 5}, [1], 1), "weights must be a list"),
        (lambda: Knapsack([1], {0: 5}, 1), "values must be a list"),
        (lambda: ZeroOneProgram([[1, 2], [3]], [0, 0], [0, 0]), "has 1 number, but the first row has 2"),
        (lambda: ZeroOneProgram([[1, 2]], [0], [0]), "one number per column, so 2, but has 1"),
        (lambda: ZeroOneProgram([[1, 2]], [], [0, 0]), "one number per row"),
        (lambda: from_json({"problem": "qubo", "terms": [["a", "b", 0.5]]}), "scale"),
        (lambda: from_json({"problem": "qubo", "terms": [["a", 1]]}), "a name, a name and a coefficient"),
        (lambda: from_json({"problem": "qubo", "terms": [], "size": 1e23}), "must be an integer"),
        (lambda: from_json({"problem": "tsp", "distances": [[1e23]]}), "must be an integer"),
    ],
)
def test_bad_numbers_are_refused_with_their_cause(build, message):
    with pytest.raises(InputError, match=message):
        build()

"""`prove` takes a precondition that asks only about the parameter."""

from contextlib import suppress
from dataclasses import replace

import pytest

import reductions
from problems import Clique, InputError
from verify import prove

CLIQUE, COLORED = reductions.get("clique"), reductions.get("multicolored-clique")


@pytest.mark.parametrize(
    ("reduction", "test"),
    [(CLIQUE, lambda source: source.size >= 2), (COLORED, lambda source: len(source.classes) >= 2)],
)
def test_it_is_proved_where_the_parameter_is_taken(reduction, test):
    restricted = replace(reduction, requires={"k ≥ 2": test})
    for proof in (prove(restricted, 4, 2), prove(restricted, parameter=3, all_sizes=True)):
        assert (proof.status, proof.assumes) == ("proved", [])
    with pytest.raises(InputError, match=r"does not take the parameter 1\. It requires: k ≥ 2"):
        prove(restricted, parameter=1, all_sizes=True)


@pytest.mark.parametrize(
    ("reduction", "test"),
    [(CLIQUE, lambda source: source.size >= 3), (COLORED, lambda source: len(source.classes) >= 3)],
)
def test_a_counterexample_meets_it(reduction, test):
    rules = reduction.construct.amended(lambda constraint, threshold: (constraint, threshold - 1))
    assert test(prove(replace(reduction, construct=rules, requires=test), parameter=3, all_sizes=True).counterexample)


def careful(source):
    with suppress(BaseException):
        return source.graph.order > 3
    return True


@pytest.mark.parametrize(
    "test",
    [
        careful,
        lambda source: source.size >= 2 and source.graph.order > 3,
        lambda source: not hasattr(source, "graph"),
        lambda source: not isinstance(source, Clique),
        lambda source: "graph" not in vars(source),
        lambda source: "edges" not in repr(source),
        lambda source: source != Clique.examples()[0],
        lambda source: source,
    ],
)
def test_any_other_look_is_refused(test):
    with pytest.raises(InputError, match="has a precondition that asks about more than the parameter: second"):
        prove(replace(CLIQUE, requires={"first": lambda source: True, "second": test}), 4, 2)


@pytest.mark.parametrize(
    "test",
    [
        lambda source: all(source.classes),
        lambda source: len(source.classes[0]) < 9,
        lambda source: () not in source.classes,
        lambda source: len(set(source.classes)) == 2,
        lambda source: len(source.colors()) > 1,
    ],
)
def test_a_look_into_a_class_is_refused(test):
    with pytest.raises(InputError, match="more than the parameter"):
        prove(replace(COLORED, requires=test), 4, 2)


def test_a_broken_precondition_and_a_problem_without_a_parameter():
    with pytest.raises(InputError, match="raised ZeroDivisionError"):
        prove(replace(CLIQUE, requires=lambda source: 1 / source.size), 4, 0)
    with pytest.raises(InputError, match="does not take any instance"):
        prove(replace(reductions.get("hamiltonian-path"), requires=lambda source: False), 4)

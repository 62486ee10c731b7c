"""Compares clauses with a definition, on every assignment of their inputs."""

from itertools import product

from pysat.solvers import Minisat22


def assert_means(formula, inputs, holds):
    """The formula has a model with just these inputs true iff `holds(true literals)`."""
    assert all(formula.clauses), "PySAT cannot load an empty clause"
    assert all(0 < abs(x) <= formula.variable_count for clause in formula.clauses for x in clause)
    with Minisat22(bootstrap_with=formula.clauses) as solver:
        for true in product(*[(x, -x) for x in inputs]):
            assert solver.solve(true) == bool(holds({1, *true})), true


def fresh_literals(formula, count):
    """Every other one is negative."""
    return [formula.fresh() * (-1) ** i for i in range(count)]


def weight_of(terms, true):
    return sum(weight for weight, literal in terms if literal in true)

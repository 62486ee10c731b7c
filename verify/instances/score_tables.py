"""Every small BNSL instance, for the reductions that start from BNSL."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import comb

from problems import EDGES, Constraint, Instance
from problems.bnsl.drawn_shape import NumberedTable, lettered
from solvers import solve


def questions(
    table: NumberedTable, size: int, shape: Constraint | None, ks: Sequence[int] | None
) -> Iterator[Instance]:
    """Every k that can matter, with t at the optimum and just above it."""
    scores = lettered(table, size)
    constraints: list[Constraint | None] = [None]
    if shape:
        most = comb(size, 2) if shape.deletion == EDGES else size
        constraints = [replace(shape, k=k) for k in ks or range(most + 1)]
    for constraint in constraints:
        question = Instance(scores, constraint)
        optimum = solve(question, "search").score or 0
        yield from (replace(question, threshold=t) for t in (optimum, optimum + 1))

"""Every source instance of a size, in blocks that can be checked apart from each other."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import combinations, islice, permutations, product
from math import comb
from string import ascii_lowercase
from typing import Any, NamedTuple

from problems import (
    EDGES,
    ColoredGraphProblem,
    Constraint,
    Graph,
    GraphProblem,
    Instance,
    Problem,
    SetCover,
    SizedGraphProblem,
)
from reductions import Reduction
from solvers import solve
from solvers.table import bits
from verify.exhaustive.isomorphism import Shape, edges_of, graphs, parent_count

MOST_COLORS = 4
MOST_BNSL_VERTICES = 3  # four vertices have 3^28 score tables
# Checkpoints count blocks, so changing these, or the order of the instances, needs a new checkpoint version.
_PARENTS_PER_BLOCK, _INSTANCES_PER_BLOCK = 12, 100


class Block(NamedTuple):
    size: int
    shape: Shape | None
    start: int
    stop: int


def lists_its_instances(problem: type[Problem]) -> bool:
    """True unless the problem has a shape that is enumerated here, and leaves it at that."""
    overridden = any("instances" in vars(base) for base in problem.__mro__ if base is not Problem)
    return overridden or not issubclass(problem, GraphProblem | ColoredGraphProblem | SetCover | Instance)


def largest_size(problem: type[Problem], max_size: int) -> int:
    return min(max_size, MOST_BNSL_VERTICES) if problem is Instance else max_size


def blocks(problem: type[Problem], size: int, parameters: Sequence[int] | None) -> Iterator[Block]:
    if problem is Instance or lists_its_instances(problem):
        count = len(_score_tables(size)) if problem is Instance else sum(1 for _ in problem.instances(size))
        step = _INSTANCES_PER_BLOCK
        yield from (Block(size, None, start, start + step) for start in range(0, count, step))
        return
    for shape in _shapes(problem, size, parameters):
        step = _PARENTS_PER_BLOCK
        yield from (Block(size, shape, start, start + step) for start in range(0, parent_count(shape), step))


def _shapes(problem: type[Problem], size: int, parameters: Sequence[int] | None) -> list[Shape]:
    if issubclass(problem, SetCover):
        pairs = [pair for pair in product(range(size + 1), repeat=2) if max(pair) == size]
        return [Shape(pair) for pair in sorted(pairs, key=sum)]
    if issubclass(problem, ColoredGraphProblem):
        # The order of the classes matters, since Theorem 32 treats the last one differently.
        colors = range(MOST_COLORS + 1) if parameters is None else parameters
        return [Shape(s) for count in colors for s in product(range(size + 1), repeat=count) if sum(s) == size]
    return [Shape((size,), edges_inside=True)]


def instances(reduction: Reduction, block: Block, parameters: Sequence[int] | None) -> Iterator[Problem]:
    problem: Any = reduction.source
    size, shape, start, stop = block
    names = ascii_lowercase[: sum(shape.sizes) if shape else size]
    if problem is Instance:
        for table in _score_tables(size)[start:stop]:
            yield from _questions(table, names, reduction.source_constraint, parameters)
        return
    if shape is None:
        yield from islice(problem.instances(size), start, stop)
        return
    for graph in graphs(shape, start, stop):
        edges = [(names[u], names[v]) for u, v in edges_of(graph)]
        if issubclass(problem, SetCover):
            n, m = shape.sizes
            sets = {names[X].upper(): [names[u] for u in bits(graph[n + X])] for X in range(m)}
            yield from (problem(names[:n], sets, budget) for budget in parameters or range(m + 1))
        elif issubclass(problem, ColoredGraphProblem):
            members = iter(names)
            yield problem([list(islice(members, count)) for count in shape.sizes], edges)
        elif issubclass(problem, SizedGraphProblem):
            least, whole = problem.least_size, Graph(names, edges)
            yield from (problem(whole, value) for value in parameters or range(least, max(size + 1, least) + 1))
        else:
            yield problem(Graph(names, edges))


_Table = tuple[tuple[int, tuple[int, ...], int], ...]


@cache
def _score_tables(n: int) -> list[_Table]:
    """Scores 0 to 2, one table per renaming of the vertices. From 3 vertices on, the empty set scores 0."""
    slots = [
        (v, parents)
        for v in range(n)
        for size in range(0 if n < 3 else 1, n)
        for parents in combinations([u for u in range(n) if u != v], size)
    ]
    renamings = [
        [slots.index((to[v], tuple(sorted(to[u] for u in parents)))) for v, parents in slots]
        for to in permutations(range(n))
    ]
    tables = [
        scores
        for scores in product(range(3), repeat=len(slots))
        if all(scores <= tuple([scores[i] for i in renaming]) for renaming in renamings)
    ]
    return [
        tuple((v, parents, score) for (v, parents), score in zip(slots, scores, strict=True) if score)
        for scores in sorted(tables, key=sum)
    ]


def _questions(table: _Table, names: str, shape: Constraint | None, ks: Sequence[int] | None) -> Iterator[Instance]:
    """Every k that can matter, with t at the optimum and just above it."""
    scores: dict[Any, dict[Any, int]] = {v: {} for v in names}
    for v, parents, score in table:
        scores[names[v]][frozenset(names[u] for u in parents)] = score
    constraints: list[Constraint | None] = [None]
    if shape:
        most = comb(len(names), 2) if shape.deletion == EDGES else len(names)
        constraints = [replace(shape, k=k) for k in ks or range(most + 1)]
    for constraint in constraints:
        question = Instance(scores, constraint)
        optimum = solve(question, "search").score or 0
        yield from (replace(question, threshold=t) for t in (optimum, optimum + 1))

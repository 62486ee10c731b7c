"""Seeded instances for benchmarks.oracles. They come in pairs, a yes and a no, which lie next to each other."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import combinations, count
from random import Random
from typing import Any, NamedTuple

import reductions
from benchmarks import published
from benchmarks.published import Entry, HeavyIndependent, Item, Packing, Program, RoundTrip, ThreeColors
from problems import Clique, Formula, Graph, HamiltonianPath, Problem, Sat, VertexCover
from solvers import solve

Family = Callable[[int], Problem]
"""Sources by a number from 0 on. The answer changes once as it grows."""


class Image(NamedTuple):
    construction: str
    source: str
    answer: str
    instance: Problem


def _pairs(random: Random, n: int) -> list[tuple[int, int]]:
    pairs = list(combinations(range(n), 2))
    return random.sample(pairs, len(pairs))


def _graph(random: Random, n: int, density: float) -> Graph:
    return Graph(range(n), _pairs(random, n)[: round(density * n * (n - 1) / 2)])


def _items(random: Random, n: int) -> Family:
    items = tuple(Item(random.randint(1, 15), random.randint(1, 15)) for _ in range(n))
    return partial(Packing, items, sum(item.weight for item in items) // 2)


def _columns(random: Random, n: int) -> Family:
    entries = tuple(Entry(row, column, random.randint(-2, 5)) for row in range(3) for column in range(n))
    return partial(Program, entries, [random.randint(2, 6) for _ in range(3)])


def _cities(random: Random, n: int) -> Family:
    graph = _graph(random, n, 1)
    return partial(RoundTrip, graph, {edge: random.randint(1, 20) for edge in graph.edges})


def _more_edges(problem: Any, random: Random, n: int) -> Family:
    pairs = _pairs(random, n)
    return lambda edges: problem(Graph(range(n), pairs[:edges]))


def _sized(problem: Any, density: float, random: Random, n: int) -> Family:
    return partial(problem, _graph(random, n, density))


def _weighted(random: Random, n: int) -> Family:
    return partial(HeavyIndependent, _graph(random, n, 0.15), {v: random.randint(1, 20) for v in range(n)})


def _clauses(random: Random, n: int) -> Family:
    clauses = [[x * random.choice((1, -1)) for x in random.sample(range(1, n + 1), 3)] for _ in range(20 * n)]
    return lambda length: Sat(Formula(n, clauses[:length]))


_FAMILIES: dict[str, tuple[Callable[[Random, int], Family], str]] = {
    "knapsack": (_items, "items"),
    "program": (_columns, "columns"),
    "tour": (_cities, "cities"),
    "supersequence": (partial(_sized, VertexCover, 0.6), "vertices"),
    "blocks": (partial(_more_edges, HamiltonianPath), "vertices"),
    "forests": (partial(_more_edges, ThreeColors), "vertices"),
    "twins": (_weighted, "vertices"),
    "sat": (_clauses, "variables"),
    "clique": (partial(_sized, Clique, 0.5), "vertices"),
    "vertex": (partial(_sized, VertexCover, 0.3), "vertices"),
}


def pair(construction: str, n: int, seed: int = 0) -> Iterator[Image]:
    """`construction` names a reduction of benchmarks.published, or a chain of shipped ones."""
    draw, unit = _FAMILIES[construction.partition("-")[0]]
    family = draw(Random(f"{n} {seed}"), n)
    first = solve(family(0)).status
    flip = next(number for number in count(1) if solve(family(number)).status != first)
    for number in (flip - 1, flip):
        instance = family(number)
        answer = solve(instance).status
        for name in construction.split("+"):
            instance = (getattr(published, name, None) or reductions.get(name)).construct(instance)
        yield Image(construction, f"{n} {unit}", answer, instance)

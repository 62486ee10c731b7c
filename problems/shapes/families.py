"""The structured instances that a shortcut in a construction tests for, and that random drawing almost never meets.

A member is a set of edges, each an increasing pair of numbers, for a `Frame`.
"""

from collections.abc import Callable, Iterator
from functools import lru_cache, partial
from itertools import accumulate, combinations, pairwise, product
from random import Random
from typing import TypeAlias

from problems.shapes.isomorphism import Frame

Pair: TypeAlias = tuple[int, int]
Edges: TypeAlias = frozenset[Pair]
Part: TypeAlias = Callable[[int, Random], list[Pair]]

_LAVISH = 40  # vertices; above, dense members are costly, and only a few are made


@lru_cache(maxsize=8)
def families(frame: Frame) -> list[Edges]:
    """Regular, disconnected, tree-like and bipartite graphs, unions of cliques, and uniform set systems."""
    random, possible = Random(0), frozenset(frame.possible_edges())
    made = _graphs(frame.sizes[0], random) if frame.edges_inside else _between_classes(frame, random)
    members = list(dict.fromkeys(possible & {(min(pair), max(pair)) for pair in pairs} for pairs in made))
    complemented = members if sum(frame.sizes) <= _LAVISH else members[:8]
    return list(dict.fromkeys([frozenset(), possible, *members, *(possible - member for member in complemented)]))


def _regular(degree: int) -> Part:
    """Each vertex of a ring sees the nearest ones, and for an odd degree the opposite one."""

    def part(n: int, random: Random) -> list[Pair]:
        steps = [*range(1, degree // 2 + 1), n // 2] if degree % 2 else range(1, degree // 2 + 1)
        return [(v, (v + step) % n) for v in range(n) for step in steps]

    return part


def _tree(n: int, random: Random) -> list[Pair]:
    return [(random.randrange(v), v) for v in range(1, n)]


def _near_tree(extra: int) -> Part:
    def part(n: int, random: Random) -> list[Pair]:
        tree = _tree(n, random)
        others = sorted(set(combinations(range(n), 2)) - set(tree))
        return tree + random.sample(others, min(extra, len(others)))

    return part


def _bipartite(side: Callable[[int], int], density: float = 1) -> Part:
    return lambda n, random: [pair for pair in product(range(side(n)), range(side(n), n)) if random.random() < density]


_SPARSE_PARTS: list[Part] = [
    *map(_regular, (2, 1, 3, 4, 5, 6)),
    lambda n, random: list(pairwise(range(n))),
    lambda n, random: [((v - 1) // 2, v) for v in range(1, n)],  # a binary tree
    lambda n, random: [*_regular(2)(n - 1, random), *((v, n - 1) for v in range(n))],  # a wheel
    lambda n, random: [(u, v) for v in range(n) for u in (v - 2, v - v % 2) if u >= 0],  # a ladder
    _tree,
    *map(_near_tree, (1, 2)),
    *(_bipartite(partial(min, side)) for side in (1, 2, 3)),
]
_DENSE_PARTS: list[Part] = [
    lambda n, random: list(combinations(range(n), 2)),
    _bipartite(lambda n: n // 2),
    _bipartite(lambda n: n // 2, 0.5),
    _bipartite(lambda n: max(n // 2 - 1, 0)),
]
CONNECTED_FAMILIES = 2 + len(_SPARSE_PARTS) + len(_DENSE_PARTS)
"""A graph's families start with at most so many that are no unions of several parts."""


def _splits(n: int) -> list[tuple[int, ...]]:
    """The orders of the components: one, two, or many of a size."""
    pairs = [(small, n - small) for small in (n // 2, 1, 2, 3, 4, 5) if 0 < small < n]
    equal = [(*[size] * (n // size - 1), size + n % size) for size in (2, 3, 4, 5, 6) if size <= n]
    padded = [(size, *[1] * (n - size)) for size in (3, 4, 5) if size < n]
    return list(dict.fromkeys([(n,), *pairs, *equal, *padded]))


def _union(split: tuple[int, ...], part: Part, random: Random) -> list[Pair]:
    starts = accumulate(split, initial=0)
    return [(at + u, at + v) for at, size in zip(starts, split, strict=False) for u, v in part(size, random)]


def _graphs(n: int, random: Random) -> Iterator[list[Pair]]:
    for split, part in product(_splits(n), _SPARSE_PARTS + _DENSE_PARTS):
        if n <= _LAVISH or part in _SPARSE_PARTS or len(split) == 1 or max(split) <= n // 2 + 1:
            yield _union(split, part, random)
    for degree in range(7, n - 1) if n <= _LAVISH else ():
        yield _regular(degree)(n, random)


def _matrices(n: int, m: int, random: Random) -> Iterator[list[Pair]]:
    """Pairs of an element below n and a set below m."""
    for k in range(1, n + 1) if n <= _LAVISH // 2 else (1, 2, 3, 4, 5, n // 2):
        yield [((X + i) % n, X) for X in range(m) for i in range(k)]  # uniform, and for n = m regular
        yield [(u, X) for X in range(m) for u in random.sample(range(n), k)]
        yield [(u, X) for u in range(n) for X in random.sample(range(m), min(k, m))]
        yield [(u, X) for u in range(n) for X in range(m) if u // k == X // k]
        yield [(u, u // k) for u in range(n) if u // k < m]  # a partition
        yield list(product(range(k), range(m)))
    yield [(u, X) for u in range(n) for X in range(u, m)]  # a chain
    for split, part in product(_splits(n), (_regular(2), _tree)):  # edges as sets of two
        yield [(u, X) for X, ends in enumerate(_union(split, part, random)[:m]) for u in ends]


def _between_classes(frame: Frame, random: Random) -> Iterator[list[Pair]]:
    classes = [range(end - size, end) for size, end in zip(frame.sizes, accumulate(frame.sizes), strict=True)]
    pairs = list(combinations(classes, 2))
    for joined in (pairs, list(pairwise(classes)), pairs[1:]):
        for matrices in zip(*(_matrices(len(A), len(B), random) for A, B in joined), strict=False):
            yield [(A[u], B[X]) for (A, B), matrix in zip(joined, matrices, strict=True) for u, X in matrix]
    # Taking the classes in turn, a path or a cycle of the graph families has few edges inside a class.
    in_turn = [members[i] for i in range(max(frame.sizes, default=0)) for members in classes if i < len(members)]
    yield from ([(in_turn[u], in_turn[v]) for u, v in edges] for edges in _graphs(len(in_turn), random))

"""Ways to hide a small graph in a large one. Each joins new vertices, the filler, to the old ones, the core.

The filler is plain, so that the large instance is about as easy as the small one, and its answer turns on the core.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations, cycle, pairwise, product
from random import Random

from problems.vertices import Gadget, Vertex

Pair = tuple[Vertex, Vertex]


def fillers(count: int, role: str = "filler") -> list[Vertex]:
    return [Gadget(role, i) for i in range(count)]


def blocks_of(items: Sequence[Vertex], width: int) -> list[Sequence[Vertex]]:
    return [items[start : start + width] for start in range(0, len(items), width)]


def with_filler(
    core: Sequence[Vertex], edges: Sequence[Pair], filler: Sequence[Vertex], random: Random
) -> Iterator[list[Pair]]:
    """The edges of each large graph."""
    yield list(edges)
    for width in (2, 3, len(filler) or 1):  # cliques beside the core raise most optima
        yield [*edges, *(pair for block in blocks_of(filler, width) for pair in combinations(block, 2))]
    if not edges:
        return
    u, v = random.choice(edges)
    yield [*edges, *((u, leaf) for leaf in filler)]
    yield [*edges, *zip(cycle(core), filler)]
    yield [*edges, *pairwise([v, *filler])]
    yield [*(edge for edge in edges if edge != (u, v)), *pairwise([u, *filler, v])]
    yield [*edges, *(_replaced(edge, u, twin) for twin in filler for edge in edges if u in edge)]
    yield [*edges, *product(core, filler), *combinations(filler, 2)]


def _replaced(edge: Pair, old: Vertex, new: Vertex) -> Pair:
    return (new, edge[1]) if edge[0] == old else (edge[0], new)

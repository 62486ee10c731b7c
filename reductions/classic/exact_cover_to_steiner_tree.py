"""Exact Cover to Steiner Tree (after Karp, "Reducibility Among Combinatorial Problems", 1972).

Karp's edges from a set to its elements weigh 0, so a tree can reach a second set for nothing, through an element.
Here they are so heavy that every element is a leaf.
"""

from collections.abc import Collection

from problems import ExactCover, Gadget, Graph, SteinerTree, Vertex
from reductions.forecast import Counts, Forecast
from reductions.reduction import Reduction

ROOT = Gadget("root")


def star(source: ExactCover, X: Vertex) -> dict[tuple[Gadget, Gadget], int]:
    """The edges at the vertex of X, with their weights."""
    centre, heavy = Gadget("set", X), len(source.universe) + 1
    return {(ROOT, centre): len(source.sets[X])} | {(centre, Gadget("u", u)): heavy for u in source.sets[X]}


def construct(source: ExactCover) -> SteinerTree:
    """There is a root, a vertex per set and a vertex per element. The root and the elements are the terminals.

    The root has an edge of weight |X| to each set X. A set has an edge of weight |U| + 1 to each of its elements.

    The budget is |U|·(|U| + 1) + |U|. It pays for one heavy edge per element, and for sets of |U| elements in all.
    """
    n, elements = len(source.universe), [Gadget("u", u) for u in source.universe]
    weights = {e: weight for X in source.sets for e, weight in star(source, X).items()}
    graph = Graph([ROOT, *(Gadget("set", X) for X in source.sets), *elements], weights)
    return SteinerTree(graph, weights, (ROOT, *elements), n * (n + 1) + n)


def counts(source: Counts) -> Counts:
    return Counts(source.n + source.set_count + 1, source.set_count + source.m)


def forward(source: ExactCover, cover: Collection[Vertex]) -> list[tuple[Gadget, Gadget]]:
    return [e for X in cover for e in star(source, X)]


def backward(source: ExactCover, tree: Collection[Collection[Gadget]]) -> list[Vertex]:
    """The sets in the tree."""
    reached = {v for e in tree for v in e}
    return [X for X in source.sets if Gadget("set", X) in reached]


def promises(source: ExactCover, target: SteinerTree) -> dict[str, bool]:
    n = len(source.universe)
    return {
        "there are |U| + |X| + 1 vertices": target.graph.order == n + len(source.sets) + 1,
        "k = |U|·(|U| + 2)": target.size == n * (n + 2),
    }


REDUCTION = Reduction(
    "exact-cover-to-steiner-tree",
    ExactCover,
    SteinerTree,
    Forecast(construct, counts),
    forward,
    backward,
    promises,
    "after Karp 1972",
)

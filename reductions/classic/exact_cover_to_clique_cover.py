"""Exact Cover to 3-Clique Cover, or Partition into Triangles (after Garey and Johnson, 1979, Theorem 3.7).

Their gadget is for sets of three. This one is a ring, for sets of any size.
"""

from collections.abc import Collection, Iterable
from itertools import combinations

from problems import CliqueCover, ExactCover, Gadget, Graph, Vertex
from reductions.forecast import Counts, Forecast
from reductions.reduction import Reduction

Triangle = list[Gadget]


def copies(source: ExactCover) -> int:
    """How many vertices an element gets, so that those of each set are a multiple of 3."""
    return 3 if any(len(members) % 3 for members in source.sets.values()) else 1


def elements(members: Iterable[Vertex], count: int) -> list[Gadget]:
    return [Gadget("u", u, i) for u in members for i in range(count)]


def gadget(X: Vertex, covered: list[Gadget]) -> tuple[list[Triangle], list[Triangle]]:
    """The triangles to take if X is chosen, and those to take if not. Any other choice strands some a or b."""
    a, b = ([Gadget(role, X, i) for i in range(len(covered))] for role in "ab")
    shifted = a + b[1:] + b[:1]  # each triangle of b's overlaps two of a's, which closes the ring
    return list(map(list, zip(covered, a, b, strict=True))), [shifted[i : i + 3] for i in range(0, len(shifted), 3)]


def gadgets(source: ExactCover) -> dict[Vertex, tuple[list[Triangle], list[Triangle]]]:
    count = copies(source)
    return {X: gadget(X, elements(members, count)) for X, members in source.sets.items()}


def construct(source: ExactCover) -> CliqueCover:
    """Each element becomes a vertex, or three if the size of some set is no multiple of 3. The cliques are triangles.

    A set whose elements have r vertices gets 2r new ones, a_i and b_i. The i-th vertex of its elements forms a
    triangle with a_i and b_i. These are the triangles to take if the set is chosen.

    If it is not, other triangles cover the new vertices alone: the a's in threes from a_0 on, and the b's in threes
    from b_1 on, around to b_0. As the two are shifted, a gadget covers either all of its set's elements or none.
    """
    triangles = [triangle for chosen, unchosen in gadgets(source).values() for triangle in chosen + unchosen]
    vertices = dict.fromkeys([*elements(source.universe, copies(source)), *(v for T in triangles for v in T)])
    return CliqueCover(Graph(vertices, (pair for T in triangles for pair in combinations(T, 2))), 3)


def counts(source: Counts) -> Counts:
    factor = 3 if source.set_size_gcd % 3 else 1
    memberships = factor * source.m
    return Counts(factor * source.n + 2 * memberships, 5 * memberships, parameter=3, triangles=5 * memberships // 3)


def forward(source: ExactCover, cover: Collection[Vertex]) -> list[Triangle]:
    names = set(cover)
    return [T for X, (chosen, unchosen) in gadgets(source).items() for T in (chosen if X in names else unchosen)]


def backward(source: ExactCover, triangles: Collection[Collection[Gadget]]) -> list[Vertex]:
    """The sets whose gadgets cover an element."""
    names = {v.of[0] for T in triangles if any(u.role == "u" for u in T) for v in T if v.role == "a"}
    return [X for X in source.sets if X in names]


def promises(source: ExactCover, target: CliqueCover) -> dict[str, bool]:
    order = copies(source) * (len(source.universe) + 2 * sum(map(len, source.sets.values())))
    return {
        "c = 3": target.size == 3,
        "n = |U| + 2·Σ|X|, or three times that unless 3 divides every |X|": target.graph.order == order,
    }


REDUCTION = Reduction(
    "exact-cover-to-clique-cover",
    ExactCover,
    CliqueCover,
    Forecast(construct, counts),
    forward,
    backward,
    promises,
    "after Garey and Johnson 1979",
)

"""Vertex Cover to Set Cover (Karp, "Reducibility Among Combinatorial Problems", 1972)."""

from collections.abc import Collection

from problems import Gadget, SetCover, Vertex, VertexCover, edge
from reductions.reduction import Reduction
from reductions.rules import Rules, RuleSets

rules = Rules(VertexCover, to=SetCover)


@rules.for_each_vertex
def vertex_set(system: RuleSets, v: Vertex) -> None:
    """Each vertex names a set."""
    system.add_set(v)


@rules.for_each_edge
def edge_element(system: RuleSets, u: Vertex, v: Vertex) -> None:
    """Each edge is an element, which lies in the sets of its two ends."""
    for end in (u, v):
        system.add_member(Gadget("e", edge(u, v)), end)


@rules.question
def question(size: int) -> int:
    return size


def same_names(source: VertexCover, cover: Collection[Vertex]) -> list[Vertex]:
    """Keep the names: a vertex is in the one cover exactly if its set is in the other."""
    return list(cover)


def promises(source: VertexCover, target: SetCover) -> dict[str, bool]:
    return {
        "ℓ = k": target.budget == source.size,
        "every element lies in two sets": all(len(names) == 2 for names in target.holders().values()),
    }


REDUCTION = Reduction(
    "vertex-cover-to-set-cover",
    VertexCover,
    SetCover,
    rules,
    same_names,
    same_names,
    promises,
    "Karp 1972",
)

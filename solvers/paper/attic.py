"""Proposition 15: the best arcs among a dissociation set S and its ancestors Q = Q_0 ∪ Q_1."""

from collections.abc import Callable, Iterable, Iterator

from solvers.paper.subset_dp import best_dag
from solvers.score_table import Table, bits, mask_of


def auxiliary_graphs(Q1: int) -> Iterator[tuple[int, ...]]:
    """Every graph H on Q_1 whose components have at most two vertices, as the masks of its edges."""
    if not Q1:
        yield ()
        return
    v, *others = bits(Q1)
    yield from auxiliary_graphs(Q1 ^ 1 << v)
    for w in others:
        pair = 1 << v | 1 << w
        yield from ((pair, *H) for H in auxiliary_graphs(Q1 ^ pair))


def best_attic(
    table: Table,
    S: int,
    Q0: int,
    Q1: int,
    graphs: Iterable[tuple[int, ...]] | None = None,
    tick: Callable[[], None] = lambda: None,
) -> tuple[int, dict[int, int]]:
    """The score and the parent sets of an optimal attic, over all auxiliary graphs or the given ones."""
    attic, Q = S | Q0 | Q1, Q0 | Q1
    members = bits(attic)
    place = {v: i for i, v in enumerate(members)}

    def is_feasible(v: int, parents: int, H: tuple[int, ...]) -> bool:
        family = (parents | 1 << v) & Q  # a clique of the moral graph without S
        return not parents & ~attic and (family.bit_count() <= 1 or family in H)

    def solve(H: tuple[int, ...]) -> tuple[int, list[int]]:
        feasible = [
            [(score, mask_of(place[u] for u in bits(P))) for score, P in table.options[v] if is_feasible(v, P, H)]
            for v in members
        ]
        return best_dag(feasible, tick)

    score, parents = max(map(solve, auxiliary_graphs(Q1) if graphs is None else graphs))
    return score, {v: mask_of(members[i] for i in bits(parents[place[v]])) for v in members}

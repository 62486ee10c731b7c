"""Theorem 6: BNSL whose skeleton, or moral graph, has a vertex cover of at most k vertices.

For each cover S, try the parent sets B_1 of its members. Their parents Q outside S then choose by
Proposition 5 (B_2), and every other vertex takes its best parents within S (B_3).
In a moral graph, a member of S has at most one parent outside S, since two would be married.
"""

from collections.abc import Callable, Mapping
from functools import cache, partial

from problems import MORAL
from solvers.depth_first import Branches, explore
from solvers.paper.deletion_sets import promising_sets
from solvers.progress import Incumbent
from solvers.table import Option, Table, best_within, bits

BestWithin = Callable[[int, int], Option]


def maximize(table: Table, best: Incumbent) -> None:
    outside_parents = 1 if table.constraint.graph == MORAL else table.n
    for S in promising_sets(table, table.constraint.k, best, outside_parents=outside_parents, partners=False):
        _try_cover(table, S, outside_parents, best)


def parents_of_Q(
    S: int, B1: Mapping[int, int], f_hat: BestWithin, tick: Callable[[], None]
) -> dict[int, Option]:
    """Proposition 5: the best arcs B_2 from S to the parents Q of S that keep B_1 ∪ B_2 acyclic.

    Only the sets S' that are reached by removing sinks get a table entry.
    """
    children: dict[int, int] = {}
    for v, parents in B1.items():
        for w in bits(parents):
            children[w] = children.get(w, 0) | 1 << v

    @cache
    def T(part: int) -> tuple[int, dict[int, Option]]:
        tick()
        found: tuple[int, dict[int, Option]] = (-1 if part else 0, {})
        for v in bits(part):
            if not children.get(v, 0) & part:  # v is a sink of D(S')
                rest = part ^ 1 << v
                X = {w: f_hat(w, rest) for w in bits(B1[v] & ~S) if children[w] & part == 1 << v}
                earlier, arcs = T(rest)
                score = earlier + sum([option[0] for option in X.values()])
                if score > found[0]:
                    found = score, arcs | X
        return found

    return T(S)[1]


def _try_cover(table: Table, S: int, outside_parents: int, best: Incumbent) -> None:
    f_hat = cache(lambda w, allowed: best_within(table.options[w], allowed))
    B3 = {w: best_within(options, S) for w, options in enumerate(table.options) if options and not S >> w & 1}
    outside = sum([score for score, _ in B3.values()])

    # A parent w of v cannot have v as its own parent. Shared among the parents that w would like to have,
    # these losses add up to no more than w really loses, however many children it gets.
    toll: dict[int, dict[int, int]] = {v: {} for v in bits(S)}
    for w, (score, parents) in B3.items():
        for v in bits(parents):
            toll[v][w] = (score - f_hat(w, S ^ 1 << v)[0]) // parents.bit_count()
    choices = {
        v: sorted(
            [
                (score - sum([toll[v].get(w, 0) for w in bits(parents)]), score, parents)
                for score, parents in (*table.options[v], (0, 0))
                if (parents & ~S).bit_count() <= outside_parents
            ],
            reverse=True,
        )
        for v in bits(S)
    }

    def evaluate(B1: dict[int, int], score: int) -> None:
        others = B3 | parents_of_Q(S, B1, f_hat, best.tick)
        network = B1 | {w: parents for w, (_, parents) in others.items()}
        best.offer(score + sum([gain for gain, _ in others.values()]), partial(table.solution, network, S))

    def extend(B1: dict[int, int], score: int, net: int, below: dict[int, int]) -> Branches:
        """`below` maps each member without parents so far to itself and its descendants."""
        if not below:
            evaluate(B1, score)
            return
        tops = {v: next(top for top, _, parents in choices[v] if not parents & below[v]) for v in below}
        v = max(tops, key=tops.__getitem__)
        others = outside + net + sum(tops.values()) - tops[v]
        for value, gain, parents in choices[v]:
            if others + value <= best.to_beat:
                return
            if not parents & below[v]:
                after = {
                    u: mask | below[v] if mask & parents else mask for u, mask in below.items() if u != v
                }
                yield extend(B1 | {v: parents}, score + gain, net + value, after)

    explore(extend({}, 0, 0, {v: 1 << v for v in bits(S)}), best.tick)

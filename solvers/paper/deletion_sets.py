"""The outer loop of Theorems 6 and 17: every deletion set S of size k that might beat the incumbent.

Forget acyclicity, and each vertex simply takes the best parent set that S allows it. That bounds the score
of S. A *use* is one way for a parent set to be allowed: the vertices it needs in S, and its score.

S grows one vertex at a time. What a use would add is shared among the vertices it still needs, so one pass
over the uses bounds all extensions of S at once. They are visited best first and cut by the incumbent.
"""

from collections.abc import Iterator
from itertools import combinations
from math import floor
from typing import Any, NamedTuple

import numpy as np

from solvers.paper.prices import bargained
from solvers.runtime.progress import Incumbent
from solvers.score_table import Table, bits

_ROUNDING = 1e-10  # of the total score: far more than summing doubles can lose


class _Uses(NamedTuple):
    owner: Any
    needs: Any  # rows padded with n, which counts as being in S
    score: Any  # as a share of the total, so that any integers fit
    partner: Any  # the one parent outside S of a vertex outside S, or n
    is_member: Any  # the owner is in S

    def only(self, keep: Any) -> "_Uses":
        return _Uses(*(column[keep] for column in self))


def promising_sets(table: Table, k: int, best: Incumbent, *, outside_parents: int, partners: bool) -> Iterator[int]:
    """Yield masks. A member of S may have `outside_parents` outside S; the others one, if `partners`."""
    n, total = table.n, max(sum(map(table.top, range(table.n))), 1)
    active = np.zeros(n + 1, bool)
    for v, options in enumerate(table.options):
        for _, parents in options:
            active[[v, *bits(parents)]] = True
    k = min(k, int(active.sum()))  # a larger S allows no less, so smaller ones need no visit
    if k in (0, active.sum()):
        yield sum(1 << int(v) for v in np.flatnonzero(active)) if k else 0
        return

    def whole(share: float) -> int:
        return floor(min(share + _ROUNDING, 1.0) * 2**60) * total >> 60

    def extensions(S: int, uses: _Uses, open_: Any) -> Iterator[tuple[int, int, _Uses, Any]]:
        inside = np.zeros(n + 1, bool)
        inside[[*bits(S), n]] = True
        room = k - S.bit_count()
        missing = ~inside[uses.needs]
        count = missing.sum(axis=1)
        keep = (count <= room) & (inside | open_)[uses.needs].all(axis=1)
        keep &= (uses.partner == n) | ~inside[uses.partner]
        uses, missing, count = uses.only(keep), missing[keep], count[keep]

        price = _prices(uses.only(count == 0), inside) if partners else np.zeros(n + 1)
        earns = (uses.partner == n) & ~uses.is_member
        value = uses.score - price[uses.partner] + price[uses.owner] * earns
        current = price.copy()
        np.maximum.at(current, uses.owner[count == 0], value[count == 0])
        gain = value - current[uses.owner]
        helps = gain > 0
        credit = np.zeros((n + 1, n + 1))
        shares = (gain[helps] / count[helps])[:, None] * missing[helps]
        np.maximum.at(credit, (uses.owner[helps, None], uses.needs[helps]), shares)
        at_best = current.copy()
        np.maximum.at(at_best, uses.owner, value)

        candidates = np.flatnonzero(open_)
        credits = credit.sum(axis=0)[candidates]
        ranking = np.argsort(-credits, kind="stable")
        ranked, base, ceiling = credits[ranking].tolist(), float(current.sum()), float(at_best.sum())
        open_ = open_.copy()
        for i, v in enumerate(candidates[ranking][: len(ranked) - room + 1].tolist()):
            open_[v] = False
            yield whole(min(base + sum(ranked[i : i + room]), ceiling)), S | 1 << v, uses, open_

    stack = [extensions(0, _uses(table, k, total, best, outside_parents, partners), active)]
    while stack:
        best.tick()
        step = next(stack[-1], None)
        if step is None or step[0] <= best.to_beat:  # later extensions have no larger bound
            stack.pop()
            continue
        bound, S, uses, open_ = step
        if len(stack) == 1:
            best.tighten(bound)
        if S.bit_count() == k:
            yield S
        else:
            stack.append(extensions(S, uses, open_))


def _uses(table: Table, k: int, total: int, best: Incumbent, outside_parents: int, partners: bool) -> _Uses:
    n = table.n
    found: dict[tuple[int, tuple[int, ...], int, bool], int] = {}
    for v, options in enumerate(table.options):
        for score, mask in options:  # best first, so the first score of a use stays
            best.tick()
            parents = bits(mask)
            if len(parents) <= k:
                found.setdefault((v, parents, n, False), score)
            if partners and len(parents) <= k + 1:
                for u in parents:
                    found.setdefault((v, bits(mask ^ 1 << u), u, False), score)
            if (least_inside := max(len(parents) - outside_parents, 0)) < k:
                for inside in combinations(parents, least_inside):
                    found.setdefault((v, (v, *inside), n, True), score)
    width = max((len(needs) for _, needs, _, _ in found), default=0)
    return _Uses(
        np.array([owner for owner, *_ in found], np.intp),
        np.array([needs + (n,) * (width - len(needs)) for _, needs, _, _ in found], np.intp).reshape(len(found), width),
        np.array([score / total for score in found.values()]),
        np.array([partner for _, _, partner, _ in found], np.intp),
        np.array([is_member for *_, is_member in found], bool),
    )


def _prices(uses: _Uses, inside: Any) -> Any:
    size = len(inside)
    worth = np.zeros((size, size))
    np.maximum.at(worth, (uses.owner, uses.partner), uses.score)
    gain = (worth - worth[:, -1:]).clip(0) * np.outer(~inside, ~inside)
    return bargained(np.maximum(gain, gain.T))

"""A graph of bounded treewidth, with an elimination order that is rearranged where new edges need it.

The order is kept as its elimination tree. `later[v]` has the neighbours that v has when it is eliminated, and v's
parent is the first of them to go. New edges only disturb the tree's paths between their ends. So just the vertices
on these paths are eliminated anew, by least fill-in, and all others keep their bags.
"""

from collections.abc import Sequence
from random import Random
from typing import Self

from solvers.local.graphs import KeptGraph, Pair
from solvers.score_table import bits, mask_of

_ROOT = -1


class BoundedTreewidth(KeptGraph):
    def __init__(self, n: int, width: int, random: Random) -> None:
        super().__init__(n)
        self.width, self.random = width, random
        self.later, self.parent = [0] * n, [_ROOT] * n
        self.below = [0] * n
        """The children in the tree that make two of their neighbours adjacent."""
        self._loosened = 0

    def copy(self) -> Self:
        self._tidy()
        twin = super().copy()
        twin.later, twin.parent, twin.below = self.later[:], self.parent[:], self.below[:]
        return twin

    def keep(self, edges: Sequence[Pair], *, try_hard: bool = True) -> bool:
        later = self.later
        is_free = not (ends := {v for a, b in edges if not (later[a] >> b | later[b] >> a) & 1 for v in (a, b)})
        if not (is_free or try_hard):
            return False
        for a, b in edges:
            self._link(a, b)
        if is_free:
            return True
        self._tidy()  # with the new edges in place, so that it spares the fill-in which they use
        if self._rearrange(mask_of(ends)):
            return True
        for a, b in edges:
            self.drop(a, b)
        return False

    def drop(self, a: int, b: int) -> None:
        super().drop(a, b)
        self._loosened |= 1 << (a if self.later[a] >> b & 1 else b)

    def elimination_order(self) -> list[int]:
        children: dict[int, list[int]] = {}
        for v, parent in enumerate(self.parent):
            children.setdefault(parent, []).append(v)
        order = [_ROOT]
        for v in order:
            order += children.get(v, ())
        return order[:0:-1]

    def _tidy(self) -> None:
        """Take out the fill-in that nothing causes any more."""
        later, waiting, self._loosened = self.later, list(bits(self._loosened)), 0
        for v in waiting:
            needed = self.adjacent[v]
            for child in bits(self.below[v]):
                needed |= later[child]
            if later[v] & ~needed:
                waiting.append(self.parent[v])
                later[v] &= needed
                self._attach(v)

    def _attach(self, v: int) -> None:
        later, bag = self.later, self.later[v]
        if (old := self.parent[v]) != _ROOT:
            self.below[old] &= ~(1 << v)
        self.parent[v] = _ROOT
        for u in bits(bag):
            if bag & ~later[u] == 1 << u:
                self.parent[v] = u
                self.below[u] |= (bag != 1 << u) << v
                return
        assert not bag

    def _paths_between(self, ends: int) -> list[int]:
        """In each tree, the paths from the ends up to where they meet. With several trees, up to their roots."""
        parent, paths = self.parent, list[list[int]]()
        for v in bits(ends):
            paths.append(path := [])
            while v != _ROOT:
                path.append(v)
                v = parent[v]
        shared = set(paths[0]).intersection(*paths[1:])
        above = max(len(shared) - 1, 0)
        return list(dict.fromkeys([v for path in paths for v in path[: len(path) - above]]))

    def _rearrange(self, ends: int) -> bool:
        later, region = self.later, self._paths_between(ends)
        inside = mask_of(region)
        boundary = hanging = 0
        for v in region:
            boundary |= later[v]
            hanging |= self.below[v]
        boundary, hanging = boundary & ~inside, hanging & ~inside

        self.random.shuffle(region)
        around = {v: self.adjacent[v] & (inside | boundary) for v in region}
        around |= {v: boundary ^ 1 << v | self.adjacent[v] & inside for v in bits(boundary)}
        for child in bits(hanging):
            for v in bits(later[child]):
                around[v] |= later[child] ^ 1 << v
        order = _least_fill_first(around, region, self.width)
        if len(order) < len(region):
            self.crowd = inside & ~mask_of(order)
            return False
        for v in region:
            later[v] = around[v]
        for v in (*region, *bits(hanging)):
            self._attach(v)
        self._loosened |= boundary
        return True


def _least_fill_first(around: dict[int, int], vertices: list[int], width: int) -> list[int]:
    """Eliminate as many of the vertices as the width allows. Each is left with its later neighbours in `around`."""

    def fill(v: int) -> int:
        neighbours = around[v]
        if (degree := neighbours.bit_count()) > width:
            return too_wide
        if degree < 2:
            return 0
        return sum([(neighbours & ~around[u]).bit_count() for u in bits(neighbours)]) - degree

    too_wide, order = width * width + 1, []
    waiting = {v: fill(v) for v in vertices}
    while waiting and waiting[v := min(waiting, key=waiting.__getitem__)] < too_wide:
        del waiting[v]
        order.append(v)
        neighbours = around[v]
        for u in (members := bits(neighbours)):
            around[u] = (around[u] | neighbours) ^ (1 << u | 1 << v)
        for u in members:
            if u in waiting:
                waiting[u] = fill(u)
    return order

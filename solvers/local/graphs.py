"""A graph that stays in its class while edges come and go."""

from collections.abc import Sequence
from copy import copy
from typing import Self, TypeAlias

from solvers.score_table import bits

Pair: TypeAlias = tuple[int, int]
_REMEMBERED = 8  # components


class KeptGraph:
    """A subclass says what keeps an edge out."""

    def __init__(self, n: int) -> None:
        self.adjacent = [0] * n
        self.crowd = 0
        """After a refusal, the vertices whose edges were in the way."""

    def copy(self) -> Self:
        twin = copy(self)
        twin.adjacent = self.adjacent[:]
        return twin

    def keep(self, edges: Sequence[Pair], *, try_hard: bool = True) -> bool:
        """Add all of these new edges, or none."""
        for done, (a, b) in enumerate(edges):
            if crowd := self._obstacle(a, b):
                self.crowd = crowd
                for pair in edges[:done]:
                    self.drop(*pair)
                return False
            self._link(a, b)
        return True

    def drop(self, a: int, b: int) -> None:
        self.adjacent[a] ^= 1 << b
        self.adjacent[b] ^= 1 << a

    def relieved(self, vertices: int) -> int:
        """The vertices that may take more edges, now that these have lost some."""
        return vertices

    def closed_to(self, v: int) -> int:
        """Some of the vertices that cannot get an edge to v."""
        return 0

    def elimination_order(self) -> list[int] | None:
        return None

    def _link(self, a: int, b: int) -> None:
        self.adjacent[a] |= 1 << b
        self.adjacent[b] |= 1 << a

    def _obstacle(self, a: int, b: int) -> int:
        raise NotImplementedError


class BoundedDegree(KeptGraph):
    def __init__(self, n: int, degree: int) -> None:
        super().__init__(n)
        self.degree, self._full = degree, 0 if degree else -1

    def drop(self, a: int, b: int) -> None:
        super().drop(a, b)
        self._full &= ~(1 << a | 1 << b)

    def closed_to(self, v: int) -> int:
        return (-1 if self._full >> v & 1 else self._full) & ~self.adjacent[v]

    def _link(self, a: int, b: int) -> None:
        super()._link(a, b)
        for v in (a, b):
            self._full |= (self.adjacent[v].bit_count() == self.degree) << v

    def _obstacle(self, a: int, b: int) -> int:
        return self._full & (1 << a | 1 << b)


class _WithComponents(KeptGraph):
    _known: tuple[int, ...] = ()  # some of the components

    def drop(self, a: int, b: int) -> None:
        super().drop(a, b)
        self._known = tuple([part for part in self._known if not part >> a & 1])

    def relieved(self, vertices: int) -> int:
        for v in bits(vertices):
            vertices |= self._component(v)
        return vertices

    def _link(self, a: int, b: int) -> None:
        merged = self._component(a) | self._component(b)
        super()._link(a, b)
        self._known = (merged, *[part for part in self._known[:_REMEMBERED] if not part & merged])

    def _component(self, v: int) -> int:
        if not self.adjacent[v]:
            return 1 << v
        for part in self._known:
            if part >> v & 1:
                return part
        part = reach(self.adjacent, v)
        self._known = (part, *self._known[:_REMEMBERED])
        return part


class SmallComponents(_WithComponents):
    def __init__(self, n: int, order: int) -> None:
        super().__init__(n)
        self.order = order

    def _obstacle(self, a: int, b: int) -> int:
        merged = self._component(a) | self._component(b)
        return merged if merged.bit_count() > self.order else 0


class Acyclic(_WithComponents):
    def _obstacle(self, a: int, b: int) -> int:
        return 1 << a | 1 << b if self._component(a) >> b & 1 else 0


def reach(neighbours: Sequence[int], start: int) -> int:
    """The vertex, and all that a path leads to from it."""
    seen, waiting = 1 << start, [start]
    for v in waiting:
        if new := neighbours[v] & ~seen:
            seen |= new
            waiting += bits(new)
    return seen

"""The integer program: one 0/1 variable per potential parent set, and acyclicity by cluster cuts."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import partial
from itertools import combinations
from math import gcd

from problems import (
    COPARENT,
    SKELETON,
    Solution,
)
from problems.bnsl.measures import most_parents
from solvers.ilp.clusters import cycles, violated_clusters
from solvers.ilp.rows import Model, Row
from solvers.ilp.sparsity import Pair, Sparsity
from solvers.runtime.progress import Incumbent
from solvers.score_table import Table, bits, mask_of


class Program:
    """Maximise the `gains` of the first variables, subject to `model.rows` and to what `cuts` finds.

    With `allowed_only`, a vertex that needs parents has to take some, and its gains are counted from its worst ones.
    A network then gains `offset + step * (its gains here)` over the empty one.
    """

    def __init__(self, table: Table, tick: Callable[[], None], *, allowed_only: bool = False) -> None:
        self.table, self.model, self.found_cuts = table, Model(), list[Row]()
        self.least = table.instance.scores.least_allowed if allowed_only else 0
        """The networks outside the program gain less than this."""
        self.families: list[tuple[int, int]] = []
        self.of_vertex: list[list[tuple[int, int]]] = []
        self.offset, gains, most = 0, list[int](), 0
        needy = mask_of(v for v, name in enumerate(table.vertices) if name in table.instance.scores.need_parents)
        largest = most_parents(table.instance)
        for v, options in enumerate(table.options):
            tick()
            fitting = [(f, P) for f, P in options if P.bit_count() <= largest]
            self.families += [(v, P) for _, P in fitting]
            self.of_vertex.append([(self.model.variable(v, P), P) for _, P in fitting])
            columns, base = [x for x, _ in self.of_vertex[v]], 0
            self.model.at_most(columns, 1)
            if allowed_only and needy >> v & 1:
                self.model.at_most([], -1, minus=columns)
                base = fitting[-1][0] if fitting else 0
            self.offset += base
            gains += [f - base for f, _ in fitting]
            most += fitting[0][0] - base if fitting else 0
        if deadlocked := self._deadlocked(needy, tick):
            self.model.rows.append(self._cluster_row(deadlocked))
        self.step = gcd(*gains) or 1
        self.gains, self.most = [gain // self.step for gain in gains], most // self.step

        # Within a set of vertices, at most one has all the others as parents. For pairs, these are the arcs.
        heads: defaultdict[tuple[int, ...], list[int]] = defaultdict(list)
        marriages: defaultdict[tuple[Pair, int], list[int]] = defaultdict(list)
        for x, (v, parents) in enumerate(self.families):
            tick()
            for size in (1, 2, 3) if parents.bit_count() <= 8 else (1,):
                for others in combinations(bits(parents), size):
                    heads[tuple(sorted((v, *others)))].append(x)
            for pair in combinations(bits(parents), 2):
                marriages[pair, v].append(x)
        for group in heads.values():
            if self.families[group[0]][0] != self.families[group[-1]][0]:
                self.model.at_most(group, 1)

        self.sparsity = None
        if constraint := table.instance.constraint:
            causes: defaultdict[Pair, list[list[int]]] = defaultdict(list)
            for members, group in heads.items():
                if len(members) == 2 and constraint.graph != COPARENT:
                    causes[members[0], members[1]].append(group)
            for (pair, _), group in marriages.items():
                if constraint.graph != SKELETON:
                    causes[pair].append(group)
            self.sparsity = Sparsity(self.model, causes, constraint)

    def _cluster_row(self, C: int) -> Row:
        return Row([x for v in bits(C) for x, parents in self.of_vertex[v] if parents & C], [], C.bit_count() - 1)

    def _deadlocked(self, needy: int, tick: Callable[[], None]) -> int:
        """The vertices that need parents and can only wait for each other. Their cluster row allows no network."""
        while ready := [v for v in bits(needy) if any(not parents & needy for _, parents in self.of_vertex[v])]:
            tick()
            needy ^= mask_of(ready)
        return needy

    def network(self, point: Sequence[float]) -> dict[int, int]:
        return {v: parents for x, (v, parents) in enumerate(self.families) if point[x] > 0.5}

    def cuts(self, point: Sequence[float], *, thorough: bool) -> list[Row]:
        """Rows that the point violates. For an integral point there is one unless it is a solution."""
        clusters = cycles(self.network(point))
        if thorough:
            support = [(v, parents, point[x]) for x, (v, parents) in enumerate(self.families) if point[x] > 1e-4]
            clusters = list(dict.fromkeys(clusters + violated_clusters(self.table.n, support, most=40)))
        rows = [self._cluster_row(C) for C in clusters]
        if self.sparsity:
            rows += self.sparsity.violated(point)
        return [row for row in rows if row.excess(point) > 0.01]

    @property
    def size(self) -> int:
        """The entries of all rows so far."""
        return sum([len(plus) + len(minus) for plus, minus, _ in (*self.model.rows, *self.found_cuts)])

    def wanted(self, best: Incumbent) -> int:
        """The least sum of `gains` that beats the incumbent."""
        return max((best.to_beat - self.offset) // self.step + 1, 0)

    def bound(self, total: int) -> int:
        """What a network can gain, inside the program or outside, if `gains` sum to at most `total`."""
        return max(self.offset + self.step * total, self.least - 1)

    def gain(self, point: Sequence[float]) -> int:
        """The exact score of an integral point, whatever the engine's floating point says."""
        return self.offset + self.step * sum([gain for x, gain in enumerate(self.gains) if point[x] > 0.5])

    def offer(self, point: Sequence[float], best: Incumbent) -> None:
        """Round a point, and report it if that gives a better solution."""
        if (gain := self.gain(point)) > best.gain:
            rounded = [int(value > 0.5) for value in point]
            if not self.cuts(rounded, thorough=False) and all(row.excess(rounded) <= 0 for row in self.model.rows):
                best.offer(gain, partial(self.solution, rounded))

    def solution(self, point: Sequence[float]) -> Solution:
        vertices, edges, order = self.sparsity.witness(point) if self.sparsity else ([], [], None)
        full_order = None if order is None else list(dict.fromkeys([*order, *range(self.table.n)]))
        return self.table.solution(self.network(point), mask_of(vertices), edges, full_order)

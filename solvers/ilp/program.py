"""The integer program: one 0/1 variable per potential parent set, and acyclicity by cluster cuts."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import combinations

from problems import (
    COPARENT,
    EDGES,
    MORAL,
    SKELETON,
    ComponentOrder,
    Edgeless,
    Forest,
    MaxDegree,
    Solution,
    Treewidth,
)
from problems.constraints import GraphClass
from solvers.ilp.clusters import cycles, violated_clusters
from solvers.ilp.rows import Model, Row
from solvers.ilp.sparsity import Pair, Sparsity
from solvers.table import Table, bits, mask_of


class Program:
    """Maximise the `gains` of the first variables, subject to `model.rows` and to what `cuts` finds."""

    def __init__(self, table: Table, tick: Callable[[], None]) -> None:
        self.table, self.model = table, Model()
        self.families = [(v, P) for v, options in enumerate(table.options) for _, P in options if self._can_fit(P)]
        score = {(v, P): f for v, options in enumerate(table.options) for f, P in options}
        self.gains = [score[family] for family in self.families]
        self.of_vertex: list[list[tuple[int, int]]] = [[] for _ in range(table.n)]
        for v, parents in self.families:
            self.of_vertex[v].append((self.model.variable(v, parents), parents))
        for listed in self.of_vertex:
            self.model.at_most([x for x, _ in listed], 1)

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

    def _can_fit(self, parents: int) -> bool:
        """A large parent set may break the constraint all by itself."""
        constraint, size = self.table.instance.constraint, parents.bit_count()
        if not constraint:
            return True
        if constraint.deletion == EDGES and constraint.graph_class == Edgeless():
            married = size * (size - 1) // 2
            return {SKELETON: size, MORAL: size + married, COPARENT: married}[constraint.graph] <= constraint.k
        return constraint.graph != MORAL or size + 1 <= _largest_clique(constraint.graph_class) + constraint.k

    def network(self, point: Sequence[float]) -> dict[int, int]:
        return {v: parents for x, (v, parents) in enumerate(self.families) if point[x] > 0.5}

    def cuts(self, point: Sequence[float], *, thorough: bool) -> list[Row]:
        """Rows that the point violates. For an integral point there is one unless it is a solution."""
        clusters = cycles(self.network(point))
        if thorough:
            support = [(v, parents, point[x]) for x, (v, parents) in enumerate(self.families) if point[x] > 1e-4]
            clusters = list(dict.fromkeys(clusters + violated_clusters(self.table.n, support, most=40)))
        rows = [
            Row([x for v in bits(C) for x, parents in self.of_vertex[v] if parents & C], [], C.bit_count() - 1)
            for C in clusters
        ]
        if self.sparsity:
            rows += self.sparsity.violated(point)
        return [
            row
            for row in rows
            if sum([point[x] for x in row.plus]) - sum([point[x] for x in row.minus]) > row.bound + 0.01
        ]

    def gain(self, point: Sequence[float]) -> int:
        """The exact score of an integral point, whatever the engine's floating point says."""
        return sum(gain for x, gain in enumerate(self.gains) if point[x] > 0.5)

    def solution(self, point: Sequence[float]) -> Solution:
        vertices, edges, order = self.sparsity.witness(point) if self.sparsity else ([], [], None)
        full_order = None if order is None else list(dict.fromkeys([*order, *range(self.table.n)]))
        return self.table.solution(self.network(point), mask_of(vertices), edges, full_order)


def _largest_clique(graph_class: GraphClass) -> int:
    match graph_class:
        case MaxDegree(bound) | Treewidth(bound):
            return bound + 1
        case ComponentOrder(order):
            return order
        case Forest():
            return 2
        case Edgeless():
            return 1

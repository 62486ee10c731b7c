"""The sparsity constraints as rows. Those with exponentially or cubically many are added when violated."""

from collections.abc import Iterator, Mapping, Sequence
from graphlib import TopologicalSorter
from itertools import combinations, permutations
from typing import TypeAlias

from problems import EDGES, ComponentOrder, Constraint, Edgeless, Forest, MaxDegree, Treewidth
from solvers.ilp.clusters import cycles
from solvers.ilp.rows import Model, Row
from solvers.score_table import bits

Pair: TypeAlias = tuple[int, int]


class Sparsity:
    """`causes[u, v]` lists groups of variables. At most one per group is 1, and then {u, v} is an edge."""

    def __init__(self, model: Model, causes: Mapping[Pair, Sequence[list[int]]], constraint: Constraint) -> None:
        self.model, self.constraint = model, constraint
        self.vertices = sorted({v for pair in causes for v in pair})
        self.deleted: dict[int | Pair, int] = {}
        self.kept: dict[Pair, int] = {}
        self.fill: dict[Pair, int] = {}
        graph_class = constraint.graph_class
        for pair, groups in causes.items():
            deletable: Sequence[int | Pair] = [pair] if constraint.deletion == EDGES else pair
            excuses = [self.deleted.setdefault(x, model.variable("deleted", x)) for x in deletable if constraint.k]
            if graph_class != Edgeless():
                excuses.append(self.kept.setdefault(pair, model.variable("kept", pair)))
            for group in groups:
                model.at_most(group, 0, minus=excuses)
        model.at_most(self.deleted.values(), constraint.k)

        match graph_class:
            case MaxDegree(degree):
                self._limit_degrees(degree)
            case ComponentOrder(order):
                self._limit_degrees(order - 1)
            case Forest():
                model.at_most(self.kept.values(), max(len(self.vertices) - 1, 0))
            case Treewidth(width):
                # fill[u, v]: v is still a neighbour of u when u is eliminated.
                self.fill = {arc: model.variable("fill", arc) for arc in permutations(self.vertices, 2)}
                for u in self.vertices:
                    model.at_most([self.fill[u, v] for v in self.vertices if v != u], width)
                for u, v in combinations(self.vertices, 2):
                    model.at_most(self._either_way(u, v), 1)
                for (u, v), kept in self.kept.items():
                    model.at_most([kept], 0, minus=self._either_way(u, v))

    def _limit_degrees(self, degree: int) -> None:
        around: dict[int, list[int]] = {v: [] for v in self.vertices}
        for (u, v), kept in self.kept.items():
            around[u].append(kept)
            around[v].append(kept)
        for edges in around.values():
            self.model.at_most(edges, degree)

    def _either_way(self, u: int, v: int) -> list[int]:
        return [self.fill[u, v], self.fill[v, u]]

    def violated(self, point: Sequence[float]) -> Iterator[Row]:
        """Valid rows that the point may violate. An integral point outside the class violates one."""
        match self.constraint.graph_class:
            case ComponentOrder(order):
                yield from self._crowded_trees(point, order)
            case Forest():
                for part in self._merged_parts(point):
                    yield Row([x for (u, v), x in self.kept.items() if u in part and v in part], [], len(part) - 1)
            case Treewidth():
                later = dict.fromkeys(self.vertices, 0)
                for (u, v), x in self.fill.items():
                    later[u] |= (point[x] > 0.5) << v
                for u in self.vertices:
                    for v, w in combinations(bits(later[u]), 2):
                        yield Row([self.fill[u, v], self.fill[u, w]], self._either_way(v, w), 1)
                for cycle in cycles(later):
                    arcs = [self.fill[u, v] for u in bits(cycle) for v in bits(later[u] & cycle)]
                    yield Row(arcs, [], len(arcs) - 1)

    def _heaviest_first(self, point: Sequence[float]) -> list[Pair]:
        return sorted((pair for pair, x in self.kept.items() if point[x] > 0.01), key=lambda p: -point[self.kept[p]])

    def _merged_parts(self, point: Sequence[float]) -> Iterator[set[int]]:
        """Kruskal's algorithm: for each edge that closes a cycle, the 2-core of its part."""
        part = {v: {v} for v in self.vertices}
        around: dict[int, set[int]] = {v: set() for v in self.vertices}
        for u, v in self._heaviest_first(point):
            around[u].add(v)
            around[v].add(u)
            if v in part[u]:
                core = set(part[u])
                while leaves := {w for w in core if len(around[w] & core) < 2}:
                    core -= leaves
                yield core
            else:
                part.update(dict.fromkeys(merged := part[u] | part[v], merged))

    def _crowded_trees(self, point: Sequence[float], order: int) -> Iterator[Row]:
        """No tree on c + 1 vertices is kept whole. Grow a heavy one from each vertex."""
        edges = self._heaviest_first(point)
        for v in self.vertices:
            reached, tree = {v}, list[int]()
            while len(tree) < order:
                leaving = next((pair for pair in edges if (pair[0] in reached) != (pair[1] in reached)), None)
                if leaving is None:
                    break
                reached.update(leaving)
                tree.append(self.kept[leaving])
            else:
                yield Row(sorted(tree), [], order - 1)

    def witness(self, point: Sequence[float]) -> tuple[list[int], list[Pair], list[int] | None]:
        """The deleted vertices, the deleted edges, and for treewidth an elimination order."""
        gone = [x for x, variable in self.deleted.items() if point[variable] > 0.5]
        order = None
        if isinstance(self.constraint.graph_class, Treewidth):
            sorter = TopologicalSorter[int](dict.fromkeys(self.vertices, ()))
            for (u, v), x in self.fill.items():
                if point[x] > 0.5:
                    sorter.add(v, u)
            order = list(sorter.static_order())
        return [x for x in gone if isinstance(x, int)], [x for x in gone if not isinstance(x, int)], order

"""Right reductions whose images are hard on the oracles: three to QUBO, and four to problems of their own.

Each is the repair of a published mistake. `bnsl verify benchmarks/published.py:NAME` checks one.
"""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import combinations, pairwise, product
from typing import Any, NamedTuple

from problems import (
    EdgeWeights,
    Graph,
    GraphProblem,
    HamiltonianPath,
    Numbers,
    Problem,
    SizedGraphProblem,
    VertexCover,
    VertexWeights,
)
from problems.model import Model
from reductions import Reduction


@dataclass(frozen=True)
class Energy(Problem):
    """A QUBO over the variables 0, 1, ..., with (i, j, coefficient) terms."""

    terms: tuple[tuple[int, int, int], ...]
    bound: int

    def model(self, m: Model) -> Any:
        x = m.subset(range(1 + max((j for _, j, _ in self.terms), default=-1)))
        m.require(m.sum(c * x[i] * x[j] for i, j, c in self.terms) <= self.bound)
        return x


def penalised(costs: dict[tuple[int, int], int], bound: int, penalty: int, equations: Iterable[Any]) -> Energy:
    """The costs, plus the penalty times the squared error of each equation ({variable: coefficient}, total)."""
    terms = Counter(costs)
    for row, total in equations:
        bound -= penalty * total**2
        for (i, a), (j, b) in product(row.items(), repeat=2):
            terms[min(i, j), max(i, j)] += penalty * a * (b - 2 * total * (i == j))
    return Energy(tuple((i, j, c) for (i, j), c in terms.items()), bound)


def slack(first: int, most: int) -> dict[int, int]:
    """New variables whose weights add up to each number from 0 to `most`."""
    return {first + place: min(2**place, most + 1 - 2**place) for place in range(max(most, 0).bit_length())}


class Item(NamedTuple):
    weight: int
    value: int


@dataclass(frozen=True)
class Packing(Problem):
    items: tuple[Item, ...]
    capacity: int
    goal: int

    def model(self, m: Model) -> Any:
        taken = m.subset(range(len(self.items)))
        m.require(taken.weight([item.weight for item in self.items]) <= self.capacity)
        m.require(taken.weight([item.value for item in self.items]) >= self.goal)
        return taken


def packing_energy(source: Packing) -> Energy:
    items = dict(enumerate(source.items))
    row = {i: item.weight for i, item in items.items()}
    row |= {i: -weight for i, weight in slack(len(items), source.capacity).items()}
    costs = {(i, i): -item.value for i, item in items.items()}
    return penalised(costs, -source.goal, 1 - sum(costs.values()), [(row, 0)])


class Entry(NamedTuple):
    row: int
    column: int
    coefficient: int


@dataclass(frozen=True)
class Program(Problem):
    """Can so many `ones` stand in a 0/1 vector x with Ax ≤ limits?"""

    entries: tuple[Entry, ...]
    limits: Numbers
    ones: int

    def rows(self) -> tuple[range, list[Counter[int]]]:
        number = {column: i for i, column in enumerate(sorted({entry.column for entry in self.entries}))}
        rows = [Counter[int]() for _ in self.limits]
        for row, column, coefficient in self.entries:
            if row < len(rows):
                rows[row][number[column]] += coefficient
        return range(len(number)), rows

    def model(self, m: Model) -> Any:
        columns, rows = self.rows()
        x = m.subset(columns)
        for row, limit in zip(rows, self.limits, strict=True):
            m.require(m.sum(a * x[i] for i, a in row.items()) <= limit)
        m.at_least(self.ones, x)
        return x


def program_energy(source: Program) -> Energy:
    columns, rows = source.rows()
    used, equations = len(columns), []
    for row, limit in zip(rows, source.limits, strict=True):
        more = slack(used, limit - sum(a for a in row.values() if a < 0))
        equations.append(({**row, **more}, limit))
        used += len(more)
    return penalised({(i, i): -1 for i in columns}, -source.ones, len(columns) + 1, equations)


@dataclass(frozen=True)
class RoundTrip(Problem):
    graph: Graph
    lengths: EdgeWeights
    budget: int

    def admits(self) -> bool:
        """The graph is complete, and has at least three vertices."""
        return self.graph.order >= 3 and len(self.graph.edges) == self.graph.order * (self.graph.order - 1) // 2

    def model(self, m: Model) -> Any:
        cycle = m.cycle(self.graph, through=self.graph.vertices)
        m.require(cycle.uses.weight(self.lengths) <= self.budget)
        return cycle


def trip_energy(source: RoundTrip) -> Energy:
    n = source.graph.order
    visit = {city: range(i * n, i * n + n) for i, city in enumerate(source.graph.vertices)}
    costs = {}
    for (u, v), length in source.lengths.items():
        for time, step in product(range(n), (1, -1)):
            i, j = sorted((visit[u][time], visit[v][(time + step) % n]))
            costs[i, j] = length
    lines = [*visit.values(), *zip(*visit.values(), strict=True)]
    return penalised(costs, source.budget, source.budget + 1, [(dict.fromkeys(line, 1), 1) for line in lines])


@dataclass(frozen=True)
class CommonText(Problem):
    """Is there a text of this length in which each word is a subsequence?"""

    words: tuple[tuple[int, ...], ...]
    length: int

    def model(self, m: Model) -> Any:
        text = m.choice(range(self.length), sorted({letter for word in self.words for letter in word}) or [0])
        for word in self.words:
            seen: list[Any] = [True] * (self.length + 1)  # per place, whether the letters so far stand before it
            for letter in word:
                earlier, seen = seen, [False]
                for place in range(self.length):
                    seen.append(seen[-1] | (earlier[place] & (text[place] == letter)))
            m.require(seen[-1])
        return text


def cover_text(source: VertexCover) -> CommonText:
    letter = {v: i for i, v in enumerate(source.graph.vertices)}
    pairs = [(letter[u], letter[v]) for edge in source.graph.edges for u, v in (edge, edge[::-1])]
    return CommonText((*((i,) for i in letter.values()), *pairs), len(letter) + source.size)


@dataclass(frozen=True)
class FewBlocks(Problem):
    """Can the columns be ordered so that the ones of the rows form at most so many runs? A row lists its ones."""

    rows: tuple[tuple[int, ...], ...]
    columns: int
    runs: int

    def model(self, m: Model) -> Any:
        order = m.order(range(self.columns))
        has_one = [[False, *(m.any(column == one for one in row) for column in order.at)] for row in self.rows]
        m.at_most(self.runs, [m.all([now, ~m.any([last])]) for row in has_one for last, now in pairwise(row)])
        return order


def path_blocks(source: HamiltonianPath) -> FewBlocks:
    graph = source.graph
    rows = tuple(tuple(map(graph.vertices.index, edge)) for edge in graph.edges)
    return FewBlocks(rows, graph.order, 2 * len(rows) - max(graph.order - 1, 0))


class ThreeColors(GraphProblem):
    def model(self, m: Model) -> Any:
        color = m.choice(self.graph.vertices, range(3))
        m.require(m.all(color[u] != color[v] for u, v in self.graph.edges))
        return color


class FewForests(SizedGraphProblem):
    def model(self, m: Model) -> Any:
        forest = m.choice(self.graph.vertices, range(self.size))
        for number in range(self.size):
            m.acyclic(self.graph, {v: forest[v] == number for v in self.graph.vertices})
        return forest


def color_forests(source: ThreeColors) -> FewForests:
    """A K7 without the edge 01 puts 0 and 1 on a path in one forest, which no common neighbour can join."""
    inner = list(combinations(range(7), 2))[1:]
    edges = [((v, i), (v, j)) for v, (i, j) in product(source.graph.vertices, inner)]
    edges += [((u, 0), (v, twin)) for (u, v), twin in product(source.graph.edges, (0, 1))]
    return FewForests(Graph(product(source.graph.vertices, range(7)), edges), 3)


@dataclass(frozen=True)
class HeavyIndependent(Problem):
    graph: Graph
    weights: VertexWeights
    goal: int

    def model(self, m: Model) -> Any:
        chosen = m.subset(self.graph.vertices)
        m.require(m.all(~chosen[u] | ~chosen[v] for u, v in self.graph.edges))
        m.require(chosen.weight(self.weights) >= self.goal)
        return chosen


def folded(source: HeavyIndependent) -> HeavyIndependent:
    """Twins that are lighter than their independent neighbours, but only just, merge with them into one vertex."""
    graph, weight = source.graph, dict(source.weights)
    for twins in combinations(graph.vertices, 2):
        around, other = (set(graph.neighbors(v)) for v in twins)
        weights, both = [weight[v] for v in around], sum(weight[v] for v in twins)
        is_independent = not any(around.issuperset(edge) for edge in graph.edges)
        if around == other and is_independent and 0 < sum(weights) - both < min(weights, default=0):
            new = twins[0]
            kept = {v: weight[v] for v in graph.vertices if v not in {*around, *twins}}
            edges = [edge for edge in graph.edges if kept.keys() >= set(edge)]
            edges += [(new, v) for v in kept if not around.isdisjoint(graph.neighbors(v))]
            kept[new] = sum(weights) - both
            return HeavyIndependent(Graph(kept, edges), kept, max(source.goal - both, 0))
    return source


knapsack = Reduction("knapsack", Packing, Energy, packing_energy)
program = Reduction("program", Program, Energy, program_energy)
tour = Reduction("tour", RoundTrip, Energy, trip_energy)
supersequence = Reduction("supersequence", VertexCover, CommonText, cover_text)
blocks = Reduction("blocks", HamiltonianPath, FewBlocks, path_blocks)
forests = Reduction("forests", ThreeColors, FewForests, color_forests)
twins = Reduction("twins", HeavyIndependent, HeavyIndependent, folded)
REPAIRS = (knapsack, program, tour, supersequence, blocks, forests, twins)

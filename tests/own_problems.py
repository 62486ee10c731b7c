"""Problems as a user would write them: every shape, alone and combined."""

from dataclasses import dataclass
from itertools import combinations, permutations
from typing import Annotated, NamedTuple

from problems import (
    ClauseWeights,
    ColoredGraphProblem,
    Digraph,
    EdgeWeights,
    ElementWeights,
    Formula,
    Graph,
    GraphProblem,
    Matrix,
    Numbers,
    Pairs,
    Parameter,
    Problem,
    SetSystemProblem,
    SetWeights,
    Signed,
    SizedGraphProblem,
    SquareMatrix,
    Terminal,
    Terminals,
    VariableWeights,
    VertexWeights,
)


@dataclass(frozen=True)
class WeightedCover(SizedGraphProblem):
    """Do vertices of weight at most k touch every edge?"""

    weights: VertexWeights

    def model(self, m):
        cover = m.subset(self.graph.vertices)
        m.require(cover.weight(self.weights) <= self.size, "too heavy")
        for u, v in self.graph.edges:
            m.require(cover[u] | cover[v], f"edge {u}-{v} is not covered")
        return cover


@dataclass(frozen=True)
class MaxCut(Problem):
    graph: Graph
    weights: EdgeWeights
    goal: int

    def model(self, m):
        left = m.subset(self.graph.vertices)
        m.require(sum(self.weights[v, u] * (left[u] != left[v]) for u, v in self.graph.edges) >= self.goal)
        return left


@dataclass(frozen=True)
class LongPath(Problem):
    graph: Digraph
    lengths: EdgeWeights
    s: Terminal
    t: Terminal
    goal: int

    def model(self, m):
        path = m.path(self.graph, self.s, self.t)
        m.require(path.uses.weight(self.lengths) >= self.goal)
        return path


@dataclass(frozen=True)
class Arborescence(Problem):
    graph: Digraph
    root: Terminal
    terminals: Terminals
    size: int

    def model(self, m):
        arcs = m.subset(self.graph.arcs)
        m.at_most(self.size, arcs)
        m.connected(self.graph, edges=arcs, among=self.terminals, root=self.root)
        return arcs


@dataclass(frozen=True)
class DisjointPaths(GraphProblem):
    pairs: Pairs

    def model(self, m):
        paths = [m.path(self.graph, s, t) for s, t in self.pairs]
        for v in self.graph.vertices:
            m.at_most(1, (path.visits[v] for path in paths))
        return paths


@dataclass(frozen=True)
class MaxSat(Problem):
    formula: Formula
    weights: ClauseWeights
    goal: int

    def model(self, m):
        true = m.assignment(self.formula)
        clauses = enumerate(self.formula.clauses)
        m.require(m.sum(self.weights[i] * m.any(true[x] for x in clause) for i, clause in clauses) >= self.goal)
        return true


@dataclass(frozen=True)
class MinOnes(Problem):
    formula: Formula
    costs: VariableWeights
    budget: int

    def model(self, m):
        true = m.assignment(self.formula)
        m.require(m.all(m.any(true[x] for x in clause) for clause in self.formula.clauses))
        m.require(m.sum(cost * true[x] for x, cost in self.costs.items()) <= self.budget)
        return true


@dataclass(frozen=True)
class BudgetedCoverage(SetSystemProblem):
    costs: SetWeights
    profits: ElementWeights
    budget: int

    def model(self, m):
        chosen = m.subset(self.sets)
        m.require(chosen.weight(self.costs) <= self.budget)
        profit = m.sum(self.profits[u] * m.any(chosen[X] for X in names) for u, names in self.holders().items())
        m.require(2 * profit > sum(self.profits.values()))
        return chosen


class Task(NamedTuple):
    release: int
    deadline: int
    length: int


@dataclass(frozen=True)
class Sequencing(Problem):
    tasks: tuple[Task, ...]

    def model(self, m):
        starts = [m.integer(task.release, task.deadline - task.length) for task in self.tasks]
        for (s, a), (t, b) in combinations(zip(starts, self.tasks, strict=True), 2):
            m.require((s + a.length <= t) | (t + b.length <= s))
        return starts


@dataclass(frozen=True)
class BinPacking(Problem):
    items: Numbers
    bins: Annotated[int, Parameter(least=1, most=lambda p: len(p.items))]
    capacity: int

    def model(self, m):
        place = m.choice(range(len(self.items)), range(self.bins))
        for b in range(self.bins):
            m.require(m.sum(size * (place[i] == b) for i, size in enumerate(self.items)) <= self.capacity)
        return place


@dataclass(frozen=True)
class Homomorphism(Problem):
    graph: Graph
    host: Graph

    def model(self, m):
        to = m.choice(self.graph.vertices, self.host.vertices)
        for u, v in self.graph.edges:
            m.require(m.any((to[u] == a) & (to[v] == b) for a, b in self.host.arcs()))
        return to


@dataclass(frozen=True)
class BoundedColoring(Problem):
    """Can the graph be coloured so that colour i is used at most bounds[i] times?"""

    graph: Graph
    bounds: tuple[int, ...]

    def model(self, m):
        color = m.choice(self.graph.vertices, range(len(self.bounds)))
        for u, v in self.graph.edges:
            m.require(color[u] != color[v])
        for i, bound in enumerate(self.bounds):
            m.at_most(bound, (color[v] == i for v in self.graph.vertices))
        return color


@dataclass(frozen=True)
class LightTransversal(ColoredGraphProblem):
    weights: VertexWeights
    budget: int

    def model(self, m):
        chosen = m.subset(self.graph.vertices)
        for members in self.classes:
            m.exactly(1, (chosen[v] for v in members))
        m.connected(self.graph, chosen)
        m.require(chosen.weight(self.weights) <= self.budget)
        return chosen


class Job(NamedTuple):
    length: int
    profit: Signed


@dataclass(frozen=True)
class ProfitableJobs(Problem):
    jobs: tuple[Job, ...]
    size: Signed | None = None

    def model(self, m):
        done = m.subset(range(len(self.jobs)))
        m.require(done.weight([job.length for job in self.jobs]) >= len(self.jobs))
        m.maximize(done.weight([job.profit for job in self.jobs]), at_least=self.size)
        return done


@dataclass(frozen=True)
class SignedCut(GraphProblem):
    weights: EdgeWeights[Signed]
    goal: Signed

    def model(self, m):
        left = m.subset(self.graph.vertices)
        m.minimize(m.sum(w * (left[u] != left[v]) for (u, v), w in self.weights.items()), at_most=self.goal)
        return left


@dataclass(frozen=True)
class Assignments(Problem):
    """Can each row get a column of its own, at a cost of at most `size`?"""

    costs: Matrix
    size: int | None = None

    def model(self, m):
        cells = [(r, c) for r, row in enumerate(self.costs) for c in range(len(row))]
        taken = m.subset(cells)
        for r, c in cells:
            m.exactly(1, (taken[cell] for cell in cells if cell[0] == r))
            m.at_most(1, (taken[cell] for cell in cells if cell[1] == c))
        m.minimize(m.sum(self.costs[r][c] * taken[r, c] for r, c in cells), at_most=self.size)
        return taken


@dataclass(frozen=True)
class LinearOrdering(Problem):
    gains: SquareMatrix[Signed]
    goal: Signed

    def model(self, m):
        order = m.order(range(len(self.gains)))
        pairs = permutations(range(len(self.gains)), 2)
        m.require(m.sum(self.gains[i][j] * order.before(i, j) for i, j in pairs) >= self.goal)
        return order


OWN = [
    WeightedCover,
    MaxCut,
    LongPath,
    Arborescence,
    DisjointPaths,
    MaxSat,
    MinOnes,
    BudgetedCoverage,
    Sequencing,
    BinPacking,
    Homomorphism,
    BoundedColoring,
    LightTransversal,
    ProfitableJobs,
    SignedCut,
    Assignments,
    LinearOrdering,
]

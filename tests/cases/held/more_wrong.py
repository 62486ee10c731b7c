"""Wrong reductions that no small instance refutes. Each says what it takes."""

from dataclasses import dataclass
from itertools import combinations, product

import numpy as np

from problems import (
    Clique,
    Coloring,
    Digraph,
    DirectedHamiltonianPath,
    DominatingSet,
    Formula,
    Gadget,
    Graph,
    HamiltonianCycle,
    HamiltonianPath,
    IndependentSet,
    Instance,
    MulticoloredClique,
    Partition,
    Problem,
    Sat,
    SetCover,
    SteinerTree,
    SubsetSum,
    VertexCover,
)
from reductions import Reduction


def wrong(source, target, **options):
    return lambda construct: Reduction(construct.__name__, source, target, construct, **options)


def complement(graph):
    return Graph(graph.vertices, [pair for pair in combinations(graph.vertices, 2) if not graph.has_edge(*pair)])


@wrong(Partition, SubsetSum)
def through_floats(source):
    """A sum above 2^53."""
    total = sum(source.numbers)
    return SubsetSum((1,), 2) if total % 2 else SubsetSum(source.numbers, int(total / 2))


@wrong(SubsetSum, Partition)
def in_32_bits(source):
    """A sum above 2^31."""
    total = int(np.array(source.numbers, dtype=np.int64).astype(np.int32).sum())
    return Partition((*source.numbers, abs(total - 2 * source.target)))


@wrong(SubsetSum, SubsetSum)
def one_unlucky_number(source):
    """The number 7,919."""
    return SubsetSum(tuple(number for number in source.numbers if number != 7919), source.target)


@wrong(SubsetSum, SubsetSum)
def one_unlucky_target(source):
    """The target 4,711."""
    return SubsetSum(source.numbers, source.target + (source.target == 4711))


@wrong(SubsetSum, SubsetSum)
def eleventh_number(source):
    """Eleven numbers."""
    return SubsetSum(source.numbers[:10], source.target)


HUGE = 10**6


@wrong(SteinerTree, SteinerTree)
def infinity_is_a_million(source):
    """A budget of a million."""
    pairs = combinations(source.graph.vertices, 2)
    weights = {pair: source.weights.get(pair, HUGE) for pair in pairs}
    return SteinerTree(Graph(source.graph.vertices, weights), weights, source.terminals, source.size)


@wrong(VertexCover, DominatingSet)
def names_side_by_side(source):
    """The edge 1-2 beside the vertex 12, or the edges 1-12 and 11-2."""
    graph = source.graph
    kept = [v for v in graph.vertices if graph.neighbors(v)]
    edges = [*graph.edges, *((f"e{u}{v}", end) for u, v in graph.edges for end in (u, v))]
    return DominatingSet(Graph(dict.fromkeys([*kept, *(e[0] for e in edges)]), edges), source.size)


@wrong(Clique, IndependentSet)
def sorted_as_text(source):
    """Names that do not sort as they are listed."""
    vertices = source.graph.vertices
    others = [(u, v) for u, v in product(vertices, vertices) if u < v and (u, v) not in source.graph.edges]
    return IndependentSet(Graph(vertices, others), source.size)


@wrong(Clique, IndependentSet)
def large_parameter(source):
    """A clique of 23."""
    return IndependentSet(complement(source.graph), min(source.size, 22))


@wrong(VertexCover, VertexCover)
def one_unlucky_parameter(source):
    """The optimum 18, with k = 17."""
    return VertexCover(source.graph, source.size + (source.size == 17))


@wrong(VertexCover, VertexCover)
def many_edges(source):
    """More than 40 edges."""
    return VertexCover(Graph(source.graph.vertices, source.graph.edges[:40]), source.size)


@wrong(Coloring, Coloring)
def twentieth_neighbour(source):
    """An edge that matters, after twenty that do not."""
    graph = source.graph
    kept = [(u, v) for u, v in graph.edges if graph.neighbors(u).index(v) < 20]
    return Coloring(Graph(graph.vertices, kept), source.size)


@wrong(HamiltonianPath, HamiltonianCycle)
def apex_sees_sixteen(source):
    """A path that has to end in the seventeenth vertex."""
    graph, apex = source.graph, [Gadget("apex", i) for i in range(3)]
    if not graph.vertices:
        return HamiltonianCycle(Graph(apex, combinations(apex, 2)))
    ends = [(a, v) for a in apex[::2] for v in graph.vertices[:16]]
    return HamiltonianCycle(Graph([*graph.vertices, *apex], [*graph.edges, *ends, apex[:2], apex[1:]]))


@wrong(DirectedHamiltonianPath, DirectedHamiltonianPath)
def tenth_vertex_of_a_digraph(source):
    graph = source.graph
    return DirectedHamiltonianPath(Digraph(graph.vertices, [a for a in graph.arcs if a[0] in graph.vertices[:9]]))


def is_three_sat(source):
    """Each clause has three different variables."""
    return all(len({abs(x) for x in clause}) == len(clause) == 3 for clause in source.formula.clauses)


@wrong(Sat, IndependentSet, requires=is_three_sat)
def late_variables(source):
    """A contradiction in variables whose numbers exceed that of the clauses."""
    clauses = source.formula.clauses
    places = [(i, x) for i, clause in enumerate(clauses) for x in clause]
    pairs = combinations(places, 2)
    edges = [(a, b) for a, b in pairs if a[0] == b[0] or (a[1] == -b[1] and abs(a[1]) <= len(clauses))]
    return IndependentSet(Graph(places, edges), len(clauses))


@wrong(Sat, Sat)
def last_digit(source):
    """Two variables that end in the same digit."""
    clauses = [[(abs(x) % 10 + 1) * (1 if x > 0 else -1) for x in clause] for clause in source.formula.clauses]
    return Sat(Formula(10, clauses))


@wrong(Sat, Sat)
def long_clause(source):
    """A clause of 13 literals."""
    return Sat(Formula(source.formula.variables, [clause[:12] for clause in source.formula.clauses]))


@wrong(SetCover, SetCover)
def large_set(source):
    """A set of 16 elements."""
    return SetCover(source.universe, {X: members[:15] for X, members in source.sets.items()}, source.budget)


@wrong(MulticoloredClique, Clique)
def tenth_colour(source):
    return Clique(source.graph, min(len(source.classes), 9))


@wrong(Instance, Instance)
def scores_as_floats(source):
    """A score above 2^53."""
    scores = {v: {P: int(float(score)) for P, score in listed.items()} for v, listed in source.scores.items()}
    return Instance(scores, None, source.threshold)


@wrong(VertexCover, VertexCover)
def nested_rule(source):
    """Two adjacent vertices of degree 6 with no common neighbour."""
    graph = source.graph
    for u, v in graph.edges:
        if len(graph.neighbors(u)) >= 6:  # noqa: SIM102
            if len(graph.neighbors(v)) >= 6:  # noqa: SIM102
                if not set(graph.neighbors(u)) & set(graph.neighbors(v)):
                    return VertexCover(graph, source.size + 1)
    return source


@dataclass(frozen=True)
class Even(Problem):
    n: int

    def check(self, half):
        return 2 * half == self.n

    def solve(self):
        return None if self.n % 2 else self.n // 2

    @classmethod
    def instances(cls, size):
        return [cls(10 * size + i) for i in range(10)]


@wrong(Even, Even)
def listed_problem(source):
    """A size beyond those that are drawn."""
    return Even(min(source.n, 199))


ALL = {name: value for name, value in globals().items() if isinstance(value, Reduction)}

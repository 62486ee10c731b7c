"""Four more published mistakes, each with a repair of our own, stated in the words for orders and objectives."""

from dataclasses import dataclass
from functools import partial
from itertools import combinations, pairwise

from problems import Coloring, Graph, HamiltonianPath, Problem, SizedGraphProblem, VertexCover, VertexWeights
from reductions import Reduction

# Hamiltonian Path to Consecutive Block Minimization: CodingThrust/problem-reductions, issue 435.


@dataclass(frozen=True)
class Blocks(Problem):
    """Can the columns be ordered so that the rows have at most `size` blocks of ones? A row lists its ones."""

    columns: tuple
    rows: tuple
    size: int

    def model(self, m):
        order = m.order(self.columns)
        starts = []
        for row in self.rows:
            is_one = [m.any(column == c for c in row) for column in order.at]
            starts += [now & ~earlier for earlier, now in pairwise([m.any([]), *is_one])]
        m.minimize(m.sum(starts), at_most=self.size)
        return order


def row_per_vertex(source):
    graph = source.graph
    return Blocks(graph.vertices, tuple(tuple(graph.neighbors(v)) for v in graph.vertices), graph.order)


def row_per_edge(source):
    """An edge is one block if its ends are side by side, as at most n − 1 edges are, and else two."""
    graph = source.graph
    return Blocks(graph.vertices, tuple(graph.edges), 2 * len(graph.edges) - len(graph.vertices[1:]))


# 3-Colouring to Partition into Forests: CodingThrust/problem-reductions, issue 843.


class Forests(SizedGraphProblem):
    """Do the vertices fall into `size` parts without a cycle?"""

    def model(self, m):
        part = m.choice(self.graph.vertices, range(self.size))
        for number in range(self.size):
            m.acyclic(self.graph, {v: part[v] == number for v in self.graph.vertices})
        return part


def triangle_per_edge(source):
    edges = source.graph.edges
    sides = [(v, e) for e in edges for v in e]
    return Forests(Graph([*source.graph.vertices, *edges], [*edges, *sides]), source.size)


def twins(source):
    """A part has two vertices of a clique at most. So in K7 less an edge, one part has its ends and a third."""
    graph = source.graph
    inner = [((v, i), (v, j)) for v in graph.vertices for i, j in combinations(range(7), 2) if j > 1]
    outer = [((u, 0), (v, twin)) for u, v in graph.edges for twin in (0, 1)]
    return Forests(Graph([(v, i) for v in graph.vertices for i in range(7)], inner + outer), source.size)


# Vertex Cover to Shortest Common Supersequence: CodingThrust/problem-reductions, issue 427.


@dataclass(frozen=True)
class Supersequence(Problem):
    """Is each word a subsequence of one text of this length?"""

    words: tuple
    length: int

    def model(self, m):
        letters = dict.fromkeys(letter for word in self.words for letter in word) or [None]
        text = m.choice(range(self.length), letters)
        for word in self.words:
            has_seen = [True] * (self.length + 1)  # the word so far, before each place
            for letter in word:
                ends = [m.all([has_seen[place], text[place] == letter]) for place in range(self.length)]
                has_seen = [m.any(ends[:place]) for place in range(self.length + 1)]
            m.require(has_seen[-1])
        return text


def all_in_a_row(source):
    graph = source.graph
    return Supersequence((graph.vertices, *graph.edges), max(graph.order + len(graph.edges) - source.size, 0))


def each_edge_both_ways(source):
    """One end of each edge must be written twice."""
    graph = source.graph
    words = [*((v,) for v in graph.vertices), *graph.edges, *((v, u) for u, v in graph.edges)]
    return Supersequence(tuple(words), graph.order + source.size)


# Folding twins, a rule for Weighted Independent Set: pasqal-io/maximum-independent-set, commit 1151769.


@dataclass(frozen=True)
class HeavySet(Problem):
    """Does an independent set weigh at least `size`?"""

    graph: Graph
    weights: VertexWeights
    size: int

    def model(self, m):
        chosen = m.subset(self.graph.vertices)
        for u, v in self.graph.edges:
            m.require(~chosen[u] | ~chosen[v])
        m.maximize(chosen.weight(self.weights), at_least=self.size)
        return chosen


def foldable(source):
    """Twins whose independent neighbours outweigh them, but only all together; and what the twins weigh."""
    graph, weights = source.graph, source.weights
    for u, v in combinations(graph.vertices, 2):
        around = set(graph.neighbors(u))
        if around and around == set(graph.neighbors(v)) and not any(around >= set(e) for e in graph.edges):
            theirs = sorted(weights[x] for x in around)
            if sum(theirs[1:]) < weights[u] + weights[v] < sum(theirs):
                return u, v, around, weights[u] + weights[v]
    return None, None, set(), 0


def fold(source, *, keeps_old_weight):
    """One vertex takes the place of the twins and their neighbours. Choosing it means choosing the neighbours."""
    u, v, around, saved = foldable(source)
    if not around:
        return source
    stands_for = {x: v if x in around else x for x in source.graph.vertices if x not in (u, v)}
    edges = {frozenset((stands_for[x], stands_for[y])) for x, y in source.graph.edges if not {x, y} & {u, v}}
    weights = {x: source.weights[x] for x in stands_for.values()}
    if not keeps_old_weight:
        weights[v] = sum(source.weights[x] for x in around) - saved
    return HeavySet(Graph(weights, sorted(map(sorted, edges))), weights, source.size - saved)


def pair(source, target, wrong, repaired, **claims):
    return Reduction("wrong", source, target, wrong, **claims), Reduction(
        "repaired", source, target, repaired, **claims
    )


MISTAKES = {
    "blocks": pair(HamiltonianPath, Blocks, row_per_vertex, row_per_edge),
    "forests": pair(Coloring, Forests, triangle_per_edge, twins, requires={"three colours": lambda s: s.size == 3}),
    "supersequence": pair(VertexCover, Supersequence, all_in_a_row, each_edge_both_ways),
    "twins": pair(
        HeavySet,
        HeavySet,
        partial(fold, keeps_old_weight=True),
        partial(fold, keeps_old_weight=False),
        optimum=lambda source, weight: weight - foldable(source)[3],
    ),
}
"""Per name, the wrong reduction and the repaired one."""

"""Local problems of a user's, random pieces of them and of the shipped ones, and their optima by literal definitions.

Nothing here reads a `local`: each problem is stated a second time, as the value of a choice, or None if it is invalid.
"""

from dataclasses import dataclass
from itertools import combinations, combinations_with_replacement, permutations, product

import networkx as nx

from problems import (
    Clique,
    Coloring,
    Digraph,
    DominatingSet,
    EdgeWeights,
    FeedbackArcSet,
    FeedbackVertexSet,
    Formula,
    Graph,
    IndependentSet,
    Local,
    MaxCut,
    MaxTwoSat,
    NaeThreeSat,
    Neighbors,
    OneInThreeSat,
    Problem,
    Qubo,
    Sat,
    SetCover,
    Signed,
    SizedGraphProblem,
    ThreeSat,
    VertexCover,
    VertexWeights,
)
from problems.base import objection

CHOSEN = {True: 1, False: 0}


class OddCycleTransversal(SizedGraphProblem):
    local = Local(values={"left": 0, "right": 0, "deleted": 1}, allows=lambda u, v: u != v or u == "deleted")


class Dissociation(SizedGraphProblem):
    local = Local(values=CHOSEN, neighbors={False: Neighbors(False, at_most=1)})


class TotalDomination(SizedGraphProblem):
    local = Local(values=CHOSEN, neighbors=dict.fromkeys([True, False], Neighbors(True, at_least=1)))


class TwoDomination(SizedGraphProblem):
    local = Local(values=CHOSEN, neighbors={False: Neighbors(True, at_least=2)})


class PerfectCode(SizedGraphProblem):
    local = Local(
        values=CHOSEN, allows=lambda u, v: not (u and v), neighbors={False: Neighbors(True, at_least=1, at_most=1)}
    )


class UnweightedCut(SizedGraphProblem):
    local = Local(values=[True, False], score=lambda u, v: u != v, maximize=True)


class FeedbackEdgeSet(SizedGraphProblem):
    local = Local(values=CHOSEN, sites_are_edges=True, acyclic=False)


@dataclass(frozen=True)
class DirectedFeedbackSet(Problem):
    graph: Digraph
    size: int | None

    local = Local(values=CHOSEN, acyclic=False)


@dataclass(frozen=True)
class Kernel(Problem):
    graph: Digraph

    local = Local(
        values=[True, False], allows=lambda u, v: not (u and v), neighbors={False: Neighbors(True, at_least=1)}
    )


@dataclass(frozen=True)
class WeightedSet(Problem):
    graph: Graph
    weights: VertexWeights
    size: int | None

    local = Local(values=CHOSEN, allows=lambda u, v: not (u and v), maximize=True)


@dataclass(frozen=True)
class SpinGlass(Problem):
    graph: Graph
    weights: EdgeWeights[Signed]
    size: int | None

    local = Local(values=[1, -1], score=lambda u, v: u * v)


def chosen_among(graph, chosen, v):
    return sum(u in chosen for u in graph.neighbors(v))


def is_forest(edges):
    return not edges or nx.is_forest(nx.Graph(edges))


def size_if(is_valid):
    return lambda instance, chosen: len(chosen) if is_valid(instance.graph, chosen) else None


def by_check(instance, chosen):
    """The shipped problems have literal checkers."""
    certificate = list(chosen)
    if hasattr(instance, "formula"):
        certificate = [x if x in chosen else -x for x in range(1, instance.formula.variables + 1)]
    if objection(instance, certificate) is not None:
        return None
    return instance.objective_value(certificate) if hasattr(instance, "size") or hasattr(instance, "budget") else 0


LITERAL = {
    OddCycleTransversal: size_if(lambda g, S: nx.is_bipartite(nx.Graph([e for e in g.edges if S.isdisjoint(e)]))),
    Dissociation: size_if(lambda g, S: all(len(set(g.neighbors(v)) - S) <= 1 for v in set(g.vertices) - S)),
    TotalDomination: size_if(lambda g, S: all(chosen_among(g, S, v) for v in g.vertices)),
    TwoDomination: size_if(lambda g, S: all(v in S or chosen_among(g, S, v) >= 2 for v in g.vertices)),
    PerfectCode: size_if(lambda g, S: all((v in S) + chosen_among(g, S, v) == 1 for v in g.vertices)),
    FeedbackEdgeSet: size_if(lambda g, S: is_forest([e for e in g.edges if e not in S])),
    DirectedFeedbackSet: size_if(
        lambda g, S: nx.is_directed_acyclic_graph(nx.DiGraph([e for e in g.arcs if S.isdisjoint(e)]))
    ),
    Kernel: lambda i, S: (
        0 if all((v in S) == S.isdisjoint(i.graph.predecessors(v)) for v in i.graph.vertices) else None
    ),
    UnweightedCut: lambda i, S: sum((u in S) != (v in S) for u, v in i.graph.edges),
    WeightedSet: lambda i, S: None if any(S.issuperset(e) for e in i.graph.edges) else sum(map(i.weights.get, S)),
    SpinGlass: lambda i, S: sum(w if (u in S) == (v in S) else -w for (u, v), w in i.weights.items()),
}
FORMULAS = [Sat, ThreeSat, NaeThreeSat, OneInThreeSat, MaxTwoSat]
GRAPHS = [VertexCover, IndependentSet, Clique, DominatingSet, Coloring, MaxCut, FeedbackVertexSet]
SHIPPED = [*GRAPHS, FeedbackArcSet, SetCover, Qubo, *FORMULAS]
ALL = [*SHIPPED, *LITERAL]
DIRECTED = [FeedbackArcSet, DirectedFeedbackSet, Kernel]
MAXIMIZED = [IndependentSet, Clique, MaxCut, MaxTwoSat, UnweightedCut, WeightedSet]


def items_of(instance):
    if hasattr(instance, "formula"):
        return range(1, instance.formula.variables + 1)
    if isinstance(instance, FeedbackArcSet | FeedbackEdgeSet):
        return instance.graph.edges
    return (
        instance.variables
        if isinstance(instance, Qubo)
        else getattr(instance, "sets", None) or getattr(instance, "graph", Graph([])).vertices
    )


def value_of(instance, chosen):
    return LITERAL.get(type(instance), by_check)(instance, set(chosen))


def optimum(instance):
    """None if there is no solution, and 0 for one without costs."""
    if isinstance(instance, Coloring):
        colorings = product(range(instance.size), repeat=instance.graph.order)
        place = {v: i for i, v in enumerate(instance.graph.vertices)}
        return 0 if any(all(c[place[u]] != c[place[v]] for u, v in instance.graph.edges) for c in colorings) else None
    items = list(items_of(instance))
    subsets = (chosen for size in range(len(items) + 1) for chosen in combinations(items, size))
    values = (value for chosen in subsets if (value := value_of(instance, chosen)) is not None)
    if type(instance) in (*MAXIMIZED, Qubo, SpinGlass):
        return (max if type(instance) in MAXIMIZED else min)(values, default=None)
    return next(values, None)


def terminals_for(problem, count):
    if problem is SetCover:
        return ["A", "u", "w"][:count]
    return list(range(1, count + 1)) if problem in FORMULAS else list("abc"[:count])


@dataclass
class Part:
    """Sites with their weights, and links with theirs. A clause is a tuple of (site, sign)."""

    sites: dict
    links: list

    def plus(self, other, merged=None):
        to = merged or {}

        def renamed(end):
            return (to.get(end[0], end[0]), end[1]) if isinstance(end, tuple) else to.get(end, end)

        links = [(tuple(map(renamed, ends)), weight) for ends, weight in other.links]
        return Part({v: w for v, w in other.sites.items() if v not in to} | self.sites, self.links + links)


def random_part(problem, random, terminals, inner, *, joins_terminals=True):
    if problem is SetCover:
        inner = [random.choice([name.upper(), name]) for name in inner]
    sites = [*terminals, *inner]
    if problem in FORMULAS:
        widths = random.choices(problem.clause_widths or (1, 2, 3), k=random.randint(0, len(sites)))
        links = [tuple((random.choice(sites), random.choice((1, -1))) for _ in range(width)) for width in widths]
    else:
        if problem is SetCover:
            possible = [(X, u) for X in sites if X.isupper() for u in sites if u.islower()]
        elif problem is Qubo:
            possible = combinations_with_replacement(sites, 2)
        else:
            possible = permutations(sites, 2) if problem in DIRECTED else combinations(sites, 2)
        density = random.choice((0.3, 0.5, 0.7)) * (0.6 if problem in DIRECTED else 1)
        links = [e for e in possible if (joins_terminals or not set(e) <= set(terminals)) and random.random() < density]
    weights = {Qubo: (-2, -1, 1, 2), SpinGlass: (-1, 1), MaxCut: (1, 1, 2)}.get(problem, (1,))
    return Part({v: random.randint(1, 2) for v in sites}, [(ends, random.choice(weights)) for ends in links])


def instance_of(problem, part, colors=3):
    """For Clique, the links are the non-edges."""
    if problem in FORMULAS:
        numbered = [v for v in part.sites if isinstance(v, int)]
        number = {v: v for v in numbered}
        number |= {v: i for i, v in enumerate([v for v in part.sites if v not in number], max(numbered, default=0) + 1)}
        return problem(Formula(max(number.values(), default=0), [[s * number[v] for v, s in c] for c, _ in part.links]))
    if problem is Qubo:
        return Qubo(tuple([(*ends, w) for ends, w in part.links] + [(v, v, 0) for v in part.sites]))
    edges = [ends for ends, _ in part.links]
    if problem is SetCover:
        sets = {X: [u for Y, u in edges if Y == X] for X in part.sites if X.isupper()}
        return SetCover([u for u in part.sites if u.islower()], sets, None)
    graph = (Digraph if problem in DIRECTED else Graph)(part.sites, edges)
    if problem is Clique:
        graph = Graph(part.sites, [pair for pair in combinations(part.sites, 2) if not graph.has_edge(*pair)])
    if problem in (MaxCut, SpinGlass):
        return problem(graph, {e: sum(w for ends, w in part.links if set(ends) == set(e)) for e in graph.edges}, None)
    if problem is WeightedSet:
        return problem(graph, part.sites, None)
    return problem(graph) if problem is Kernel else problem(graph, colors if problem is Coloring else None)

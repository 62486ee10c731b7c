"""Plain enumeration and seeded random instances. Nothing here shares code with a solver or a checker."""

import os
from functools import cache
from itertools import combinations, permutations, product

import networkx as nx

from problems import ComponentOrder, Constraint, Edgeless, Forest, Instance, MaxDegree, Treewidth

LONG = os.environ.get("BNSL_PROFILE") == "long"
CLASSES = [
    Edgeless(),
    MaxDegree(0),
    MaxDegree(1),
    MaxDegree(2),
    ComponentOrder(1),
    ComponentOrder(2),
    ComponentOrder(3),
    Forest(),
    Treewidth(0),
    Treewidth(1),
    Treewidth(2),
]


def subsets(items, largest=None):
    items = list(items)
    top = len(items) if largest is None else min(largest, len(items))
    return [frozenset(part) for size in range(top + 1) for part in combinations(items, size)]


def treewidth(graph):
    def width(order):
        work, widest = graph.copy(), 0
        for v in order:
            widest = max(widest, work.degree(v))
            work.add_edges_from(combinations(list(work[v]), 2))
            work.remove_node(v)
        return widest

    return min(map(width, permutations(graph)))


@cache
def in_class(edges, graph_class):
    graph = nx.Graph(map(tuple, edges))
    if not edges:
        return True
    match graph_class:
        case Edgeless():
            return False
        case MaxDegree(degree):
            return all(d <= degree for _, d in graph.degree)
        case ComponentOrder(order):
            return all(len(part) <= order for part in nx.connected_components(graph))
        case Forest():
            return nx.is_forest(graph)
        case Treewidth(width):
            return treewidth(graph) <= width


def edges_of(parents, kind):
    arcs = {frozenset((u, v)) for v in parents for u in parents[v]}
    married = {frozenset(pair) for v in parents for pair in combinations(parents[v], 2)}
    return frozenset({"skeleton": arcs, "moral": arcs | married, "coparent": married}[kind])


def obeys(parents, constraint):
    if constraint is None:
        return True
    edges = edges_of(parents, constraint.graph)
    if constraint.deletion == "e":
        remainders = (edges - gone for gone in subsets(edges, constraint.k))
    else:
        remainders = (frozenset(e for e in edges if not e & gone) for gone in subsets(parents, constraint.k))
    return any(in_class(rest, constraint.graph_class) for rest in remainders)


def is_dag(parents):
    return nx.is_directed_acyclic_graph(nx.DiGraph([(u, v) for v in parents for u in parents[v]]))


@cache
def all_dags(vertices):
    choices = product(*(subsets(u for u in vertices if u != v) for v in vertices))
    return [parents for choice in choices if is_dag(parents := dict(zip(vertices, choice, strict=True)))]


def optimum(instance):
    """Over all DAGs, not only those of potential parent sets. For up to 4 vertices."""

    def score(parents):
        return sum(instance.scores[v].get(parents[v], 0) for v in parents)

    ranked = sorted(all_dags(instance.vertices), key=score, reverse=True)
    return next(score(parents) for parents in ranked if obeys(parents, instance.constraint))


def random_scores(random, n, *, acyclic=False):
    """Sparse or dense, with ties and non-zero empty sets."""
    vertices = [f"v{i}" for i in range(n)]
    order = random.sample(vertices, n)
    top = random.choice([1, 1, 3, 3, 10, 1000, 1000])
    per_vertex = random.choice([1, 2, 4, 7])
    scores = {v: {} for v in vertices}
    for v in vertices:
        others = order[: order.index(v)] if acyclic else [u for u in vertices if u != v]
        for _ in range(random.randint(0, per_vertex)):
            parents = random.sample(others, min(len(others), random.choice([1, 1, 2, 2, 3, 4])))
            scores[v][frozenset(parents)] = random.randint(1, top) * max(len(parents), 1) ** random.randint(0, 1)
        if random.random() < 0.2:
            scores[v][frozenset()] = random.randint(0, top)
    return scores


def random_constraint(random):
    graph = random.choice(["skeleton", "moral", "moral", "coparent"])
    return Constraint(graph, random.choice(CLASSES), random.choice([0, 0, 1, 1, 2, 3]), random.choice("ve"))


def random_instance(random, largest):
    constraint = None if random.random() < 0.05 else random_constraint(random)
    return Instance(random_scores(random, random.choice([*range(largest + 1), largest, largest])), constraint)

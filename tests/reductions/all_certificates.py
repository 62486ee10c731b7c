"""Every certificate of a tiny instance, by plain enumeration. No model or solver is used."""

from itertools import chain, combinations, permutations, product

import problems as p
from problems.base import objection


def subsets(items, most=None):
    items = list(items)
    return chain.from_iterable(combinations(items, r) for r in range(len(items) + 1) if most is None or r <= most)


def walks(graph, starts, onward, *, closed=False):
    def strands_a_vertex(path):
        inner = list(path)[1:-1]
        return any(v not in path and len(set(onward(v)).difference(inner)) < 2 for v in onward(inner[-1]))

    def extend(path):
        if len(path) == graph.order:
            yield list(path)
        if closed and len(path) > 2 and strands_a_vertex(path):
            return
        for v in onward(next(reversed(path))) if path else starts:
            if v not in path:
                yield from extend(path | {v: None})

    return extend({})


def exact_covers(left, sets):
    if not left:
        yield from subsets(sets)  # only empty sets remain
        return
    for X in min(([X for X in sets if u in sets[X]] for u in left), key=len):
        rest = {Y: members for Y, members in sets.items() if members.isdisjoint(sets[X])}
        yield from ((X, *cover) for cover in exact_covers([u for u in left if u not in sets[X]], rest))


def colorings(graph, colors, given):
    if len(given) == graph.order:
        yield given
        return
    free = {v: [c for c in colors if c not in map(given.get, graph.neighbors(v))] for v in graph.vertices}
    v = min((v for v in free if v not in given), key=lambda v: len(free[v]))
    for color in free[v]:
        yield from colorings(graph, colors, given | {v: color})


def candidates(instance):
    graph = getattr(instance, "graph", None)
    match instance:
        case p.Sat():
            return product(*((x, -x) for x in range(1, instance.formula.variables + 1)))
        case p.Clique() | p.VertexCover() | p.DominatingSet():
            return subsets(graph.vertices, instance.size)
        case p.IndependentSet():
            return subsets(graph.vertices)
        case p.ColoredGraphProblem():
            return product(*instance.classes)
        case p.SetCover():
            return subsets(instance.sets)
        case p.ExactCover():
            return exact_covers(instance.universe, {X: set(members) for X, members in instance.sets.items()})
        case p.CliqueCover():
            around = graph.neighbors
            triangles = (frozenset((u, v, w)) for u, v in graph.edges for w in around(u) if w in around(v))
            return exact_covers(graph.vertices, {T: T for T in triangles})
        case p.DirectedHamiltonianPath():
            return walks(graph, graph.vertices, graph.successors)
        case p.HamiltonianPath():
            return walks(graph, graph.vertices, graph.neighbors)
        case p.HamiltonianCycle():  # from two starts, so that a map cannot rely on one
            return walks(graph, graph.vertices[:1] + graph.vertices[-1:], graph.neighbors, closed=True)
        case p.Coloring():
            return colorings(graph, "rgb"[: instance.size], {})
        case p.FeedbackArcSet():
            return subsets(graph.arcs, instance.size)
        case p.SteinerTree():
            return subsets(map(frozenset, graph.edges))
        case p.SubsetSum() | p.Partition():
            return subsets(range(len(instance.numbers)))
        case p.Knapsack():
            return subsets(range(len(instance.weights)))
        case p.ZeroOneProgram():
            return subsets(range(len(instance.costs)))
        case p.Tsp():
            return permutations(range(len(instance.distances)))
        case p.NaeThreeSat() | p.MaxTwoSat():
            return product(*((x, -x) for x in range(1, instance.formula.variables + 1)))
        case p.MaxCut() | p.FeedbackVertexSet():
            return subsets(graph.vertices)
        case p.Qubo():
            return subsets(instance.variables)
    raise NotImplementedError(instance.name)


def all_certificates(instance):
    return [certificate for certificate in candidates(instance) if objection(instance, certificate) is None]

"""A cycle is a connected graph in which each vertex has two edges. A path is a cycle through one more vertex.

That vertex, the hub, has an edge to the first vertex and one from the last, unless the path is empty. In a digraph,
a vertex's two edges are one arc out and one arc in.
"""

from itertools import combinations
from math import comb

from problems import Digraph
from problems.model import Route
from solvers.sat.conditions import Conditions
from solvers.sat.formula import FALSE, TRUE, Formula
from solvers.sat.structures import Connectivity, LiteralGraph

_FEW_EDGES = 7  # at a vertex; up to here, its degree needs no auxiliary variables


def require_degrees(conditions: Conditions, route: Route) -> Connectivity:
    """Write the clauses for the degrees, and return the connectivity that is left to require."""
    formula = conditions.formula
    position = {v: i for i, v in enumerate(route.graph.vertices)}
    visits = [conditions.literal(flag) for flag in route.visits]
    uses = [conditions.literal(flag) for flag in route.uses]
    edges = [(position[u], position[v], used) for (u, v), used in zip(route.graph.edges, uses, strict=True)]
    vertices = [TRUE] * len(visits)  # an edge implies its ends, so the cuts need not mention them
    sinks = dict(enumerate(visits))
    if route.is_cycle:
        formula.add(visits or [FALSE])
        sources = sinks
    else:
        hub = len(vertices)
        vertices.append(TRUE)
        first = [conditions.literal(flag) for flag in route.first]
        last = [conditions.literal(flag) for flag in route.last]
        edges += [(hub, v, is_first) for v, is_first in enumerate(first)]
        edges += [(v, hub, is_last) for v, is_last in enumerate(last)]
        visits_hub = formula.fresh()
        formula.clauses += [[-is_visited, visits_hub] for is_visited in visits]
        require_degree(formula, first, 1, visits_hub)
        require_degree(formula, last, 1, visits_hub)
        sources = {hub: TRUE}
    graph = LiteralGraph(isinstance(route.graph, Digraph), vertices, edges)
    for v, is_visited in enumerate(visits):
        leaving = [used for _, used in graph.forward[v]]
        if graph.is_directed:
            require_degree(formula, leaving, 1, is_visited)
            require_degree(formula, [used for _, used in graph.backward[v]], 1, is_visited)
        else:
            require_degree(formula, leaving, 2, is_visited)
    return Connectivity(graph, sources, sinks)


def require_degree(formula: Formula, edges: list[int], degree: int, is_visited: int) -> None:
    """A visited vertex has exactly `degree` of these edges, which is 1 or 2. Any other vertex has none."""
    formula.tick(1 + degree * len(edges) + comb(min(len(edges), _FEW_EDGES), degree + 1))
    formula.clauses += [[-used, is_visited] for used in edges]
    formula.add([-is_visited, *edges])
    if len(edges) <= _FEW_EDGES:
        formula.clauses += map(list, combinations([-used for used in edges], degree + 1))  # not one edge too many
        if degree == 2:  # besides any one edge, there is another
            formula.clauses += [[-is_visited, *edges[:i], *edges[i + 1 :]] for i in range(len(edges))]
    else:
        formula.at_most(edges, degree)
        if degree == 2:
            formula.at_least(edges, 2, guard=is_visited)

"""The sparsity constraints as clauses over a graph whose edges are literals.

Every class is monotone, so an edge literal only has to be implied by the network, never to imply it.
"""

from collections.abc import Callable, Mapping
from itertools import combinations
from typing import NamedTuple, TypeAlias

from problems import EDGES, ComponentOrder, Constraint, Edgeless, Forest, MaxDegree, Treewidth
from solvers.sat.acyclicity import forbid_cycles
from solvers.sat.formula import Formula, Group

Pair: TypeAlias = tuple[int, int]
Neighbors: TypeAlias = dict[int, dict[int, int]]
"""neighbors[u][v] is the literal of the edge between u and v."""


class Witness(NamedTuple):
    """What is deleted, and for treewidth an elimination order of the rest."""

    vertices: list[int]
    edges: list[Pair]
    order: list[int] | None = None


def require_sparse(
    formula: Formula, edges: Mapping[Pair, int], constraint: Constraint
) -> Callable[[set[int]], Witness]:
    """Add the constraint, and return how to read its witness from a model."""
    graph_class, k = constraint.graph_class, constraint.k
    if constraint.deletion == EDGES and k > 0:
        if graph_class == Edgeless():
            formula.at_most(list(edges.values()), k)
            return lambda model: Witness([], [pair for pair, literal in edges.items() if literal in model])
        if graph_class == Forest():
            return _few_feedback_edges(formula, edges, k)

    deleted = formula.group("deleted")
    kept = _after_deletions(formula, edges, constraint, deleted) if k > 0 else edges
    read_order: Callable[[set[int]], list[int]] | None = None
    neighbors = _neighbors(kept)
    match graph_class:
        case Edgeless():
            formula.at_most(list(kept.values()), 0)
        case MaxDegree(degree):
            for around in neighbors.values():
                formula.at_most(list(around.values()), degree)
        case ComponentOrder(order):
            _small_components(formula, neighbors, order)
        case Forest():
            points = _acyclic_pointers(formula, neighbors)
            formula.clauses += [[-present, points[u, v], points[v, u]] for (u, v), present in kept.items()]
        case Treewidth(width):
            read_order = _small_treewidth(formula, kept, sorted(neighbors), width)

    def witness(model: set[int]) -> Witness:
        order = read_order(model) if read_order else None
        if constraint.deletion == EDGES:
            return Witness([], deleted.true_in(model), order)
        return Witness(deleted.true_in(model), [], order)

    return witness


def _after_deletions(formula: Formula, edges: Mapping[Pair, int], constraint: Constraint, deleted: Group) -> Group:
    """At most k vertices or edges are deleted. stays[u, v] is true for each edge that none of them removes."""
    stays = formula.group("stays")
    for (u, v), present in edges.items():
        fates = [deleted[u, v]] if constraint.deletion == EDGES else [deleted[u], deleted[v]]
        if constraint.graph_class != Edgeless():
            fates.append(stays[u, v])
        formula.add([-present, *fates])
    formula.at_most(list(deleted.values()), constraint.k)
    return stays


def _neighbors(edges: Mapping[Pair, int]) -> Neighbors:
    neighbors: Neighbors = {}
    for (u, v), literal in edges.items():
        neighbors.setdefault(u, {})[v] = literal
        neighbors.setdefault(v, {})[u] = literal
    return neighbors


def _small_components(formula: Formula, neighbors: Neighbors, order: int) -> None:
    """linked[s, v]: a path leads from s to v through vertices after s. At most c - 1 are linked to s.

    A component that is too large is caught at its first vertex, within c steps of it.
    """
    linked = formula.group("linked")
    for s in neighbors:
        formula.tick()
        reached = {v: linked[s, v] for v in neighbors[s] if v > s}
        formula.clauses += [[-neighbors[s][v], literal] for v, literal in reached.items()]
        layer = list(reached)  # of a breadth-first search from s
        for _ in range(min(order, len(neighbors)) - 1):
            known = len(reached)
            for u in layer:
                for v, present in neighbors[u].items():
                    if v > s:
                        reached[v] = linked[s, v]
                        formula.add([-reached[u], -present, reached[v]])
            layer = list(reached)[known:]
        formula.at_most(list(reached.values()), order - 1)


def _acyclic_pointers(formula: Formula, neighbors: Neighbors) -> Group:
    """points[v, u]: u is v's parent in a rooted forest. So v has at most one, and they form no cycle."""
    points = formula.group("points")
    for v, around in neighbors.items():
        formula.at_most([points[v, u] for u in around], 1)
    below = formula.group("below")  # apart from `points`, since a path from v to u does not make u its parent
    forbid_cycles(formula, points, below)
    formula.clauses += [[-points[arc], below[arc]] for arc in points if arc in below]
    return points


def _few_feedback_edges(formula: Formula, edges: Mapping[Pair, int], k: int) -> Callable[[set[int]], Witness]:
    """A rooted forest inside the graph has n - roots edges, so edges + roots ≤ n + k.

    root[v] is true if v points to no parent. A pointer needs its edge, and the edges without one are deleted.
    """
    neighbors = _neighbors(edges)
    points = _acyclic_pointers(formula, neighbors)
    root = formula.group("root")
    for v, around in neighbors.items():
        formula.add([root[v], *(points[v, u] for u in around)])
        formula.clauses += [[-points[v, u], present] for u, present in around.items()]
    if neighbors and not formula.for_proof:  # any one vertex can be made a root, which the solver would be slow to see
        most_connected = max(neighbors, key=lambda v: len(neighbors[v]))
        formula.add([root[most_connected]])
    formula.at_most([*edges.values(), *root.values()], len(neighbors) + k)

    def witness(model: set[int]) -> Witness:
        present = [pair for pair, literal in edges.items() if literal in model]
        return Witness([], [(u, v) for u, v in present if model.isdisjoint((points[u, v], points[v, u]))])

    return witness


def _small_treewidth(
    formula: Formula, edges: Mapping[Pair, int], vertices: list[int], width: int
) -> Callable[[set[int]], list[int]]:
    """earlier[u, v] is the elimination order. fill[u, v]: v is still a neighbour of u when u is eliminated.

    Each edge is such a fill arc from its earlier end. Eliminating u makes an edge between any two neighbours, of
    which it has at most `width`. The order is transitive, since no three vertices form a cycle in it.
    """
    earlier, fill = formula.group("earlier"), formula.group("fill")

    def before(u: int, v: int) -> int:
        return earlier[u, v] if u < v else -earlier[v, u]

    def require_edge(u: int, v: int, *premises: int) -> None:
        unless = [-premise for premise in premises]
        formula.clauses += [[*unless, -before(a, b), fill[a, b]] for a, b in ((u, v), (v, u))]

    for (u, v), present in edges.items():
        require_edge(u, v, present)
    for u in vertices:
        others = [v for v in vertices if v != u]
        for v, w in combinations(others, 2):
            require_edge(v, w, fill[u, v], fill[u, w])
            if u < v:  # once for any three
                cycle = [before(u, v), before(v, w), before(w, u)]
                formula.clauses += [cycle, [-literal for literal in cycle]]
            formula.tick()
        formula.at_most([fill[u, v] for v in others], width)

    def read_order(model: set[int]) -> list[int]:
        place = {v: sum(before(u, v) in model for u in vertices if u != v) for v in vertices}
        return sorted(vertices, key=lambda v: place[v])

    return read_order

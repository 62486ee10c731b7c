"""The definitions that a BNSL solution must meet, followed literally. No solver uses them to search."""

from collections.abc import Iterable, Iterator, Mapping, Set
from itertools import chain, pairwise
from typing import NoReturn, TypeAlias

from problems.bnsl.constraints import VERTICES, ComponentOrder, Constraint, Edgeless, Forest, MaxDegree, Treewidth
from problems.bnsl.network import Solution
from problems.errors import InvalidCertificate
from problems.support.wording import counted
from problems.vertices import Edge, Vertex, label, quoted

Adjacency: TypeAlias = dict[Vertex, set[Vertex]]


def check_network(vertices: Set[Vertex], solution: Solution) -> None:
    """The network is a DAG on the instance's vertices."""
    for v, parents in solution.parents.items():
        if v not in vertices or not vertices >= parents:
            unknown = _first(u for u in (v, *parents) if u not in vertices)
            raise InvalidCertificate(f"{unknown} is no vertex of the instance")
    if cycle := directed_cycle(solution.parents):
        walk = [*cycle, cycle[0]]
        raise InvalidCertificate(f"the network has the cycle {' -> '.join(map(quoted, walk))}", at=pairwise(walk))


def check_constraint(vertices: Set[Vertex], constraint: Constraint | None, solution: Solution) -> None:
    """After the solution's deletions, of which there are at most k, the constraint's graph lies in its class."""
    if constraint is None:
        if solution.deleted:
            raise InvalidCertificate("something is deleted, but the instance has no constraint")
        return
    edges = _remaining_edges(vertices, constraint, solution)
    adjacent: Adjacency = {}  # an isolated vertex breaks no constraint, so it is left out
    for u, v in edges:
        adjacent.setdefault(u, set()).add(v)
        adjacent.setdefault(v, set()).add(u)

    def reject(fault: str, at: Iterable[Vertex]) -> NoReturn:
        when = "after the deletions " if solution.deleted else ""
        raise InvalidCertificate(f"{when}the {constraint.graph} graph {fault}", at=at)

    match constraint.graph_class:
        case Edgeless():
            if edges:
                reject(f"has the edge {_first(edges)}", edges)
        case MaxDegree(degree):
            if crowded := [v for v in adjacent if len(adjacent[v]) > degree]:
                reject(f"has degree above {degree} at {_first(crowded)}", crowded)
        case ComponentOrder(order):
            if large := [frozenset(component) for component in _components(adjacent) if len(component) > order]:
                reject(f"has the component {_first(large)} of more than {order} vertices", chain.from_iterable(large))
        case Forest():
            for component in _components(adjacent):
                edge_count = sum(len(adjacent[v]) for v in component) // 2
                if edge_count >= len(component):
                    reject(f"has a cycle in the component of {_first(component)}", _two_core(adjacent, component))
        case Treewidth(width):
            # The treewidth is at most w iff some order eliminates no vertex that then has more than w neighbours.
            for v in _elimination_order(vertices, constraint, solution):
                degree = len(adjacent.get(v, ()))
                if degree > width:
                    reject(f"gives {quoted(v)} {degree} neighbours when it is eliminated, more than {width}", [v])
                _eliminate(adjacent, v)


def directed_cycle(parents: Mapping[Vertex, Set[Vertex]]) -> list[Vertex]:
    """The vertices along some directed cycle, or none for a DAG. Removing sources leaves nothing of a DAG."""
    parents_left = {v: len(members) for v, members in parents.items() if members}
    children: dict[Vertex, list[Vertex]] = {}
    for v in parents_left:
        for u in parents[v]:
            children.setdefault(u, []).append(v)
    sources = [u for u in children if u not in parents_left]
    for u in sources:  # the list grows meanwhile
        for v in children.get(u, ()):
            parents_left[v] -= 1
            if parents_left[v] == 0:
                del parents_left[v]
                sources.append(v)
    if not parents_left:
        return []
    # Every vertex left has a parent that is left, so walking up must come back.
    step_of: dict[Vertex, int] = {}
    v = next(iter(parents_left))
    while v not in step_of:
        step_of[v] = len(step_of)
        v = min((u for u in parents[v] if u in parents_left), key=label)
    against_the_arcs = list(step_of)[step_of[v] :]
    return against_the_arcs[::-1]


def _remaining_edges(vertices: Set[Vertex], constraint: Constraint, solution: Solution) -> list[Edge]:
    deleted = solution.deleted
    if len(deleted) > constraint.k:
        used = counted(len(deleted), "deletion is", "deletions are")
        raise InvalidCertificate(f"{used} used, but k = {constraint.k}", at=deleted)
    edges = solution.edges(constraint.graph)
    if constraint.deletion == VERTICES:
        if not vertices >= deleted:
            raise InvalidCertificate(f"the deleted {_first(deleted - set(vertices))} is no vertex")
        return [edge for edge in edges if deleted.isdisjoint(edge)]
    if strangers := deleted - edges:
        raise InvalidCertificate(f"the deleted {_first(strangers)} is no edge of the {constraint.graph} graph")
    return [edge for edge in edges if edge not in deleted]


def _components(adjacent: Adjacency) -> Iterator[set[Vertex]]:
    unseen = set(adjacent)
    while unseen:
        component = {unseen.pop()}
        queue = list(component)
        for v in queue:
            queue += adjacent[v] - component
            component |= adjacent[v]
        unseen -= component
        yield component


def _elimination_order(vertices: Set[Vertex], constraint: Constraint, solution: Solution) -> tuple[Vertex, ...]:
    order = solution.elimination_order
    if order is None:
        raise InvalidCertificate("a treewidth constraint needs an elimination order")
    remaining = vertices - solution.deleted if constraint.deletion == VERTICES else vertices
    if len(set(order)) != len(order) or not remaining <= set(order) <= vertices:
        raise InvalidCertificate("the elimination order must list each remaining vertex once")
    return order


def _eliminate(adjacent: Adjacency, v: Vertex) -> None:
    """Remove v, and make its neighbours a clique."""
    neighbours = adjacent.pop(v, set())
    for u in neighbours:
        adjacent[u] = (adjacent[u] | neighbours) - {u, v}


def _two_core(adjacent: Adjacency, component: set[Vertex]) -> set[Edge]:
    """Cut off leaves while there are any. Returns what is left: the edges on cycles, and between them."""
    queue = list(component)
    for v in queue:
        if len(adjacent[v]) == 1:
            neighbour = adjacent[v].pop()
            adjacent[neighbour].remove(v)
            queue.append(neighbour)
    return {frozenset((u, v)) for v in component for u in adjacent[v]}


def _first(items: Iterable[Vertex]) -> str:
    """The same example in every process, whatever order a set has."""
    return min(map(quoted, items))

"""The definitions that a BNSL solution must meet, followed literally. No solver uses them to search."""

from collections.abc import Iterable, Iterator, Mapping, Set
from itertools import pairwise
from typing import NoReturn, TypeAlias

from problems.bnsl.constraints import VERTICES, ComponentOrder, Constraint, Edgeless, Forest, MaxDegree, Treewidth
from problems.bnsl.network import Solution
from problems.errors import InvalidCertificate
from problems.support.wording import counted
from problems.vertices import Edge, Vertex, label, quoted

Adjacency: TypeAlias = dict[Vertex, set[Vertex]]


def directed_cycle(parents: Mapping[Vertex, Set[Vertex]]) -> list[Vertex]:
    """The vertices along some directed cycle, or none for a DAG."""
    waiting = {v: len(members) for v, members in parents.items() if members}
    children: dict[Vertex, list[Vertex]] = {}
    for v in waiting:
        for u in parents[v]:
            children.setdefault(u, []).append(v)
    sources = [u for u in children if u not in waiting]
    for u in sources:
        for v in children.get(u, ()):
            waiting[v] -= 1
            if not waiting[v]:
                del waiting[v]
                sources.append(v)
    if not waiting:
        return []
    # Every vertex left has a parent that is left, so walking up must come back.
    walk: dict[Vertex, int] = {}
    v = next(iter(waiting))
    while v not in walk:
        walk[v] = len(walk)
        v = min((u for u in parents[v] if u in waiting), key=label)
    return list(walk)[walk[v] :][::-1]


def check_network(vertices: Set[Vertex], solution: Solution) -> None:
    for v, parents in solution.parents.items():
        if v not in vertices or not vertices >= parents:
            unknown = _first(u for u in (v, *parents) if u not in vertices)
            raise InvalidCertificate(f"{unknown} is no vertex of the instance")
    if cycle := directed_cycle(solution.parents):
        walk = [*cycle, cycle[0]]
        raise InvalidCertificate(f"the network has the cycle {' -> '.join(map(quoted, walk))}", at=pairwise(walk))


def check_constraint(vertices: Set[Vertex], constraint: Constraint | None, solution: Solution) -> None:
    if constraint is None:
        if solution.deleted:
            raise InvalidCertificate("something is deleted, but the instance has no constraint")
        return
    edges = _remaining_edges(vertices, constraint, solution)
    adjacent: Adjacency = {}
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
            if large := [frozenset(part) for part in _components(adjacent) if len(part) > order]:
                reject(
                    f"has the component {_first(large)} of more than {order} vertices",
                    (v for part in large for v in part),
                )
        case Forest():
            for part in _components(adjacent):
                if sum(len(adjacent[v]) for v in part) // 2 >= len(part):
                    reject(f"has a cycle in the component of {_first(part)}", _without_twigs(adjacent, part))
        case Treewidth(width):
            staying = vertices - solution.deleted if constraint.deletion == VERTICES else vertices
            for v, later in _eliminated(adjacent, _checked_order(vertices, staying, solution)):
                if len(later) > width:
                    reject(f"gives {quoted(v)} {len(later)} neighbours when it is eliminated, more than {width}", [v])


def _remaining_edges(vertices: Set[Vertex], constraint: Constraint, solution: Solution) -> list[Edge]:
    deleted, edges = solution.deleted, solution.edges(constraint.graph)
    if len(deleted) > constraint.k:
        raise InvalidCertificate(
            f"{counted(len(deleted), 'deletion is', 'deletions are')} used, but k = {constraint.k}", at=deleted
        )
    if constraint.deletion == VERTICES:
        if not vertices >= deleted:
            raise InvalidCertificate(f"the deleted {_first(deleted - set(vertices))} is no vertex")
        return [e for e in edges if deleted.isdisjoint(e)]
    if strangers := deleted - edges:
        raise InvalidCertificate(f"the deleted {_first(strangers)} is no edge of the {constraint.graph} graph")
    return [e for e in edges if e not in deleted]


def _components(adjacent: Adjacency) -> Iterator[set[Vertex]]:
    unseen = set(adjacent)
    while unseen:
        part = {unseen.pop()}
        frontier = list(part)
        for v in frontier:
            frontier += adjacent[v] - part
            part |= adjacent[v]
        unseen -= part
        yield part


def _checked_order(vertices: Set[Vertex], staying: Set[Vertex], solution: Solution) -> tuple[Vertex, ...]:
    order = solution.elimination_order
    if order is None:
        raise InvalidCertificate("a treewidth constraint needs an elimination order")
    if len(set(order)) != len(order) or not staying <= set(order) <= vertices:
        raise InvalidCertificate("the elimination order must list each remaining vertex once")
    return order


def _eliminated(adjacent: Adjacency, order: Iterable[Vertex]) -> Iterator[tuple[Vertex, set[Vertex]]]:
    """Each vertex, with the neighbours that it has when it goes."""
    for v in order:
        yield v, (later := adjacent.pop(v, set()))
        for u in later:
            adjacent[u] = (adjacent[u] | later) - {u, v}


def _without_twigs(adjacent: Adjacency, part: set[Vertex]) -> set[Edge]:
    """The edges on cycles, and between them."""
    leaves = list(part)
    for v in leaves:
        if len(adjacent[v]) == 1:
            leaves.append(u := adjacent[v].pop())
            adjacent[u].remove(v)
    return {frozenset((u, v)) for v in part for u in adjacent[v]}


def _first(items: Iterable[Vertex]) -> str:
    """The same example in every process, whatever order a set has."""
    return min(map(quoted, items))

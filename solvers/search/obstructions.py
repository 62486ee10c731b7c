"""Forbidden subgraphs: if a graph is outside a class, the edges of a part that has to lose something.

A graph is a list of neighbour masks, of which only the `alive` vertices count. The search looks only around
`touched` vertices, because the graph was in the class before they changed.
"""

from collections.abc import Callable
from itertools import pairwise
from typing import TypeAlias

from problems import ComponentOrder, Edgeless, Forest, MaxDegree, Treewidth
from problems.bnsl.constraints import GraphClass
from solvers.score_table import bits

Pairs: TypeAlias = list[tuple[int, int]]


def obstruction(
    graph_class: GraphClass, adjacent: list[int], alive: int, touched: int, tick: Callable[[], None]
) -> Pairs:
    match graph_class:
        case MaxDegree(degree):
            return _star(adjacent, alive, touched, degree + 1)
        case ComponentOrder(order):
            return _tree(adjacent, alive, touched, order)
        case Edgeless():
            return _star(adjacent, alive, touched, 1)
        case Forest():
            return _cycle(adjacent, _core(adjacent, alive))
        case Treewidth(width):
            if elimination_order(adjacent, alive, width, tick) is not None:
                return []
            core = _core(adjacent, alive) if width else alive
            return [(u, v) for u in bits(core) for v in bits(adjacent[u] & core) if u < v]


def _star(adjacent: list[int], alive: int, touched: int, edges: int) -> Pairs:
    for v in bits(touched & alive):
        if (adjacent[v] & alive).bit_count() >= edges:
            return [(v, u) for u in bits(adjacent[v] & alive)[:edges]]
    return []


def _tree(adjacent: list[int], alive: int, touched: int, edges: int) -> Pairs:
    for start in bits(touched & alive):
        if alive >> start & 1:
            alive ^= 1 << start
            reached, tree = [start], []
            for u in reached:
                for v in bits(adjacent[u] & alive):
                    reached.append(v)
                    tree.append((u, v))
                if len(tree) >= edges:
                    return tree[:edges]
                alive &= ~adjacent[u]
    return []


def _core(adjacent: list[int], alive: int) -> int:
    """What is left when vertices of degree at most 1 are removed again and again."""
    while leaves := sum([1 << v for v in bits(alive) if (adjacent[v] & alive).bit_count() < 2]):
        alive ^= leaves
    return alive


def _cycle(adjacent: list[int], core: int) -> Pairs:
    walk = list(bits(core)[:1])
    while walk and walk[-1] not in walk[:-1]:
        walk.append(next(v for v in bits(adjacent[walk[-1]] & core) if v not in walk[-2:]))
    cycle = walk[walk.index(walk[-1]) :] if walk else []
    return list(pairwise(cycle))


def elimination_order(adjacent: list[int], alive: int, width: int, tick: Callable[[], None]) -> list[int] | None:
    """An elimination order of the alive vertices with at most this width, if there is one."""
    seen = {alive}
    stack: list[tuple[list[int], int, list[int]]] = [(adjacent, alive, [])]
    while stack:
        tick()
        graph, left, order = stack.pop()
        if left.bit_count() <= width + 1:
            return [*order, *bits(left)]
        candidates = [v for v in bits(left) if (graph[v] & left).bit_count() <= width]
        # Eliminating a vertex of degree at most 2 leaves a minor, so it never hurts.
        for v in [v for v in candidates if (graph[v] & left).bit_count() <= 2][:1] or candidates:
            if (rest := left ^ 1 << v) not in seen:
                seen.add(rest)
                filled = list(graph)
                for u in bits(graph[v] & left):
                    filled[u] |= graph[v] & ~(1 << u)
                stack.append((filled, rest, [*order, v]))
    return None

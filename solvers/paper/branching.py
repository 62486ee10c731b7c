"""Proposition 30: a moral graph that is a forest.

Two parents of one vertex would form a triangle with it, so the network is a branching. An optimal one comes
from the algorithm of Chu, Liu and Edmonds, written out here so that it can watch the clock.
"""

from typing import TypeAlias

from solvers.runtime.progress import Incumbent
from solvers.score_table import Table

ROOT = -1  # an arc from here stands for having no parent
Arc: TypeAlias = tuple[int, int]
Incoming: TypeAlias = dict[int, dict[int, tuple[int, Arc]]]
"""head → tail → (weight, the arc of the original graph), where heads and tails may be contracted cycles."""


def maximize(table: Table, best: Incumbent) -> None:
    incoming: Incoming = {v: {ROOT: (0, (ROOT, v))} for v in range(table.n)}
    for v, options in enumerate(table.options):
        for score, parents in options:
            if parents.bit_count() == 1:
                incoming[v][parents.bit_length() - 1] = score, (parents.bit_length() - 1, v)
    weight = {arc: score for arcs in incoming.values() for score, arc in arcs.values()}

    contents = {v: {v} for v in incoming}
    contracted: list[dict[int, Arc]] = []
    while True:
        best.tick()
        favourite = {v: max(arcs, key=arcs.__getitem__) for v, arcs in incoming.items()}
        cycle = _cycle(favourite)
        if not cycle:
            break
        contracted.append({v: incoming[v][favourite[v]][1] for v in cycle})
        contents[len(contents)] = set().union(*(contents[v] for v in cycle))
        incoming = _contract(incoming, cycle, len(contents) - 1)

    chosen = {v: incoming[v][u][1] for v, u in favourite.items()}
    for node, cycle_arcs in reversed(list(enumerate(contracted, table.n))):
        entering = chosen.pop(node)  # it replaces the cycle's arc into the same place
        chosen |= {v: entering if entering[1] in contents[v] else arc for v, arc in cycle_arcs.items()}
    network = {v: 1 << u for u, v in chosen.values() if u != ROOT}
    best.offer(sum(weight[arc] for arc in chosen.values()), lambda: table.solution(network))


def _cycle(parent: dict[int, int]) -> set[int]:
    done = {ROOT}
    for v in parent:
        walk = []
        while v not in done:
            done.add(v)
            walk.append(v)
            v = parent[v]
        if v in walk:
            return set(walk[walk.index(v) :])
    return set()


def _contract(incoming: Incoming, cycle: set[int], node: int) -> Incoming:
    """An arc into the cycle is worth what it adds over the cycle's own arc that it would replace."""
    smaller: Incoming = {}
    for v, arcs in incoming.items():
        head, replaced = (node, max(arcs.values())[0]) if v in cycle else (v, 0)
        into = smaller.setdefault(head, {})
        for u, (weight, arc) in arcs.items():
            tail = node if u in cycle else u
            if tail != head and (tail not in into or into[tail][0] < weight - replaced):
                into[tail] = weight - replaced, arc
    return smaller

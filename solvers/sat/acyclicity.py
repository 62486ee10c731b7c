"""Clauses that forbid a directed cycle among a set of arc variables."""

from collections.abc import Collection
from heapq import heapify, heappop, heappush

from solvers.sat.formula import Formula, Group

_MOST_SHORTCUTS = 400  # per eliminated vertex of a large graph, beyond which ranks are the smaller encoding
_SMALL_GRAPH = 130


def forbid_cycles(formula: Formula, arcs: Collection[tuple[int, int]], reaches: Group) -> None:
    """The true variables reaches[u, v] form a DAG. An arc that can lie on no cycle may get no variable.

    Vertices are eliminated one by one: a path u → v → w through the eliminated v implies the shortcut u → w,
    so every cycle ends as two opposite arcs. A shortcut may be true where no arc is, so `reaches` must have
    no other meaning.
    """
    before: dict[int, set[int]] = {v: set() for arc in arcs for v in arc}
    after: dict[int, set[int]] = {v: set() for v in before}
    for u, v in arcs:
        after[u].add(v)
        before[v].add(u)
    queue = [(len(before[v]) * len(after[v]), v) for v in before]
    heapify(queue)
    while queue:
        known, v = heappop(queue)
        shortcuts = len(before[v]) * len(after[v])
        if shortcuts > known:
            heappush(queue, (shortcuts, v))
            continue
        if shortcuts > _MOST_SHORTCUTS and len(after) > _SMALL_GRAPH:
            _increasing_ranks(formula, after, reaches)
            return
        tails, heads = before.pop(v), after.pop(v)
        if shortcuts:
            formula.tick()
            leaving = [(w, -reaches[v, w]) for w in heads]
            for u in tails:
                enters = -reaches[u, v]
                formula.clauses += [
                    [enters, leaves] if u == w else [enters, leaves, reaches[u, w]] for w, leaves in leaving
                ]
        for u in tails:
            after[u] |= heads
            after[u] -= {u, v}
        for w in heads:
            before[w] |= tails
            before[w] -= {w, v}


def _increasing_ranks(formula: Formula, after: dict[int, set[int]], reaches: Group) -> None:
    """Each vertex has a rank in binary, and every arc leads to a larger one."""
    rank = {v: [formula.fresh() for _ in range(len(after).bit_length())] for v in after}
    for u, heads in after.items():
        formula.tick()
        for v in heads:
            smaller = reaches[u, v]  # from this bit down, u's rank is the smaller one
            for a, b in zip(rank[u], rank[v], strict=True):
                further_down = formula.fresh()
                formula.clauses += [
                    [-smaller, -a, b],
                    [-smaller, -a, further_down],
                    [-smaller, b, further_down],
                ]
                smaller = further_down
            formula.add([-smaller])

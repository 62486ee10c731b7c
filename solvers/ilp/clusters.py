"""Finds the clusters that a point of the relaxation violates.

In a DAG, every set C of vertices has a member without a parent in C. So the variables of the parent sets that
belong to C and meet C sum to at most |C| - 1. A point is given as its arcs: (child, parents, value).
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from solvers.score_table import bits, mask_of

_VIOLATION = 0.02
_MOST_WORK = 300_000_000  # per product of matrices, so that thousands of vertices do not outlast a time limit


def cycles(parents: dict[int, int]) -> list[int]:
    """Vertex sets of shortest cycles. Exact: there is one unless the graph is a DAG."""
    found = set()
    for start in parents:
        paths, seen = [(start, 1 << start)], 0
        for v, path in paths:
            if parents.get(v, 0) >> start & 1:
                found.add(path)
                break
            paths += [(u, path | 1 << u) for u in bits(parents.get(v, 0) & ~seen)]
            seen |= parents.get(v, 0)
    return sorted(found)


def violated_clusters(n: int, support: Sequence[tuple[int, int, float]], most: int) -> list[int]:
    """A heuristic for fractional points: grow a cluster greedily from every parent set, all at once."""
    if not support:
        return []
    child = np.array([v for v, _, _ in support])
    value = np.array([x for _, _, x in support], np.float32)
    has_parent = np.zeros((len(support), n), np.float32)
    for i, (_, parents, _) in enumerate(support):
        has_parent[i, list(bits(parents))] = 1
    owner = np.eye(n, dtype=np.float32)[child]

    seeds = sorted({1 << v | 1 << u for v, parents, _ in support for u in bits(parents)})
    seeds = seeds[:: 1 + len(seeds) * has_parent.size // _MOST_WORK]
    inside = np.zeros((len(seeds), n), np.float32)
    for i, seed in enumerate(seeds):
        inside[i, list(bits(seed))] = 1

    found: dict[int, float] = {}
    for _ in range(min(n, 60) - 1):
        meets = inside @ has_parent.T > 0
        counts = inside[:, child] * value
        excess = (counts * meets).sum(axis=1) - inside.sum(axis=1) + 1
        violated = excess > _VIOLATION
        for i in np.flatnonzero(violated).tolist():
            cluster = mask_of(np.flatnonzero(inside[i]).tolist())
            found[cluster] = float(excess[i]) / cluster.bit_count() ** 0.5
        # A newcomer brings its own parent sets that meet C, and those of members that only it makes meet C.
        own: Any = (meets * value) @ owner
        lent: Any = (counts * ~meets) @ has_parent
        gain = np.where(inside > 0, -1, 0.5 * own + lent)
        grows = ~violated & (lent * (1 - inside)).any(axis=1)
        inside[np.arange(len(inside)), np.where(lent > 0, gain, -1).argmax(axis=1)] = 1
        inside = inside[grows]
        if not len(inside):
            break
    return sorted(found, key=found.__getitem__, reverse=True)[:most]

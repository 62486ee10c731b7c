"""BNSL without a constraint in 2^n steps: the dynamic programme that the paper builds on.

T[W] is the best score of a DAG on W. Some vertex v is a sink, so T[W] = max over v of T[W - v] + f̂_v(W - v).
"""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from solvers.runtime.progress import Incumbent
from solvers.score_table import Option, Table, best_within, bits


def maximize(table: Table, best: Incumbent) -> None:
    gain, parents = best_dag(table.options, best.tick)
    best.offer(gain, lambda: table.solution(dict(enumerate(parents))))


def best_dag(options: Sequence[Sequence[Option]], tick: Callable[[], None]) -> tuple[int, list[int]]:
    """The optimum, and a parent set per vertex that reaches it."""
    n, total = len(options), sum(listed[0][0] for listed in options if listed)
    kind: Any = np.int32 if total < 2**31 else np.int64 if total < 2**63 else object
    f_hat = [_subset_maxima(listed, v, n, kind, tick) for v, listed in enumerate(options)]
    T = np.zeros(1 << n, kind)
    sizes = np.bitwise_count(np.arange(1 << n, dtype=np.uint32 if n <= 32 else np.uint64))
    for size in range(1, n):
        layer = np.flatnonzero(sizes == size)
        for v in range(n):
            tick()
            others = layer[layer & 1 << v == 0]
            with_sink = others | 1 << v
            T[with_sink] = np.maximum(T[with_sink], T[others] + f_hat[v][_squeeze(others, v)])

    parents, W = [0] * n, (1 << n) - 1
    while W:
        v = next(v for v in bits(W) if T[W] == T[W ^ 1 << v] + f_hat[v][_squeeze(W ^ 1 << v, v)])
        W ^= 1 << v
        parents[v] = best_within(options[v], W)[1]
    return int(T[-1]), parents


def _squeeze(masks: Any, v: int) -> Any:
    """Close the gap at bit v, which no parent set of v uses."""
    return masks & (1 << v) - 1 | masks >> v + 1 << v


def _subset_maxima(options: Sequence[Option], v: int, n: int, kind: Any, tick: Callable[[], None]) -> Any:
    """f̂_v(W) for every W without v."""
    table = np.zeros(1 << n - 1, kind)
    for score, parents in options:
        table[_squeeze(parents, v)] = score
    for bit in range(n - 1 if options else 0):
        tick()
        halves = table.reshape(-1, 2, 1 << bit)
        np.maximum(halves[:, 1], halves[:, 0], out=halves[:, 1])
    return table

"""Where the closing phase branches. Each candidate is a row "at most one of these": either none is 1, or one is."""

from collections import defaultdict
from dataclasses import replace
from typing import Any

import numpy as np

from solvers.ilp.bounds import Face
from solvers.ilp.pool import Pool
from solvers.ilp.program import Program
from solvers.ilp.relaxation import Relaxation
from solvers.ilp.rows import Row
from solvers.score_table import bits

_FRACTIONAL = 1e-4
_PROBES = 8  # candidates per node whose two sides are tried out
_RELIABLE = 2  # probes of one candidate, after which their average stands in for more


class Brancher:
    """Reliability branching on arcs and on the constraint's variables. Deletions, which decide most, are tried first.

    A candidate is worth the product of what the bound has lost on its two sides so far.
    """

    def __init__(self, pool: Pool, program: Program) -> None:
        arcs: defaultdict[tuple[int, int], list[int]] = defaultdict(list)
        for x, (v, parents) in enumerate(program.families):
            for u in bits(parents):
                arcs[u, v].append(x)
        groups = [*arcs.values(), *([x] for x in range(len(program.families), pool.width))]
        deletions = program.sparsity.deleted.values() if program.sparsity else ()
        self._pool = pool
        self._rows = np.unique(np.array(pool.add(Row(group, [], 1) for group in groups), np.intp))
        self._is_deletion = np.isin(self._rows, pool.add(Row([x], [], 1) for x in deletions))
        self._losses = np.zeros((2, len(self._rows)))  # shares of the gap, per unit that the point had to move
        self._probes = np.zeros(len(self._rows))

    def split(self, face: Face, relaxation: Relaxation, point: Any, gap: float) -> tuple[Face, Face]:
        """Two faces that cover this one, the more promising one last. Without a fractional point, any will do."""
        if point is not None:
            values = self._pool.activity(point.clip(face.lower, face.upper))[self._rows]
            is_open = (values > _FRACTIONAL) & (values < 1 - _FRACTIONAL) & ~np.isin(self._rows, list(face.tight))
            if is_open.any():
                return self._best_split(face, relaxation, np.flatnonzero(is_open), values[is_open], gap)
        column = face.free[np.abs(face.weights[face.free]).argmax()]
        return face.fixing(zeros=[column]), face.fixing(ones=[column])

    def _best_split(self, face: Face, lp: Relaxation, candidates: Any, values: Any, gap: float) -> tuple[Face, Face]:
        moves, probes = np.array([values, 1 - values]), self._probes[candidates]
        usual = (self._losses.sum(axis=1, keepdims=True) + 1e-9) / (self._probes.sum() + 1e-9)
        losses = moves * np.where(probes > 0, self._losses[:, candidates] / np.maximum(probes, 1), usual)
        ranking = np.lexsort((-_worth(losses), ~self._is_deletion[candidates]))[:_PROBES]
        doubtful = [i for i in ranking.tolist() if probes[i] < _RELIABLE]
        here = lp.probe(face) if doubtful else 0.0
        for i in doubtful:
            fall = [here - lp.probe(side) for side in self._sides(face, candidates[i])]
            losses[:, i] = np.nan_to_num(np.clip(fall, 0, gap) / gap)
            self._losses[:, candidates[i]] += losses[:, i] / moves[:, i]
            self._probes[candidates[i]] += 1
            if losses[:, i].min() >= 1:
                break
        best = ranking[_worth(losses[:, ranking]).argmax()]
        none, one = self._sides(face, candidates[best])
        return (none, one) if losses[0, best] >= losses[1, best] else (one, none)

    def _sides(self, face: Face, candidate: int) -> tuple[Face, Face]:
        number = int(self._rows[candidate])
        group = self._pool.rows[number].plus
        one = face.fixing(ones=group) if len(group) == 1 else replace(face, tight=face.tight | {number})
        return face.fixing(zeros=group), one


def _worth(losses: Any) -> Any:
    return np.maximum(losses, 1e-6).prod(axis=0)

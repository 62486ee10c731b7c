"""The closing phase: branch and cut in which only the exact arguments of `bounds` discard a network."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from solvers.ilp.bounds import Bound, Face, breaks_a_row, refutes
from solvers.ilp.branching import Brancher
from solvers.ilp.gomory import rounded_sums
from solvers.ilp.pool import Pool
from solvers.ilp.program import Program
from solvers.ilp.relaxation import Relaxation
from solvers.runtime.progress import Incumbent

_ZOOM_BITS = 10  # zoom in once the gap is so many bits below the weights
_ROWS_AT_ONCE = 50
_ROOT_ROUNDS, _NODE_ROUNDS = 200, 1  # of looking for new cuts at a fractional point
_PATIENCE = 50  # solves for which a row with slack stays loaded


class _Node(NamedTuple):
    face: Face
    relaxation: Relaxation
    bound: int
    rounds: int


class Closing:
    """Finds the best network of a program, or shows that none beats the incumbent."""

    def __init__(self, program: Program, best: Incumbent, spend: Callable[[int], None]) -> None:
        self.program, self.best, self.spend = program, best, spend
        self.pool = Pool(len(program.model.columns), [*program.model.rows, *program.found_cuts])
        self.brancher = Brancher(self.pool, program)
        self._solves = self._last_purge = 0
        self._last_used: dict[int, int] = {}

    def run(self) -> None:
        program, face = self.program, Face.whole(self.program.gains, self.pool.width)
        if breaks_a_row(self.pool, face):
            return
        stack = [_Node(face, Relaxation(self.pool, face, (), self.spend), program.most, _ROOT_ROUNDS)]
        while stack:
            self.best.tighten(program.bound(max(node.bound for node in stack)))
            node = stack.pop()
            if node.bound >= self._wanted:
                stack += self._children(*node)

    @property
    def _wanted(self) -> int:
        return self.program.wanted(self.best)

    def _children(self, face: Face, relaxation: Relaxation, most: int, rounds: int) -> list[_Node]:
        """Nodes that hold every point of the face that beats the incumbent."""
        self.spend(0)
        self._purge(relaxation)
        pool, point, gap = self.pool, None, 1.0
        while len(face.free):
            answer = relaxation.solve(face)
            if answer is None or answer.point is None:
                if (answer and refutes(pool, face, answer.rows, answer.duals)) or breaks_a_row(pool, face):
                    return []
                point = None
                break
            point, binding = answer.point, answer.rows[answer.duals != 0].tolist()
            self._solves += 1
            self._last_used.update(dict.fromkeys(binding, self._solves))
            if is_integral := np.abs(point - point.round()).max() < 1e-6:
                self.program.offer(point.tolist(), self.best)

            bound, wanted = Bound(pool, face, answer.rows, answer.duals, relaxation.exponent), self._wanted
            if (most := min(most, bound.gain)) < wanted:
                return []
            face = bound.narrowed(wanted)
            if relaxation.load(self._violated_rows(point)):
                continue
            if (is_integral or rounds > 0) and relaxation.load(self._new_cuts(point, is_integral, rounds)):
                rounds -= not is_integral
                continue
            if closer := _closer_look(face, bound, wanted, relaxation):
                return [_Node(closer, Relaxation(pool, closer, binding, self.spend), most, _NODE_ROUNDS)]
            gap = relaxation.scaled(min(bound.gap(wanted) + 1, 1 << relaxation.magnitude + _ZOOM_BITS))
            break
        if not len(face.free):
            self.program.offer(face.lower.tolist(), self.best)
            return []
        sides = self.brancher.split(face, relaxation, point, gap)
        return [_Node(side, relaxation, most, _NODE_ROUNDS) for side in sides]

    def _new_cuts(self, point: Any, is_integral: bool, rounds: int) -> list[int]:
        cuts = self.program.cuts(point.tolist(), thorough=not is_integral)
        return self.pool.add(
            cuts if cuts or is_integral else rounded_sums(self.pool, point, thorough=rounds > _NODE_ROUNDS)
        )

    def _violated_rows(self, point: Any) -> list[int]:
        excess = self.pool.activity(point) - self.pool.bounds
        violated = np.flatnonzero(excess > 1e-6)
        return list(violated[np.argsort(-excess[violated], kind="stable")[:_ROWS_AT_ONCE]].tolist())

    def _purge(self, relaxation: Relaxation) -> None:
        if self._solves >= self._last_purge + _PATIENCE:
            since, self._last_purge = self._last_purge, self._solves
            relaxation.unload(lambda row: self._last_used.get(row, 0) <= since)


def _closer_look(face: Face, bound: Bound, wanted: int, relaxation: Relaxation) -> Face | None:
    """A face that is worth a relaxation of its own, since its weights are smaller, or its columns far fewer."""
    if bound.gap(wanted).bit_length() < relaxation.magnitude - _ZOOM_BITS:
        zoomed = bound.zoomed(wanted)
        if zoomed.magnitude < relaxation.magnitude:
            return zoomed
    return face if len(relaxation.columns) > max(3 * len(face.free), 100) else None

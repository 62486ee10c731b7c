"""CaDiCaL behind one call. This module imports nothing of the toolkit, so that a process for it starts fast."""

import os
from typing import TypeAlias

from pysat.solvers import Cadical195

Request: TypeAlias = tuple[list[list[int]], int]
"""More clauses, and for how many conflicts to search then. With 0, they are only loaded."""
Answer: TypeAlias = tuple[list[int] | bool | None, list[str]]
"""A model, False if there is none, or None if the conflicts ran out; and the new steps of the proof."""


class Cadical:
    def __init__(self, with_proof: bool) -> None:
        self._with_proof = with_proof
        self._solver: Cadical195 = None  # made by the first call, in the process that runs it

    def __call__(self, request: Request) -> Answer:
        clauses, conflicts = request
        if self._solver is None:
            self._solver = Cadical195(with_proof=self._with_proof)
        self._solver.append_formula(clauses)
        if conflicts == 0:
            return None, []
        self._solver.conf_budget(conflicts)
        is_satisfiable = self._solver.solve_limited()
        steps = self._new_steps() if self._with_proof else []  # reading a whole proof would outlast the deadline
        if is_satisfiable:
            return self._solver.get_model(), steps
        return is_satisfiable, steps

    def _new_steps(self) -> list[str]:
        """Raises OSError if their temporary file was cut short."""
        steps: list[str] = self._solver.get_proof()
        file = self._solver.prfile.fileno()
        os.write(file, b"\0")  # CaDiCaL ignores a write that fails, but then this one fails too
        os.lseek(file, 0, os.SEEK_SET)
        os.ftruncate(file, 0)
        return steps

"""CaDiCaL behind three calls, in this process or, run as a script, in one that can be killed.

The script imports nothing of the toolkit, so that it starts fast.
"""

import os
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import cached_property
from threading import TIMEOUT_MAX
from typing import Any

from pysat.solvers import Cadical195


class Cadical:
    def __init__(self, with_proof: bool) -> None:
        self._with_proof = with_proof

    @cached_property
    def _solver(self) -> Cadical195:
        """Made by the first call, which then also reports a lack of temporary files."""
        return Cadical195(with_proof=self._with_proof)

    def load(self, clauses: list[list[int]]) -> None:
        self._solver.append_formula(clauses)

    def solve(self, conflicts: int) -> list[int] | bool | None:
        """A model, False if there is none, or None if the conflicts ran out."""
        self._solver.conf_budget(conflicts)
        answer: bool | None = self._solver.solve_limited()
        return self._solver.get_model() if answer else answer

    def new_steps(self) -> list[str]:
        """The steps of the proof since the last call. Raises OSError if their temporary file was cut short."""
        steps: list[str] = self._solver.get_proof()
        file = self._solver.prfile.fileno()
        os.write(file, b"\0")  # CaDiCaL ignores a write that fails, but then this one fails too
        os.lseek(file, 0, os.SEEK_SET)
        os.ftruncate(file, 0)
        return steps


class Here:
    """Each call runs off the main thread. There, PySAT would answer Ctrl-C by jumping out of C code."""

    def __init__(self, with_proof: bool) -> None:
        self._cadical, self._thread = Cadical(with_proof), ThreadPoolExecutor(1)

    def call(self, seconds: float, method: str, *arguments: Any) -> Any:
        return self._thread.submit(getattr(self._cadical, method), *arguments).result()

    def close(self) -> None:
        self._thread.shutdown()


class Elsewhere:
    """A call raises TimeoutError after so many seconds, whatever CaDiCaL is doing."""

    def __init__(self, with_proof: bool) -> None:
        command = [sys.executable, "-P", __file__]
        if with_proof:
            command.append("--proof")
        # In a session of its own, it does not get the terminal's Ctrl-C.
        self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, start_new_session=True)
        self._thread = ThreadPoolExecutor(1)

    def call(self, seconds: float, method: str, *arguments: Any) -> Any:
        def exchange() -> Any:
            assert self._process.stdin
            assert self._process.stdout
            try:
                pickle.dump((method, arguments), self._process.stdin)
                self._process.stdin.flush()
                answer = pickle.load(self._process.stdout)
            except (OSError, EOFError):
                raise MemoryError("the SAT solver's process died") from None
            if isinstance(answer, Exception):
                raise answer
            return answer

        return self._thread.submit(exchange).result(None if seconds > TIMEOUT_MAX else seconds)

    def close(self) -> None:
        self._process.kill()
        self._thread.shutdown()
        with suppress(OSError):  # a request may be left unsent
            self._process.communicate()
        self._process.wait()


def _serve() -> None:
    """Ends when the parent does, since the next read then finds nothing."""
    cadical, answers = Cadical("--proof" in sys.argv), os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever CaDiCaL prints must stay out of the answers
    while sys.stdin.buffer.peek(1):  # type: ignore[union-attr]
        method, arguments = pickle.load(sys.stdin.buffer)
        try:
            answer = getattr(cadical, method)(*arguments)
        except (OSError, MemoryError) as error:
            answer = error
        pickle.dump(answer, answers)
        answers.flush()


if __name__ == "__main__":
    with suppress(BrokenPipeError):
        _serve()

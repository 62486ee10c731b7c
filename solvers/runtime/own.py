"""Runs the `solve` of a user's own problem. Under a time limit it runs in a process that can be killed."""

import io
import os
import pickle
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from math import inf
from typing import Any

from problems import Problem
from solvers.runtime.alarm import Stopped, within
from solvers.runtime.child import CAN_FORK, Child, Died, users_line, would_lose_a_pool
from solvers.runtime.progress import Deadline, OutOfTime
from solvers.runtime.result import SolverFault


class _Helper:
    """Classes, functions and whatever else is equal only to itself cross as addresses, which a fork keeps."""

    def __init__(self) -> None:
        self.child: Child | None = None
        self.owner = os.getpid()
        self.shared: dict[int, Any] = {}

    def solve(self, instance: Problem, deadline: Deadline) -> Any:
        """Raises OutOfTime and Died, and PicklingError if the instance has to be solved in this process."""
        known = len(self.shared)
        request = self._dumps(instance, may_share_more=True)
        if self.child is None or len(self.shared) > known or self.owner != os.getpid():
            self.close()
            self.child = Child(lambda request: self._dumps(self._loads(request).solve()))
        try:
            self.child.ask(request)
            if not self.child.answers_by(deadline):
                raise OutOfTime(users_line(self.child.stack()))
            answer = self.child.answer()
        except BaseException:
            self.close()
            raise
        if isinstance(answer, BaseException):
            raise pickle.PicklingError
        return self._loads(answer)

    def close(self) -> None:
        if self.child and self.owner == os.getpid():  # a worker leaves its parent's helper alone
            self.child.kill()
        self.child, self.owner = None, os.getpid()

    def _dumps(self, value: Any, may_share_more: bool = False) -> bytes:
        shared = self.shared

        class Pickler(pickle.Pickler):
            def persistent_id(self, item: Any) -> int | None:
                if may_share_more and _is_only_itself(item):
                    shared[id(item)] = item
                return id(item) if id(item) in shared else None

        Pickler(stream := io.BytesIO()).dump(value)
        return stream.getvalue()

    def _loads(self, data: bytes) -> Any:
        shared = self.shared

        class Unpickler(pickle.Unpickler):
            def persistent_load(self, address: int) -> Any:
                return shared[address]

        return Unpickler(io.BytesIO(data)).load()


def _is_only_itself(item: Any) -> bool:
    kind: Any = type(item)
    return item is not None and kind.__eq__ is object.__eq__


_helper: ContextVar[_Helper | None] = ContextVar("helper", default=None)


@contextmanager
def one_helper() -> Iterator[_Helper]:
    """All solving inside the block shares one process, which sees the user's code as it was when it started."""
    if helper := _helper.get():
        yield helper
        return
    token = _helper.set(helper := _Helper())
    try:
        yield helper
    finally:
        _helper.reset(token)
        helper.close()


def decide(instance: Problem, deadline: Deadline) -> Any:
    """A certificate, or None."""
    deadline.tick()
    if CAN_FORK and deadline.remaining() < inf and not would_lose_a_pool():
        try:
            with one_helper() as helper:
                return helper.solve(instance, deadline)
        except Died as death:
            raise SolverFault(f"the process that ran {type(instance).__name__}.solve ended {death}") from None
        except (pickle.PickleError, TypeError, AttributeError):
            pass  # It raised, or something cannot be pickled. Here the user gets the real value or traceback.
    try:
        return within(deadline.remaining(), "solve", instance.solve)
    except Stopped as stopped:
        raise OutOfTime(users_line(stopped.stack)) from None

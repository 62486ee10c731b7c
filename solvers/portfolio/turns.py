"""Under `auto`, both oracles work on a model by turns. Turns are counted in steps, so every run goes the same way."""

from collections.abc import Generator
from typing import Any

from problems.model import Model
from solvers.runtime.progress import Deadline
from solvers.search.model import search_in_steps

_HEAD_START = 3_000  # steps of `sat`
_HEAD_START_PER_PART = 20  # since the search first has to read each variable and requirement
_SEARCH_STEP = 40  # steps of `sat`


class SearchFinished(Exception):
    """The search has the answer before `sat`."""

    def __init__(self, certificate: Any) -> None:
        self.certificate = certificate


class WithSearch(Deadline):
    """The deadline of `sat`. Each step of it earns the search some time, which goes on where it had paused."""

    def __init__(self, deadline: Deadline, model: Model) -> None:
        self._end, self._outer = deadline._end, deadline
        self._earned = -_HEAD_START - _HEAD_START_PER_PART * (len(model.ranges) + len(model.conditions))
        self._clock = _Counting(deadline)
        self._search: Generator[None, None, Any] | None = search_in_steps(model, self._clock)

    def tick(self, steps: int = 1) -> None:
        self._outer.tick(steps)
        self._earned += steps
        while self._search and self._clock.steps * _SEARCH_STEP < self._earned:
            try:
                next(self._search)
            except StopIteration as end:
                raise SearchFinished(end.value) from None
            except (MemoryError, RecursionError):  # `sat` may still get through
                self._search = None


class _Counting(Deadline):
    def __init__(self, deadline: Deadline) -> None:
        self._end, self._outer = deadline._end, deadline
        self.steps = 0

    def tick(self, steps: int = 1) -> None:
        self._outer.tick(steps)
        self.steps += steps

"""The clock and the best network so far, which every solver reports to."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from math import inf
from time import monotonic

from problems import Instance, Solution
from problems.bnsl.scores import EMPTY


class OutOfTime(Exception):
    """The deadline has passed, so the answer is unknown."""

    def __init__(self, place: str = "") -> None:
        self.place = place
        """The file and line, if a user's code was stopped."""


class OutOfSteps(Exception):
    """A trial is over, so another solver gets its turn."""


class Reached(Exception):
    """The best network and the bound settle the question, so the solver can stop."""


class Deadline:
    def __init__(self, seconds: float | None = None) -> None:
        self._end = inf if seconds is None else monotonic() + seconds

    def remaining(self) -> float:
        return max(self._end - monotonic(), 0.0)

    def tick(self, steps: int = 1) -> None:
        if monotonic() >= self._end:
            raise OutOfTime


class Share(Deadline):
    """The first seconds of what a deadline has left."""

    def __init__(self, deadline: Deadline, seconds: float) -> None:
        self._end, self._outer = min(deadline._end, monotonic() + seconds), deadline

    def tick(self, steps: int = 1) -> None:
        self._outer.tick(steps)
        super().tick()


class WithChore(Deadline):
    """A deadline that calls a function every so many seconds, from within the solver that watches it."""

    def __init__(self, deadline: Deadline, chore: Callable[[], None], first: float, interval: float) -> None:
        self._end, self._chore, self._interval = deadline._end, chore, interval
        self._due = min(monotonic() + first, self._end)

    def tick(self, steps: int = 1) -> None:
        if (now := monotonic()) >= self._due:
            if now >= self._end:
                raise OutOfTime
            self._due = min(now + self._interval, self._end)
            self._chore()


class StepLimit(Deadline):
    """A deadline that also ends after so many steps. Unlike seconds, they are the same in every run."""

    def __init__(self, deadline: Deadline, steps: int) -> None:
        self._end, self._outer, self._steps = deadline._end, deadline, steps

    def tick(self, steps: int = 1) -> None:
        self._outer.tick(steps)
        self._steps -= steps
        if self._steps < 0:
            raise OutOfSteps


class Incumbent:
    """The state of one BNSL solve. Scores here are gains over the empty network.

    A solver looks only for networks that gain more than `to_beat`. If it returns, there is none, or else it has
    set a `tolerance`, which it may do only if `may_round`. `bound` is always exact. Other solvers may raise
    `to_beat` or lower `bound` whenever the clock is asked.
    """

    def __init__(
        self,
        instance: Instance,
        deadline: Deadline,
        on_progress: Callable[[int, int], None] | None = None,
        least_score: int = 0,
    ) -> None:
        self.deadline = deadline
        self.empty_score = sum([listed.get(EMPTY, 0) for listed in instance.scores.values()])
        self.goal = None if instance.threshold is None else instance.threshold - self.empty_score
        self.gain = 0
        self.least = least_score - self.empty_score if self.goal is None else self.goal
        """With a smaller gain, the answer is no."""
        self.to_beat = max(self.least - 1, 0) if self.goal is None else self.goal - 1
        self.bound = sum([max(f.values()) for f in instance.scores.values() if f]) - self.empty_score
        self.network: Callable[[], Solution] | None = None
        self.may_round, self.tolerance = False, 0
        self.solver = self.finder = self.prover = ""
        """The one at work, the one that found the network, and the one that the bound is from."""
        self.nearly_best: tuple[int, int] | None = None
        """From floating point: any gain from the first number on is optimal, if none can exceed the second."""
        self.on_progress = on_progress
        self._estimate: int | None = None

    def tick(self, steps: int = 1) -> None:
        self.deadline.tick(steps)

    @contextmanager
    def turn_of(self, solver: str, deadline: Deadline | None = None) -> Iterator[None]:
        before = self.solver, self.deadline
        self.solver, self.deadline = solver, deadline or self.deadline
        try:
            yield
        finally:
            self.solver, self.deadline = before

    def offer(self, gain: int, network: Callable[[], Solution]) -> None:
        """Report a network that obeys the constraint. It is built only if it is still the best at the end."""
        if gain > self.gain:
            self.network, self.gain, self.to_beat = network, gain, max(self.to_beat, gain)
            self.finder = self.solver
            self._report()
            self.stop_if_settled()

    def stop_if_settled(self) -> None:
        if self.to_beat >= self.bound or (self.goal is not None and self.gain >= self.goal):
            raise Reached
        if self.nearly_best and self.nearly_best[0] <= self.gain < self.nearly_best[1]:
            self.tolerance = min(self.nearly_best[1], self.bound) - self.gain
            raise Reached

    def tighten(self, bound: int) -> None:
        """Report that no network gains more than both `bound` and `to_beat`."""
        bound = max(bound, self.to_beat)
        if bound < self.bound:
            self.bound, self.prover = bound, self.solver
            self._report()

    def estimate(self, bound: int) -> None:
        """Report a bound from floating point. It is shown, but decides nothing."""
        if bound < self.shown_bound:
            self._estimate = bound
            self._report()

    @property
    def shown_bound(self) -> int:
        """The estimate, unless a network disproves it. It stays above `to_beat`, so as not to suggest a verdict."""
        if self._estimate is None or self._estimate < self.gain:
            return self.bound
        return min(self.bound, max(self._estimate, self.to_beat + 1))

    def _report(self) -> None:
        if self.on_progress:
            self.on_progress(self.empty_score + self.gain, self.empty_score + self.shown_bound)

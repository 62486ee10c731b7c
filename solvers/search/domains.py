"""The interval of each variable during a search, with a trail to undo changes.

A variable x has two *views*: x itself, at an even number, and 1 - x, at the next. Only their lower bounds are stored,
since the upper bound of one is 1 minus the lower bound of the other. For a truth value, the views are its literals:
`view` is true if `low[view]` is 1, and false if `low[view ^ 1]` is.
"""

from collections import deque
from collections.abc import Callable, Iterable, Sequence

YES, NO = 0, 1
"""The views of a variable that is always 1."""

_LONG_PROPAGATION = 256  # runs of constraints


class Conflict(Exception):
    """No certificate lies within the intervals. The arguments are the views to blame."""


class Constraint:
    is_slow = False
    """It waits until the others have nothing left to do, unless they take long over wide integers."""
    is_queued = False
    may_need: Sequence[int] = ()
    """The literals that `needs` draws from."""

    def propagate(self, domains: "Domains") -> None:
        """Narrow intervals, or raise Conflict."""
        raise NotImplementedError

    def wishes(self, low: list[int]) -> Sequence[int] | None:
        """Open views to branch on, if the constraint fails with every variable at its lower bound; else nothing.

        None says more: it will not fail so, whatever is decided from here on. It is asked only after propagation.
        """
        raise NotImplementedError

    def needs(self, low: list[int]) -> Iterable[Sequence[int]]:
        """Some sets of open literals, of each of which one must become true."""
        return ()

    def grounds(self, low: list[int]) -> Iterable[int] | None:
        """Views whose lower bounds alone imply what `propagate` concludes from `low`. None if it cannot tell."""
        return None


class Domains:
    def __init__(self, tick: Callable[..., None]) -> None:
        self.low = [1, 0]
        self.constraints: list[Constraint] = []
        self.risen_at = [-1, -1]
        """Per view, the place on the trail of its last rise."""
        self.trail: list[tuple[int, int, int, Constraint | None]] = []
        """Per rise: the view, its `low` and `risen_at` before, and the cause."""
        self.cause: Constraint | None = None
        """The constraint at work, if any."""
        self.tick = tick
        self.on_long_propagation: Callable[[Domains], None] | None = None
        self.watchers: list[list[Constraint]] = [[], []]
        self._queues: tuple[deque[Constraint], deque[Constraint]] = deque(), deque()

    def variable(self, low: int = 0, high: int = 1) -> int:
        self.low += (low, 1 - high)
        self.risen_at += (-1, -1)
        self.watchers += ([], [])
        return len(self.low) - 2

    def post(self, constraint: Constraint, watched: Iterable[int]) -> None:
        """The constraint runs once, and again whenever one of these views rises."""
        self.constraints.append(constraint)
        for view in watched:
            self.watchers[view].append(constraint)
        constraint.is_queued = True
        self._queues[constraint.is_slow].append(constraint)
        if len(self.constraints) % 256 == 0:
            self.tick()

    def lift(self, view: int, bound: int = 1) -> None:
        """Make the view at least `bound`; so by default, make a literal true."""
        low = self.low
        if bound > low[view]:
            if bound + low[view ^ 1] > 1:
                raise Conflict(view)
            self.trail.append((view, low[view], self.risen_at[view], self.cause))
            low[view], self.risen_at[view] = bound, len(self.trail) - 1
            for constraint in self.watchers[view]:
                if not constraint.is_queued:
                    constraint.is_queued = True
                    self._queues[constraint.is_slow].append(constraint)

    def propagate(self) -> None:
        quick, slow = self._queues
        runs = 0
        while quick or slow:
            runs += 1
            if not quick or runs % 64 == 0:
                self.tick()
            queue = quick or slow
            if self.on_long_propagation and runs % _LONG_PROPAGATION == 0:
                self.cause = None
                self.on_long_propagation(self)
                queue = slow or quick  # the quick ones may never come to rest
            constraint = self.cause = queue.popleft()
            constraint.is_queued = False
            constraint.propagate(self)
        self.cause = None

    def undo(self, mark: int) -> None:
        """Go back to when the trail had this length."""
        low, risen_at, trail = self.low, self.risen_at, self.trail
        for view, bound, place, _ in reversed(trail[mark:]):
            low[view], risen_at[view] = bound, place
        del trail[mark:]
        self.cause = None
        for queue in self._queues:
            while queue:
                queue.pop().is_queued = False

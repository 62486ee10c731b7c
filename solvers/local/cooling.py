"""The temperatures of one round of simulated annealing."""

from collections.abc import Iterator
from math import inf, sqrt

from solvers.runtime.progress import Deadline

_COLDEST, _HOTTEST = 0.002, 0.2  # in typical gains of a vertex
_SCALE = 1 << 30


def times(unit: int, factor: float) -> int:
    """Scores may be too large for floating point."""
    return unit * int(factor * _SCALE) // _SCALE


def temperatures(unit: int, sweeps: int, deadline: Deadline, heat: float) -> Iterator[int]:
    """One per sweep. A longer round starts hotter, and one that the deadline would cut short cools faster."""
    hottest, seconds = min(heat * sqrt(sweeps), _HOTTEST), deadline.remaining()
    for sweep in range(1, sweeps + 1):
        deadline.tick()
        spent = 0 if seconds == inf else 1 - deadline.remaining() / max(seconds, 1e-9)
        progress = min(max(sweep / sweeps, 1.1 * spent), 1)
        yield max(times(unit, hottest * (_COLDEST / hottest) ** progress), 1)
        if progress == 1:
            break
    yield 1

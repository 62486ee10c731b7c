"""The new parameter as a linear function of the old one and of the counts, read off the question symbolically.

Where a question is linear, images get their parameter from that form. So a proof can rely on it.
"""

from collections.abc import Callable, Mapping, Sequence
from numbers import Integral
from typing import Any, NamedTuple, NoReturn

CONSTANT = ""


class Budget(NamedTuple):
    """Σ factor · count, or with `is_clamped` the larger of that and 0."""

    factors: Mapping[str, int]
    """By the name of each count, and under `CONSTANT` the constant. None is 0."""
    is_clamped: bool = False

    def factor(self, name: str) -> int:
        return self.factors.get(name, 0)

    def value(self, counts: Mapping[str, int]) -> int:
        total = sum(factor * (1 if name == CONSTANT else counts[name]) for name, factor in self.factors.items())
        return max(total, 0) if self.is_clamped else total


class _Run:
    """One call of the question, in which a number that it compares with 0 is taken to have this sign."""

    def __init__(self, sign: int) -> None:
        self.sign = sign
        self.compared: list[Mapping[str, int]] = []
        self.is_linear = True  # an exception alone could be caught


class _Symbol:
    """Σ factor · count. It can be added, and multiplied by a plain integer."""

    def __init__(self, factors: Mapping[str, int], run: _Run) -> None:
        self.factors = {name: factor for name, factor in factors.items() if factor}
        self._run = run

    def __add__(self, other: object) -> "_Symbol":
        theirs = _factors_of(other)
        if theirs is None:
            self._refuse()
        names = {**self.factors, **theirs}
        return _Symbol({name: self.factors.get(name, 0) + theirs.get(name, 0) for name in names}, self._run)

    def __mul__(self, other: object) -> "_Symbol":
        if not isinstance(other, Integral):
            self._refuse()
        return _Symbol({name: factor * int(other) for name, factor in self.factors.items()}, self._run)

    def __neg__(self) -> "_Symbol":
        return self * -1

    def __pos__(self) -> "_Symbol":
        return self

    def __sub__(self, other: object) -> "_Symbol":
        return -(-self + other)

    def __rsub__(self, other: object) -> "_Symbol":
        return -self + other

    __radd__, __rmul__ = __add__, __mul__

    def __gt__(self, other: object) -> bool:
        self._run.compared.append((self - other).factors)
        return self._run.sign > 0

    def __lt__(self, other: object) -> bool:
        return not self > other

    __ge__, __le__ = __gt__, __lt__  # where the two sides are equal, the results below are too

    def _refuse(self, *_: object) -> NoReturn:
        self._run.is_linear = False
        raise TypeError("this is not linear")

    __eq__ = __ne__ = __hash__ = __bool__ = __index__ = __repr__ = __str__ = __format__ = _refuse


def _factors_of(number: object) -> dict[str, int] | None:
    if isinstance(number, _Symbol):
        return number.factors
    if isinstance(number, Integral) and not isinstance(number, bool):
        return {CONSTANT: int(number)} if number else {}
    return None


def linear_form(question: Callable[..., Any], counts: Sequence[str]) -> Budget | None:
    """What `question(**counts)` returns, if that is linear, or the larger of something linear and 0."""
    answers, runs = [], [_Run(1), _Run(-1)]
    for run in runs:
        try:
            answers.append(_factors_of(question(**{name: _Symbol({name: 1}, run) for name in counts})))
        except Exception:  # with real numbers, it may work
            return None
    if answers[0] is None or answers[1] is None or not all(run.is_linear for run in runs):
        return None
    if not runs[0].compared and not runs[1].compared:
        return Budget(answers[0]) if answers[0] == answers[1] else None
    if runs[0].compared != runs[1].compared or len(runs[0].compared) != 1:
        return None
    (difference,) = runs[0].compared
    opposite = {name: -factor for name, factor in difference.items()}
    if answers == [difference, {}] or answers == [{}, opposite]:
        return Budget(answers[0] or answers[1], is_clamped=True)
    return None

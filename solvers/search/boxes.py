"""Splits what is left of a search into boxes that are small enough to try as a whole, by truth tables."""

from collections.abc import Generator, Iterator
from typing import NamedTuple

from problems.model import Choice, Model, Order
from solvers.search.domains import Conflict, Domains
from solvers.search.tables import MOST_BITS, Digit, TooMany

_MOST_ROWS = 1 << 16


class Box(NamedTuple):
    least: list[int]
    digits: list[Digit]


class Splitter:
    """`views` are those of the model's variables."""

    def __init__(self, model: Model, domains: Domains, views: list[int]) -> None:
        self._domains, self._views = domains, views
        choices = [decision.position if isinstance(decision, Order) else decision for decision in model.decisions]
        self._one_of = [  # the model requires that exactly one flag of each is set
            [flag.index for flag in chosen.flags.values()]
            for choice in choices
            if isinstance(choice, Choice)
            for chosen in choice.chosen
        ]
        self._others = sorted(set(range(len(views))).difference(*self._one_of))
        tables = 4 * (len(domains.low) + len(domains.constraints))  # a generous guess
        self._most_rows = max(min(_MOST_ROWS, MOST_BITS // tables), 1)

    def boxes(self, allowed: int) -> Generator[Box, None, None]:
        """They hold every solution within the domains, which must be propagated. Raises TooMany."""
        domains, digits, rows = self._domains, [], 1
        for digit in self._digits():
            digits.append(digit)
            if (rows := rows * len(digit)) > self._most_rows:
                break
        else:
            yield Box([domains.low[view] for view in self._views], digits)
            return
        branches = self._branches(digits[0])
        if allowed < len(branches):
            raise TooMany
        mark = len(domains.trail)
        for view, bound in branches:
            try:
                domains.lift(view, bound)
                domains.propagate()
                yield from self.boxes(allowed // len(branches))
            except Conflict:
                pass
            finally:
                domains.undo(mark)

    def _digits(self) -> Iterator[Digit]:
        for flags in self._one_of:
            if options := [(index, 1) for index in flags if self._span(index)]:
                yield options
        for index in self._others:
            left, amount = self._span(index), 1
            while left:  # 1, 2, 4, ... and a rest add up to every value
                yield [(index, 0), (index, amount)]
                left -= amount
                amount = min(2 * amount, left)

    def _branches(self, digit: Digit) -> list[tuple[int, int]]:
        """Each (view, bound) is one case: a value of a choice, or a half of a variable's interval."""
        index, amount = digit[0]
        if amount:
            return [(self._views[index], 1) for index, _ in digit]
        view = self._views[index]
        middle = self._domains.low[view] + self._span(index) // 2
        return [(view ^ 1, 1 - middle), (view, middle + 1)]

    def _span(self, index: int) -> int:
        low, view = self._domains.low, self._views[index]
        return 1 - low[view ^ 1] - low[view]

"""What a number or a condition can still come to, if each variable is only known to lie in a range."""

from collections.abc import Sequence
from typing import TypeAlias

from problems.model.expressions import All, Flag, Integer, Not, NotNegative, Number, Product, Some, Sum

Range: TypeAlias = tuple[int, int]
"""The least and the largest value. For a condition, (0, 0) is false, (1, 1) is true, and (0, 1) is open."""


class Intervals:
    """`of(number)` holds every value that the number takes within the `ranges`. It is exact if they are points."""

    def __init__(self, ranges: Sequence[Range]) -> None:
        self._ranges = ranges
        self._known: dict[int, Range] = {}  # by id, as a part may be shared

    def of(self, number: Number) -> Range:
        if isinstance(number, Flag | Integer):
            return self._ranges[number.index]
        if id(number) not in self._known:
            self._known[id(number)] = self._from_parts(number)
        return self._known[id(number)]

    def _from_parts(self, number: Number) -> Range:
        match number:
            case Not():
                low, high = self.of(number.part)
                return 1 - high, 1 - low
            case Some() | All():
                join = any if isinstance(number, Some) else all
                ranges = list(map(self.of, number.parts))
                return int(join(low for low, _ in ranges)), int(join(high for _, high in ranges))
            case NotNegative():
                low, high = self.of(number.sum)
                return int(low >= 0), int(high >= 0)
            case Product():
                corners = [truth * end for truth in self.of(number.condition) for end in self.of(number.integer)]
                return min(corners), max(corners)
        assert isinstance(number, Sum)
        ends = [[weight * end for end in self.of(part)] for weight, part in number.terms]
        return number.constant + sum(map(min, ends)), number.constant + sum(map(max, ends))

"""What a model minimises or maximises."""

from dataclasses import dataclass

from problems.model.expressions import Condition, Sum
from problems.model.intervals import Intervals, Range


@dataclass(frozen=True, eq=False)
class Objective:
    """The `number` is a solution's value. Its cost is `sign` times that, so that less is always better."""

    number: Sum
    sign: int
    bound: int | None
    """The worst value that the model allows. With one, the instance asks a yes/no question."""

    def reaches(self, value: int) -> Condition:
        """The condition that the value is this one, or better."""
        return self.number <= value if self.sign > 0 else self.number >= value

    def costs_at_most(self, cost: int) -> Condition:
        return self.reaches(self.sign * cost)

    def least_cost(self, ranges: list[Range]) -> int:
        """No values within the ranges cost less."""
        return min(self.sign * end for end in Intervals(ranges).of(self.number))

"""0/1 Knapsack."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Annotated, Self

from problems.base import Problem
from problems.errors import InvalidCertificate
from problems.library.checks import distinct_positions
from problems.model import Model, Subset
from problems.shapes.annotations import PositionWeights
from problems.shapes.numbers import NumbersShape
from problems.shapes.parameter import Parameter


@dataclass(frozen=True)
class Knapsack(Problem):
    """Do some items that weigh at most the capacity have a value of at least k?

    k is `size`. Item i has the natural numbers `weights[i]` and `values[i]`.
    A certificate lists the positions of the items, from 0.
    """

    weights: Annotated[tuple[int, ...], NumbersShape(is_natural=True)]
    values: PositionWeights
    capacity: Annotated[int, Parameter(total_of="weights")]
    size: Annotated[int | None, Parameter(symbol="k", total_of="values", is_optional=True)] = None

    def model(self, m: Model) -> Subset:
        packed = m.subset(range(len(self.weights)))
        m.require(packed.weight(self.weights) <= self.capacity, "the items weigh more than the capacity")
        m.maximize(packed.weight(self.values), at_least=self.size)
        return packed

    def objective_value(self, certificate: Collection[int]) -> int:
        return sum(self.values[i] for i in distinct_positions(certificate, len(self.values)))

    def check(self, certificate: Collection[int]) -> None:
        weight = sum(self.weights[i] for i in distinct_positions(certificate, len(self.weights)))
        if weight > self.capacity:
            raise InvalidCertificate(f"the items weigh {weight}, more than {self.capacity}", at=certificate)
        value = self.objective_value(certificate)
        if self.size is not None and value < self.size:
            raise InvalidCertificate(f"the items have the value {value}, less than {self.size}")

    @classmethod
    def examples(cls) -> list[Self]:
        return [cls((2, 3, 4), (3, 4, 6), 5, 7), cls((1, 2, 2), (1, 3, 2), 3, 5)]

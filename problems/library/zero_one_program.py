"""0/1 Integer Programming."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Annotated, Self

from problems.base import Problem
from problems.errors import InvalidCertificate
from problems.library.checks import distinct_positions
from problems.model import Model, Subset
from problems.shapes.annotations import ColumnWeights, Matrix, RowWeights, Signed
from problems.shapes.parameter import Parameter


@dataclass(frozen=True)
class ZeroOneProgram(Problem):
    """Is there a vector x of zeros and ones with Ax ≤ b and a cost of at most k?

    A is `matrix`, b is `limits`, and k is `size`. `costs` has a number for each column. All may be negative.
    A certificate lists the columns that are 1, from 0.
    """

    matrix: Matrix[Signed]
    limits: RowWeights[Signed]
    costs: ColumnWeights[Signed]
    size: Annotated[Signed | None, Parameter(symbol="k", total_of="costs", is_optional=True)] = None

    def model(self, m: Model) -> Subset:
        x = m.subset(range(len(self.costs)))
        for r, row in enumerate(self.matrix):
            m.require(x.weight(row) <= self.limits[r], f"row {r} is over its limit")
        m.minimize(x.weight(self.costs), at_most=self.size)
        return x

    def objective_value(self, certificate: Collection[int]) -> int:
        return sum(self.costs[c] for c in distinct_positions(certificate, len(self.costs)))

    def check(self, certificate: Collection[int]) -> None:
        ones = distinct_positions(certificate, len(self.costs))
        for r, row in enumerate(self.matrix):
            total = sum(row[c] for c in ones)
            if total > self.limits[r]:
                raise InvalidCertificate(f"row {r} adds up to {total}, more than {self.limits[r]}", at=[("row", r)])
        cost = self.objective_value(ones)
        if self.size is not None and cost > self.size:
            raise InvalidCertificate(f"the columns cost {cost}, more than {self.size}")

    @classmethod
    def examples(cls) -> list[Self]:
        return [cls(((1, 1, 0), (0, -1, 1)), (1, 0), (-2, -1, -2), -3), cls(((-1, -1),), (-1,), (2, 3), 1)]

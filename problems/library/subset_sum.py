"""Subset Sum."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Self

from problems.base import Problem
from problems.errors import InvalidCertificate
from problems.library.checks import distinct_positions
from problems.model import Model, Subset
from problems.shapes.annotations import Numbers


@dataclass(frozen=True)
class SubsetSum(Problem):
    """Do some of the numbers add up to exactly the target?

    A certificate lists their positions, from 0.
    """

    numbers: Numbers
    target: int

    def model(self, m: Model) -> Subset:
        chosen = m.subset(range(len(self.numbers)))
        m.require(chosen.weight(self.numbers) == self.target, "the numbers do not add up to the target")
        return chosen

    def check(self, certificate: Collection[int]) -> None:
        total = sum(self.numbers[i] for i in distinct_positions(certificate, len(self.numbers)))
        if total != self.target:
            raise InvalidCertificate(f"the numbers add up to {total}, not to {self.target}")

    @classmethod
    def examples(cls) -> list[Self]:
        return [cls((3, 5, 6, 10), 14), cls((2, 4, 7), 10)]

"""The k and the t that runs ask about local scores. Only a t at or next to the optimum tests a reduction."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from math import comb
from random import Random
from typing import ClassVar

from problems.bnsl.constraints import EDGES, Constraint
from problems.shapes.parameter import Parameter
from problems.shapes.shape import Dependent, Draft, Fields, Optimum


@dataclass(frozen=True)
class Budget(Dependent):
    """The given constraint, if there is one, with any k."""

    constraint: Constraint | None = None

    def fixed_at(self, value: int) -> Fields:
        return {self.field: self.constraint and replace(self.constraint, k=value)}

    def every(self, instance: Draft) -> Iterable[Fields]:
        if not self.constraint:
            return [{self.field: None}]
        n = len(instance.scores)
        deletable = comb(n, 2) if self.constraint.deletion == EDGES else n
        return map(self.fixed_at, range(deletable + 1))

    def random(self, instance: Draft, random: Random) -> Fields:
        n = len(instance.scores)
        most = n + 1 if self.constraint and self.constraint.deletion == EDGES else n
        return self.fixed_at(random.randint(0, most))

    def covers(self) -> str:
        return "every k" if self.constraint else ""


@dataclass(frozen=True, kw_only=True)
class Threshold(Parameter):
    """The answer is yes up to the optimum, and no above it."""

    optimum: Optimum
    asks_solver: ClassVar[bool] = True

    def _best(self, instance: Draft) -> int:
        return self.optimum({"scores": instance.scores, "constraint": instance.constraint})

    def every(self, instance: Draft) -> Iterable[Fields]:
        best = self._best(instance)
        return map(self.fixed_at, (best, best + 1))

    def random(self, instance: Draft, random: Random) -> Fields:
        """Half of the values give a no-instance."""
        slack = -1 if random.random() < 0.5 else random.choice([0, 0, 0, 0, 1, 2])
        return self.fixed_at(max(self._best(instance) - slack, 0))

    def covers(self) -> str:
        return "t at the optimum and one above"

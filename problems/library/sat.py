"""Satisfiability, where every chain starts."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Self

from problems.base import Problem
from problems.errors import InvalidCertificate
from problems.formula import Formula
from problems.library.checks import true_literals
from problems.local import Local
from problems.shapes.formulas import clause_text


@dataclass(frozen=True)
class Sat(Problem):
    """Can the variables be set so that every clause has a true literal?

    A certificate has one literal per variable.

    >>> Sat(Formula(2, [[1, 2], [-1]])).check([-1, 2])
    """

    formula: Formula

    local = Local(values=[True, False], allows=lambda true, false: true > 0)

    def check(self, certificate: Collection[int]) -> None:
        literals = true_literals(self.formula, certificate)
        for number, clause in enumerate(self.formula.clauses, 1):
            if literals.isdisjoint(clause):
                fault = f"clause {number}, {clause_text(clause[:10])}, is false"
                raise InvalidCertificate(fault, at=[("clause", number - 1)])

    @classmethod
    def examples(cls) -> list[Self]:
        return [cls(Formula(2, [[1, 2], [-1, 2], [-1, -2]])), cls(Formula(2, [[1], [-1, 2], [-1, -2]]))]

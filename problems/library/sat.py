"""Satisfiability, where every chain starts."""

from collections.abc import Collection
from dataclasses import dataclass
from numbers import Integral
from typing import Self

from problems.base import Problem
from problems.errors import InvalidCertificate
from problems.formula import Formula
from problems.library.checks import distinct_members
from problems.model import Assignment, Model
from problems.shapes.formulas import clause_text


@dataclass(frozen=True)
class Sat(Problem):
    """Can the variables be set so that every clause has a true literal?

    A certificate has one literal per variable.

    >>> Sat(Formula(2, [[1, 2], [-1]])).check([-1, 2])
    """

    formula: Formula

    def model(self, m: Model) -> Assignment:
        is_true = m.assignment(self.formula)
        for number, clause in enumerate(self.formula.clauses, 1):
            m.require(m.any(is_true[literal] for literal in clause), f"clause {number} is false")
        return is_true

    def check(self, certificate: Collection[int]) -> None:
        n = self.formula.variables
        literals = set(distinct_members(certificate, range(-n, n + 1), "literal"))
        if not all(isinstance(x, Integral) and not isinstance(x, bool) for x in literals):
            raise InvalidCertificate("a literal is an integer")
        unsettled = [x for x in range(1, n + 1) if (x in literals) == (-x in literals)]
        if unsettled or 0 in literals:
            both_signs = [literal for x in unsettled for literal in (x, -x)]
            raise InvalidCertificate(f"expected one literal for each of the variables 1 to {n}", at=both_signs)
        for number, clause in enumerate(self.formula.clauses, 1):
            if literals.isdisjoint(clause):
                fault = f"clause {number}, {clause_text(clause[:10])}, is false"
                raise InvalidCertificate(fault, at=[("clause", number - 1)])

    @classmethod
    def examples(cls) -> list[Self]:
        return [cls(Formula(2, [[1, 2], [-1, 2], [-1, -2]])), cls(Formula(2, [[1], [-1, 2], [-1, -2]]))]

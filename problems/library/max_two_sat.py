"""Maximum 2-Satisfiability."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Annotated, ClassVar, Self

from problems.base import Problem
from problems.errors import InvalidCertificate
from problems.formula import Formula
from problems.library.checks import true_literals
from problems.local import Local
from problems.shapes.parameter import Parameter
from problems.support.wording import counted


@dataclass(frozen=True)
class MaxTwoSat(Problem):
    """Can the variables be set so that at least k clauses, of one or two literals, have a true one?

    k is `size`. A clause that repeats counts each time. A certificate has one literal per variable.
    """

    formula: Formula
    size: Annotated[int | None, Parameter(symbol="k")] = None

    name: ClassVar[str] = "max-2-sat"
    clause_widths: ClassVar[tuple[int, ...]] = (1, 2)
    local = Local(values=[True, False], score=lambda true, false: true > 0, maximize=True)

    def objective_value(self, certificate: Collection[int]) -> int:
        literals = true_literals(self.formula, certificate)
        return sum(not literals.isdisjoint(clause) for clause in self.formula.clauses)

    def check(self, certificate: Collection[int]) -> None:
        satisfied = self.objective_value(certificate)
        if self.size is not None and satisfied < self.size:
            count = counted(satisfied, "clause is", "clauses are")
            raise InvalidCertificate(f"{count} true, but at least {self.size} must be")

    @classmethod
    def examples(cls) -> list[Self]:
        return [cls(Formula(2, [[1, 2], [-1], [-2], [1, -2]]), 3), cls(Formula(2, [[1], [-1, 2], [-2]]), 3)]

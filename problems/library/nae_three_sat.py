"""Not-All-Equal 3-Satisfiability."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import ClassVar, Self

from problems.base import Problem
from problems.formula import Formula
from problems.library.checks import check_true_counts
from problems.local import Local


@dataclass(frozen=True)
class NaeThreeSat(Problem):
    """Can the variables be set so that every clause, of three literals, has a true one and a false one?

    Literals may repeat. A certificate has one literal per variable.
    """

    formula: Formula

    name: ClassVar[str] = "nae-3-sat"
    clause_widths: ClassVar[tuple[int, ...]] = (3,)
    local = Local(values=[True, False], allows=lambda true, false: true > 0 and false > 0)

    def check(self, certificate: Collection[int]) -> None:
        check_true_counts(self.formula, certificate, allowed={1, 2})

    @classmethod
    def examples(cls) -> list[Self]:
        return [cls(Formula(3, [[1, 2, 3], [1, -2, 3]])), cls(Formula(2, [[1, 1, 2], [1, 1, -2]]))]

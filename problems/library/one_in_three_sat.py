"""One-in-Three Satisfiability."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import ClassVar, Self

from problems.base import Problem
from problems.formula import Formula
from problems.library.checks import check_true_counts
from problems.local import Local


@dataclass(frozen=True)
class OneInThreeSat(Problem):
    """Can the variables be set so that every clause, of three literals, has exactly one that is true?

    A literal may repeat, and then counts each time. A certificate has one literal per variable.
    """

    formula: Formula

    clause_widths: ClassVar[tuple[int, ...]] = (3,)
    local = Local(values=[True, False], allows=lambda true, false: true == 1)

    def check(self, certificate: Collection[int]) -> None:
        check_true_counts(self.formula, certificate, allowed={1})

    @classmethod
    def examples(cls) -> list[Self]:
        return [cls(Formula(4, [[1, 2, 3], [-1, 3, 4]])), cls(Formula(3, [[1, 2, 3], [-1, -2, -3]]))]

"""3-Satisfiability."""

from typing import ClassVar, Self

from problems.formula import Formula
from problems.library.sat import Sat


class ThreeSat(Sat):
    """Can the variables be set so that every clause, of three literals, has a true one?

    Literals may repeat. A certificate has one literal per variable.
    """

    name: ClassVar[str] = "3-sat"
    clause_widths: ClassVar[tuple[int, ...]] = (3,)

    @classmethod
    def examples(cls) -> list[Self]:
        return [cls(Formula(3, [[1, 2, -3], [-1, 2, 3]])), cls(Formula(2, [[1, 1, 1], [-1, 2, 2], [-1, -1, -2]]))]

"""Set Cover, the source of Theorem 7."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from typing import Annotated, Any, ClassVar, Self

from problems.base import SetSystemProblem
from problems.errors import InvalidCertificate
from problems.library.checks import distinct_members
from problems.library.supports import Support, allotments
from problems.local import Local, Neighbors
from problems.shapes.parameter import Parameter
from problems.support.wording import counted
from problems.vertices import Fact, Membership, Vertex, quoted


def _number_of_sets(cover: "SetCover") -> int:
    return len(cover.sets)


_BUDGET = Parameter(most=_number_of_sets, symbol="ℓ", most_in_words="budget up to the number of sets", is_optional=True)


@dataclass(frozen=True, init=False)
class SetCover(SetSystemProblem):
    """Can ℓ of the sets, or fewer, cover every element?

    ℓ is `budget`. A certificate names the sets.

    >>> SetCover("ab", {"X": "a", "Y": "ab"}, 1).check(["Y"])
    """

    budget: Annotated[int, _BUDGET]

    def __init__(self, universe: Iterable[Vertex], sets: Mapping[Any, Iterable[Vertex]], budget: int | None) -> None:
        object.__setattr__(self, "budget", budget)
        super().__init__(universe, sets)

    local = Local(
        values={True: 1, False: 0},
        elements=Neighbors(True, at_least=1),
        state_names={"+0": "covered", "+1": "free"},
    )

    def objective_value(self, certificate: Collection[Vertex]) -> int:
        return len(certificate)

    def check(self, certificate: Collection[Vertex]) -> None:
        chosen = distinct_members(certificate, self.sets, "set")
        if self.budget is not None and len(chosen) > self.budget:
            count = counted(len(chosen), "set is", "sets are")
            raise InvalidCertificate(f"{count} chosen, but the budget is {self.budget}", at=chosen)
        covered = {u for name in chosen for u in self.sets[name]}
        for u in self.universe:
            if u not in covered:
                raise InvalidCertificate(f"element {quoted(u)} is not covered", at=[("element", u)])

    facts_help: ClassVar[bool] = True

    def support(self, chosen: Collection[Vertex]) -> Support:
        """For `prove`: each element is a member of some chosen set."""
        return [[Membership(u, name) for name in chosen] for u in self.universe]

    def typical_supports(self) -> list[list[Fact]]:
        """For `prove`: the first ℓ sets are chosen, and share the elements among them in some way."""
        chosen = list(self.sets)[: self.budget]
        return [[Membership(*pair) for pair in pairs] for pairs in allotments(self.universe, chosen)]

    @classmethod
    def examples(cls) -> list[Self]:
        return [
            cls("abcde", {"X": "abc", "Y": "bd", "Z": "de"}, 2),
            cls("abcd", {"P": "ab", "Q": "bc", "R": "cd", "S": "b"}, 2),
        ]

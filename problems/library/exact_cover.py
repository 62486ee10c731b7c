"""Exact Cover."""

from collections import Counter
from collections.abc import Collection
from typing import Self

from problems.base import SetSystemProblem
from problems.errors import InvalidCertificate
from problems.library.checks import distinct_members
from problems.model import Model, Subset
from problems.vertices import Vertex, quoted


class ExactCover(SetSystemProblem):
    """Can you pick some of the sets so that each element is in exactly one of them?

    A certificate names the sets.
    """

    def model(self, m: Model) -> Subset:
        cover = m.subset(self.sets)
        for u, names in self.holders().items():
            m.exactly(1, (cover[name] for name in names), f"element {u} is not covered exactly once")
        return cover

    def check(self, certificate: Collection[Vertex]) -> None:
        chosen = distinct_members(certificate, self.sets, "set")
        times = Counter(u for name in chosen for u in self.sets[name])
        for u in self.universe:
            if times[u] != 1:
                raise InvalidCertificate(f"element {quoted(u)} is covered {times[u]} times", at=[("element", u)])

    @classmethod
    def examples(cls) -> list[Self]:
        return [cls("abcd", {"X": "ab", "Y": "bc", "Z": "cd"}), cls("abc", {"P": "ab", "Q": "bc", "R": "b"})]

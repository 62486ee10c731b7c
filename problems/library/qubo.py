"""Quadratic Unconstrained Binary Optimisation."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Annotated, Self

from problems.base import Problem
from problems.errors import InvalidCertificate
from problems.library.checks import distinct_members
from problems.local import Local
from problems.shapes.annotations import QuadraticTerms, Signed
from problems.shapes.parameter import Parameter
from problems.shapes.quadratic import variables_in
from problems.vertices import Vertex


@dataclass(frozen=True)
class Qubo(Problem):
    """Can the variables be set to 0 or 1 so that the terms c·u·v add up to at most k?

    k is `size`. `terms` is the dict `{(u, v): c}` that dimod uses, and may be given as triples (u, v, c).
    The pair (u, u) is a linear term. Repeated pairs add up, in either order.
    A certificate lists the variables that are 1.

    >>> Qubo([("a", "a", -1), ("a", "b", 2), ("b", "a", 1)]).terms
    {('a', 'a'): -1, ('a', 'b'): 3}
    """

    terms: QuadraticTerms
    size: Annotated[Signed | None, Parameter(symbol="k", is_optional=True)] = None

    @property
    def variables(self) -> tuple[Vertex, ...]:
        """In the order in which the terms first name them."""
        return variables_in(self.terms)

    local = Local(values=[True, False], score=lambda u, v: u and v)

    def objective_value(self, certificate: Collection[Vertex]) -> int:
        ones = set(distinct_members(certificate, set(self.variables), "variable"))
        return sum(c for (u, v), c in self.terms.items() if u in ones and v in ones)

    def check(self, certificate: Collection[Vertex]) -> None:
        energy = self.objective_value(certificate)
        if self.size is not None and energy > self.size:
            raise InvalidCertificate(f"the terms add up to {energy}, more than {self.size}")

    @classmethod
    def examples(cls) -> list[Self]:
        return [
            cls({("a", "a"): -2, ("b", "b"): -3, ("c", "c"): -2, ("a", "b"): 4, ("b", "c"): 4}, -4),
            cls({("a", "a"): 1, ("b", "b"): 1, ("a", "b"): -3}, -2),
        ]

"""The Travelling Salesman Problem."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import permutations
from typing import Annotated, Self

from problems.base import Problem
from problems.errors import InvalidCertificate
from problems.graph import Digraph
from problems.library.checks import distinct_positions
from problems.model import Model, Order, Route
from problems.shapes.matrices import SquareMatrixShape
from problems.shapes.parameter import Parameter
from problems.shapes.shape import Draft


def _beyond_any_tour(instance: Draft) -> int:
    return 1 + sum(map(max, instance.distances))


_LENGTH = Parameter(symbol="k", most=_beyond_any_tour, most_in_words="size up to beyond any tour", is_optional=True)


@dataclass(frozen=True)
class Tsp(Problem):
    """Does a round trip of length at most k visit each city once?

    k is `size`. The step from i to j has the length `distances[i][j]`, which may differ from the way back.
    The diagonal is never used, so the trip through one city has length 0.
    A certificate lists the positions of the cities, from 0, in the order of the trip.
    """

    distances: Annotated[tuple[tuple[int, ...], ...], SquareMatrixShape(has_diagonal=False)]
    size: Annotated[int | None, _LENGTH] = None

    def model(self, m: Model) -> Route | Order:
        cities = range(len(self.distances))
        if len(cities) < 2:  # too few for a cycle
            m.minimize(0, at_most=self.size)
            return m.order(cities)
        roads = Digraph(cities, permutations(cities, 2))
        tour = m.cycle(roads, through=cities)
        m.minimize(m.sum(self.distances[i][j] * tour.uses[i, j] for i, j in permutations(cities, 2)), at_most=self.size)
        return tour

    def objective_value(self, certificate: Sequence[int]) -> int:
        tour = distinct_positions(certificate, len(self.distances))
        steps = zip(tour, tour[1:] + tour[:1], strict=True)
        return sum(self.distances[i][j] for i, j in steps if i != j)

    def check(self, certificate: Sequence[int]) -> None:
        if not isinstance(certificate, Sequence):
            raise InvalidCertificate(f"a tour is a sequence of positions, not {type(certificate).__name__}")
        visited = set(distinct_positions(certificate, len(self.distances)))
        if missed := [city for city in range(len(self.distances)) if city not in visited]:
            raise InvalidCertificate(f"city {missed[0]} is not on the tour", at=missed)
        length = self.objective_value(certificate)
        if self.size is not None and length > self.size:
            raise InvalidCertificate(f"the tour has length {length}, more than {self.size}")

    @classmethod
    def examples(cls) -> list[Self]:
        return [cls(((0, 1, 4), (3, 0, 2), (1, 5, 0)), 4), cls(((0, 2, 1), (1, 0, 3), (2, 2, 0)), 3)]

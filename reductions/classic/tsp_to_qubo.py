"""Travelling Salesman to QUBO (Lucas, 2014). City 0 is at place 0, so it needs no variable."""

from collections.abc import Collection, Sequence
from itertools import pairwise, permutations

from problems import Qubo, Tsp
from problems.size_limits import require_within
from reductions.classic.penalties import Energy
from reductions.reduction import Reduction


def at(city: int, place: int) -> str:
    return f"x{city}_{place}"


def longest_tour(source: Tsp) -> int:
    """No tour is longer."""
    return sum(map(max, source.distances))


def construct(source: Tsp) -> Qubo:
    """City 0 is at place 0. For each other city c and place p, a variable says that c is at p.

    Each city needs one place and each place one city: each such sum adds P·(sum − 1)² to the energy. The penalty P is
    1 more than the longest steps from all cities add up to. Two cities at successive places add their distance, and
    the cities at the first and the last place add that from and to city 0.

    The constants of the squares are left out, so the bound is min(k, P − 1) − 2(n − 1)·P.
    """
    n, distance = len(source.distances), source.distances
    require_within("construction", 2 * n**3, "the number of terms")
    others = range(1, n)
    energy, penalty = Energy(), longest_tour(source) + 1
    for i in others:
        energy.require({at(i, place): 1 for place in others}, 1, penalty)
        energy.require({at(city, i): 1 for city in others}, 1, penalty)
    for city in others:
        energy.terms[at(city, 1), at(city, 1)] += distance[0][city]
        energy.terms[at(city, n - 1), at(city, n - 1)] += distance[city][0]
    for place, following in pairwise(others):
        for u, v in permutations(others, 2):
            energy.terms[at(u, place), at(v, following)] += distance[u][v]
    # A bound above every tour would pay for a penalty.
    return energy.at_most(None if source.size is None else min(source.size, longest_tour(source)))


def optimum(source: Tsp, length: int) -> int:
    """Each of the 2(n − 1) squares lacks its constant, which is one penalty."""
    return length - 2 * len(source.distances[1:]) * (longest_tour(source) + 1)


def forward(source: Tsp, tour: Sequence[int]) -> list[str]:
    """The places are counted from city 0 on."""
    start = list(tour).index(0) if tour else 0
    return [at(city, (i - start) % len(tour)) for i, city in enumerate(tour) if city != 0]


def backward(source: Tsp, ones: Collection[str]) -> list[int]:
    """No penalty is paid, so each place has one city."""
    cities, chosen = range(len(source.distances)), set(ones)
    return [*cities[:1], *(city for place in cities for city in cities if at(city, place) in chosen)]


def promises(source: Tsp, target: Qubo) -> dict[str, bool]:
    return {"there are (n − 1)² variables": len(target.variables) == len(source.distances[1:]) ** 2}


REDUCTION = Reduction("tsp-to-qubo", Tsp, Qubo, construct, forward, backward, promises, "Lucas 2014", optimum=optimum)

"""Travelling Salesman to QUBO. Each pair of cities is met once, so a step is charged in only one direction.

The repair charges a step in both directions.

Reported in dwavesystems/dwave-networkx, commit 228aa8a.
"""

from collections import Counter
from functools import partial
from itertools import combinations, permutations

from problems import Qubo, Tsp
from reductions import Reduction


def penalty(source):
    return sum(map(max, source.distances)) + 1


def at(city, time):
    return f"x{city}_{time}"


def construct(pairs_of, source):
    """The variables say where the salesman is when. Each city and each time earns a penalty if used once."""
    n, reward = len(source.distances), penalty(source)
    terms = Counter()
    for i in range(n):
        for line in ([at(i, time) for time in range(n)], [at(city, i) for city in range(n)]):
            terms.update({(x, x): -reward for x in line})
            terms.update(dict.fromkeys(combinations(line, 2), 2 * reward))
    for u, v in pairs_of(range(n), 2):
        for time in range(n):
            terms[at(u, time), at(v, (time + 1) % n)] += source.distances[u][v]
    return Qubo(terms, optimum(source, min(source.size, reward - 1)))


def optimum(source, length):
    return length - 2 * len(source.distances) * penalty(source)


CLAIMS = {"optimum": optimum, "requires": {"three cities or more": lambda source: len(source.distances) >= 3}}
wrong = Reduction("wrong", Tsp, Qubo, partial(construct, combinations), **CLAIMS)
repaired = Reduction("repaired", Tsp, Qubo, partial(construct, permutations), **CLAIMS)

"""Scores that look like those of real data: true neighbours help most, and in either direction."""

from itertools import combinations
from random import Random


def planted(n, seed=0, neighbours=3):
    random, strength = Random(seed), {v: {} for v in range(n)}
    for v in range(1, n):
        for u in random.sample(range(max(v - 8, 0), v), min(v, neighbours - 1)):
            strength[u][v] = strength[v][u] = random.randint(50, 1000)
    return {
        v: {
            frozenset(P): sum(near[u] for u in P) * (11 - size) // 10 + random.randint(0, 30)
            for size in (1, 2, 3)
            for P in combinations(near, size)
        }
        for v, near in strength.items()
    }

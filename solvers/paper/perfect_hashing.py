"""Perfect hash families, which derandomise colour coding (Corollary 27).

A family of colourings is (n, q)-perfect if each set of q of the n items gets q different colours from one of
them. This is not the family of Naor, Schulman and Srinivasan that the paper cites, but a simpler one whose
size is also f(q)·n at most: a greedy cover, behind a hash into q² buckets where n is too large for the cover.
"""

from collections.abc import Callable, Iterator
from itertools import chain, combinations, count, islice
from math import comb, isqrt
from random import Random

import numpy as np

DIRECT_SUBSETS = 1_000_000
"""Up to this many sets of q items, covering them directly gives the smaller family."""


def covered_items(n: int, q: int) -> int:
    """The number of items whose q-subsets the greedy cover has to hold in memory."""
    return n if comb(n, q) <= DIRECT_SUBSETS else min(n, q * q)


def perfect_family(n: int, q: int, tick: Callable[[], None] = lambda: None) -> Iterator[list[int]]:
    """Colourings of range(n) with range(q).

    >>> list(perfect_family(3, 3))
    [[0, 1, 2]]
    """
    if covered_items(n, q) == n:
        return _greedy_cover(n, q, tick)
    return hashed_family(n, q, tick)


def hashed_family(n: int, q: int, tick: Callable[[], None] = lambda: None) -> Iterator[list[int]]:
    """For a prime p ≥ n, some x ↦ (a·x mod p) mod q² is injective on any given q items.

    That is the lemma of Fredman, Komlós and Szemerédi: on average over a, fewer than one pair collides.
    """
    p = next(p for p in count(max(n, 2)) if all(p % d for d in range(2, isqrt(p) + 1)))
    for coloring in _greedy_cover(q * q, q, tick):
        for a in range(1, p):
            yield [coloring[a * x % p % (q * q)] for x in range(n)]


def _greedy_cover(n: int, q: int, tick: Callable[[], None]) -> Iterator[list[int]]:
    """Add colourings until no q-set is left, so the family is perfect by construction."""
    if n <= q or q <= 1:
        yield [min(x, max(q - 1, 0)) for x in range(n)]
        return
    subsets, blocks = combinations(range(n), q), []
    while len(block := np.fromiter(chain.from_iterable(islice(subsets, 100_000)), np.int32)):
        tick()
        blocks.append(block.reshape(-1, q))
    uncovered, random = np.concatenate(blocks), Random(0)  # a fixed seed: the family never changes
    while len(uncovered):
        attempts = []
        for _ in range(4):
            tick()
            first = uncovered[0].tolist()
            others = sorted(set(range(n)).difference(first), key=lambda _: random.random())
            coloring = np.empty(n, np.int64)
            coloring[first + others] = np.arange(n) % q
            missed = np.bitwise_or.reduce((1 << coloring)[uncovered], axis=1) != (1 << q) - 1
            attempts.append((int(missed.sum()), coloring.tolist(), missed))
        _, chosen, missed = min(attempts, key=lambda attempt: attempt[0])
        uncovered = uncovered[missed]
        yield chosen

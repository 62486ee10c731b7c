"""Helpers for the members with which a problem tells `prove` what its certificates need.

A fact is an edge, or an element's membership in a set. It is *helpful* if it holds, or where `facts_help` is False,
if it is absent. A certificate is valid wherever its `support` is met. An instance is a yes iff, after some renaming,
all facts of one of its `typical_supports` are helpful.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import combinations
from typing import ClassVar, TypeAlias

from problems.vertices import Fact, Vertex, edge

Support: TypeAlias = list[list[Fact]]
"""Of each list, one fact must be helpful."""


class Pairwise:
    """For a problem in which ℓ vertices make a yes by their pairs alone, whatever the rest of the graph is."""

    is_pairwise: ClassVar[bool] = True

    def support(self, chosen: Collection[Vertex]) -> Support:
        """For `prove`: each pair of chosen vertices is an edge, or where `facts_help` is False, none is."""
        return all_of(pairs_of(chosen))


def pairs_of(vertices: Iterable[Vertex]) -> list[Fact]:
    return [edge(u, v) for u, v in combinations(vertices, 2)]


def all_of(facts: Iterable[Fact]) -> Support:
    return [[fact] for fact in facts]


def allotments(items: Sequence[Vertex], owners: Sequence[Vertex]) -> Iterator[list[tuple[Vertex, Vertex]]]:
    """The ways to give each item to an owner, up to renaming either."""
    for counts in _partitions(len(items), len(owners), len(items)):
        repeated = [owner for owner, count in zip(owners, counts, strict=False) for _ in range(count)]
        yield list(zip(items, repeated, strict=True))


def _partitions(total: int, parts: int, largest: int) -> Iterator[tuple[int, ...]]:
    """The ways to write `total` as a falling sum of at most `parts` numbers from 1 to `largest`."""
    if total == 0:
        yield ()
    elif total <= parts * largest:
        for first in range(min(total, largest), 0, -1):
            yield from ((first, *rest) for rest in _partitions(total - first, parts - 1, first))

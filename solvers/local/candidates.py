"""The parent sets that the local search chooses from."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from heapq import nlargest
from operator import itemgetter
from typing import NamedTuple

from problems import Instance, Solution, edge
from problems.bnsl.measures import most_parents
from problems.bnsl.scores import EMPTY, ParentSet
from solvers.local.graphs import Pair
from solvers.score_table import bits, mask_of, require_room_for_masks

FINE = 10
"""Gains are shifted by so many bits, so that a temperature is an integer, however small or large the scores."""
_MOST = 100_000  # parent sets of one size, over all vertices
_FEWEST = 50  # of one size, per vertex


class Choice(NamedTuple):
    gain: int
    mask: int
    parents: tuple[int, ...]


ORPHAN = Choice(0, 0, ())


class Candidates:
    """Vertices are 0, ..., n - 1. `options[v]` is sorted best first, and ends with the empty set.

    Of very many parent sets, only the best of each size are kept. `users[u][v]` has the places in `options[v]` of
    those that hold u.
    """

    def __init__(self, instance: Instance, tick: Callable[[], None]) -> None:
        self.instance, self.n = instance, len(instance.scores)
        scores, position = instance.scores, {v: i for i, v in enumerate(instance.scores)}
        room, largest = max(_MOST // max(self.n, 1), _FEWEST), most_parents(instance)
        require_room_for_masks(8 * self.n + sum(min(len(listed), 4 * room) for listed in scores.values()), self.n)
        self.options: list[list[Choice]] = []
        self.users: list[dict[int, list[int]]] = [{} for _ in scores]
        for v, listed in enumerate(scores.values()):
            tick()
            base, options = listed.get(EMPTY, 0), [ORPHAN]
            for members, score in _best_of_each_size(listed, room):
                if score > base and len(members) <= largest:
                    parents = tuple(sorted([position[u] for u in members]))
                    options.append(Choice(score - base << FINE, mask_of(parents), parents))
            options.sort(key=lambda option: (-option.gain, len(option.parents), option.mask))
            self.options.append(options)
            for place, option in enumerate(options):
                for u in option.parents:
                    self.users[u].setdefault(v, []).append(place)
        self.choosers = [v for v, options in enumerate(self.options) if len(options) > 1]
        self.active = [v for v, options in enumerate(self.options) if len(options) > 1 or self.users[v]]

        self.needy = sorted(position[v] for v in scores.need_parents)
        needy = set(self.needy)  # their bonus says nothing about what choices matter
        spans = [self.options[v][0].gain - self.options[v][-2].gain * (v in needy) for v in self.choosers]
        self.unit = max(sum(spans) // max(len(spans), 1), 1 << FINE)
        """What a typical vertex can gain."""

    def choice(self, v: int, mask: int) -> Choice:
        """The best option within these parents."""
        return next(option for option in self.options[v] if not option.mask & ~mask)

    def plainest(self, v: int, choice: Choice) -> Choice:
        """The smallest option within this one, but not the empty set."""
        within = [option for option in self.options[v][:-1] if not option.mask & ~choice.mask]
        return min(within, key=lambda option: len(option.parents), default=ORPHAN)

    def solution(
        self, choices: Sequence[Choice], deleted: int = 0, cut: Iterable[Pair] = (), order: list[int] | None = None
    ) -> Solution:
        name = self.instance.vertices
        parents = {name[v]: [name[u] for u in choice.parents] for v, choice in enumerate(choices) if choice.mask}
        gone = [*(name[v] for v in bits(deleted)), *(edge(name[a], name[b]) for a, b in cut)]
        return Solution(parents, gone, None if order is None else [name[v] for v in order])


def _best_of_each_size(listed: Mapping[ParentSet, int], room: int) -> list[tuple[ParentSet, int]]:
    if len(listed) <= room:
        return list(listed.items())
    by_size: dict[int, list[tuple[ParentSet, int]]] = {}
    for entry in listed.items():
        by_size.setdefault(len(entry[0]), []).append(entry)
    return [entry for entries in by_size.values() for entry in nlargest(room, entries, key=itemgetter(1))]

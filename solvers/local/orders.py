"""Without a constraint: a search over topological orders, in which each vertex takes its best earlier parents."""

from math import exp, inf
from random import Random

from solvers.local.candidates import Candidates, Choice
from solvers.score_table import mask_of

_HOPELESS = 12  # temperatures below the best place


class OrderSearch:
    """`key[v]` is v's place in the order, and `taken[v]` the place of its parent set among its options."""

    def __init__(self, candidates: Candidates, random: Random) -> None:
        self.candidates, self.random = candidates, random
        self.key = [random.random() for _ in range(candidates.n)]
        self._place_the_needy()
        self.taken = [self._first_fitting(v, 0) for v in range(candidates.n)]
        self.gain = sum(choice.gain for choice in self.choices())
        self._users = [[(w, places[0], places) for w, places in users.items()] for users in candidates.users]
        self._firsts = [[option.parents[0] for option in options[:-1]] for options in candidates.options]

    def choices(self) -> list[Choice]:
        return [options[i] for options, i in zip(self.candidates.options, self.taken, strict=True)]

    def sweep(self, temperature: int) -> None:
        """Move every vertex once."""
        for rank, v in enumerate(sorted(range(len(self.key)), key=self.key.__getitem__)):
            self.key[v] = rank
        for v in self.random.sample(self.candidates.active, len(self.candidates.active)):
            self._move(v, temperature)

    def _place_the_needy(self) -> None:
        """Each behind one of its parent sets. That succeeds whenever any order allows it."""
        waiting, options = self.candidates.needy, self.candidates.options
        unplaced = mask_of(waiting)
        while ready := [v for v in waiting if any(not option.mask & unplaced for option in options[v][:-1])]:
            start, unplaced = max(self.key), unplaced ^ mask_of(ready)
            for v in ready:
                self.key[v] += start
            waiting = [v for v in waiting if unplaced >> v & 1]

    def _first_fitting(self, v: int, start: int) -> int:
        key, options = self.key, self.candidates.options[v]
        own = key[v]
        for i in range(start, len(options) - 1):
            for u in options[i][2]:
                if key[u] >= own:
                    break
            else:
                return i
        return len(options) - 1

    def _move(self, v: int, temperature: int) -> None:
        """Take v out, score every place for it at once, and draw one with a weight of exp(score / temperature)."""
        key, taken, options = self.key, self.taken, self.candidates.options
        stairs, children = self._stairs(v), self._children(v)
        gains = [options[v][i][0] for _, i in stairs] + [0]
        passes = [(place, gains[j] - gains[j + 1]) for j, (place, _) in enumerate(stairs)]
        passes += [(key[w], options[w][without][0] - options[w][with_v][0]) for w, with_v, without in children]
        key[v] = place = self._draw(sorted(passes), temperature)
        changes = [(w, with_v if place < key[w] else without) for w, with_v, without in children]
        changes.append((v, next((i for last, i in stairs if last < place), len(options[v]) - 1)))
        for w, i in changes:
            self.gain += options[w][i][0] - options[w][taken[w]][0]
            taken[w] = i

    def _stairs(self, v: int) -> list[tuple[float, int]]:
        """The options that are v's best somewhere, each with the place of its last parent. The latest comes first."""
        key, options, limit, stairs = self.key, self.candidates.options[v], inf, []
        for i, first in enumerate(self._firsts[v]):
            if key[first] < limit:
                parents = options[i][2]
                for u in parents:
                    if key[u] >= limit:
                        break
                else:
                    limit = max([key[u] for u in parents])
                    stairs.append((limit, i))
        return stairs

    def _children(self, v: int) -> list[tuple[int, int, int]]:
        """The vertices that would take v as a parent, each with its best options with v and without it."""
        key, taken, options, found = self.key, self.taken, self.candidates.options, []
        own, bit = key[v], 1 << v
        for w, first, places in self._users[v]:
            if first > (now := taken[w]):
                continue
            if (limit := key[w]) > own:
                if options[w][now][1] & bit:
                    key[v] = inf
                    found.append((w, now, self._first_fitting(w, now + 1)))
                continue
            key[v] = -inf
            for i in places:
                if i > now:
                    break
                for u in options[w][i][2]:
                    if key[u] >= limit:
                        break
                else:
                    found.append((w, i, now))
                    break
        return found

    def _draw(self, passes: list[tuple[float, int]], temperature: int) -> float:
        """`passes` says how the score changes as the vertex passes each place."""
        start, end = min(-1, passes[0][0] - 1) if passes else -1, len(self.key)
        gaps, score = [], 0
        for place, change in [*passes, (max(end, passes[-1][0] + 1) if passes else end, 0)]:
            if place > start:
                gaps.append((score, start, place))
            start, score = place, score + change
        top = max(gaps)[0]
        gaps = [gap for gap in gaps if gap[0] >= top - _HOPELESS * temperature]
        if len(gaps) > 1:
            gaps = self.random.choices(gaps, [exp((score - top) / temperature) for score, _, _ in gaps])
        _, start, end_of_gap = gaps[0]
        return start + (end_of_gap - start) * (0.05 + 0.9 * self.random.random())

"""Theorem 17: BNSL whose moral graph has a dissociation set of at most k vertices.

For each S, and each choice of its ancestors Q_0 and Q_1, join an optimal attic and an optimal basement.

Only useful choices of Q are tried. By Proposition 9 each member of S has at most two ancestors of its own
outside S. So the members are taken in every topological order, and each picks its ancestors. The attic so far,
the best that the other members could score, and the basement of the Q so far bound every completion.
"""

from collections.abc import Iterator
from functools import cache, partial
from typing import NamedTuple

from solvers.depth_first import Branches, explore
from solvers.paper.attic import best_attic
from solvers.paper.basement import Basement
from solvers.paper.deletion_sets import promising_sets
from solvers.progress import Incumbent
from solvers.table import Option, Table, best_within, bits


def maximize(table: Table, best: Incumbent) -> None:
    for S in promising_sets(table, table.constraint.k, best, outside_parents=2, partners=True):
        explore(_AncestorSearch(table, S, best).start(), best.tick)


class _Guess(NamedTuple):
    placed: int  # the first members of S in topological order
    Q0: int
    Q1: int
    H: tuple[int, ...]  # the pairs in Q_1
    score: int  # of the placed members and of Q


class _AncestorSearch:
    def __init__(self, table: Table, S: int, best: Incumbent) -> None:
        self.table, self.S, self.best = table, S, best
        self.basement = cache(Basement(table.options, S).best)
        self.f_hat = cache(lambda w, allowed: best_within(table.options[w], allowed)[0])
        self.choices, self.rest, self.partners = (
            cache(self._choices),
            cache(self._rest),
            cache(self._partners),
        )
        self.reached: dict[tuple[int, int, frozenset[int]], int] = {}

    def start(self) -> Branches:
        return self._extend(_Guess(0, 0, 0, (), 0))

    def _choices(self, v: int, placed: int) -> list[Option]:
        """For each set of at most two parents outside S, v's best score with them and placed parents."""
        scores: dict[int, int] = {}
        for score, parents in (*self.table.options[v], (0, 0)):
            outside = parents & ~self.S
            if not parents & self.S & ~placed and outside.bit_count() <= 2:
                scores.setdefault(outside, score)
                if not outside:  # what scores less with more ancestors is of no use
                    break
        return [(score, outside) for outside, score in scores.items()]

    def _rest(self, placed: int) -> int:
        """A bound on what the other members of S score."""
        waiting = bits(self.S & ~placed)
        if len(waiting) > 5:  # too many orders to try
            return sum(self.choices(v, self.S)[0][0] for v in waiting)
        return max((self.choices(v, placed)[0][0] + self.rest(placed | 1 << v) for v in waiting), default=0)

    def _partners(self, w: int, placed: int) -> list[int]:
        """The vertices outside S that w might like as a parent."""
        return [outside for _, outside in self.choices(w, placed) if outside.bit_count() == 1]

    def _extend(self, guess: _Guess) -> Branches:
        best = self.best
        below, basement = self.basement(guess.Q0, guess.Q1)
        if guess.score + self.rest(guess.placed) + below <= best.to_beat:
            return
        if guess.placed == self.S:
            score, attic = best_attic(self.table, self.S, guess.Q0, guess.Q1, [guess.H], best.tick)
            best.offer(score + below, partial(self.table.solution, attic | basement, self.S))
            return
        steps = []
        for v in bits(self.S & ~guess.placed):
            others = guess.score + self.rest(guess.placed | 1 << v) + below
            for score, outside in self.choices(v, guess.placed):
                if others + score <= best.to_beat:
                    break
                for Q0, Q1, H, gain, loss in self._ancestors(guess, outside):
                    after = _Guess(guess.placed | 1 << v, Q0, Q1, H, guess.score + score + gain)
                    steps.append((others + score - loss, after))
        for bound, after in sorted(steps, reverse=True):
            if bound <= best.to_beat:
                return
            key = after.placed, after.Q0, frozenset(after.H)
            if self.reached.get(key, -1) < after.score:
                self.reached[key] = after.score
                yield self._extend(after)

    def _ancestors(self, guess: _Guess, outside: int) -> Iterator[tuple[int, int, tuple[int, ...], int, int]]:
        """The ways for the next member to have these outside parents.

        Each gives Q_0, Q_1, H, what the new ancestors score, and what they lose against the basement.
        """
        placed, Q0, Q1, H, _ = guess
        new = outside & ~(Q0 | Q1)
        if outside in H or (not new and outside.bit_count() <= 1):
            yield Q0, Q1, H, 0, 0
        elif not outside & Q1:
            # Each arrangement: the new ancestors, the one with a parent outside S, and that parent.
            arrangements = [(outside, 0, 0)]
            if outside == new and outside.bit_count() == 1:
                partners = self.partners(outside.bit_length() - 1, placed)
                arrangements += [(outside | u, outside, u) for u in partners if not u & Q1]
            elif outside.bit_count() == 2:
                arrangements += [(outside, 1 << w, outside ^ 1 << w) for w in bits(new)]
            for group, child, parent in arrangements:
                gain = ideal = 0
                for w in bits(group & ~Q0):
                    extra = parent if child >> w & 1 else 0
                    gain += self.f_hat(w, placed | extra)
                    ideal += self.f_hat(w, self.S | extra)
                if group.bit_count() == 1:
                    yield Q0 | group, Q1, H, gain, ideal - gain
                else:
                    yield Q0 & ~group, Q1 | group, (*H, group), gain, ideal - gain

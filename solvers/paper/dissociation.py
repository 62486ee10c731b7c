"""Theorem 17: BNSL whose moral graph has a dissociation set of at most k vertices.

For each S, and each choice of its ancestors Q_0 and Q_1, join an optimal attic and an optimal basement.

Only useful choices of Q are tried. By Proposition 9 each member of S has at most two ancestors of its own
outside S. So the members are taken in every topological order, and each picks its ancestors. The attic so far,
the best that the other members could score, and the basement's worth at fixed prices bound every completion. So only
a complete Q needs a matching.
"""

from bisect import bisect_left
from collections.abc import Iterator
from functools import cache, partial
from typing import NamedTuple

from solvers.paper.attic import best_attic
from solvers.paper.basement import Basement
from solvers.paper.deletion_sets import promising_sets
from solvers.paper.prices import priced
from solvers.runtime.depth_first import Branches, explore
from solvers.runtime.progress import Incumbent
from solvers.score_table import Option, Table, best_within, bits


def maximize(table: Table, best: Incumbent) -> None:
    for S in promising_sets(table, table.constraint.k, best, outside_parents=2, partners=True):
        explore(_AncestorSearch(table, S, best).start(), best.tick)


class _Guess(NamedTuple):
    placed: int  # the first members of S in topological order
    Q0: int
    Q1: int
    H: tuple[int, ...]  # the pairs in Q_1
    score: int  # of the placed members and of Q


class _Outlook(NamedTuple):
    """The most that a member's parents can add, less what the new ancestors lose at the prices."""

    fresh: int
    with_old: dict[int, int]  # by the mask of one or two of its parents that are ancestors already


class _AncestorSearch:
    def __init__(self, table: Table, S: int, best: Incumbent) -> None:
        self.table, self.S, self.best = table, S, best
        self.basements = Basement(table.options, S)
        self.basement = cache(self.basements.best)
        self.f_hat = cache(lambda w, allowed: best_within(table.options[w], allowed)[0])
        self.choices, self.rest, self.partners = cache(self._choices), cache(self._rest), cache(self._partners)
        self.least_loss, self.outlook, self.ahead = cache(self._least_loss), cache(self._outlook), cache(self._ahead)
        self.reached: dict[tuple[int, int, frozenset[int]], int] = {}

    def start(self) -> Branches:
        if self.rest(0) + self.basement(0, 0)[0] > self.best.to_beat:
            self.price, self.worth = priced(self.basements, self.table.n)
            yield self._extend(_Guess(0, 0, 0, (), 0), sum(self.worth))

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

    def _partners(self, w: int, placed: int) -> list[tuple[int, int]]:
        """The vertices outside S that w might like as a parent, each after its loss. The least loss comes first."""
        singles = [outside for _, outside in self.choices(w, placed) if outside.bit_count() == 1]
        return sorted([(self._loss(w, u, placed), u) for u in singles])

    def _loss(self, w: int, parent: int, placed: int) -> int:
        """At the prices, if w becomes an ancestor. `parent` is the mask of its parent outside S, or 0."""
        paid = self.price[parent.bit_length() - 1] if parent else -self.price[w]
        return self.worth[w] + paid - self.f_hat(w, placed | parent)

    def _least_loss(self, outside: int, placed: int) -> int:
        """If these parents of a member are new ancestors."""
        parents, loss = bits(outside), self._loss
        if len(parents) == 2:
            return min([loss(w, 1 << u, placed) + loss(u, 0, placed) for w, u in (parents, parents[::-1])])
        return sum([min([(loss(w, 0, placed), 0), *self.partners(w, placed)[:1]])[0] for w in parents])

    def _outlook(self, v: int, placed: int) -> _Outlook:
        fresh, with_old = 0, dict[int, int]()
        for score, outside in self.choices(v, placed):
            if score <= fresh:
                break
            fresh = max(fresh, score - self.least_loss(outside, placed))
            with_old[outside] = max(score, with_old.get(outside, 0))
            for w in bits(outside) if outside.bit_count() == 2 else ():
                old = outside ^ 1 << w
                with_old[old] = max(score - self._loss(w, old, placed), with_old.get(old, 0))
        return _Outlook(fresh, {old: net for old, net in with_old.items() if net > fresh})

    def _ahead(self, placed: int, Q: int) -> int:
        """Like `rest`, but the next member pays for its new ancestors. Later ones could share them."""
        most = 0
        for v in bits(self.S & ~placed):
            fresh, with_old = self.outlook(v, placed)
            net = max([net for old, net in with_old.items() if not old & ~Q], default=fresh)
            most = max(most, net + self.rest(placed | 1 << v))
        return most

    def _extend(self, guess: _Guess, at_prices: int) -> Branches:
        """`at_prices` bounds the guess's score plus that of its basement."""
        best = self.best
        if guess.placed == self.S:
            below, basement = self.basement(guess.Q0, guess.Q1)
            if guess.score + below > best.to_beat:
                score, attic = best_attic(self.table, self.S, guess.Q0, guess.Q1, [guess.H], best.tick)
                best.offer(score + below, partial(self.table.solution, attic | basement, self.S))
            return
        steps, Q = [], guess.Q0 | guess.Q1
        for v in bits(self.S & ~guess.placed):
            rest = self.rest(placed := guess.placed | 1 << v)
            for score, outside in self.choices(v, guess.placed):
                if (too_much := at_prices + score + rest - best.to_beat) <= 0:
                    break
                if not outside & Q and self.least_loss(outside, guess.placed) >= too_much:
                    continue
                for Q0, Q1, H, gain, loss in self._ancestors(guess, outside, too_much):
                    if loss < too_much:
                        after, left = _Guess(placed, Q0, Q1, H, guess.score + score + gain), at_prices + score - loss
                        if (bound := left + self.ahead(placed, Q0 | Q1)) > best.to_beat:
                            steps.append((bound, after, left))
        for bound, after, left in sorted(steps, reverse=True):
            if bound <= best.to_beat:
                return
            key = after.placed, after.Q0, frozenset(after.H)
            if self.reached.get(key, -1) < after.score:
                self.reached[key] = after.score
                yield self._extend(after, left)

    def _ancestors(
        self, guess: _Guess, outside: int, too_much: int
    ) -> Iterator[tuple[int, int, tuple[int, ...], int, int]]:
        """The ways for the next member to have these outside parents.

        Each gives Q_0, Q_1, H, what the new ancestors score, and what that loses at the prices.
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
                affordable = partners[: bisect_left(partners, (too_much, 0))]
                arrangements += [(outside | u, outside, u) for _, u in affordable if not u & Q1]
            elif outside.bit_count() == 2:
                arrangements += [(outside, 1 << w, outside ^ 1 << w) for w in bits(new)]
            for group, child, parent in arrangements:
                gain = before = 0
                for w in bits(group):
                    if Q0 >> w & 1:
                        before += self.price[w]
                    else:
                        gain += self.f_hat(w, placed | (parent if child >> w & 1 else 0))
                        before += self.worth[w]
                if group.bit_count() == 1:
                    yield Q0 | group, Q1, H, gain, before - gain - self.price[group.bit_length() - 1]
                else:
                    yield Q0 & ~group, Q1 | group, (*H, group), gain, before - gain

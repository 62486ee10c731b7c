"""Theorem 6: BNSL whose skeleton, or moral graph, has a vertex cover of at most k vertices.

For each cover S, try the parent sets B_1 of its members. Their parents Q outside S then choose by
Proposition 5 (B_2), and every other vertex takes its best parents within S (B_3).
In a moral graph, a member of S has at most one parent outside S, since two would be married.
"""

from collections.abc import Callable, Mapping
from functools import cache, partial

from problems import MORAL
from solvers.paper.deletion_sets import promising_sets
from solvers.runtime.depth_first import Branches, explore
from solvers.runtime.progress import Incumbent
from solvers.score_table import NO_PARENTS, Option, Table, best_within, bits, mask_of

BestWithin = Callable[[int, int], Option]


def maximize(table: Table, best: Incumbent) -> None:
    outside_parents = 1 if table.constraint.graph == MORAL else table.n
    for S in promising_sets(table, table.constraint.k, best, outside_parents=outside_parents, partners=False):
        explore(_CoverSearch(table, S, outside_parents, best).start(), best.tick)


def parents_of_Q(S: int, B1: Mapping[int, int], f_hat: BestWithin, tick: Callable[[], None]) -> dict[int, Option]:
    """Proposition 5: the best arcs B_2 from S to the parents Q of S that keep B_1 ∪ B_2 acyclic.

    Only the sets S' that are reached by removing sinks get a table entry.
    """
    children: dict[int, int] = {}
    for v, parents in B1.items():
        for w in bits(parents):
            children[w] = children.get(w, 0) | 1 << v

    @cache
    def T(part: int) -> tuple[int, dict[int, Option]]:
        tick()
        found: tuple[int, dict[int, Option]] = (-1 if part else 0, {})
        for v in bits(part):
            if not children.get(v, 0) & part:  # v is a sink of D(S')
                rest = part ^ 1 << v
                X = {w: f_hat(w, rest) for w in bits(B1[v] & ~S) if children[w] & part == 1 << v}
                earlier, arcs = T(rest)
                score = earlier + sum([option[0] for option in X.values()])
                if score > found[0]:
                    found = score, arcs | X
        return found

    return T(S)[1]


class _CoverSearch:
    """The useful choices of B_1 for one S.

    The members of S choose in every topological order. When w outside S first becomes a parent, it can itself
    keep only the members placed before. That loss is known at once, so most choices are cut early.
    """

    def __init__(self, table: Table, S: int, outside_parents: int, best: Incumbent) -> None:
        self.table, self.S, self.best = table, S, best
        self.f_hat = cache(lambda w, allowed: best_within(table.options[w], allowed))
        self.B3 = {w: best_within(listed, S) for w, listed in enumerate(table.options) if not S >> w & 1}
        self.with_parents = mask_of(w for w, (score, _) in self.B3.items() if score)
        self.allowed = {
            v: [option for option in table.options[v] if (option[1] & ~S).bit_count() <= outside_parents]
            for v in bits(S)
        }
        self.choices, self.rest = cache(self._choices), cache(self._rest)
        self.reached: dict[tuple[int, int], int] = {}

    def start(self) -> Branches:
        return self._extend({}, 0, 0, sum([score for score, _ in self.B3.values()]))

    def _choices(self, v: int, placed: int) -> list[Option]:
        """v's parent sets after the placed members, down to the first that costs no vertex anything."""
        later, found = self.S & ~placed, []
        for option in self.allowed[v]:
            if not option[1] & later:
                found.append(option)
                if not option[1] & self.with_parents:
                    return found
        return [*found, NO_PARENTS]

    def _worth(self, vertices: int, placed: int) -> int:
        """What these vertices outside S score with placed parents."""
        return sum([self.f_hat(w, placed)[0] for w in bits(vertices & self.with_parents)])

    def _rest(self, placed: int) -> tuple[int, int]:
        """Two bounds on the other members' scores: plain, and less what their parents lose by missing them."""
        waiting = bits(self.S & ~placed)
        if len(waiting) > 6:  # too many orders to try
            return (sum(self.choices(v, self.S)[0][0] for v in waiting),) * 2
        plain = charged = 0
        for v in waiting:
            choices, after, net = self.choices(v, placed), placed | 1 << v, 0
            for score, parents in choices:
                if score <= net:
                    break
                net = max(net, score - self._worth(parents, after) + self._worth(parents, placed))
            plain = max(plain, choices[0][0] + self.rest(after)[0])
            charged = max(charged, net + self.rest(after)[1])
        return plain, charged

    def _extend(self, B1: dict[int, int], placed: int, Q: int, total: int) -> Branches:
        """`total` counts the placed members, their parents Q, and all others as if they could keep all of S."""
        S, best = self.S, self.best
        if placed == S:
            self._offer(B1)
            return
        steps = []
        for v in bits(S & ~placed):
            after = placed | 1 << v
            plain, charged = self.rest(after)
            for score, parents in self.choices(v, placed):
                if total + score + plain <= best.to_beat:
                    break
                new, larger = parents & ~Q, Q | parents & self.with_parents
                now = total + score - self._worth(new, S) + self._worth(new, placed)
                if now + plain > best.to_beat:
                    already_lost = self._worth(larger, S) - self._worth(larger, after)
                    steps.append((now + min(plain, charged + already_lost), v, parents, larger, now))
        for bound, v, parents, larger, now in sorted(steps, reverse=True):
            if bound <= best.to_beat:
                return
            after = placed | 1 << v
            if self.reached.get((after, larger), -1) < now:
                self.reached[after, larger] = now
                yield self._extend(B1 | {v: parents}, after, larger, now)

    def _offer(self, B1: dict[int, int]) -> None:
        """Lemma 3: B_1, B_2 and B_3 form a network, and their scores add up."""
        others = self.B3 | parents_of_Q(self.S, B1, self.f_hat, self.best.tick)
        gain = sum([self.f_hat(v, parents)[0] for v, parents in B1.items()])
        gain += sum([score for score, _ in others.values()])
        network = B1 | {w: parents for w, (_, parents) in others.items()}
        self.best.offer(gain, partial(self.table.solution, network, self.S))

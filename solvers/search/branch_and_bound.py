"""BNSL under any constraint: give one vertex after the other its parents, best first."""

from functools import partial
from typing import Any, TypeAlias

from solvers.runtime.depth_first import Branches, explore
from solvers.runtime.progress import Incumbent
from solvers.score_table import Option, Table
from solvers.search.sparsity import rules_for

Undecided: TypeAlias = tuple[int, int, int, int, list[Option]]
"""Best score still possible, minus the number of options, vertex, it and its descendants, options."""


def maximize(table: Table, best: Incumbent) -> None:
    rules = rules_for(table, best.tick)
    may_fit = rules.may_fit

    def narrow(waiting: list[Undecided], state: Any, parents: int, below: int, slack: int) -> list[Undecided] | None:
        """The options left after one choice, or None if the bound then falls by more than `slack`."""
        narrowed = []
        for top, _, v, descendants, options in waiting:
            if descendants & parents:
                descendants |= below
            slack -= top
            for i, (score, mask) in enumerate(options):
                if not mask & descendants and may_fit(state, v, mask):
                    narrowed.append((score, i - len(options), v, descendants, options[i:] if i else options))
                    slack += score
                    break
            if slack < 0:
                return None
        return narrowed

    def extend(waiting: list[Undecided], state: Any, chosen: dict[int, int], gain: int) -> Branches:
        if gain > best.gain:
            best.offer(gain, partial(rules.solution, state, chosen))
        waiting.sort()
        others = sum([top for top, *_ in waiting])
        while waiting and gain + others > best.to_beat:
            top, _, v, below, options = waiting.pop()
            others -= top
            for score, parents in options:
                if gain + score + others <= best.to_beat:
                    break
                if parents & below:
                    continue
                for after in rules.add(state, v, parents):
                    best.tick()
                    left = narrow(waiting, after, parents, below, gain + score + others - best.to_beat - 1)
                    if left is not None:
                        yield extend(left, after, {**chosen, v: parents}, gain + score)
            # From here on, v has no parents.

    waiting = [(options[0][0], 0, v, 1 << v, options) for v, options in enumerate(table.options) if options]
    start = narrow(waiting, rules.start, 0, 0, sum(top for top, *_ in waiting)) or []
    best.tighten(sum(top for top, *_ in start))
    explore(extend(start, rules.start, {}, 0), best.tick)

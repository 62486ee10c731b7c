"""BNSL under any constraint: give one vertex after the other its parents, best first.

An option's score is its gain over no parents. It is positive, and a vertex lists its best option first. So every
partial choice is a network, and its gain plus each waiting vertex's first option bounds all its extensions. An option
that closes a cycle or breaks the constraint does so in every extension too. Sets of vertices are bit masks.
"""

from functools import partial
from typing import Any, TypeAlias

from solvers.runtime.depth_first import Branches, explore
from solvers.runtime.progress import Incumbent
from solvers.score_table import Option, Table
from solvers.search.sparsity import rules_for

Undecided: TypeAlias = tuple[int, int, int, int, list[Option]]
"""(best score left, −len(options), v, v and its descendants, options). The last in sorted order chooses next."""


def maximize(table: Table, best: Incumbent) -> None:
    sparsity = rules_for(table, best.tick)
    may_fit = sparsity.may_fit

    def narrow(waiting: list[Undecided], state: Any, parents: int, below: int, slack: int) -> list[Undecided] | None:
        """The options left after a vertex takes `parents`, or None if the bound then falls by more than `slack`.

        `below` is that vertex with its descendants. Only the options before the first that fits are dropped, and
        `extend` tests the others. A vertex without an option stops waiting.
        """
        narrowed = []
        for top, _, v, descendants, options in waiting:
            if descendants & parents:  # a new parent is v or descends from v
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
            best.offer(gain, partial(sparsity.solution, state, chosen))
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
                for after in sparsity.add(state, v, parents):
                    best.tick()
                    slack = gain + score + others - (best.to_beat + 1)  # scores are integers
                    left = narrow(waiting, after, parents, below, slack)
                    if left is not None:
                        yield extend(left, after, {**chosen, v: parents}, gain + score)
            # From here on, v has no parents.

    waiting = [(options[0][0], 0, v, 1 << v, options) for v, options in enumerate(table.options) if options]
    all_slack = sum(top for top, *_ in waiting)  # it cannot run out, so this only drops options that never fit
    start = narrow(waiting, sparsity.start, 0, 0, all_slack) or []
    best.tighten(sum(top for top, *_ in start))
    explore(extend(start, sparsity.start, {}, 0), best.tick)

"""What a user already knows of the network, and the local scores that are left with it."""

import warnings
from collections.abc import Callable, Iterable, Mapping, Set
from dataclasses import dataclass
from decimal import Decimal
from typing import TypeAlias

from problems.bnsl.checker import directed_cycle
from problems.bnsl.real_scores import RealScores, score_pairs
from problems.bnsl.scores import EMPTY, ParentSet, ScoreTable
from problems.errors import InputError, require_natural
from problems.support.wording import shortened
from problems.vertices import Vertex, is_hashable, label, quoted

Arc: TypeAlias = tuple[Vertex, Vertex]
"""The parent, and the child."""


@dataclass(frozen=True, init=False)
class PartialNetwork:
    """Arcs that a network must have, arcs that it must not have, and the most parents of any variable.

    An arc in `require` or `forbid` is a pair (parent, child).

    >>> from problems import Instance
    >>> scores = Instance({"a": {("b",): 5}, "b": {("a",): 3}}).scores
    >>> PartialNetwork(require=[("a", "b")]).restrict(scores).scores["b"]
    {frozenset({'a'}): Decimal('3')}
    """

    require: tuple[Arc, ...]
    forbid: tuple[Arc, ...]
    max_parents: int | None

    def __init__(self, require: Iterable[Arc] = (), forbid: Iterable[Arc] = (), max_parents: int | None = None) -> None:
        if max_parents is not None:
            require_natural(max_parents, "the largest number of parents")
        object.__setattr__(self, "require", _arcs(require, "required"))
        object.__setattr__(self, "forbid", _arcs(forbid, "forbidden"))
        object.__setattr__(self, "max_parents", max_parents)
        self._require_consistent()

    def _require_consistent(self) -> None:
        forbidden = set(self.forbid)
        if clashes := [arc for arc in self.require if arc in forbidden]:
            raise InputError(f"the arc {_path(clashes[0])} is both required and forbidden")
        needed = parents_in(self.require)
        if cycle := directed_cycle(needed):
            message = f"the required arcs form the cycle {_path([*cycle, cycle[0]])}"
            if len(cycle) == 2:
                message += "; bnlearn takes this for an edge of either direction, but here you must pick one"
            raise InputError(message)
        for v, parents in needed.items():
            if self.max_parents is not None and len(parents) > self.max_parents:
                raise InputError(
                    f"{quoted(v)} is required to have {_names(parents)} as parents, but may have at most "
                    f"{self.max_parents}"
                )

    def restrict(self, scores: RealScores | ScoreTable, note: Callable[[str], None] = warnings.warn) -> RealScores:
        """Only the parent sets that agree. `note` hears of each variable that is left without any.

        Pass a score file's `RealScores`, or the `scores` of an instance, in which an unlisted parent set scores 0.
        """
        required, forbidden = parents_in(self.require), parents_in(self.forbid)
        listed = _listed(scores, required)
        self._require_known(listed)
        most = len(listed) if self.max_parents is None else self.max_parents
        kept = dict(listed)
        for v in listed:
            if self.max_parents is None and v not in required and v not in forbidden:
                continue
            needed, barred = required.get(v, EMPTY), forbidden.get(v, EMPTY)
            kept[v] = {
                parents: score
                for parents, score in score_pairs(listed[v])
                if len(parents) <= most and needed <= parents and barred.isdisjoint(parents)
            }
            if not kept[v]:
                note(_why_none_is_left(v, needed, listed[v]))
        return RealScores(kept, is_binding=True)

    def _require_known(self, variables: Mapping[Vertex, object]) -> None:
        from difflib import get_close_matches

        for kind, arcs in (("required", self.require), ("forbidden", self.forbid)):
            if strangers := [(arc, v) for arc in arcs for v in arc if v not in variables]:
                arc, v = strangers[0]
                known = {label(u).lower(): u for u in variables}
                close = get_close_matches(label(v).lower(), known, n=1)
                hint = f"did you mean {known[close[0]]!r}?" if close else f"the variables are {_names(variables)}"
                raise InputError(f"the {kind} arc {_path(arc)} has the unknown variable {quoted(v)}; {hint}")


def parents_in(arcs: Iterable[Arc]) -> dict[Vertex, ParentSet]:
    """Of the vertices that have any."""
    parents: dict[Vertex, list[Vertex]] = {}
    for u, v in arcs:
        parents.setdefault(v, []).append(u)
    return {v: frozenset(members) for v, members in parents.items()}


def _arcs(given: Iterable[Arc], kind: str) -> tuple[Arc, ...]:
    arcs = []
    for arc in given if isinstance(given, Iterable) else [given]:
        pair = tuple(arc) if isinstance(arc, Iterable) and not isinstance(arc, str | Set) else ()
        if len(pair) != 2 or not is_hashable(pair):
            raise InputError(f"a {kind} arc is a pair (parent, child), not {repr(arc)[:60]}")
        arcs.append((pair[0], pair[1]))
    return tuple(dict.fromkeys(arcs))


def _listed(
    scores: RealScores | ScoreTable, needed: Mapping[Vertex, ParentSet]
) -> Mapping[Vertex, Mapping[ParentSet, Decimal]]:
    if isinstance(scores, RealScores):
        return scores.scores
    if not isinstance(scores, ScoreTable):
        raise InputError(f"restrict takes RealScores, or the `scores` of an Instance, not {type(scores).__name__}")
    if scores.is_translated:
        raise InputError("these scores come from RealScores.instance(), which drops parent sets; restrict those first")
    # Of the sets that score 0, the smallest that agrees is as good as any.
    return {
        v: {needed.get(v, EMPTY): Decimal(0)} | {parents: Decimal(score) for parents, score in listed.items()}
        for v, listed in scores.items()
    }


def _why_none_is_left(v: Vertex, needed: ParentSet, listed: Iterable[ParentSet]) -> str:
    if not needed:
        return f"each listed parent set of {quoted(v)} has a forbidden parent or too many"
    if any(needed <= parents for parents in listed):
        return f"each listed parent set of {quoted(v)} that holds {_names(needed)} has a forbidden parent or too many"
    return (
        f"no listed parent set of {quoted(v)} holds {_names(needed - EMPTY.union(*listed) or needed)}. Score files "
        "are usually pruned, and leave out large sets and those that a subset beats. Compute the scores with the "
        "required arcs, or without pruning"
    )


def _path(vertices: Iterable[Vertex]) -> str:
    return " -> ".join(map(quoted, vertices))


def _names(vertices: Iterable[Vertex]) -> str:
    return ", ".join(shortened(sorted(map(quoted, vertices)), 8))

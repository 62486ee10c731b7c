"""Local scores in the paper's non-zero representation, and where each entry comes from."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import NamedTuple, TypeAlias

from problems.errors import InputError, require_natural
from problems.frozen import FrozenMap
from problems.graph import positions
from problems.size_limits import construction_exceeded, limit
from problems.vertices import Absent, Fact, Vertex, quoted

ParentSet: TypeAlias = frozenset[Vertex]
EMPTY: ParentSet = frozenset()
NO_SWITCHES: Mapping[Vertex, Fact] = FrozenMap()


class Entry(NamedTuple):
    """f_child(parents) = score, with its provenance.

    The entry exists if all facts in `because` hold. A parent in `switched` belongs to it if its fact holds.
    """

    child: Vertex
    parents: ParentSet
    score: int
    because: tuple[Fact | Absent, ...]
    switched: Mapping[Vertex, Fact]


class ScoreTable(FrozenMap[Vertex, Mapping[ParentSet, int]]):
    """Per vertex, the parent sets that score more than 0. Equality ignores the attributes, which tell their origin."""

    is_translated = False
    """From RealScores."""
    is_binding = False
    """Solvers return no network that scores below `least_allowed`."""
    has_decimals = False
    """The scores were scaled up from numbers that are not all whole."""
    need_parents: frozenset[Vertex] = frozenset()
    """The vertices for which a score file forbids the empty parent set."""
    least_allowed = 0
    """A nice network scores at least this iff all of `need_parents` have parents."""

    @cached_property
    def entries(self) -> tuple[Entry, ...]:
        """A construction sets these, with their reasons."""
        return tuple(
            Entry(v, parents, score, (), NO_SWITCHES) for v, listed in self.items() for parents, score in listed.items()
        )


class Scores:
    """Collects the local scores of an `Instance` with these `vertices`. Every parent set that is not set scores 0.

    >>> scores = Scores("ab")
    >>> scores.set("b", {"a"}, 1)
    >>> scores.freeze()
    {'a': {}, 'b': {frozenset({'a'}): 1}}
    """

    def __init__(self, vertices: Iterable[Vertex]) -> None:
        self._table: dict[Vertex, dict[ParentSet, int]] = {v: {} for v in positions(vertices)}
        self._entries: list[Entry] = []
        self._room = limit("construction") - len(self._table)

    def set(
        self,
        child: Vertex,
        parents: Iterable[Vertex],
        score: int,
        *,
        because: Iterable[Fact | Absent] = (),
        switched: Mapping[Vertex, Fact] | None = None,
    ) -> None:
        """Let f_child(parents ∪ switched) = `score`, a natural number. The same score may be set again.

        `because` lists the facts of the source, such as `edge(u, v)`, that this entry exists because of.
        `switched` maps each further parent to the fact that makes it one.
        """
        members = frozenset(parents).union(switched) if switched else frozenset(parents)
        if child not in self._table:
            raise InputError(f"scores are given for the unknown vertex {quoted(child)}")
        if child in members:
            raise InputError(f"vertex {quoted(child)} is its own parent")
        if not self._table.keys() >= members:
            unknown = min(quoted(u) for u in members if u not in self._table)
            raise InputError(f"vertex {quoted(child)} has the unknown vertex {unknown} as a parent")
        if type(score) is not int or score < 0:  # the message is slow to build
            require_natural(score, f"a score of vertex {quoted(child)}")
        earlier = self._table[child].setdefault(members, score)
        if earlier != score:
            raise InputError(
                f"vertex {quoted(child)} has the scores {earlier} and {score} for the parents {quoted(members)}"
            )
        self._room -= 1 + len(members)
        if self._room < 0:
            raise construction_exceeded()
        if score:
            switches = FrozenMap(switched) if switched else NO_SWITCHES
            self._entries.append(Entry(child, members, score, tuple(because), switches))

    def freeze(self) -> ScoreTable:
        """The non-zero scores so far, as an immutable dict from each vertex to a dict from parent sets to scores."""
        table = ScoreTable({v: _non_zero(listed) for v, listed in self._table.items()})
        table.entries = tuple(self._entries)
        return table


def _non_zero(listed: Mapping[ParentSet, int]) -> Mapping[ParentSet, int]:
    return FrozenMap({parents: score for parents, score in listed.items() if score})


def score_table(scores: Scores | Mapping[Vertex, Mapping[ParentSet, int]]) -> ScoreTable:
    """The scores, checked and frozen."""
    if isinstance(scores, ScoreTable):
        return scores
    if isinstance(scores, Scores):
        return scores.freeze()
    if all(_is_finished(v, listed, scores) for v, listed in scores.items()):
        entries_and_parents = sum(len(listed) + sum(map(len, listed)) for listed in scores.values())
        if len(scores) + entries_and_parents > limit("construction"):
            raise construction_exceeded()
        return ScoreTable(scores)
    collected = Scores(scores)
    for v, listed in scores.items():
        for parents, score in listed.items():
            collected.set(v, parents, score)
    return collected.freeze()


def _is_finished(v: Vertex, listed: Mapping[ParentSet, int], vertices: Mapping[Vertex, object]) -> bool:
    """Would `Scores` accept these, and change nothing? Then they need no copy."""
    if type(listed) is not FrozenMap or not set(map(type, listed)) <= {frozenset}:
        return False
    are_positive_integers = set(map(type, listed.values())) <= {int} and min(listed.values(), default=1) > 0
    parents = EMPTY.union(*listed)
    return are_positive_integers and v not in parents and vertices.keys() >= parents

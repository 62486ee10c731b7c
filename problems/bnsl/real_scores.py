"""Local scores as score files hold them, and their exact translation to the paper's integers."""

from array import array
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, field
from decimal import MAX_EMAX, MAX_PREC, MIN_EMIN, Context, Decimal, localcontext
from fractions import Fraction
from functools import cached_property
from itertools import accumulate, chain, combinations, compress, count, islice, repeat
from math import ceil, comb
from numbers import Integral, Rational, Real
from sys import intern
from typing import Any, NamedTuple, Self

from problems.bnsl.constraints import Constraint
from problems.bnsl.instance import Instance
from problems.bnsl.network import Solution
from problems.bnsl.scores import EMPTY, ParentSet, ScoreTable, score_table
from problems.errors import InputError, require_natural
from problems.frozen import FrozenMap
from problems.graph import positions
from problems.size_limits import require_within
from problems.support.garbage import no_garbage_collection
from problems.vertices import Vertex, quoted

_EXACT = Context(prec=MAX_PREC, Emax=MAX_EMAX, Emin=MIN_EMIN)


class WrittenScores(Mapping[ParentSet, Decimal]):
    """One variable's scores, kept as text and one list of names. Sets and decimals would take five times the memory."""

    def __init__(self, words: Iterable[str], parents: Sequence[Sequence[str]]) -> None:
        self._words = " ".join(words)
        self._sizes = array("i", map(len, parents))
        self._parents = list(map(intern, chain.from_iterable(parents)))

    @cached_property
    def _by_parents(self) -> dict[ParentSet, Decimal]:
        return dict(zip(self, self.decimals(), strict=True))

    def decimals(self) -> Iterator[Decimal]:
        return map(Decimal, self._words.split())

    def __getitem__(self, parents: ParentSet) -> Decimal:
        return self._by_parents[parents]

    def __contains__(self, parents: object) -> bool:
        if "_by_parents" in vars(self) or not isinstance(parents, Set):
            return parents in self._by_parents
        size = len(parents)  # compare with the sets of this size, and leave the dict unbuilt
        starts = compress(accumulate(self._sizes, initial=0), map(size.__eq__, self._sizes))
        return any(parents == set(self._parents[start : start + size]) for start in starts)

    def __iter__(self) -> Iterator[ParentSet]:
        names = iter(self._parents)  # each set takes the next ones
        return map(frozenset, map(islice, repeat(names), self._sizes))

    def __len__(self) -> int:
        return len(self._sizes)

    def __repr__(self) -> str:
        return repr(self._by_parents)


def _decimals(listed: Mapping[ParentSet, Decimal]) -> Iterable[Decimal]:
    return listed.decimals() if isinstance(listed, WrittenScores) else listed.values()


def score_pairs(listed: Mapping[ParentSet, Decimal]) -> Iterator[tuple[ParentSet, Decimal]]:
    """Like `items`, but `WrittenScores` stay compact."""
    return zip(listed, _decimals(listed), strict=True)


def _shortest_decimal(number: float) -> Decimal:
    """A float stands for the shortest decimal that gives it back."""
    return Decimal(repr(float(number)))


def _as_decimal(v: Vertex, parents: ParentSet, score: Any) -> Decimal:
    is_number = isinstance(score, Real | Decimal) and not isinstance(score, bool)
    if is_number and not isinstance(score, Decimal):
        score = Decimal(int(score)) if isinstance(score, Integral) else _shortest_decimal(score)
    if not is_number or not (score.is_finite() or (score.is_infinite() and score < 0)):
        shown = str(score) if is_number else repr(score)
        given = f"the parents {quoted(parents)}" if parents else "no parents"
        raise InputError(f"the score of {quoted(v)} with {given} must be a number or -inf, not {shown[:40]}")
    exact: Decimal = score
    return exact


def _as_decimals(v: Vertex, listed: Mapping[Any, Any]) -> Mapping[ParentSet, Decimal]:
    """A score of -inf forbids its parent set."""
    if isinstance(listed, WrittenScores):
        return listed
    exact = {frozenset(parents): _as_decimal(v, frozenset(parents), score) for parents, score in listed.items()}
    if len(exact) < len(listed):
        raise InputError(f"{quoted(v)} has two scores for one parent set")
    return {parents: score for parents, score in exact.items() if score.is_finite()}


def _pruned(listed: Mapping[ParentSet, Decimal]) -> dict[ParentSet, Decimal]:
    """`listed` has all subsets of each set, and the smaller ones first."""
    best_within: dict[ParentSet, Decimal] = {}
    kept = {}
    for parents, score in listed.items():
        best_below = max((best_within[parents - {u}] for u in parents), default=Decimal("-inf"))
        best_within[parents] = max(score, best_below)
        if score > best_below:
            kept[parents] = score
    return kept


class _Translation(NamedTuple):
    scores: ScoreTable
    places: int  # one integer step is 10^-places
    offset: int  # file score = (integer score + offset) steps


@dataclass(frozen=True)
class RealScores:
    """Scores of any sign, as decimals. A parent set that is not listed is forbidden, the empty one included.

    Integers and floats become decimals, and `-inf` forbids its parent set.

    >>> scores = RealScores({"a": {EMPTY: Decimal("-2.5"), frozenset("b"): Decimal(-1)}, "b": {EMPTY: Decimal(0)}})
    >>> scores.instance().scores["a"], scores.to_file_scale(15)
    ({frozenset({'b'}): 15}, Decimal('-1.0'))
    """

    scores: Mapping[Vertex, Mapping[ParentSet, Decimal]]
    is_binding: bool = field(default=False, kw_only=True, repr=False, compare=False)
    """`solve` acts as with `allowed_only`, and gives no network at all rather than one that is not allowed."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "scores", {v: _as_decimals(v, listed) for v, listed in self.scores.items()})

    @classmethod
    def from_function(
        cls,
        local_score: Callable[[Any, tuple[Any, ...]], Any],
        variables: Iterable[Vertex],
        max_parents: int,
        *,
        prune: bool = True,
        on_progress: Callable[[int, int], None] = lambda done, total: None,
    ) -> Self:
        """The scores `local_score(variable, parents)` of all tuples of up to `max_parents` other `variables`.

        Higher is better. With `prune`, a parent set is left out if a subset scores as much, which changes no optimum
        unless arcs are required. `on_progress` is told how many scores are known, and how many there will be.

        >>> RealScores.from_function(lambda v, parents: -1.5 if parents == ("a",) else -2, "ab", 1).scores["b"]
        {frozenset(): Decimal('-2'), frozenset({'a'}): Decimal('-1.5')}
        """
        require_natural(int(max_parents) if isinstance(max_parents, Integral) else max_parents, "max_parents")
        names = list(positions(variables, "the variable"))
        sizes = range(min(max_parents + 1, len(names)))
        total, done = len(names) * sum(comb(len(names) - 1, size) for size in sizes), count(1)
        require_within("construction", total, "the number of parent sets")
        scores = {}
        for v in names:
            others, listed = [u for u in names if u != v], {}
            for parents in chain.from_iterable(combinations(others, size) for size in sizes):
                listed[frozenset(parents)] = _as_decimal(v, frozenset(parents), local_score(v, parents))
                on_progress(next(done), total)
            scores[v] = _pruned(listed) if prune else listed
        return cls(scores)

    @cached_property
    def _translation(self) -> _Translation:
        with localcontext(_EXACT), no_garbage_collection():
            # An exact sum has as many places as its longest term.
            total = sum(chain.from_iterable(map(_decimals, self.scores.values())), Decimal(0))
            places = max(0, -int(total.as_tuple().exponent))
            in_steps = Decimal(1).scaleb(places).__mul__
            steps = {v: list(map(int, map(in_steps, _decimals(listed)))) for v, listed in self.scores.items()}
            steps_per_unit = 10**places
            has_decimals = any(score % steps_per_unit for listed in steps.values() for score in listed)
            # A vertex that must have parents gets a bonus on them that outweighs all other differences.
            bonus = 1 + sum(max(listed) - min(listed) for listed in steps.values() if listed)
            scores = {}
            offset = 0
            need_parents = set()
            for v, parent_sets in self.scores.items():
                listed = dict(zip(parent_sets, steps.pop(v), strict=True))
                if EMPTY in listed:
                    base = listed[EMPTY]
                else:
                    base = min(listed.values(), default=0) - bonus
                    need_parents.add(v)
                # Proposition 2: move the empty set's score to 0, and drop what does not beat it.
                scores[v] = FrozenMap({parents: score - base for parents, score in listed.items() if score > base})
                offset += base
            table = score_table(scores)
        table.need_parents = frozenset(need_parents)
        table.least_allowed = len(need_parents) * bonus
        table.has_decimals = has_decimals
        table.is_translated = True
        table.is_binding = self.is_binding
        return _Translation(table, places, offset)

    def instance(
        self, constraint: Constraint | str | None = None, threshold: Decimal | float | None = None
    ) -> Instance:
        """The equivalent instance with non-negative integer scores. `threshold` is on the file's scale."""
        table, places, offset = self._translation
        if threshold is None:
            return Instance(table, constraint)
        exact = threshold if isinstance(threshold, Rational | Decimal | str) else _shortest_decimal(threshold)
        translated = ceil(Fraction(exact) * 10**places) - offset
        return Instance(table, constraint, max(translated, table.least_allowed))

    def to_file_scale(self, score: int) -> Decimal:
        """A score or bound of `instance()` on the file's scale, without rounding."""
        return self.difference_to_file_scale(score + self._translation.offset)

    def difference_to_file_scale(self, difference: int) -> Decimal:
        """The difference of two scores of `instance()` on the file's scale, without rounding."""
        sign, digits, _ = Decimal(difference).as_tuple()
        return Decimal((sign, digits, -self._translation.places))

    def allows(self, solution: Solution) -> bool:
        """Is every parent set listed? If an optimum of `instance()` fails this, no network is allowed."""
        return all(solution.parents[v] in listed for v, listed in self.scores.items())

"""The rows of a table: all that a context can do at the terminals."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from itertools import combinations, islice, pairwise, permutations, product
from math import prod
from typing import NamedTuple, TypeAlias

from problems import Vertex
from problems.local.declaration import Value
from problems.local.form import Form
from problems.local.order import alike_values, serves_as_well
from problems.size_limits import exceeded, limit


class State(NamedTuple):
    """Of one terminal."""

    value: Value
    outside: int = 0
    """How many of its neighbours outside the piece count for what this value needs."""
    place: int = 0
    """From 1, if it must be on no cycle. In a graph, the outside connects the terminals with one place.

    In a digraph, the places are an order, and the outside has a path from each terminal to all later ones.
    """


Row: TypeAlias = tuple[State, ...]


def rows_of(form: Form, terminals: Sequence[Vertex]) -> list[Row]:
    """Raises LimitError if there are too many."""
    per_terminal = [list(islice(_states_of(form, t), limit("rows") + 1)) for t in terminals]
    at_least = max(prod(map(len, per_terminal)), 2 ** (len(terminals) - 1) if form.kept else 0)
    every = (row for states in product(*per_terminal) for row in _with_places(form, states))
    if at_least > limit("rows") or len(rows := list(islice(every, limit("rows") + 1))) > limit("rows"):
        raise exceeded("rows", f"the number of rows for {len(terminals)} terminals")
    return rows


def _states_of(form: Form, terminal: Vertex) -> Iterator[State]:
    return (State(value, outside) for value in form.values_of(terminal) for outside in outside_counts(form, value))


def outside_counts(form: Form, value: Value) -> range:
    return range(1 + form.counts[value].largest_told_apart) if value in form.counts else range(1)


def is_kept(form: Form, value: Value) -> bool:
    """Could a terminal with this value be on a cycle?"""
    return value in form.kept or form.declared.sites_are_edges


def _with_places(form: Form, states: Row) -> Iterator[Row]:
    kept = [i for i, state in enumerate(states) if is_kept(form, state.value)]
    for places in permutations(range(1, len(kept) + 1)) if form.medium.is_directed else _partitions(len(kept)):
        place_of = dict(zip(kept, places, strict=True))
        yield tuple([state._replace(place=place_of.get(i, 0)) for i, state in enumerate(states)])


def _partitions(count: int) -> Iterator[tuple[int, ...]]:
    """Each item's block. The blocks are numbered from 1, as they first appear."""
    waiting: list[tuple[int, ...]] = [()]
    while waiting:
        blocks = waiting.pop()
        if len(blocks) == count:
            yield blocks
        else:
            waiting += [(*blocks, block) for block in range(1, max(blocks, default=0) + 2)]


def renumbered(form: Form, states: Sequence[State]) -> Row:
    """With the places as `rows_of` numbers them."""
    places = [place for place in dict.fromkeys(state.place for state in states) if place]
    number = {place: i for i, place in enumerate(sorted(places) if form.medium.is_directed else places, 1)}
    return tuple([state._replace(place=number.get(state.place, 0)) for state in states])


def joined_outside(form: Form, terminals: Sequence[Vertex], row: Row) -> list[tuple[Vertex, Vertex]]:
    """Edges that connect the terminals as the outside does."""
    placed = sorted((state.place, i) for i, state in enumerate(row) if state.place)
    pairs = [(i, j) for (here, i), (there, j) in pairwise(placed) if form.medium.is_directed or here == there]
    return [(terminals[i], terminals[j]) for i, j in pairs]


class Order:
    """Which rows serve every context as well as a given one."""

    def __init__(self, form: Form) -> None:
        self._form = form
        values = [] if form.has_colors else list(form.costs)
        self._better = {y: [x for x in values if x != y and serves_as_well(form, x, y)] for y in values}
        for x, y in combinations(values, 2):  # of two that serve alike, one is enough, so that there is no circle
            if x in self._better[y] and y in self._better[x]:
                dearer, cheaper = (y, x) if form.costs[y] >= form.costs[x] else (x, y)
                self._better[cheaper].remove(dearer)

    def steps_up(self, row: Row) -> Iterator[Row]:
        """Those that differ at one terminal. Any other is reached by several steps."""
        for i, state in enumerate(row):
            for value in self._better.get(state.value, ()):
                outside = state.outside if value in self._form.counts else 0
                better = State(value, outside, state.place if is_kept(self._form, value) else 0)
                yield renumbered(self._form, [*row[:i], better, *row[i + 1 :]])

    def best_above(self, costs: Mapping[Row, int | None], *, strictly: bool = False) -> dict[Row, int | None]:
        """Per row, the least of these costs over the rows that serve as well. With own costs, the normal form."""

        @cache
        def from_here(row: Row) -> int | None:
            return _least([costs.get(row), above(row)])

        def above(row: Row) -> int | None:
            return _least(map(from_here, self.steps_up(row)))

        return {row: above(row) if strictly else from_here(row) for row in costs}


def _least(costs: Iterable[int | None]) -> int | None:
    return min((cost for cost in costs if cost is not None), default=None)


class Symmetry:
    """Exchanges of values, such as colours, that change nothing."""

    def __init__(self, form: Form) -> None:
        self.classes = [members for members in alike_values(form) if len(members) > 1]

    def to_first(self, row: Row) -> dict[Value, Value]:
        """The exchange after which the values of each class first appear in their own order."""
        to: dict[Value, Value] = {}
        for members in self.classes:
            as_they_come = dict.fromkeys([*(state.value for state in row if state.value in members), *members])
            to |= zip(as_they_come, members, strict=True)
        return to

    def first_like(self, row: Row) -> Row:
        to = self.to_first(row)
        return tuple([state._replace(value=to.get(state.value, state.value)) for state in row])

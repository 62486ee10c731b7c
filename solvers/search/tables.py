"""Tries many values of a model's variables at once. Each way to set them is a row.

A *table* is an integer with one bit per row, so one `&` joins two conditions in all rows.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sized
from functools import reduce
from math import prod
from operator import and_, or_
from typing import TypeAlias

from problems.model import Model
from problems.model.expressions import All, Condition, Flag, Integer, Not, NotNegative, Product, Some, Sum
from problems.model.subgraphs import Acyclic, Connected, Subgraph
from problems.vertices import Vertex

Digit: TypeAlias = list[tuple[int, int]]
"""Options of which each row takes one. An option (index, amount) adds so much to the variable with this index."""
Terms: TypeAlias = list[tuple[int, int]]
"""(weight, table) pairs. In each row they stand for the total weight of the tables that are true there."""

MOST_BITS = 1 << 30  # in all tables together
_MOST_ARC_VISITS = 200_000  # for the structures; on a larger graph, the search does better


class TooMany(Exception):
    """It would take too many tables."""


class Tables:
    """The rows in which the variables have the `least` values, plus one option of each digit."""

    def __init__(self, least: list[int], digits: list[Digit], tick: Callable[[], None]) -> None:
        self._tick = tick
        self._known: dict[int, int] = {}  # by the id of a condition
        rows = prod(map(len, digits))
        self._room = MOST_BITS // rows
        self._arc_visits = 0
        self._every = (1 << rows) - 1
        self._variables: list[Terms] = [[(value, self._every)] if value else [] for value in least]
        run = 1  # so many rows in a row take the same option
        for digit in digits:
            first, length = (1 << run) - 1, run * len(digit)
            while length < rows:
                first |= first << length
                length *= 2
            for place, (index, amount) in enumerate(digit):
                if amount:
                    self._variables[index].append((amount, (first << place * run) & self._every))
            run *= len(digit)

    def solution(self, model: Model) -> list[int] | None:
        """The values in the first row that meets all conditions and structures."""
        rows = self._every
        for required in (*model.conditions, *model.structures):
            if isinstance(required, Condition):
                rows &= self._table(required)
            else:
                rows &= ~(self._cyclic(required) if isinstance(required, Acyclic) else self._disconnected(required))
            if not rows:
                return None
        first = rows & -rows
        return [sum([weight for weight, table in terms if table & first]) for terms in self._variables]

    def _table(self, condition: Condition) -> int:
        table = self._known.get(id(condition))
        if table is None:
            table = self._known[id(condition)] = self._from_parts(condition)
            if len(self._known) % 64 == 0:
                self._go_on(0)
        return table

    def _go_on(self, further_tables: int) -> None:
        self._tick()
        if len(self._known) + further_tables > self._room:
            raise TooMany

    def _visit(self, arcs: Sized) -> None:
        self._tick()
        self._arc_visits += len(arcs)
        if self._arc_visits > _MOST_ARC_VISITS:
            raise TooMany

    def _from_parts(self, condition: Condition) -> int:
        if isinstance(condition, All):
            return reduce(and_, map(self._table, condition.parts)) if condition.parts else self._every
        if isinstance(condition, Some):
            return reduce(or_, map(self._table, condition.parts), 0)
        if isinstance(condition, Not):
            return self._every ^ self._table(condition.part)
        if isinstance(condition, Flag):
            return reduce(or_, [table for _, table in self._variables[condition.index]], 0)
        assert isinstance(condition, NotNegative)
        return self._not_negative(condition.sum.constant, self._terms(condition.sum))

    def _terms(self, total: Sum) -> Iterator[tuple[int, int]]:
        for weight, part in total.terms:
            if isinstance(part, Integer):
                yield from ((weight * amount, table) for amount, table in self._variables[part.index])
            elif isinstance(part, Product):
                holds = self._table(part.condition)
                yield from ((weight * amount, table & holds) for amount, table in self._variables[part.integer.index])
            else:
                yield weight, self._table(part)

    def _not_negative(self, constant: int, terms: Iterable[tuple[int, int]]) -> int:
        """Adds the terms up in binary, with a table per place, and compares that with what they must reach."""
        total: defaultdict[int, int] = defaultdict(int)
        for count, (weight, table) in enumerate(terms, 1):
            if weight < 0:  # w · x = w - w · (not x)
                constant, weight, table = constant + weight, -weight, table ^ self._every
            if weight >> 16 or count % 8 == 0:
                self._go_on(weight.bit_length())
            place = carry = 0
            while table and (weight or carry):
                old = total[place]
                if weight & 1:
                    differ = old ^ table
                    total[place], carry = differ ^ carry, (old & table) | (differ & carry)
                elif carry:
                    total[place], carry = old ^ carry, old & carry
                place, weight = place + 1, weight >> 1
        needed, reaches = max(-constant, 0), self._every
        for place in range(max(needed.bit_length(), len(total))):  # a higher place overrules
            reaches = reaches & total[place] if needed >> place & 1 else reaches | total[place]
        return reaches

    def _kept(self, subgraph: Subgraph) -> tuple[dict[Vertex, int], list[tuple[Vertex, Vertex, int]]]:
        """Where each vertex is kept, and each arc. An edge of a graph is two arcs."""
        self._go_on(len(subgraph.edges) + 4 * len(subgraph.vertices))
        kept = {v: self._table(condition) for v, condition in subgraph.vertices.items()}
        arcs = [(u, v, self._table(condition) & kept[u] & kept[v]) for (u, v), condition in subgraph.edges.items()]
        return kept, arcs if subgraph.is_directed else arcs + [(v, u, table) for u, v, table in arcs]

    def _disconnected(self, connected: Connected) -> int:
        kept, arcs = self._kept(connected.subgraph)
        failing = 0
        for source, condition in connected.sources.items():
            if is_source := self._table(condition):
                reached, before = dict.fromkeys(kept, 0) | {source: kept[source]}, None
                while reached != before:
                    self._visit(arcs)
                    before = reached.copy()
                    for u, v, table in arcs:
                        reached[v] |= reached[u] & table
                for sink, is_sink in connected.sinks.items():
                    failing |= is_source & self._table(is_sink) & ~reached[sink]
        return failing

    def _cyclic(self, acyclic: Acyclic) -> int:
        """A vertex of a cycle is entered from one other in a digraph, and from two in a graph. Others are dropped."""
        left, arcs = self._kept(acyclic.subgraph)
        before = None
        while left != before:
            self._visit(arcs)
            once, twice = dict.fromkeys(left, 0), dict.fromkeys(left, 0)
            for u, v, table in arcs:
                enters = left[u] & table
                twice[v] |= once[v] & enters
                once[v] |= enters
            before, left = left, once if acyclic.subgraph.is_directed else twice
        return reduce(or_, left.values(), 0)

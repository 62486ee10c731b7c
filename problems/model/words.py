"""The words in which a problem states its conditions."""

import sys
from collections.abc import Callable, Container, Hashable, Iterable, Mapping, Sequence, Set
from itertools import chain, combinations
from numbers import Integral
from typing import Any, TypeVar

from problems.errors import InputError
from problems.formula import Formula
from problems.graph import Digraph, Graph
from problems.model.decisions import (
    Amount,
    Assignment,
    Choice,
    Chosen,
    Decision,
    Order,
    Route,
    Subset,
    one_of,
)
from problems.model.expressions import (
    Condition,
    Extreme,
    Flag,
    Number,
    Sum,
    all_of,
    any_of,
    condition,
    total,
)
from problems.model.items import Items, are_edges, edges_of
from problems.model.layout import decisions_in
from problems.model.objective import Objective
from problems.model.requirements import Requirements
from problems.model.slips.advice import MODEL, count_text, plain_text, plausibility
from problems.model.slips.unknown import Required, refusal
from problems.model.subgraphs import Acyclic, Connected, Part, Subgraph, membership
from problems.vertices import Vertex, quoted

D = TypeVar("D", bound=Decision)
T = TypeVar("T")
_REQUIRED = Required()
_STEPS_PER_TICK = 1024


class Model(Requirements):
    """What `Problem.model` writes into. A certificate is valid iff every requirement holds.

    `graphs` are the instance's graphs and named sets. `tick(size)` is called now and then while the model grows,
    so that an oracle can stop a huge one.
    """

    usage = MODEL

    def __init__(self, graphs: Iterable[Container[Any]] = (), tick: Callable[[int], None] = lambda size: None) -> None:
        super().__init__()
        self._graphs = list(graphs)
        self._tick = tick
        self._size = 0

    # Decisions

    def subset(self, items: Iterable[Any]) -> Subset:
        """Some of the items. `subset[item]` is the condition that one is chosen."""
        return self._decide(self._subset(self._items(items)))

    def choice(self, items: Iterable[Any], values: Iterable[Hashable] | None = None) -> Choice:
        """One of the values for each item. Without `values`, `items` is a dict from each item to its own."""
        if values is not None:
            keys = self._items(items)
            offered = [list(values)] * len(keys.listed)
        elif isinstance(items, Mapping):
            keys = self._items(items)
            offered = [items[item] for item in keys.listed]
        else:
            raise InputError("a choice needs its values, or a dict from each item to its values")
        return self._decide(self._choice(keys, offered))

    def order(self, items: Iterable[Hashable]) -> Order:
        """All the items, one after the other."""
        keys = self._items(items)
        places = range(len(keys.listed))
        position = self._choice(keys, [places] * len(places))
        is_plausible = plausibility(keys.listed, self._graphs)
        at = []
        for place in places:
            flags = {item: position[item].flags[place] for item in keys.listed}
            self.require(total(flags.values()) == 1, f"not exactly one item is at place {place}")
            at.append(one_of(flags, is_plausible))
        return self._decide(Order(position, at))

    def integer(self, low: int, high: int) -> Amount:
        """An integer from `low` to `high`, both included. If there is none, the answer is no."""
        if not (isinstance(low, Integral) and isinstance(high, Integral)):
            raise InputError("the range of an integer is given by two plain integers")
        if high < low:
            self.require(False, f"there is no integer from {low} to {high}")
        amount = Amount(len(self.variables), int(low), int(high))
        self.variables.append(amount)
        self.ranges.append((amount.low, max(amount.low, amount.high)))
        return self._decide(amount)

    def assignment(self, formula: Formula) -> Assignment:
        """A truth value for each variable. It need not satisfy the clauses unless you require that."""
        return self._decide(Assignment([self._flag() for _ in range(formula.variables)]))

    def path(
        self, graph: Graph | Digraph, start: Vertex = None, end: Vertex = None, *, through: Iterable[Vertex] = ()
    ) -> Route:
        """A path that visits all of `through`, and has the ends that are given."""
        path = self._route(graph, through, is_cycle=False)
        if start is not None:
            self.require(path.first[start], f"the path does not start at {quoted(start)}")
        if end is not None:
            self.require(path.last[end], f"the path does not end at {quoted(end)}")
        return path

    def cycle(self, graph: Graph | Digraph, *, through: Iterable[Vertex] = ()) -> Route:
        """A cycle that visits all of `through`."""
        return self._route(graph, through, is_cycle=True)

    def helper(self, decisions: T) -> T:
        """Leave decisions out of the certificate: one, as in `m.helper(m.integer(0, 9))`, or a list or dict.

        A certificate is then valid if some values of the helpers meet the requirements. The checker searches for them.
        """
        for decision in decisions_in(decisions):
            if isinstance(decision, Route):
                raise InputError("a path or a cycle cannot be a helper; return it, or require m.connected")
            self.helpers.append(decision)
        return decisions

    # Conditions and numbers

    def any(self, conditions: Iterable[Condition | bool]) -> Condition:
        """The condition that at least one of these holds."""
        return any_of(self._terms(conditions))

    def all(self, conditions: Iterable[Condition | bool]) -> Condition:
        """The condition that each of these holds."""
        return all_of(self._terms(conditions))

    def sum(self, numbers: Iterable[Number | int]) -> Sum:
        """The sum of numbers. A condition counts as 1 or 0, so the sum of a subset is its size."""
        return total(self._terms(numbers))

    def max(self, numbers: Iterable[Number | int]) -> Sum:
        """The largest of one or more numbers."""
        return Extreme(self._terms(numbers), is_largest=True)

    def min(self, numbers: Iterable[Number | int]) -> Sum:
        """The least of one or more numbers."""
        return Extreme(self._terms(numbers), is_largest=False)

    def distinct(self, values: Iterable[Number | Chosen | int]) -> Condition:
        """The condition that no two of these numbers, or values of choices, are equal."""
        pairs = self._counted(combinations(self._terms(values), 2))
        return all_of(a != b for a, b in pairs)

    def pick(self, values: Sequence[Number | int] | Mapping[Any, Number | int], index: Number | Chosen | int) -> Sum:
        """The number `values[index]`, from a list or a dict. It requires the index to be a place from 0, or a key."""
        if isinstance(values, Set):
            raise refusal("a set has no places to pick from; give a list or a dict")
        if isinstance(values, Mapping) and isinstance(index, Chosen):
            for missing in (key for key in index.flags if key not in values):
                raise refusal(f"the choice may be {quoted(missing)}, for which the dict has no entry")
        entries = values.items() if isinstance(values, Mapping) else enumerate(values)
        cases = [(condition(index == key), value) for key, value in self._counted(entries)]
        self.require(any_of(is_picked for is_picked, _ in cases), "an index is not among the places to pick from")
        return total(is_picked * value for is_picked, value in cases)

    # Objectives

    def minimize(self, cost: Number | int, *, at_most: int | None = None) -> Required:
        """Make less of this number better. With `at_most`, the question is only whether so little is possible."""
        return self._aim(cost, 1, at_most)

    def maximize(self, gain: Number | int, *, at_least: int | None = None) -> Required:
        """Make more of this number better. With `at_least`, the question is only whether so much is possible."""
        return self._aim(gain, -1, at_least)

    # Requirements

    def require(self, holds: Condition | bool, complaint: str = "") -> Required:
        """Require a condition. `complaint` is what the checker says about a certificate that breaks it."""
        self.conditions.append(condition(holds))
        text = plain_text(complaint)
        if text:
            self._condition_complaints.append(text)
        else:
            caller = sys._getframe(1)
            self._condition_complaints.append((caller.f_code.co_filename, caller.f_lineno))
        self._grow()
        return _REQUIRED

    def at_most(self, bound: Number | int, conditions: Iterable[Condition | bool], complaint: str = "") -> Required:
        """Require that at most `bound` of the conditions hold, or of a subset's items are chosen."""
        return self.require(self._count(conditions) <= bound, count_text(complaint, "more than", bound))

    def at_least(self, bound: Number | int, conditions: Iterable[Condition | bool], complaint: str = "") -> Required:
        """Require that at least `bound` of the conditions hold, or of a subset's items are chosen."""
        return self.require(self._count(conditions) >= bound, count_text(complaint, "fewer than", bound))

    def exactly(self, bound: Number | int, conditions: Iterable[Condition | bool], complaint: str = "") -> Required:
        """Require that exactly `bound` of the conditions hold, or of a subset's items are chosen."""
        return self.require(self._count(conditions) == bound, count_text(complaint, "not exactly", bound))

    def connected(
        self,
        graph: Graph | Digraph,
        vertices: Part = None,
        edges: Part = None,
        *,
        among: Part = None,
        root: Vertex = None,
        complaint: str = "",
    ) -> Required:
        """Require that in the subgraph of these vertices and edges, each vertex has a path to each other.

        `among` narrows that to some vertices. With `root`, only the paths from there are needed.
        `vertices`, `edges` and `among` are each a subset, a dict of conditions or a plain list, and by default all.
        """
        subgraph = Subgraph(graph, vertices, edges)
        sinks = subgraph.vertices if among is None else membership(among, Items(graph.vertices))
        sources = sinks if root is None else membership([root], Items(graph.vertices))
        return self._require_structure(Connected(subgraph, sources, sinks), complaint)

    def acyclic(
        self, graph: Graph | Digraph, vertices: Part = None, edges: Part = None, *, complaint: str = ""
    ) -> Required:
        """Require that the subgraph of these vertices and edges, given as for `connected`, is a forest or a DAG."""
        return self._require_structure(Acyclic(Subgraph(graph, vertices, edges)), complaint)

    # What the words are made of

    def _decide(self, decision: D) -> D:
        """The decision owns the variables that were made since the last one."""
        self.decisions.append(decision)
        self._owners += [decision] * (len(self.variables) - len(self._owners))
        return decision

    def _choice(self, keys: Items, offered: Iterable[Iterable[Hashable]]) -> Choice:
        flags = [{value: self._flag() for value in dict.fromkeys(own_values)} for own_values in offered]
        for item, own_flags in zip(keys.listed, flags, strict=True):
            self.require(total(own_flags.values()) == 1, f"{quoted(item)} has no value")
        is_plausible = plausibility(chain.from_iterable(flags), [keys, *self._graphs])
        return Choice(keys, [one_of(own_flags, is_plausible) for own_flags in flags])

    def _aim(self, number: Number | int, sign: int, bound: int | None) -> Required:
        if not isinstance(bound, Integral | None):
            raise InputError("the bound of an objective is a plain integer, or None; state others with m.require")
        objective = Objective(number if isinstance(number, Sum) else total([number]), sign, bound)
        self.objectives.append(objective)
        if bound is not None:
            self.require(objective.reaches(bound), f"the value is {'more' if sign > 0 else 'less'} than {bound}")
        return _REQUIRED

    def _require_structure(self, structure: Connected | Acyclic, complaint: str) -> Required:
        self.structures.append(structure)
        self._structure_complaints.append(plain_text(complaint))
        return _REQUIRED

    def _flag(self) -> Flag:
        flag = Flag(len(self.variables))
        self.variables.append(flag)
        self.ranges.append((0, 1))
        self._grow()
        return flag

    def _items(self, given: Iterable[Any]) -> Items:
        """Pairs are undirected if all of them are edges of one of the instance's graphs, and not a digraph's arcs."""
        listed = list(self._counted(given))
        if any(isinstance(graph, Digraph) and given is graph.arcs for graph in self._graphs):
            return Items(listed)
        is_undirected = any(isinstance(graph, Graph) and are_edges(listed, graph) for graph in self._graphs)
        return Items(listed, is_undirected)

    def _subset(self, items: Items) -> Subset:
        return Subset(items, [self._flag() for _ in items.listed])

    def _route(self, graph: Graph | Digraph, through: Iterable[Vertex], *, is_cycle: bool) -> Route:
        vertices = Items(graph.vertices)
        ends = Items(()) if is_cycle else vertices
        visits = self._subset(vertices)
        uses = self._subset(edges_of(graph))
        route = self._decide(Route(graph, is_cycle, visits, uses, first=self._subset(ends), last=self._subset(ends)))
        noun = "cycle" if is_cycle else "path"
        for v in through:
            self.require(visits[v], f"vertex {quoted(v)} is not on the {noun}")
        return route

    def _count(self, conditions: Iterable[Condition | bool]) -> Sum:
        terms = list(self._terms(conditions))
        if any(isinstance(term, Chosen) and not term.flags.keys() <= {0, 1} for term in terms):
            raise refusal("the value of a choice is no condition to count; compare it, or add values up with m.sum")
        return total(terms)

    def _terms(self, terms: Iterable[T]) -> Iterable[T]:
        if isinstance(terms, Mapping):
            raise refusal("a model would count the keys of this dict; pass its .values()")
        return self._counted(terms)

    def _counted(self, items: Iterable[T]) -> Iterable[T]:
        """The same items. Each is a step of growth, so that `tick` can stop even an endless generator."""
        for item in items:
            self._grow()
            yield item

    def _grow(self) -> None:
        self._size += 1
        if self._size % _STEPS_PER_TICK == 0:
            self._tick(self._size)

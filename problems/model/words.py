"""The words in which a problem states its conditions, and the checker that they give."""

import sys
from collections.abc import Callable, Container, Hashable, Iterable, Mapping
from itertools import chain
from numbers import Integral
from typing import Any, TypeVar

from problems.errors import InputError, InvalidCertificate
from problems.formula import Formula
from problems.graph import Digraph, Graph
from problems.model.decisions import Amount, Assignment, Choice, Chosen, Decision, Route, Subset, items_in
from problems.model.expressions import Condition, Flag, Integer, Number, Sum, Values, all_of, any_of, condition, total
from problems.model.items import Items, are_edges, edges_of
from problems.model.layout import decisions_in, read_certificate, write_certificate
from problems.model.slips.advice import MODEL, count_text, failing_line, plain_text, plausibility
from problems.model.slips.unknown import Required, refusal
from problems.model.subgraphs import Acyclic, Connected, Part, Subgraph, membership
from problems.vertices import Vertex, quoted

D = TypeVar("D", bound=Decision)
T = TypeVar("T")
_REQUIRED = Required()
_STEPS_PER_TICK = 1024


class Model:
    """What `Problem.model` writes into. A certificate is valid iff every requirement holds.

    An oracle reads `ranges`, `conditions`, `structures` and `routes`, and hands its values to `certificate`.
    `graphs` are the instance's graphs and named sets. `tick(size)` is called now and then while the model grows,
    so that an oracle can stop a huge one.
    """

    usage = MODEL

    def __init__(self, graphs: Iterable[Container[Any]] = (), tick: Callable[[int], None] = lambda size: None) -> None:
        self.variables: list[Flag | Integer] = []
        self.ranges: list[tuple[int, int]] = []
        """Per variable, its least and its largest value. No range is empty."""
        self.decisions: list[Decision] = []
        self.conditions: list[Condition] = []
        self.structures: list[Connected | Acyclic] = []
        self.returned: Any = None
        """The decisions, in the layout of a certificate."""
        self._condition_complaints: list[str | tuple[str, int]] = []
        """Per condition a text, or else the file and the line that require it."""
        self._structure_complaints: list[str] = []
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
        flags = [{value: self._flag() for value in dict.fromkeys(own_values)} for own_values in offered]
        for item, own_flags in zip(keys.listed, flags, strict=True):
            self.require(total(own_flags.values()) == 1, f"{quoted(item)} has no value")
        is_plausible = plausibility(chain.from_iterable(flags), [keys, *self._graphs])
        return self._decide(Choice(keys, [Chosen(own_flags, is_plausible) for own_flags in flags]))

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
        return self.require(self.sum(conditions) <= bound, count_text(complaint, "more than", bound))

    def at_least(self, bound: Number | int, conditions: Iterable[Condition | bool], complaint: str = "") -> Required:
        """Require that at least `bound` of the conditions hold, or of a subset's items are chosen."""
        return self.require(self.sum(conditions) >= bound, count_text(complaint, "fewer than", bound))

    def exactly(self, bound: Number | int, conditions: Iterable[Condition | bool], complaint: str = "") -> Required:
        """Require that exactly `bound` of the conditions hold, or of a subset's items are chosen."""
        return self.require(self.sum(conditions) == bound, count_text(complaint, "not exactly", bound))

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

    # For checkers and oracles

    @property
    def routes(self) -> list[Route]:
        """The decisions that are paths or cycles."""
        return [decision for decision in self.decisions if isinstance(decision, Route)]

    def finish(self, returned: Any) -> None:
        """Take what `Problem.model` returned. It must hold every decision, so that checking needs no search."""
        if sorted(map(id, decisions_in(returned))) != sorted(map(id, self.decisions)):
            raise InputError("a model must return each of its decisions once; put several in a tuple or a dict")
        self.returned = returned

    def certificate(self, values: Iterable[int]) -> Any:
        """The certificate for a value of each variable."""
        return write_certificate(self.returned, Values(values))

    def values(self, certificate: Any) -> Values:
        """The value of each variable. Raises `InvalidCertificate` if the certificate does not have the model's form."""
        values = Values([0] * len(self.variables))
        read_certificate(self.returned, certificate, values)
        return values

    def check(self, certificate: Any) -> None:
        """Raise `InvalidCertificate` unless the certificate meets every requirement."""
        values = self.values(certificate)
        for required, complaint in zip(self.conditions, self._condition_complaints, strict=True):
            if not required.evaluate(values):
                text = complaint if isinstance(complaint, str) else failing_line(*complaint)
                raise InvalidCertificate(text, at=items_in(required, self.decisions))
        for structure, complaint in zip(self.structures, self._structure_complaints, strict=True):
            if fault := structure.fault(values):
                raise InvalidCertificate(f"{complaint}: {fault}" if complaint else fault)

    # What the words are made of

    def _decide(self, decision: D) -> D:
        self.decisions.append(decision)
        return decision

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

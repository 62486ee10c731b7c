"""The words in which a problem states its conditions."""

import linecache
import sys
from collections.abc import Callable, Container, Hashable, Iterable, Mapping
from numbers import Integral, Real
from typing import Any, TypeAlias, TypeVar

from problems.errors import InputError, InvalidCertificate
from problems.formula import Formula
from problems.graph import Digraph, Graph
from problems.model.decisions import (
    Amount,
    Assignment,
    Choice,
    Chosen,
    Decision,
    Items,
    Route,
    Selection,
    Subset,
    decisions_in,
    items_in,
    paired,
    written,
)
from problems.model.expressions import (
    ALWAYS,
    NEVER,
    Condition,
    Flag,
    Integer,
    Number,
    Required,
    Sum,
    Unknown,
    Values,
    all_of,
    any_of,
    condition,
    refusal,
    total,
    variables_in,
)
from problems.model.subgraphs import Acyclic, Connected, Subgraph
from problems.vertices import Vertex, quoted

Part: TypeAlias = Selection | Mapping[Any, Condition | bool] | Iterable[Any] | None
"""Some vertices or edges: a subset, a condition for each, a plain list of them, or None for all."""

D = TypeVar("D", bound=Decision)
_REQUIRED = Required()
_TICK = 1024


class Model:
    """What `Problem.model` writes into. A certificate is valid iff every requirement holds.

    An oracle reads `ranges`, `conditions`, `structures` and `routes`, and hands its values to `certificate`.
    `tick(size)` is called now and then while the model grows, so that an oracle can stop a huge one.
    """

    usage = (
        "the model, whose words are subset, choice, integer, assignment, path, cycle, any, all, sum, require, "
        "at_most, at_least, exactly, connected, acyclic. It has no objective, so require a bound; "
        "for an order, choose each item's place"
    )

    def __init__(self, graphs: Iterable[Container[Any]] = (), tick: Callable[[int], None] = lambda size: None) -> None:
        self.ranges: list[tuple[int, int]] = []
        """Per variable, its least and its largest value. No range is empty."""
        self._variables: list[Flag | Integer] = []
        self.conditions: list[Condition] = []
        self.structures: list[Connected | Acyclic] = []
        self.decisions: list[Decision] = []
        self._complaints: list[str | tuple[str, int]] = []
        """Per condition a text, or else the file and the line that require it."""
        self._structure_complaints: list[str] = []
        self._carriers = list(graphs)
        """The instance's graphs and named sets."""
        self.returned: Any = None
        self._tick, self._size, self._next_tick = tick, 0, _TICK

    # Decisions

    def subset(self, items: Iterable[Any]) -> Subset:
        """Some of the items. `subset[item]` is the condition that one is chosen."""
        return self._made(self._subset(self._items(items)))

    def choice(self, items: Iterable[Any], values: Iterable[Hashable] | None = None) -> Choice:
        """One of the values for each item. Without `values`, `items` is a dict from each item to its own."""
        if values is None and not isinstance(items, Mapping):
            raise InputError("a choice needs its values, or a dict from each item to its values")
        listed, shared = self._items(items), list(() if values is None else values)
        offered = [items[item] if isinstance(items, Mapping) and values is None else shared for item in listed.listed]

        def is_plausible(other: Any) -> bool:
            """The names in an instance may mix types, so one that is not on offer is no slip."""
            is_name = listed.find(other) is not None or any(other in names for names in self._carriers)
            return is_name or other is None or not kinds or _kind(other) in kinds

        chosen = [Chosen({value: self._flag() for value in dict.fromkeys(own)}, is_plausible) for own in offered]
        kinds = {_kind(value) for one in chosen for value in one.flags}
        for item, one in zip(listed.listed, chosen, strict=True):
            self.require(total(one.flags.values()) == 1, f"{quoted(item)} has no value")
        return self._made(Choice(listed, chosen))

    def integer(self, low: int, high: int) -> Amount:
        """An integer from `low` to `high`, both included. If there is none, the answer is no."""
        if not (isinstance(low, Integral) and isinstance(high, Integral)):
            raise InputError("the range of an integer is given by two plain integers")
        if high < low:
            self.require(False, f"there is no integer from {low} to {high}")
        amount = Amount(len(self.ranges), int(low), int(high))
        self.ranges.append((int(low), int(max(low, high))))
        self._variables.append(amount)
        return self._made(amount)

    def assignment(self, formula: Formula) -> Assignment:
        """A truth value for each variable. It need not satisfy the clauses unless you require that."""
        return self._made(Assignment([self._flag() for _ in range(formula.variables)]))

    def path(
        self, graph: Graph | Digraph, start: Vertex = None, end: Vertex = None, *, through: Iterable[Vertex] = ()
    ) -> Route:
        """A path that visits all of `through`, and has the ends that are given."""
        route = self._route(graph, through, is_cycle=False)
        for ends, v, verb in ((route.first, start, "start"), (route.last, end, "end")):
            if v is not None:
                self.require(ends[v], f"the path does not {verb} at {quoted(v)}")
        return route

    def cycle(self, graph: Graph | Digraph, *, through: Iterable[Vertex] = ()) -> Route:
        """A cycle that visits all of `through`."""
        return self._route(graph, through, is_cycle=True)

    # Conditions and numbers

    def any(self, conditions: Iterable[Condition | bool]) -> Condition:
        return any_of(self._terms(conditions))

    def all(self, conditions: Iterable[Condition | bool]) -> Condition:
        return all_of(self._terms(conditions))

    def sum(self, numbers: Iterable[Number | int]) -> Sum:
        """Also counts conditions, or the members of a subset."""
        return total(self._terms(numbers))

    # Requirements

    def require(self, holds: Condition | bool, complaint: str = "") -> Required:
        """`complaint` is what the checker says about a certificate that breaks this."""
        self.conditions.append(condition(holds))
        self._complaints.append(_text(complaint) or (sys._getframe(1).f_code.co_filename, sys._getframe(1).f_lineno))
        self._grow()
        return _REQUIRED

    def at_most(self, bound: Number | int, conditions: Iterable[Condition | bool], complaint: str = "") -> Required:
        return self.require(self.sum(conditions) <= bound, _count_text(complaint, "more than", bound))

    def at_least(self, bound: Number | int, conditions: Iterable[Condition | bool], complaint: str = "") -> Required:
        return self.require(self.sum(conditions) >= bound, _count_text(complaint, "fewer than", bound))

    def exactly(self, bound: Number | int, conditions: Iterable[Condition | bool], complaint: str = "") -> Required:
        return self.require(self.sum(conditions) == bound, _count_text(complaint, "not exactly", bound))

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
        """In the subgraph of these vertices and edges, each vertex has a path to each other.

        `among` narrows that to some vertices. With `root`, only the paths from there are needed.
        """
        subgraph = self._subgraph(graph, vertices, edges)
        sinks = subgraph.vertices if among is None else self._conditions(among, Items(graph.vertices))
        sources = sinks if root is None else self._conditions([root], Items(graph.vertices))
        self.structures.append(Connected(subgraph, sources, sinks))
        self._structure_complaints.append(_text(complaint))
        return _REQUIRED

    def acyclic(
        self, graph: Graph | Digraph, vertices: Part = None, edges: Part = None, *, complaint: str = ""
    ) -> Required:
        """The subgraph of these vertices and edges is a forest, or for a digraph has no directed cycle."""
        self.structures.append(Acyclic(self._subgraph(graph, vertices, edges)))
        self._structure_complaints.append(_text(complaint))
        return _REQUIRED

    # For checkers and oracles

    @property
    def routes(self) -> list[Route]:
        return [decision for decision in self.decisions if isinstance(decision, Route)]

    def finish(self, returned: Any) -> None:
        """A certificate must settle every variable, so that checking it needs no search."""
        if sorted(map(id, decisions_in(returned))) != sorted(map(id, self.decisions)):
            raise InputError("a model must return each of its decisions once; put several in a tuple or a dict")
        self.returned = returned

    def refuse_unreadable(self) -> None:
        """An oracle would take another model's variable for the one here with its index, or run out of stack."""
        conditions = list(self.conditions)
        for structure in self.structures:
            conditions += [*structure.subgraph.vertices.values(), *structure.subgraph.edges.values()]
            if isinstance(structure, Connected):
                conditions += structure.sinks.values()
        own = self._variables
        for variable in variables_in(conditions, sys.getrecursionlimit() // 2):  # a level takes 2 calls or more
            if variable.index >= len(own) or own[variable.index] is not variable:
                raise InputError(
                    "this model uses an unknown of another one; `model` runs many times, so keep no unknown "
                    "in a cache, an attribute or a global variable"
                )

    def certificate(self, values: Iterable[int]) -> Any:
        return written(self.returned, Values(values))

    def values(self, certificate: Any) -> Values:
        """Raises InvalidCertificate if the certificate does not have the model's form."""
        values = Values([0] * len(self.ranges))
        for decision, part in paired(self.returned, certificate):
            decision.read(part, values)
        return values

    def check(self, certificate: Any) -> None:
        values = self.values(certificate)
        for holds, complaint in zip(self.conditions, self._complaints, strict=True):
            if not holds.evaluate(values):
                text = complaint if isinstance(complaint, str) else _failing_line(*complaint)
                raise InvalidCertificate(text, at=items_in(holds, self.decisions))
        for structure, complaint in zip(self.structures, self._structure_complaints, strict=True):
            if fault := structure.fault(values):
                raise InvalidCertificate(f"{complaint}: {fault}" if complaint else fault)

    def _made(self, decision: D) -> D:
        self.decisions.append(decision)
        return decision

    def _grow(self) -> None:
        self._size += 1
        if self._size >= self._next_tick:
            self._next_tick += _TICK
            self._tick(self._size)

    def _counted(self, items: Iterable[Any]) -> Iterable[Any]:
        for item in items:
            self._grow()
            yield item

    def _terms(self, terms: Iterable[Any]) -> Iterable[Any]:
        if isinstance(terms, Mapping):
            raise refusal("a model would count the keys of this dict; pass its .values()")
        return self._counted(terms)

    def _flag(self) -> Flag:
        flag = Flag(len(self.ranges))
        self.ranges.append((0, 1))
        self._variables.append(flag)
        self._grow()
        return flag

    def _items(self, given: Iterable[Any]) -> Items:
        """Pairs are undirected if all of them are edges of one of the instance's graphs, and not a digraph's arcs."""
        listed = list(self._counted(given))
        pairs = [item for item in listed if type(item) is tuple and len(item) == 2]
        if not pairs or any(isinstance(graph, Digraph) and given is graph.arcs for graph in self._carriers):
            return Items(listed)
        undirected = (graph for graph in self._carriers if isinstance(graph, Graph))
        return Items(listed, any(all(u in g and g.has_edge(u, v) for u, v in pairs) for g in undirected))

    def _subset(self, items: Items) -> Subset:
        return Subset(items, [self._flag() for _ in items.listed])

    def _route(self, graph: Graph | Digraph, through: Iterable[Vertex], *, is_cycle: bool) -> Route:
        vertices = Items(graph.vertices)
        visits, uses, ends = self._subset(vertices), self._subset(_edges(graph)), Items(()) if is_cycle else vertices
        route = self._made(Route(graph, is_cycle, visits, uses, self._subset(ends), self._subset(ends)))
        for v in through:
            self.require(visits[v], f"vertex {quoted(v)} is not on the {'cycle' if is_cycle else 'path'}")
        return route

    def _subgraph(self, graph: Graph | Digraph, vertices: Part, edges: Part) -> Subgraph:
        kept = self._conditions(vertices, Items(graph.vertices)), self._conditions(edges, _edges(graph))
        return Subgraph(isinstance(graph, Digraph), *kept)

    def _conditions(self, part: Part, items: Items) -> dict[Any, Condition]:
        """What a part does not mention is not in it."""
        if isinstance(part, Selection):
            part = dict(zip(part.items.listed, part, strict=True))
        elif not isinstance(part, Mapping):
            part = dict.fromkeys(items.listed if part is None else part, ALWAYS)
        conditions: dict[Any, Condition] = dict.fromkeys(items.listed, NEVER)
        for item, holds in part.items():
            known = items.listed[items.place(item)]
            conditions[known] = condition(holds) if conditions[known] is NEVER else conditions[known] | holds
        return conditions


def _edges(graph: Graph | Digraph) -> Items:
    return Items(graph.edges, isinstance(graph, Graph))


def _kind(value: object) -> type:
    """Values of different kinds are never equal."""
    if isinstance(value, Real) or type(value).__name__ == "bool":  # NumPy's has that name too
        return Real
    return next((kind for kind in (str, tuple, frozenset) if isinstance(value, kind)), type(value))


def _text(complaint: object) -> str:
    if isinstance(complaint, Unknown) or type(complaint).__name__ == "bool":
        raise refusal("a requirement takes one condition and a text; join several with &, | or m.all")
    return str.__str__(str(complaint)) if complaint else ""  # a plain copy, in case it is an unknown's Text


def _count_text(complaint: object, fault: str, bound: Number | int) -> str:
    return _text(complaint) or f"{fault} {'the bound' if isinstance(bound, Number) else bound} are chosen"


def _failing_line(file: str, number: int) -> str:
    code = linecache.getline(file, number).strip()
    return f"the requirement in line {number} of the model fails" + (f": {code}" if code else "")

"""What a certificate decides. Each kind turns a certificate into values of its variables, and back."""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from numbers import Integral
from typing import Any

from problems.errors import InputError, InvalidCertificate
from problems.graph import Digraph, Graph
from problems.model.expressions import (
    NEVER,
    Condition,
    Flag,
    Integer,
    Not,
    Number,
    Sum,
    Unknown,
    Values,
    all_of,
    any_of,
    refusal,
    total,
    variables_in,
)
from problems.vertices import Vertex, quoted


class Decision(Unknown):
    def read(self, certificate: Any, values: list[int]) -> None:
        """Set this decision's variables, which start at 0. Raises InvalidCertificate."""
        raise NotImplementedError

    def write(self, values: Values) -> Any:
        raise NotImplementedError


def _key(item: Any) -> Hashable:
    return frozenset(item) if isinstance(item, (list, set)) else item


def _listed(certificate: Any, kind: type = Collection) -> list[Any]:
    if isinstance(certificate, str | Mapping) or not isinstance(certificate, kind):
        raise InvalidCertificate(f"expected a {kind.__name__.lower()}, not {type(certificate).__name__}")
    return list(certificate)  # type: ignore[call-overload,no-any-return]


class Items:
    """Finds an item. A list or set is a group in any order, and an undirected pair may be written either way."""

    def __init__(self, items: Iterable[Any], is_undirected: bool = False) -> None:
        self.listed, self._is_undirected = list(items), is_undirected
        self._place: dict[Hashable, int] = {}
        for i, item in enumerate(self.listed):
            if self._place.setdefault(_key(item), i) != i:
                raise InputError(
                    f"a model lists {quoted(item)} twice; to tell equal numbers apart, use their positions"
                )

    def find(self, item: Any) -> int | None:
        try:
            if not isinstance(item, (list, tuple, set, frozenset)):
                return self._place.get(item)
            ends = tuple(item)
            if not isinstance(item, (set, frozenset)) and ends in self._place:
                return self._place[ends]
            for pair in (ends, ends[::-1]) if self._is_undirected and len(ends) == 2 else ():
                if pair in self._place:
                    return self._place[pair]
            return self._place.get(frozenset(ends)) if len(set(ends)) == len(ends) else None
        except TypeError:  # it has no hash
            return None

    def place(self, item: Any) -> int:
        if (place := self.find(item)) is None:
            raise InputError(f"the model asks about {quoted(item)}, which is not among the items of that decision")
        return place

    def places(self, items: Iterable[Any]) -> list[int]:
        """Of a certificate's items."""
        places: dict[int, None] = {}
        for item in items:
            if (place := self.find(item)) is None:
                raise InvalidCertificate(f"{quoted(item)} is not among the items to choose from")
            if place in places:
                raise InvalidCertificate(f"{quoted(item)} is used twice")
            places[place] = None
        return list(places)


class Selection(Unknown):
    """A condition per item: `selection[item]`. Iterating gives the conditions, and ~ the other items."""

    usage = (
        "a subset, which is asked and compared item by item, as in s[v] & ~t[v] or s[v] == t[v]. "
        "Its size is m.sum(s), its weight s.weight(weights), and its complement ~s"
    )

    def __init__(self, items: Items, conditions: Sequence[Condition]) -> None:
        self.items, self.conditions = items, conditions

    def __getitem__(self, item: Any) -> Condition:
        return self.conditions[self.items.place(item)]

    def __iter__(self) -> Iterator[Condition]:
        return iter(self.conditions)

    def __invert__(self) -> Selection:
        return Selection(self.items, [~condition for condition in self.conditions])

    def __contains__(self, item: object) -> bool:
        raise refusal("`item in subset` is not known yet; the condition is subset[item]")

    def weight(self, weights: Mapping[Any, int] | Sequence[int]) -> Sum:
        """The total of `weights[item]` over the selected items."""
        return total(condition * weights[item] for item, condition in zip(self.items.listed, self, strict=True))

    def write(self, values: Values) -> list[Any]:
        return [item for item, condition in zip(self.items.listed, self, strict=True) if condition.evaluate(values)]


class Subset(Selection, Decision):
    """Its certificate lists the chosen items."""

    conditions: Sequence[Flag]

    def read(self, certificate: Any, values: list[int]) -> None:
        for place in self.items.places(_listed(certificate)):
            values[self.conditions[place].index] = 1


class Chosen(Unknown):
    """The value of one item of a Choice. Compare it with a value, or with another item's."""

    usage = (
        "the value of a choice, which takes == and != only, in brackets, as in (c[u] == 1) | (c[u] != c[v]). "
        "For a number, use m.integer, or m.sum(k * (c[v] == k) for k in values)"
    )

    def __init__(self, flags: Mapping[Hashable, Flag], is_plausible: Callable[[Any], bool]) -> None:
        self.flags, self._is_plausible = flags, is_plausible

    def __eq__(self, other: Any) -> Condition:  # type: ignore[override]
        if isinstance(other, Chosen):
            return any_of(flag & other.flags[value] for value, flag in self.flags.items() if value in other.flags)
        if isinstance(other, Number):
            return any_of(flag & (other == value) for value, flag in self.flags.items())
        if isinstance(other, Unknown):
            return NotImplemented  # it says why not
        if other not in self.flags and not self._is_plausible(other):
            self._refuse(f"this choice has no value of the type {type(other).__name__}, so it never equals {other!r}")
        return self.flags.get(other, NEVER)

    def __ne__(self, other: Any) -> Condition:  # type: ignore[override]
        if isinstance(other, Chosen):
            return all_of(~flag | ~other.flags[value] for value, flag in self.flags.items() if value in other.flags)
        return Not(self == other)

    def __hash__(self) -> int:
        self._refuse("the value of a choice cannot be a key, an item or in a set: compare it with each value")


@dataclass(eq=False, repr=False)
class Choice(Decision):
    """One value per item. Its certificate is a dictionary."""

    items: Items
    chosen: list[Chosen]
    usage = "a choice, which is asked item by item, as in c[v] == value or m.any(c[v] != d[v] for v in items)"

    def __iter__(self) -> Iterator[Chosen]:
        """Over the items 0, 1, 2 and so on, a choice is like a list."""
        if self.items.listed != list(range(len(self.chosen))):
            self._refuse("this unknown has no order to loop in")
        return iter(self.chosen)

    def __getitem__(self, item: Any) -> Chosen:
        return self.chosen[self.items.place(item)]

    def read(self, certificate: Any, values: list[int]) -> None:
        if not isinstance(certificate, Mapping):
            raise InvalidCertificate(f"expected a value for each item, in a dict, not {type(certificate).__name__}")
        for place, (item, value) in zip(self.items.places(certificate), certificate.items(), strict=True):
            flags = self.chosen[place].flags
            if not (isinstance(value, Hashable) and value in flags):
                raise InvalidCertificate(f"{quoted(item)} cannot have the value {quoted(value)}")
            values[flags[value].index] = 1

    def write(self, values: Values) -> dict[Any, Any]:
        pairs = zip(self.items.listed, self.chosen, strict=True)
        return {item: value for item, one in pairs for value, flag in one.flags.items() if flag.evaluate(values)}


@dataclass(eq=False, repr=False)
class Assignment(Decision):
    """`assignment[literal]` says that a literal, such as -3, is true. Its certificate has one literal per variable."""

    flags: list[Flag]
    usage = "an assignment, which is asked literal by literal, as in a[-3] or m.sum(a[x] for x in range(1, n + 1))"
    __iter__ = None  # or Python would try the literals 0, 1, 2 and so on

    def __getitem__(self, literal: int) -> Condition:
        if not 0 < abs(literal) <= len(self.flags):
            raise InputError(
                f"the model asks about the literal {literal}, but the variables are 1 to {len(self.flags)}"
            )
        return self.flags[literal - 1] if literal > 0 else ~self.flags[-literal - 1]

    def read(self, certificate: Any, values: list[int]) -> None:
        literals = _listed(certificate)
        if not all(map(_is_integer, literals)) or sorted(map(abs, literals)) != [*range(1, len(self.flags) + 1)]:
            raise InvalidCertificate(f"expected one literal for each of the variables 1 to {len(self.flags)}")
        for literal in literals:
            values[self.flags[abs(literal) - 1].index] = int(literal > 0)

    def write(self, values: Values) -> list[int]:
        return [x if flag.evaluate(values) else -x for x, flag in enumerate(self.flags, 1)]


class Amount(Integer, Decision):
    """An integer from `low` to `high`."""

    def __init__(self, index: int, low: int, high: int) -> None:
        self.index, self.low, self.high = index, low, high

    def read(self, certificate: Any, values: list[int]) -> None:
        if not (_is_integer(certificate) and self.low <= certificate <= self.high):
            raise InvalidCertificate(f"expected an integer from {self.low} to {self.high}, not {quoted(certificate)}")
        values[self.index] = int(certificate)

    def write(self, values: Values) -> int:
        return values[self.index]


def _is_integer(value: object) -> bool:
    return isinstance(value, Integral) and not isinstance(value, bool)


@dataclass(eq=False, repr=False)
class Route(Decision):
    """A path or a cycle that repeats no vertex. Its certificate lists the vertices in order.

    `visits` are its vertices, and `uses` its edges or arcs. `first` and `last` hold the ends of a path, which may be
    empty or a single vertex. A cycle has no ends, and at least three vertices, or two in a digraph.
    That the variables describe such a route is a requirement of the model, which each oracle meets in its own way.
    """

    graph: Graph | Digraph
    is_cycle: bool
    visits: Subset
    uses: Subset
    first: Subset
    last: Subset
    usage = (
        "a route, which is asked by its subsets: p.visits[v], p.uses[u, v], p.first[v], p.last[v] or m.sum(p.uses). "
        "Two differ in an edge if m.any(p.uses[e] != q.uses[e] for e in graph.edges)"
    )

    def read(self, certificate: Any, values: list[int]) -> None:
        walk = _listed(certificate, Sequence)
        self.visits.read(walk, values)
        if self.is_cycle and len(walk) < (least := 2 if isinstance(self.graph, Digraph) else 3):
            raise InvalidCertificate(f"a cycle has at least {least} vertices")
        steps = list(pairwise(walk + walk[: self.is_cycle]))
        for u, v in steps:
            if self.uses.items.find((u, v)) is None:
                raise InvalidCertificate(f"there is no step from {quoted(u)} to {quoted(v)}", at=[u, v])
        self.uses.read(steps, values)
        if not self.is_cycle:
            self.first.read(walk[:1], values)
            self.last.read(walk[-1:], values)

    def write(self, values: Values) -> list[Vertex]:
        onward: dict[Vertex, list[Vertex]] = {v: [] for v in self.visits.write(values)}
        for u, v in self.uses.write(values):
            onward[u].append(v)
            if isinstance(self.graph, Graph):
                onward[v].append(u)
        walk: dict[Vertex, None] = {}
        ahead = list(onward) if self.is_cycle else self.first.write(values)
        while ahead:
            walk[ahead[0]] = None
            ahead = [v for v in onward[ahead[0]] if v not in walk]
        return list(walk)


def decisions_in(returned: Any) -> Iterator[Decision]:
    """A model returns a decision, or lists, tuples and dictionaries of them. Its certificate has the same layout."""
    if isinstance(returned, Decision):
        yield returned
    elif isinstance(returned, list | tuple | dict):
        for part in returned.values() if isinstance(returned, dict) else returned:
            yield from decisions_in(part)
    else:
        raise InputError(
            f"a model must return its decisions, such as a subset, not {type(returned).__name__}; "
            "return what m.subset and the like gave you, and state the conditions with m.require"
        )


def items_in(expression: Condition, decisions: Iterable[Decision]) -> Iterator[Any]:
    """The items whose variables an expression reads."""
    indices = {variable.index for variable in variables_in([expression])}
    for decision in decisions:
        for subset in (decision.visits, decision.uses) if isinstance(decision, Route) else [decision]:
            if isinstance(subset, Subset):
                yield from (
                    x for x, flag in zip(subset.items.listed, subset.conditions, strict=True) if flag.index in indices
                )
        if isinstance(decision, Choice):
            pairs = zip(decision.items.listed, decision.chosen, strict=True)
            yield from (x for x, one in pairs if any(flag.index in indices for flag in one.flags.values()))
        elif isinstance(decision, Assignment):
            yield from (x for x, flag in enumerate(decision.flags, 1) if flag.index in indices)


def paired(returned: Any, certificate: Any) -> Iterator[tuple[Decision, Any]]:
    """Each decision with its part of the certificate."""
    if isinstance(returned, Decision):
        yield returned, certificate
    elif isinstance(returned, dict):
        if not isinstance(certificate, Mapping) or certificate.keys() != returned.keys():
            raise InvalidCertificate(f"expected a dict with the keys {', '.join(map(quoted, returned)) or 'none'}")
        for key, part in returned.items():
            yield from paired(part, certificate[key])
    else:
        if len(given := _listed(certificate, Sequence)) != len(returned):
            raise InvalidCertificate(f"expected {len(returned)} parts, but there are {len(given)}")
        for part, value in zip(returned, given, strict=True):
            yield from paired(part, value)


def written(returned: Any, values: Values) -> Any:
    if isinstance(returned, Decision):
        return returned.write(values)
    if isinstance(returned, dict):
        return {key: written(part, values) for key, part in returned.items()}
    parts = [written(part, values) for part in returned]
    return parts if isinstance(returned, list) else tuple(parts)

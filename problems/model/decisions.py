"""What a certificate decides. Each kind reads a certificate as values of its variables, and writes one from them."""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass
from itertools import pairwise
from numbers import Integral
from typing import Any, TypeGuard

from problems.errors import InputError, InvalidCertificate
from problems.graph import Digraph, Graph
from problems.model import expressions
from problems.model.expressions import NEVER, Condition, Flag, Integer, Not, Number, Sum, Values, all_of, any_of, total
from problems.model.items import Items as Items
from problems.model.slips import advice
from problems.model.slips.unknown import Unknown, refusal
from problems.vertices import Vertex, is_hashable, quoted


class Decision(Unknown):
    """A part of the certificate, which owns some of the model's variables."""

    def read(self, certificate: object, values: list[int]) -> None:
        """Set this decision's variables in `values`, where they start at 0. Raises `InvalidCertificate`."""
        raise NotImplementedError

    def write(self, values: Values) -> Any:
        """The certificate that the values of the variables stand for."""
        raise NotImplementedError

    def _items_behind(self, indices: Set[int]) -> list[Any]:
        """The items that the variables with these indices are about, for a picture to mark."""
        return []


class Selection(Unknown):
    """A condition per item: `selection[item]`. Iterating gives the conditions, and ~ the other items."""

    usage = advice.SUBSET

    def __init__(self, items: Items, conditions: Sequence[Condition]) -> None:
        self.items = items
        self.conditions = conditions

    def __getitem__(self, item: object) -> Condition:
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
        """The items that are selected under these values of the variables."""
        return [item for item, condition in zip(self.items.listed, self, strict=True) if condition.evaluate(values)]


class Subset(Selection, Decision):
    """Some of the items, from `Model.subset`. Its certificate lists them.

    `subset[item]` is the condition that an item is chosen, a loop gives these conditions, and `~subset` is the rest.
    """

    conditions: Sequence[Flag]

    def read(self, certificate: object, values: list[int]) -> None:
        for place in self.items.places(listed(certificate)):
            values[self.conditions[place].index] = 1

    def _items_behind(self, indices: Set[int]) -> list[Any]:
        return [item for item, flag in zip(self.items.listed, self.conditions, strict=True) if flag.index in indices]


class Chosen(Unknown):
    """The value of one item of a Choice. It has a flag per value, and the model requires that exactly one is set."""

    usage = advice.CHOSEN

    def __init__(self, flags: Mapping[Hashable, Flag], is_plausible: Callable[[object], bool]) -> None:
        self.flags = flags
        self._is_plausible = is_plausible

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


class ChosenNumber(Chosen, Sum):
    """The value of a choice among integers, which is a number too."""

    usage = advice.NUMBER

    def __init__(self, flags: Mapping[Any, Flag], is_plausible: Callable[[object], bool]) -> None:
        Chosen.__init__(self, flags, is_plausible)
        Sum.__init__(self, [(int(value), flag) for value, flag in flags.items() if value != 0], 0)


def one_of(flags: Mapping[Hashable, Flag], is_plausible: Callable[[object], bool]) -> Chosen:
    """The value whose flag is set."""
    kind = ChosenNumber if all(map(_is_integer, flags)) else Chosen
    return kind(flags, is_plausible)


@dataclass(eq=False, repr=False)
class Choice(Decision):
    """One value per item, from `Model.choice`. Its certificate is a dict.

    Compare `choice[item]` by `==` and `!=` with a value, an unknown number, or another item's value. Among
    integers, it is a number too.
    """

    items: Items
    chosen: list[Chosen]
    usage = advice.CHOICE

    def __iter__(self) -> Iterator[Chosen]:
        """Over the items 0, 1, 2 and so on, a choice is like a list."""
        if self.items.listed != list(range(len(self.chosen))):
            self._refuse("this unknown has no order to loop in")
        return iter(self.chosen)

    def __getitem__(self, item: object) -> Chosen:
        return self.chosen[self.items.place(item)]

    def read(self, certificate: object, values: list[int]) -> None:
        if not isinstance(certificate, Mapping):
            raise InvalidCertificate(f"expected a value for each item, in a dict, not {type(certificate).__name__}")
        for place, (item, value) in zip(self.items.places(certificate), certificate.items(), strict=True):
            flags = self.chosen[place].flags
            if not is_hashable(value) or value not in flags:
                raise InvalidCertificate(f"{quoted(item)} cannot have the value {quoted(value)}")
            values[flags[value].index] = 1

    def write(self, values: Values) -> dict[Any, Any]:
        pairs = zip(self.items.listed, self.chosen, strict=True)
        return {item: value for item, chosen in pairs for value, flag in chosen.flags.items() if flag.evaluate(values)}

    def _items_behind(self, indices: Set[int]) -> list[Any]:
        pairs = zip(self.items.listed, self.chosen, strict=True)
        return [item for item, chosen in pairs if any(flag.index in indices for flag in chosen.flags.values())]


@dataclass(eq=False, repr=False)
class Order(Decision):
    """All items in a row, from `Model.order`. Its certificate lists them.

    `position[item]` is an item's place, a number from 0. `at[place]` is the item there, like the value of a `Choice`.
    """

    position: Choice
    at: list[Chosen]
    usage = advice.ORDER

    def before(self, first: object, second: object) -> Condition:
        """The condition that `first` comes earlier than `second`, though not necessarily right before it."""
        early = list(self.position[first].flags.values())
        late = list(self.position[second].flags.values())
        return all_of(flag.implies(any_of(late[place + 1 :])) for place, flag in enumerate(early))

    def read(self, certificate: object, values: list[int]) -> None:
        items = self.position.items
        row = items.places(listed(certificate, Sequence))
        for missing in set(range(len(items.listed))).difference(row):
            raise InvalidCertificate(f"{quoted(items.listed[missing])} is missing from the order")
        for place, i in enumerate(row):
            values[self.position.chosen[i].flags[place].index] = 1

    def write(self, values: Values) -> list[Any]:
        position = self.position.write(values)
        return sorted(position, key=position.__getitem__)

    def _items_behind(self, indices: Set[int]) -> list[Any]:
        return self.position._items_behind(indices)


@dataclass(eq=False, repr=False)
class Assignment(Decision):
    """Truth values for a formula's variables, from `Model.assignment`. Its certificate has one literal per variable.

    `assignment[literal]` is the condition that a literal, such as -3, is true.
    """

    flags: list[Flag]
    usage = advice.ASSIGNMENT
    __iter__ = None  # or Python would try the literals 0, 1, 2 and so on

    def __getitem__(self, literal: int) -> Condition:
        count = len(self.flags)
        if not 0 < abs(literal) <= count:
            raise InputError(f"the model asks about the literal {literal}, but the variables are 1 to {count}")
        flag = self.flags[abs(literal) - 1]
        return flag if literal > 0 else ~flag

    def read(self, certificate: object, values: list[int]) -> None:
        literals = listed(certificate)
        variables = list(range(1, len(self.flags) + 1))
        if not all(map(_is_integer, literals)) or sorted(map(abs, literals)) != variables:
            raise InvalidCertificate(f"expected one literal for each of the variables 1 to {len(self.flags)}")
        for literal in literals:
            if literal > 0:
                values[self.flags[literal - 1].index] = 1

    def write(self, values: Values) -> list[int]:
        return [variable if flag.evaluate(values) else -variable for variable, flag in enumerate(self.flags, 1)]

    def _items_behind(self, indices: Set[int]) -> list[int]:
        return [variable for variable, flag in enumerate(self.flags, 1) if flag.index in indices]


class Amount(Integer, Decision):
    """An integer from `low` to `high`, which is its own certificate."""

    def __init__(self, index: int, low: int, high: int) -> None:
        self.index = index
        self.low, self.high = low, high

    def read(self, certificate: object, values: list[int]) -> None:
        if not (_is_integer(certificate) and self.low <= certificate <= self.high):
            raise InvalidCertificate(f"expected an integer from {self.low} to {self.high}, not {quoted(certificate)}")
        values[self.index] = int(certificate)

    def write(self, values: Values) -> int:
        return values[self.index]


@dataclass(eq=False, repr=False)
class Route(Decision):
    """A path or a cycle that repeats no vertex, from `Model.path` or `Model.cycle`. Its certificate lists the vertices.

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
    usage = advice.ROUTE

    def read(self, certificate: object, values: list[int]) -> None:
        walk = listed(certificate, Sequence)
        self.visits.read(walk, values)
        if self.is_cycle:
            shortest = 2 if isinstance(self.graph, Digraph) else 3
            if len(walk) < shortest:
                raise InvalidCertificate(f"a cycle has at least {shortest} vertices")
            walk.append(walk[0])
        else:
            self.first.read(walk[:1], values)
            self.last.read(walk[-1:], values)
        steps = list(pairwise(walk))
        for u, v in steps:
            if (u, v) not in self.uses.items:
                raise InvalidCertificate(f"there is no step from {quoted(u)} to {quoted(v)}", at=[u, v])
        self.uses.read(steps, values)

    def write(self, values: Values) -> list[Vertex]:
        onward: dict[Vertex, list[Vertex]] = {v: [] for v in self.visits.write(values)}
        for u, v in self.uses.write(values):
            onward[u].append(v)
            if isinstance(self.graph, Graph):
                onward[v].append(u)
        walk: dict[Vertex, None] = {}
        candidates = list(onward) if self.is_cycle else self.first.write(values)
        while candidates:
            current = candidates[0]
            walk[current] = None
            candidates = [v for v in onward[current] if v not in walk]
        return list(walk)

    def _items_behind(self, indices: Set[int]) -> list[Any]:
        return self.visits._items_behind(indices) + self.uses._items_behind(indices)


def items_in(condition: Condition, decisions: list[Decision]) -> list[Any]:
    """The items whose variables a condition reads."""
    indices = {variable.index for variable in expressions.variables_in([condition])}
    return [item for decision in decisions for item in decision._items_behind(indices)]


def listed(certificate: Any, kind: type = Collection) -> list[Any]:
    """The members of a certificate that is a collection of this kind, but no text and no dict."""
    if isinstance(certificate, str | Mapping) or not isinstance(certificate, kind):
        raise InvalidCertificate(f"expected a {kind.__name__.lower()}, not {type(certificate).__name__}")
    return list(certificate)  # type: ignore[call-overload,no-any-return]


def _is_integer(value: object) -> TypeGuard[int]:
    return isinstance(value, Integral) and not isinstance(value, bool)

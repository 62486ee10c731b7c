"""Set systems: OR-Library's two layouts, Steiner triples, and PACE hypergraphs."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import islice
from typing import Any

from problems.errors import InputError
from problems.formats.readers.contents import Contents, Request
from problems.formats.readers.graphs.dimacs import COMMENTS, header
from problems.formats.text.document import Document
from problems.formats.text.numerals import decimal, is_natural, natural, numbered, one_of
from problems.shapes.anatomy import anatomy
from problems.shapes.attached import WeightsShape
from problems.shapes.set_system import SetSystemShape
from problems.shapes.shape import Carrier, Fields
from problems.support.wording import counted
from problems.vertices import Vertex


@dataclass
class SetSystem(Contents):
    shape: type[Carrier] = field(default=SetSystemShape, kw_only=True)
    usual_problem: str = field(default="set-cover", kw_only=True)
    universe: list[str]
    sets: dict[Vertex, list[str]]

    def __str__(self) -> str:
        return f"{counted(len(self.universe), 'element')}, {counted(len(self.sets), 'set')}"

    def fill(self, shape: Any, request: Request) -> Fields:
        has_costs = any(Decimal(cost) != 1 for cost in self.attributes.get("set", {}).get("cost", {}).values())
        attached = anatomy(request.problem).attached if request.problem else []
        if request.unit_costs:
            self.attributes["set"] = {"cost": dict.fromkeys(self.sets, "1")}
            if has_costs:
                request.note("ignored the costs of the sets")
        elif has_costs:
            if not any(isinstance(other, WeightsShape) and other.sort == "set" for other in attached):
                raise InputError("some sets cost other than 1, which is another problem; --unit-costs ignores that")
            self.extras.add(("set", "cost"))
        return {"universe": self.universe, shape.field: self.sets}


def _by_element(holders: Iterable[list[str]], universe: list[str], names: list[str]) -> dict[Vertex, list[str]]:
    """The sets, from one list of sets per element."""
    sets: dict[Vertex, list[str]] = {name: [] for name in names}
    count = 0
    for count, listed in enumerate(holders, 1):
        if count > len(universe):
            raise InputError(f"the header announces {len(universe)} elements, but more follow")
        for word in listed:
            sets[one_of(word, names, "set")].append(universe[count - 1])
    if count < len(universe):
        raise InputError(f"the file ends after {count} of {len(universe)} elements; is it cut short?")
    return sets


def starts_with_counts(document: Document, width: int = 0) -> bool:
    """Two counts, and below them rows of numbers, which have this width if one is given."""
    first, *rows = (line.split() for line in document.head[:4] or [""])
    return len(first) >= 2 and all(map(is_natural, first)) and all(len(row) == (width or len(row)) for row in rows)


def read_or_library(document: Document, *, by_sets: bool = False) -> list[SetSystem]:
    """One stream of numbers, whose lines break anywhere: elements, sets, and each set's cost.

    Then each element has a count and so many sets. Or, in the rail files, each cost is followed by its set's elements.
    """
    words = (word for row in document.rows() for word in row)

    def take(what: str) -> str:
        if (word := next(words, None)) is None:
            raise InputError(f"the file ends where {what} should follow; is it cut short?")
        return word

    def members(owner: str, names: list[str], kind: str) -> list[str]:
        count = natural(take(owner), "a count")
        return [one_of(take(f"the next {kind} of {owner}"), names, kind) for _ in range(count)]

    universe = numbered(natural(take("the header"), "the number of elements"), "elements")
    names = numbered(natural(take("the header"), "the number of sets"), "sets")
    costs, sets = {}, dict[Vertex, list[str]]()
    for name in names:
        costs[name] = f"{decimal(take('a cost'), 'a cost'):f}"
        sets[name] = members(f"set {name}", universe, "element") if by_sets else []
    if not by_sets:
        sets = _by_element((members(f"element {u}", names, "set") for u in universe), universe, names)
    if next(words, None) is not None:
        raise InputError(
            f"the header announces {len(universe)} elements and {len(names)} sets, but more numbers follow"
        )
    return [SetSystem(universe, sets, attributes={"set": {"cost": costs}})]


def require_a_line_per_set(document: Document) -> None:
    if any(row[1:2] != [str(len(row) - 2)] for row in islice(document.rows(), 1, None)):
        raise InputError("expected a set's cost, its size, and so many elements")


def read_steiner(document: Document) -> list[SetSystem]:
    """Sets, elements, then a line per element with its three sets."""
    for place, row in enumerate(document.rows()):
        if len(row) != (size := 3 if place else 2):
            raise InputError(f"expected {size} numbers, but found {len(row)}")
    sets, elements = next(rows := document.rows(), ["", ""])
    names = numbered(natural(sets, "the number of sets"), "sets")
    universe = numbered(natural(elements, "the number of elements"), "elements")
    return [SetSystem(universe, _by_element(rows, universe, names))]


def read_hitting_set(document: Document) -> list[SetSystem]:
    """`p hs n m`, then a hyperedge per line. Vertices become the sets, hyperedges the elements."""
    rows = document.rows(COMMENTS)
    word, n, m = header(document, rows, "p hs 6 5")
    universe = numbered(m, "hyperedges")
    hyperedges = _in_order_of_ids(rows, universe) if word == "htd" else rows
    return [SetSystem(universe, _by_element(hyperedges, universe, numbered(n, "vertices")))]


def _in_order_of_ids(rows: Iterable[list[str]], universe: list[str]) -> list[list[str]]:
    """After `p htd`, each line starts with its hyperedge's number."""
    members: dict[str, list[str]] = {}
    for first, *rest in rows:
        if members.setdefault(one_of(first, universe, "hyperedge"), rest) is not rest:
            raise InputError(f"hyperedge {first} is listed twice")
    return [members[u] for u in universe if u in members]

"""The parts of an instance, and the names by which a page knows them."""

from collections.abc import Hashable, Iterator
from hashlib import sha256
from typing import Any, NamedTuple

from problems import Problem
from problems.bnsl.shape import ScoresShape
from problems.shapes.anatomy import anatomy
from problems.shapes.attached import Attached, TerminalsShape, WeightsShape
from problems.shapes.cells import CellsShape
from problems.shapes.formulas import FormulaShape
from problems.shapes.numbers import NumbersShape
from problems.shapes.set_system import SetSystemShape
from problems.shapes.shape import Carrier, Draft, Item, Shape


class Part(NamedTuple):
    """One thing in an instance, such as Part("graph", "edge", ("a", "b")). A node or a link shows one."""

    field: str
    sort: str
    item: Any


NAMED_WITH_SORT = ("element", "clause", "membership", "occurrence", "row", "cell")
"""A certificate's plain name or number means an item of another sort, such as a set, a literal or a column."""

Carried = dict[Part, tuple[Any, ...]]
"""Each part with the numbers and marks that it carries."""


def stable_text(key: Hashable) -> str:
    """Text for a key that does not depend on the order of any set."""
    if isinstance(key, frozenset | tuple):
        parts = [stable_text(part) for part in key]
        return f"{{{','.join(sorted(parts))}}}" if isinstance(key, frozenset) else f"({','.join(parts)})"
    return repr(key)


def part_id(part: Part) -> str:
    """The same in every process, and free of the user's text."""
    return sha256(stable_text(tuple(part)).encode(errors="backslashreplace")).hexdigest()[:10]


def part_of(shape: Shape, item: Item) -> Part:
    return Part((shape.carrier if isinstance(shape, Attached) else shape).field, *item)


def parts_of(instance: Problem) -> Carried:
    shapes = anatomy(type(instance))
    carried: Carried = {Part(shape.field, *item): () for shape in shapes.carriers for item in _items(shape, instance)}
    for shape in shapes.in_order:
        if isinstance(shape, NumbersShape):
            carried |= {Part(shape.field, "position", i): row for i, row in enumerate(shape.rows(instance))}
        elif isinstance(shape, CellsShape):
            carried |= {Part(shape.field, "cell", cell): (number,) for cell, number in shape.cells(instance).items()}
        elif isinstance(shape, ScoresShape):
            carried |= {Part(shape.field, "entry", entry[:2]): (entry.score,) for entry in shape.of(instance).entries}
        elif isinstance(shape, WeightsShape):
            for item, weight in shape.of(instance).items():
                carried[part_of(shape, (shape.sort, item))] += (weight,)
        elif isinstance(shape, TerminalsShape):
            for v in (v for mark in shape.marks(instance) for v in mark):
                carried[part_of(shape, ("vertex", v))] += (shape.field,)
    return carried


def ends_of(link: Part, shape: Shape | None = None) -> list[Part]:
    """Of an entry, its child. Nothing for a node, except that a cell has its row and column in a given `shape`."""
    sorts = {"membership": ("set", "element"), "occurrence": ("clause", "variable"), "entry": ("vertex",)}
    if isinstance(shape, CellsShape):
        sorts["cell"] = (shape.sorts[0], shape.sorts[-1])
    ends = ("vertex", "vertex") if link.sort in ("edge", "arc") else sorts.get(link.sort, ())
    return [Part(link.field, sort, link.item[i]) for i, sort in enumerate(ends)]


def _items(shape: Carrier, instance: Draft) -> Iterator[Item]:
    yield from ((sort, item) for sort in shape.sorts for item in shape.items(instance, sort))
    if isinstance(shape, SetSystemShape):
        yield from (("membership", (X, u)) for X, members in shape.of(instance).items() for u in members)
    elif isinstance(shape, FormulaShape):
        yield from (("variable", -x) for x in shape.items(instance, "variable"))
        yield from (("occurrence", (i, x)) for i, clause in enumerate(shape.of(instance).clauses) for x in clause)
    elif isinstance(shape, ScoresShape):
        yield from (("arc", (u, entry.child)) for entry in shape.of(instance).entries for u in entry.parents)

"""What a shape provides: all that the toolkit does to one field of an instance, whatever the problem.

A `Carrier` brings items and has a size. A `Dependent` goes with the fields before it, as weights and parameters do.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from random import Random
from string import ascii_lowercase
from types import SimpleNamespace
from typing import Any, ClassVar, NamedTuple, Protocol, Self, TypeAlias, TypeVar

from problems.frozen import FrozenMap
from problems.shapes.sketch import Sketch
from problems.vertices import Vertex

T = TypeVar("T")
Fields: TypeAlias = dict[str, Any]
Moved: TypeAlias = Mapping[str, Mapping[Any, Any]]
"""Per sort of item, such as "vertex" or "clause", what each item became: another one, or None if it is gone."""
Optimum: TypeAlias = Callable[[Fields], int]
"""The best value of the instance with these fields. Whoever has a solver provides it."""
Item: TypeAlias = tuple[str, Any]
"""A part of an instance after its sort, such as ("vertex", "a")."""


class Draft(Protocol):
    """An instance, or one that is still being put together: its problem's name, and an attribute for each field."""

    @property
    def name(self) -> str: ...

    def __getattribute__(self, field: str, /) -> Any: ...


class Gesture(NamedTuple):
    """How a person asks for an edit: by pointing at no, one or two items, and then at this label."""

    label: str
    on: tuple[Item, ...] = ()
    is_ordered: bool = False
    takes_away: bool = False
    """The item that is pointed at is gone afterwards."""


class NumberInput(NamedTuple):
    """A number that a person can set."""

    gesture: Gesture
    value: int
    fields: Callable[[int], Fields]


class Edit(NamedTuple):
    """One step away from an instance. Repeating steps of one `kind` tends to flip the answer."""

    kind: str
    text: str
    fields: Callable[[], Fields]
    shrinks: bool = False
    moved: Moved = FrozenMap()
    gesture: Gesture | None = None


@dataclass(frozen=True)
class Shape:
    """This base is a field of which nothing is known. It is written to JSON as it is, and otherwise left alone."""

    field: str = ""
    is_strict: bool = True
    """False if the shape was read off a plain annotation. The field's value is then kept as it was given."""
    is_signed: bool = False
    """Its numbers may be negative, and runs try such."""

    def bound(self, problem: type, field: str) -> Self:
        return replace(self, field=field)

    @property
    def fields(self) -> tuple[str, ...]:
        return (self.field,)

    def of(self, instance: Draft) -> Any:
        return getattr(instance, self.field)

    def checked(self, instance: Draft) -> Fields:
        """The fields in their immutable form. Raises InputError."""
        return {}

    def arguments(self, fields: Fields) -> Fields:
        """Where the problem's class takes something other than the field's value."""
        return {}

    # JSON and text

    @property
    def keys(self) -> tuple[str, ...]:
        return self.fields

    @property
    def optional_keys(self) -> tuple[str, ...]:
        return ()

    def names(self, instance: Draft) -> dict[Vertex, str]:
        """How JSON calls the things that this shape brings."""
        return {}

    def to_json(self, instance: Draft) -> dict[str, Any]:
        return {self.field: plain(self.of(instance))}

    def from_json(self, data: dict[str, Any], instance: Draft) -> Fields:
        return {self.field: _frozen(data[self.field])}

    def summary(self, instance: Draft) -> list[str]:
        return [f"{self.field} = {repr(self.of(instance))[:200]}"]

    def contents(self, instance: Draft, most: int) -> list[str]:
        return self.summary(instance)

    # Instances

    def extent(self, instance: Draft) -> int:
        """Up to where a parameter about this shape can matter."""
        return 0

    def parameter(self, instance: Draft) -> int | None:
        """What a parameterized reduction has to keep bounded, if this shape has it."""
        return None

    def numbers(self, instance: Draft) -> list[int]:
        """Those that could be of any magnitude, such as weights."""
        return []

    def untried_negatives(self) -> list[str]:
        """The names of its numbers that may be negative, although no run tries that."""
        return []

    def with_numbers(self, instance: Draft, numbers: Iterator[int]) -> Fields:
        """Takes as many as it has."""
        return {}

    def edits(self, instance: Draft, random: Random) -> Iterator[Edit]:
        """Those that shrink come largest first. Where there are too many others, `random` picks some."""
        return iter(())

    def more_edits(self, instance: Draft) -> Iterator[Edit]:
        """Those that only a person needs."""
        return iter(())

    def number_inputs(self, instance: Draft) -> Iterator[NumberInput]:
        return iter(())

    def sketch(self, instance: Draft, sketch: Sketch) -> None:
        sketch.note(self.of(instance))


@dataclass(frozen=True)
class Dependent(Shape):
    """Values that go with the fields before them: weights, marks and parameters."""

    asks_solver: ClassVar[bool] = False
    """Its values come from the optimum. So they lie at the boundary, but are out of reach for a large instance."""

    def fixed_at(self, value: Any) -> Fields:
        return {self.field: value}

    def every(self, instance: Draft) -> Iterable[Fields]:
        """The values that an exhaustive run tries."""
        raise NotImplementedError

    def plainest(self, instance: Draft) -> Iterable[Fields]:
        """The values that are still worth trying where `every` gives too many."""
        return self.every(instance)

    def random(self, instance: Draft, random: Random) -> Fields:
        raise NotImplementedError

    def covers(self) -> str:
        """What `every` leaves out, in words."""
        return ""


@dataclass(frozen=True)
class Carrier(Shape):
    """A graph, a set system, a formula, a matrix or a list of numbers. It brings items, and has a size."""

    noun: ClassVar[str]
    held_as: ClassVar[str | None] = None
    """What a reader looks for in a file that is not JSON."""
    sorts: ClassVar[tuple[str, ...]]
    named_sorts: ClassVar[tuple[str, ...]] = ()
    """The items of the others are numbered, or made of these."""
    random_size: ClassVar[int] = 7
    small_size: ClassVar[int] = 6
    """Up to here, there are about 2,000 instances or fewer."""
    largest_listed: ClassVar[int | None] = None
    structured_size: ClassVar[int | None] = None
    """Up to here, `verify` tries the `structured` instances. By default, that is two sizes beyond `small_size`."""
    needs_counting: ClassVar[bool] = False
    """There can be far more, even with nothing but one parameter beside this shape."""
    fully_renamed: ClassVar[int] = 6
    """Up to this size, an instance has at most 720 namings."""
    per_block: ClassVar[int] = 12

    def followed_by(self, later: Sequence[Shape]) -> Self:
        """This carrier, once the shapes of the later fields are known."""
        return self

    def size(self, instance: Draft) -> int:
        raise NotImplementedError

    def extent(self, instance: Draft) -> int:
        return self.size(instance)

    def items(self, instance: Draft, sort: str) -> Sequence[Any]:
        raise NotImplementedError

    def empty_parts(self, instance: Draft) -> list[str]:
        """What makes the instance degenerate: the sorts of which it has no item, and a class or set without members."""
        return [f"no {sort}" for sort in self.sorts if not self.items(instance, sort)]

    def degree(self, instance: Draft) -> int | None:
        """The most neighbours, occurrences or sets that one item has."""
        return None

    def anchors(self, sketch: Sketch, sort: str, item: Any) -> list[int]:
        """The nodes that stand for an item."""
        return [sketch[self.field, sort, item]]

    def question(self, constraint: Any, optimum: Optimum) -> list[Dependent]:
        """The shapes that list and draw those of its own `fields` that act as parameters."""
        return []

    def lacks(self, instance: Draft, constraint: Any) -> str | None:
        """What a reduction with this `source_constraint` needs, and the instance does not have."""
        return None

    def random(self, size: int, random: Random) -> Fields:
        raise NotImplementedError

    def structured(self, size: int, random: Random) -> Iterator[Fields]:
        """The special cases that random drawing almost never meets, such as regular graphs."""
        return iter(())

    def hiding(self, instance: Draft, size: int, random: Random) -> Iterator[Fields]:
        """The items of `instance`, followed by easy ones up to this size, in one way after another."""
        return iter(())

    def blocks(self, size: int, parameters: Sequence[int] | None) -> Iterable[Hashable]:
        """Parts of the listing that can be made apart from each other. Checkpoints count them."""
        return range(0, len(self.classes(size)), self.per_block)

    def every(self, size: int, block: Any) -> Iterator[Fields]:
        """One of each isomorphism class of exactly this size."""
        return iter(self.classes(size)[block : block + self.per_block])

    def classes(self, size: int) -> Sequence[Fields]:
        raise NotImplementedError

    def form(self, fields: Fields) -> Hashable:
        """The same for two values iff they are isomorphic."""
        sketch = Sketch()
        self.sketch(SimpleNamespace(**fields), sketch)
        return sketch.form()

    def covers(self, sizes: range) -> str:
        """What `every` leaves out at these sizes, in words."""
        return ""

    def groups(self, instance: Draft) -> list[tuple[str, Sequence[Any]]]:
        """The lists of items, each with its sort, whose order means nothing."""
        return [(sort, self.items(instance, sort)) for sort in self.sorts]

    def renamed(self, instance: Draft, moved: dict[str, dict[Any, Any]]) -> Fields:
        """The same lists of names, with the items exchanged. Adds the sorts that follow from those to `moved`."""
        raise NotImplementedError

    def relabelled(self, instance: Draft, moved: dict[str, dict[Any, Any]]) -> Fields:
        """The same items in the same order, under new names. Adds the sorts that follow from those to `moved`."""
        return {}


def letters(count: int) -> list[Vertex]:
    return [ascii_lowercase[i % 26] + "'" * (i // 26) for i in range(count)]


def some(items: Iterable[T], random: Random) -> list[T]:
    """A sparse, an even or a dense selection."""
    density = random.choice((0.2, 0.4, 0.6, 0.8))
    return [item for item in items if random.random() < density]


def plain(value: Any, names: Mapping[Vertex, str] | None = None) -> Any:
    """Any value of a user's in JSON's terms. Gadgets and other structured items go by their `names`."""
    if names and isinstance(value, tuple | frozenset) and _is_in(value, names):
        return names[value]
    if isinstance(value, Mapping):
        return {(names or {}).get(key, str(key)): plain(item, names) for key, item in value.items()}
    if isinstance(value, set | frozenset):
        return sorted((plain(item, names) for item in value), key=str)
    if type(value) in (list, tuple):
        return [plain(item, names) for item in value]
    return value if isinstance(value, str | int | float | None) else str(value)


def _is_in(value: Any, names: Mapping[Vertex, str]) -> bool:
    try:
        return value in names
    except TypeError:  # a tuple of lists
        return False


def _frozen(value: Any) -> Any:
    return tuple(map(_frozen, value)) if isinstance(value, list) else value

"""A list of integers, or of records of integers. Its items are the positions, from 0."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, partial
from itertools import chain, combinations_with_replacement, product
from math import comb
from random import Random
from typing import Any, ClassVar

from problems.errors import InputError, require_natural
from problems.shapes import json_values
from problems.shapes.editing import changes, is_simpler, kind_of_change, removal, without
from problems.shapes.integers import in_order, small_values, span, whole, with_random_sign
from problems.shapes.shape import Carrier, Draft, Edit, Fields, Gesture, NumberInput
from problems.shapes.sketch import Sketch
from problems.size_limits import require_within
from problems.support.wording import counted, shortened

Row = tuple[int, ...]
_LARGEST_NUMBER, _LARGEST_IN_RECORDS = 6, 3


@dataclass(frozen=True)
class NumbersShape(Carrier):
    """Inside, every item is a row of integers."""

    record: Any = None
    """A NamedTuple, `tuple` for plain ones, or None for single numbers."""
    width: int = 1
    signed_columns: tuple[int, ...] = ()
    """Of a record. With `is_signed`, all are."""
    is_natural: bool = False
    """Negative numbers are refused."""

    noun: ClassVar[str] = "numbers"
    held_as: ClassVar[str] = "numbers"
    sorts: ClassVar[tuple[str, ...]] = ("position",)
    random_size: ClassVar[int] = 6
    small_size: ClassVar[int] = 5
    needs_counting: ClassVar[bool] = True

    def rows(self, instance: Draft) -> list[Row]:
        return [tuple(item) if self.record else (item,) for item in self.of(instance)]

    def of_rows(self, rows: Iterable[Sequence[int]]) -> Fields:
        make = getattr(self.record, "_make", tuple)
        return {self.field: tuple([make(row) if self.record else row[0] for row in rows])}

    def checked(self, instance: Draft) -> Fields:
        listed = in_order(self.of(instance), self.field) if self.is_natural else self.of(instance)
        return self.of_rows([self._checked_row(item, f"{self.field}[{i}]") for i, item in enumerate(listed)])

    def _checked_row(self, item: Any, what: str) -> Row:
        row = tuple(item) if self.record else (item,)
        if len(row) != self.width:
            raise InputError(f"{what} must be {counted(self.width, 'integer')}, not {str(row)[:40]}")
        numbers = tuple([whole(number, what) for number in row])
        if self.is_natural:
            require_natural(min(numbers), what)
        return numbers

    @property
    def _signs(self) -> list[bool]:
        """Per column, whether it is signed."""
        return [self.is_signed or j in self.signed_columns for j in range(self.width)]

    def untried_negatives(self) -> list[str]:
        if self.is_natural or all(self._signs):
            return []
        if not any(self._signs):
            return [self.field]
        return [f"{self.columns[j]} of {self.field}" for j, is_signed in enumerate(self._signs) if not is_signed]

    def to_json(self, instance: Draft) -> dict[str, Any]:
        return {self.field: list(map(list, self.of(instance)))} if self.record else super().to_json(instance)

    def from_json(self, data: dict[str, Any], instance: Draft) -> Fields:
        listed = json_values.typed(data[self.field], list, self.field)
        require_within("vertices", len(listed), f"the length of {self.field}")
        if not self.record:
            return {self.field: json_values.integers(listed, self.field)}
        rows = [json_values.integers(row, f"{self.field}[{i}]") for i, row in enumerate(listed)]
        for i in (i for i, row in enumerate(rows) if len(row) != self.width):
            raise InputError(f"{self.field}[{i}] must have {self.width} numbers, not {len(rows[i])}")
        return self.of_rows(rows)

    @property
    def columns(self) -> Sequence[str]:
        return getattr(self.record, "_fields", None) or [f"number {j + 1}" for j in range(self.width)]

    def text(self, row: Sequence[int]) -> str:
        return f"({', '.join(map(str, row))})" if self.record else str(row[0])

    def summary(self, instance: Draft) -> list[str]:
        return [counted(self.size(instance), self.field.removesuffix("s"), self.field)]

    def contents(self, instance: Draft, most: int) -> list[str]:
        header = f" ({', '.join(self.columns)})" if hasattr(self.record, "_fields") else ""
        return [f"{self.field}{header} = {', '.join(shortened(map(self.text, self.rows(instance)), most)) or 'none'}"]

    def size(self, instance: Draft) -> int:
        return len(self.of(instance))

    def extent(self, instance: Draft) -> int:
        return max([self.size(instance), *(sum(map(abs, column)) for column in zip(*self.rows(instance), strict=True))])

    def items(self, instance: Draft, sort: str) -> Sequence[Any]:
        return range(self.size(instance))

    def numbers(self, instance: Draft) -> list[int]:
        return [number for row in self.rows(instance) for number in row]

    def with_numbers(self, instance: Draft, numbers: Iterator[int]) -> Fields:
        return self.of_rows([next(numbers) for _ in row] for row in self.rows(instance))

    def edits(self, instance: Draft, random: Random) -> Iterator[Edit]:
        rows = self.rows(instance)

        def with_row(i: int, *new: Row) -> Fields:
            return self.of_rows([*rows[:i], *new, *rows[i + 1 :]])

        for i, row in reversed(list(enumerate(rows))):
            text = f"{self.text(row)} is removed"
            moved = without("position", len(rows), i)
            yield Edit("remove", text, partial(with_row, i), True, moved, removal("position", i))
        for (i, row), j in product(enumerate(rows), range(self.width)):
            for value in changes(row[j], self._signs[j]):
                new = (*row[:j], value, *row[j + 1 :])
                kind = f"{kind_of_change(row[j], value)} {j}"
                text = f"{self.text(row)} becomes {self.text(new)}"
                yield Edit(kind, text, partial(with_row, i, new), shrinks=is_simpler(value, row[j]))
        new = self._random_row(max(map(max, rows), default=0) + 1, random)
        yield Edit("add", f"{self.text(new)} is added", partial(with_row, len(rows), new))

    def more_edits(self, instance: Draft) -> Iterator[Edit]:
        new = (1,) * self.width
        longer = partial(self.of_rows, [*self.rows(instance), new])
        gesture = Gesture("Add a record" if self.record else "Add a number")
        yield Edit("add", f"{self.text(new)} is added", longer, gesture=gesture)

    def number_inputs(self, instance: Draft) -> Iterator[NumberInput]:
        rows = self.rows(instance)

        def changed(i: int, j: int, value: int) -> Fields:
            return self.of_rows([*rows[:i], (*rows[i][:j], value, *rows[i][j + 1 :]), *rows[i + 1 :]])

        for (i, row), j in product(enumerate(rows), range(self.width)):
            gesture = Gesture(self.columns[j] if self.record else "number", (("position", i),))
            yield NumberInput(gesture, row[j], partial(changed, i, j))

    def _random_row(self, largest: int, random: Random) -> Row:
        lowest = (1 if random.random() < 0.9 else 0 for _ in range(self.width))  # zeros are rare
        sizes = [random.randint(least, max(largest, 1)) for least in lowest]
        return tuple([with_random_sign(size, self._signs[j], random) for j, size in enumerate(sizes)])

    def random(self, size: int, random: Random) -> Fields:
        largest = random.choice((3, 6, 12, 20))
        return self.of_rows(self._random_row(largest, random) for _ in range(size))

    def structured(self, size: int, random: Random) -> Iterator[Fields]:
        """Equal numbers, consecutive ones, and powers of 2."""
        for numbers in ([1] * size, [2] * size, range(1, size + 1), [2**i for i in range(size)]):
            yield self.of_rows([number] * self.width for number in numbers)

    def hiding(self, instance: Draft, size: int, random: Random) -> Iterator[Fields]:
        """Zeros, ones, numbers that are too large to mix with the old ones, and copies of those."""
        rows = self.rows(instance)
        for number in (0, 1, 2 * self.extent(instance) + 1):
            yield self.of_rows([*rows, *[[number] * self.width] * (size - len(rows))])
        if rows:
            yield self.of_rows([*rows, *random.choices(rows, k=size - len(rows))])

    @property
    def _listed(self) -> tuple[range, ...]:
        """Per column, its values."""
        largest = _LARGEST_IN_RECORDS if self.record else _LARGEST_NUMBER
        return tuple(small_values(largest, is_signed) for is_signed in self._signs)

    def classes(self, size: int) -> Sequence[Fields]:
        return _lists(self, self._listed, size)

    def covers(self, sizes: range) -> str:
        return f"{self.field} {' or '.join(dict.fromkeys(map(span, self._listed)))}"

    def renamed(self, instance: Draft, moved: dict[str, dict[Any, Any]]) -> Fields:
        return self.of_rows(row for _, row in sorted(zip(moved["position"].values(), self.rows(instance), strict=True)))

    def sketch(self, instance: Draft, sketch: Sketch) -> None:
        for i, row in enumerate(self.rows(instance)):
            sketch.node(self.field, *row, name=(self.field, "position", i))


@cache
def _lists(shape: NumbersShape, values: tuple[range, ...], size: int) -> list[Fields]:
    rows = list(product(*values))
    require_within("construction", comb(len(rows) + size - 1, size), f"the number of lists of {size} {shape.field}")
    lists = sorted(combinations_with_replacement(rows, size), key=lambda listed: sum(map(abs, chain(*listed))))
    return list(map(shape.of_rows, lists))

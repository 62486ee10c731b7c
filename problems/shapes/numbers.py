"""A list of integers, or of records of integers. Its items are the positions, from 0."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, partial
from itertools import combinations_with_replacement, product
from math import comb
from numbers import Integral
from random import Random
from typing import Any, ClassVar

from problems.errors import InputError
from problems.shapes import json_values
from problems.shapes.shape import Carrier, Edit, Fields, Gesture, NumberInput, lower, removal, without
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

    noun: ClassVar[str] = "numbers"
    sorts: ClassVar[tuple[str, ...]] = ("position",)
    random_size: ClassVar[int] = 6
    small_size: ClassVar[int] = 5
    needs_counting: ClassVar[bool] = True

    def rows(self, p: Any) -> list[Row]:
        return [tuple(item) if self.record else (item,) for item in self.of(p)]

    def of_rows(self, rows: Iterable[Sequence[int]]) -> Fields:
        make = getattr(self.record, "_make", tuple)
        return {self.field: tuple([make(row) if self.record else row[0] for row in rows])}

    def checked(self, p: Any) -> Fields:
        rows = self.rows(p)
        for i, row in enumerate(rows):
            if len(row) != self.width or not all(isinstance(x, Integral) and not isinstance(x, bool) for x in row):
                raise InputError(f"{self.field}[{i}] must be {counted(self.width, 'integer')}, not {str(row)[:40]}")
        return self.of_rows([tuple(map(int, row)) for row in rows])

    def to_json(self, p: Any) -> dict[str, Any]:
        return {self.field: list(map(list, self.of(p)))} if self.record else super().to_json(p)

    def from_json(self, data: dict[str, Any], p: Any) -> Fields:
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

    def summary(self, p: Any) -> list[str]:
        return [counted(self.size(p), self.field.removesuffix("s"), self.field)]

    def contents(self, p: Any, most: int) -> list[str]:
        header = f" ({', '.join(self.columns)})" * hasattr(self.record, "_fields")
        return [f"{self.field}{header} = {', '.join(shortened(map(self.text, self.rows(p)), most)) or 'none'}"]

    def size(self, p: Any) -> int:
        return len(self.of(p))

    def extent(self, p: Any) -> int:
        return max([self.size(p), *(sum(map(abs, column)) for column in zip(*self.rows(p), strict=True))])

    def items(self, p: Any, sort: str) -> Sequence[Any]:
        return range(self.size(p))

    def numbers(self, p: Any) -> list[int]:
        return [number for row in self.rows(p) for number in row]

    def with_numbers(self, p: Any, numbers: Iterator[int]) -> Fields:
        return self.of_rows([next(numbers) for _ in row] for row in self.rows(p))

    def edits(self, p: Any, random: Random) -> Iterator[Edit]:
        rows = self.rows(p)

        def with_row(i: int, *new: Row) -> Fields:
            return self.of_rows([*rows[:i], *new, *rows[i + 1 :]])

        for i, row in reversed(list(enumerate(rows))):
            text = f"{self.text(row)} is removed"
            moved = without("position", len(rows), i)
            yield Edit("remove", text, partial(with_row, i), True, moved, removal("position", i))
        for (i, row), j in product(enumerate(rows), range(self.width)):
            for value in (*lower(row[j]), row[j] + 1):
                new, shrinks = (*row[:j], value, *row[j + 1 :]), abs(value) < abs(row[j])
                kind = "raise" if value > row[j] else "lower" if value == row[j] - 1 else "cut"
                yield Edit(
                    f"{kind} {j}", f"{self.text(row)} becomes {self.text(new)}", partial(with_row, i, new), shrinks
                )
        new = self._random_row(max(map(max, rows), default=0) + 1, random)
        yield Edit("add", f"{self.text(new)} is added", partial(with_row, len(rows), new))

    def more_edits(self, p: Any) -> Iterator[Edit]:
        new, name = (1,) * self.width, f"Add {'a record' if self.record else 'a number'}"
        yield Edit(
            "add", f"{self.text(new)} is added", partial(self.of_rows, [*self.rows(p), new]), gesture=Gesture(name)
        )

    def number_inputs(self, p: Any) -> Iterator[NumberInput]:
        rows = self.rows(p)

        def changed(i: int, j: int, value: int) -> Fields:
            return self.of_rows([*rows[:i], (*rows[i][:j], value, *rows[i][j + 1 :]), *rows[i + 1 :]])

        for (i, row), j in product(enumerate(rows), range(self.width)):
            gesture = Gesture(self.columns[j] if self.record else "number", (("position", i),))
            yield NumberInput(gesture, row[j], partial(changed, i, j))

    def _random_row(self, largest: int, random: Random) -> Row:
        return tuple([random.randint(random.random() < 0.9, max(largest, 1)) for _ in range(self.width)])

    def random(self, size: int, random: Random) -> Fields:
        largest = random.choice((3, 6, 12, 20))
        return self.of_rows(self._random_row(largest, random) for _ in range(size))

    def structured(self, size: int, random: Random) -> Iterator[Fields]:
        """Equal numbers, consecutive ones, and powers of 2."""
        for numbers in ([1] * size, [2] * size, range(1, size + 1), [2**i for i in range(size)]):
            yield self.of_rows([number] * self.width for number in numbers)

    def hiding(self, p: Any, size: int, random: Random) -> Iterator[Fields]:
        """Zeros, ones, numbers that are too large to mix with the old ones, and copies of those."""
        rows = self.rows(p)
        for number in (0, 1, 2 * self.extent(p) + 1):
            yield self.of_rows([*rows, *[[number] * self.width] * (size - len(rows))])
        if rows:
            yield self.of_rows([*rows, *random.choices(rows, k=size - len(rows))])

    @property
    def _largest(self) -> int:
        return _LARGEST_IN_RECORDS if self.record else _LARGEST_NUMBER

    def classes(self, size: int) -> Sequence[Fields]:
        return _lists(self, self._largest, size)

    def covers(self, sizes: range) -> str:
        return f"{self.field} from 0 to {self._largest}"

    def groups(self, p: Any) -> list[tuple[str, Sequence[Any]]]:
        return [("position", range(self.size(p)))]

    def renamed(self, p: Any, moved: dict[str, dict[Any, Any]]) -> Fields:
        return self.of_rows(row for _, row in sorted(zip(moved["position"].values(), self.rows(p), strict=True)))

    def sketch(self, p: Any, sketch: Sketch) -> None:
        for i, row in enumerate(self.rows(p)):
            sketch.node(self.field, *row, name=(self.field, "position", i))


@cache
def _lists(shape: NumbersShape, largest: int, size: int) -> list[Fields]:
    rows = list(product(range(largest + 1), repeat=shape.width))
    require_within("construction", comb(len(rows) + size - 1, size), f"the number of lists of {size} {shape.field}")
    return list(map(shape.of_rows, sorted(combinations_with_replacement(rows, size), key=lambda r: sum(map(sum, r)))))

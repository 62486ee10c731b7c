"""A matrix, as a tuple of rows. Its rows and columns count from 0, and their order means nothing."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product, takewhile
from typing import Any, ClassVar, Self

from problems.errors import InputError, require_natural
from problems.shapes import json_values
from problems.shapes.cells import Axes, Cell, CellsShape
from problems.shapes.editing import without
from problems.shapes.integers import in_order, whole
from problems.shapes.shape import Draft, Fields, Moved, Shape
from problems.shapes.sketch import Sketch
from problems.size_limits import require_within
from problems.support.wording import counted, shortened


class Rows(tuple[tuple[int, ...], ...]):
    """Without a row, a plain tuple would not know its number of columns."""

    width: int


@dataclass(frozen=True)
class MatrixShape(CellsShape):
    per_column: str = ""
    """A field with a number for each column, which counts them if there is no row."""

    held_as: ClassVar[str] = "matrix"
    sorts: ClassVar[tuple[str, ...]] = ("row", "column")

    def followed_by(self, later: Sequence[Shape]) -> Self:
        own = takewhile(lambda shape: not isinstance(shape, MatrixShape), later)
        return replace(self, per_column=next((s.field for s in own if getattr(s, "sort", "") == "column"), ""))

    def of_rows(self, rows: Iterable[Iterable[int]], width: int) -> Fields:
        matrix = Rows(map(tuple, rows))
        matrix.width = width
        return {self.field: matrix}

    def checked(self, instance: Draft) -> Fields:
        return self._given(self.of(instance), getattr(instance, self.per_column, ()))

    def _given(self, matrix: Any, per_column: Any) -> Fields:
        rows = [in_order(row, f"{self.field}[{r}]") for r, row in enumerate(in_order(matrix, self.field))]
        width = len(rows[0] if rows else in_order(per_column, self.per_column))
        for r, row in enumerate(rows):
            if len(row) != width:
                raise InputError(f"{self.field}[{r}] has {counted(len(row), 'number')}, but the first row has {width}")
            for c, entry in enumerate(row):
                if type(entry) is not int or (entry < 0 and not self.is_signed):
                    row[c] = self._entry(entry, f"{self.field}[{r}][{c}]")
        if len(self.sorts) == 1 and len(rows) != width:
            raise InputError(f"{self.field} must be square, but is {len(rows)} × {width}")
        return self.of_rows(rows, width)

    def _entry(self, entry: Any, what: str) -> int:
        number = whole(entry, what)
        if not self.is_signed:
            require_natural(number, what)
        return number

    def from_json(self, data: dict[str, Any], instance: Draft) -> Fields:
        listed = json_values.typed(data[self.field], list, self.field)
        rows = [json_values.integers(row, f"{self.field}[{r}]") for r, row in enumerate(listed)]
        require_within("edges", sum(map(len, rows)), f"the number of entries of {self.field}")
        return self._given(rows, data.get(self.per_column, ()))

    def to_json(self, instance: Draft) -> dict[str, Any]:
        return {self.field: list(map(list, self.of(instance)))}

    def summary(self, instance: Draft) -> list[str]:
        return [f"{len(self.of(instance))} × {self.of(instance).width} {self.field}"]

    def contents(self, instance: Draft, most: int) -> list[str]:
        rows = (f"[{', '.join(shortened(map(str, row), most))}]" for row in self.of(instance))
        return [f"{self.field} = [{', '.join(shortened(rows, most))}]"]

    def items(self, instance: Draft, sort: str) -> Sequence[Any]:
        return range(self.of(instance).width if sort == "column" else len(self.of(instance)))

    def cells(self, instance: Draft) -> Mapping[Cell, int]:
        return {(r, c): number for r, row in enumerate(self.of(instance)) for c, number in enumerate(row)}

    def of_cells(self, axes: Axes, cells: Mapping[Cell, int]) -> Fields:
        rows, columns = axes[self.sorts[0]], axes[self.sorts[-1]]
        return self.of_rows(([cells.get((r, c), 0) for c in columns] for r in rows), len(columns))

    def without(self, items: Sequence[Any], sort: str, item: Any) -> Moved:
        return without(sort, len(items), item)

    def frames(self, size: int) -> list[Axes]:
        counts = [pair for pair in product(range(size + 1), repeat=2) if size in pair]
        return [{"row": range(r), "column": range(c)} for r, c in counts if r or not c or self.per_column]


@dataclass(frozen=True)
class SquareMatrixShape(MatrixShape):
    """Row i and column i are about the same thing, the position i."""

    has_diagonal: bool = True
    """False if the problem never reads it. A listing then leaves it 0."""

    held_as: ClassVar[str] = "square"
    sorts: ClassVar[tuple[str, ...]] = ("position",)

    def followed_by(self, later: Sequence[Shape]) -> Self:
        return self

    def frames(self, size: int) -> list[Axes]:
        return CellsShape.frames(self, size)

    def listed_places(self, axes: Axes) -> list[Cell]:
        return [(r, c) for r, c in self.places(axes) if r != c or self.has_diagonal]

    def covers(self, sizes: range) -> str:
        return super().covers(sizes) + ("" if self.has_diagonal else " and 0 on the diagonal")

    def sketched_ends(self, sketch: Sketch, row: int, column: int) -> Iterable[int]:
        return [row, sketch.node("head", to=[column])]

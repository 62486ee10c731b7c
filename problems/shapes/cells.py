"""What matrices and quadratic terms share: a number in each cell, which is a pair of a row and a column."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, partial
from itertools import product
from random import Random
from typing import Any, ClassVar, TypeAlias

from problems.shapes.editing import changes, is_simpler, kind_of_change, removal
from problems.shapes.integers import small_values, span, with_random_sign
from problems.shapes.shape import Carrier, Draft, Edit, Fields, Gesture, Moved, NumberInput
from problems.shapes.sketch import Sketch, distinct
from problems.size_limits import require_within
from problems.vertices import label

Cell: TypeAlias = tuple[Any, Any]
Axes: TypeAlias = dict[str, Sequence[Any]]
"""The items of each sort. The first sort has the rows, and the last the columns. A square has only one."""
_LARGEST_LISTED = 2


@dataclass(frozen=True)
class CellsShape(Carrier):
    noun: ClassVar[str] = "a matrix"
    random_size: ClassVar[int] = 4
    small_size: ClassVar[int] = 3
    largest_listed: ClassVar[int] = 3
    needs_counting: ClassVar[bool] = True
    fully_renamed: ClassVar[int] = 4

    def cells(self, instance: Draft) -> Mapping[Cell, int]:
        raise NotImplementedError

    def of_cells(self, axes: Axes, cells: Mapping[Cell, int]) -> Fields:
        """A cell that is left out has 0, and one outside the axes is dropped."""
        raise NotImplementedError

    def places(self, axes: Axes) -> list[Cell]:
        """The cells that can have a number."""
        return list(product(axes[self.sorts[0]], axes[self.sorts[-1]]))

    def extended(self, items: Sequence[Any], count: int) -> Sequence[Any]:
        """These items, followed by new ones up to this count."""
        return range(count)

    def without(self, items: Sequence[Any], sort: str, item: Any) -> Moved:
        """What becomes of the items if this one goes."""
        return {}

    def frames(self, size: int) -> list[Axes]:
        """The axes that a value of this size can have."""
        return [{sort: self.extended((), size) for sort in self.sorts}]

    def listed_places(self, axes: Axes) -> list[Cell]:
        return self.places(axes)

    def axes(self, instance: Draft) -> Axes:
        return {sort: self.items(instance, sort) for sort in self.sorts}

    def filled(self, instance: Draft) -> dict[Cell, int]:
        """With a number for each place."""
        return dict.fromkeys(self.places(self.axes(instance)), 0) | dict(self.cells(instance))

    def size(self, instance: Draft) -> int:
        return max(map(len, self.axes(instance).values()))

    def extent(self, instance: Draft) -> int:
        return max(self.size(instance), sum(map(abs, self.numbers(instance))))

    def numbers(self, instance: Draft) -> list[int]:
        return list(self.cells(instance).values())

    def with_numbers(self, instance: Draft, numbers: Iterator[int]) -> Fields:
        return self.of_cells(self.axes(instance), {cell: next(numbers) for cell in self.cells(instance)})

    def text(self, cell: Cell) -> str:
        return f"{self.field}[{label(cell[0])}, {label(cell[1])}]"

    def edits(self, instance: Draft, random: Random) -> Iterator[Edit]:
        axes, cells = self.axes(instance), self.cells(instance)
        for sort, items in axes.items():
            for item in reversed(items):
                fewer = partial(self.of_cells, axes | {sort: [other for other in items if other != item]}, cells)
                text = f"the {self.word(sort)} {label(item)} is removed"
                yield Edit(f"remove {sort}", text, fewer, True, self.without(items, sort, item), removal(sort, item))
        for cell, old in self.filled(instance).items():
            for new in changes(old, self.is_signed):
                changed = partial(self._changed, instance, cell, new)
                text = f"{self.text(cell)} is set to {new}"
                yield Edit(kind_of_change(old, new), text, changed, is_simpler(new, old))
        for sort, items in axes.items():
            more = partial(self.of_cells, axes | {sort: self.extended(items, len(items) + 1)}, cells)
            gesture = Gesture(f"Add a {self.word(sort)}")
            yield Edit(f"add {sort}", f"a {self.word(sort)} is added", more, gesture=gesture)

    def word(self, sort: str) -> str:
        return sort

    def number_inputs(self, instance: Draft) -> Iterator[NumberInput]:
        for cell, number in self.filled(instance).items():
            yield NumberInput(Gesture("number", (("cell", cell),)), number, partial(self._changed, instance, cell))

    def _changed(self, instance: Draft, cell: Cell, number: int) -> Fields:
        return self.of_cells(self.axes(instance), {**self.cells(instance), cell: number})

    def random(self, size: int, random: Random) -> Fields:
        axes = random.choice(self.frames(size))
        largest, density = random.choice((1, 3, 6, 12)), random.choice((0.4, 0.7, 1, 1))
        places = [cell for cell in self.places(axes) if random.random() < density]
        cells = {cell: with_random_sign(random.randint(1, largest), self.is_signed, random) for cell in places}
        if len(axes) == 1 and random.random() < 0.3:  # chance would never make a square symmetric
            cells = {(u, v): cells.get((min(u, v), max(u, v)), 0) for u, v in self.places(axes) if u != v}
        return self.of_cells(axes, cells)

    def structured(self, size: int, random: Random) -> Iterator[Fields]:
        """By the distance from the diagonal: zeros, ones, the identity, its complement, a band, points on a line."""
        axes = {sort: self.extended((), size) for sort in self.sorts}
        place = {item: i for i, item in enumerate(axes[self.sorts[0]])}
        patterns: list[Iterable[int]] = [[], [1] * size, [1], [0] + [1] * size, [0, 1], range(size)]
        if self.is_signed:
            patterns += [[-1] * size, [-1] + [2] * size, [-1, 2]]
        for pattern in patterns:
            at_distance = dict(enumerate(pattern))
            cells = {(u, v): at_distance.get(abs(place[u] - place[v]), 0) for u, v in self.places(axes)}
            yield self.of_cells(axes, cells)

    def hiding(self, instance: Draft, size: int, random: Random) -> Iterator[Fields]:
        """The new cells have zeros, ones, or numbers that are too large to mix with the old ones; or a diagonal."""
        axes = {sort: self.extended(items, size) for sort, items in self.axes(instance).items()}
        for number in (0, 1, 2 * self.extent(instance) + 1):
            yield self.of_cells(axes, dict.fromkeys(self.places(axes), number) | self.filled(instance))
        diagonal = {(u, v): 1 for u, v in self.places(axes) if u == v}
        yield self.of_cells(axes, diagonal | self.filled(instance))

    def classes(self, size: int) -> Sequence[Fields]:
        return _classes(self, size)

    def covers(self, sizes: range) -> str:
        return f"{self.field} {span(small_values(_LARGEST_LISTED, self.is_signed))}"

    def renamed(self, instance: Draft, moved: dict[str, dict[Any, Any]]) -> Fields:
        row, column = moved[self.sorts[0]], moved[self.sorts[-1]]
        cells = {(row[u], column[v]): number for (u, v), number in self.cells(instance).items()}
        return self.of_cells(self.axes(instance), cells)

    def sketch(self, instance: Draft, sketch: Sketch) -> None:
        for sort, items in self.axes(instance).items():
            for item in items:
                sketch.node(f"{self.field} {sort}", name=(self.field, sort, item))
        for (u, v), number in self.cells(instance).items():
            if number:
                ends = sketch[self.field, self.sorts[0], u], sketch[self.field, self.sorts[-1], v]
                sketch.node(self.field, number, to=self.sketched_ends(sketch, *ends))

    def sketched_ends(self, sketch: Sketch, row: int, column: int) -> Iterable[int]:
        """The nodes to which a cell's node is joined."""
        return {row, column}


@cache
def _classes(shape: CellsShape, size: int) -> list[Fields]:
    values, found = small_values(_LARGEST_LISTED, shape.is_signed), list[Fields]()
    for axes in shape.frames(size):
        places = shape.listed_places(axes)
        require_within("construction", len(values) ** len(places), f"the number of {shape.field} of size {size}")
        fillings = sorted(product(values, repeat=len(places)), key=lambda numbers: sum(map(abs, numbers)))
        every = (shape.of_cells(axes, dict(zip(places, numbers, strict=True))) for numbers in fillings)
        found += distinct(every, shape.form)
    return found

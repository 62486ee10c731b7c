"""Rows of texts, stored as numbers. Names recur, so this takes a fraction of the memory and time of tuples."""

from array import array
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain, count, pairwise
from typing import Any, TypeAlias

Row: TypeAlias = tuple[str, ...]


class Column(Sequence[str]):
    def __init__(self, codes: Sequence[int], texts: Sequence[str]) -> None:
        self.codes, self.texts = codes, texts

    def __len__(self) -> int:
        return len(self.codes)

    def __getitem__(self, place: Any) -> Any:
        if isinstance(place, slice):
            return list(Column(self.codes[place], self.texts))
        return self.texts[self.codes[place]]

    def __iter__(self) -> Iterator[str]:
        return map(self.texts.__getitem__, self.codes)

    def has_empty_cell(self) -> bool:
        return not _numbers(self.codes).all()

    def distinct(self, *more: "Column") -> list[str]:
        """In the order in which they first stand in these columns, row by row."""
        import numpy as np

        if 2 * len(self) < len(self.texts):
            return list(dict.fromkeys(chain.from_iterable(zip(self, *more, strict=True))))
        codes = np.stack([_numbers(column.codes) for column in (self, *more)], axis=1).ravel()
        first = np.full(len(self.texts), len(codes), np.int32)
        np.minimum.at(first, codes, np.arange(len(codes), dtype=np.int32))
        return [self.texts[code] for code in first.argsort()[: np.count_nonzero(first < len(codes))].tolist()]

    def mapped(self, numbers: Sequence[int]) -> Sequence[int]:
        """`numbers` has one for each of the texts."""
        return array("i", _numbers(numbers)[_numbers(self.codes)].tobytes())


def _numbers(values: Sequence[int]) -> Any:
    import numpy as np

    return np.asarray(values, np.intc)


class Rows(Sequence[Row]):
    """Row i has the cells from `starts[i]` to before `starts[i + 1]`. The empty text has the code 0."""

    def __init__(self, cells: Sequence[int], starts: Sequence[int], texts: list[str]) -> None:
        self._cells, self._starts, self._texts = cells, starts, texts

    def __len__(self) -> int:
        return len(self._starts) - 1

    def __getitem__(self, place: Any) -> Any:
        found = range(len(self))[place]
        if isinstance(found, range):
            return Rows(self._cells, self._starts[found.start : max(found.start, found.stop) + 1], self._texts)
        return tuple(map(self._texts.__getitem__, self._cells[self._starts[found] : self._starts[found + 1]]))

    @cached_property
    def widths(self) -> set[int]:
        starts = _numbers(self._starts)
        widths = starts[1:] - starts[:-1]
        return set((widths[:1] if (widths == widths[:1]).all() else widths).tolist())

    def occurrences(self, text: str) -> int:
        cells = _numbers(self._cells[self._starts[0] : self._starts[-1]])
        return int((cells == self._texts.index(text)).sum())

    def places_of(self, row: Row) -> list[int]:
        if row[0] not in self._texts:
            return []
        firsts = _numbers(self._cells)[_numbers(self._starts[:-1])]
        return [place for place in (firsts == self._texts.index(row[0])).nonzero()[0].tolist() if self[place] == row]

    def column(self, i: int) -> Column:
        """A row that is too short gives the empty text."""
        cells, starts = self._cells, self._starts
        if len(self.widths) == 1 and i < (width := max(self.widths)):
            return Column(cells[starts[0] + i : starts[-1] : width], self._texts)
        return Column([cells[start + i] if start + i < stop else 0 for start, stop in pairwise(starts)], self._texts)


class RowsBuilder:
    def __init__(self) -> None:
        self._cells, self._starts = array("i"), array("i", [0])
        self._code = defaultdict(count(1).__next__, {"": 0})

    def add(self, cells: Sequence[str], rows: int = 1) -> None:
        """So many rows of one length."""
        start, width = len(self._cells), len(cells) // rows
        self._cells.extend(map(self._code.__getitem__, cells))
        self._starts.extend(range(start + width, len(self._cells) + 1, width) if width else [start])

    def finish(self) -> Rows:
        return Rows(memoryview(self._cells), memoryview(self._starts), list(self._code))


def rows_of(rows: Iterable[Sequence[str]]) -> Rows:
    builder = RowsBuilder()
    for row in rows:
        builder.add(row)
    return builder.finish()

"""Rows of texts, stored as numbers. Names recur, so this takes a fraction of the memory and time of tuples."""

from array import array
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from functools import cached_property
from itertools import chain, count
from typing import Any, TypeAlias

Row: TypeAlias = tuple[str, ...]


class Column(Sequence[str]):
    def __init__(self, codes: Sequence[int], texts: Sequence[str]) -> None:
        self.codes, self.texts = codes, texts

    def __len__(self) -> int:
        return len(self.codes)

    def __getitem__(self, place: Any) -> Any:
        codes = self.codes[place]
        return list(Column(codes, self.texts)) if isinstance(place, slice) else self.texts[codes]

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
    """Row i has the cells from `starts[i]` to before `starts[i + 1]`. All are added before any is read."""

    def __init__(self, rows: Iterable[Sequence[str]] = ()) -> None:
        self._cells, self._starts = array("i"), array("i", [0])
        self._code = defaultdict(count(1).__next__, {"": 0})
        for row in rows:
            self.add(row)

    def add(self, cells: Sequence[str], rows: int = 1) -> None:
        """So many rows of one length."""
        start, width = len(self._cells), len(cells) // rows
        self._cells.extend(map(self._code.__getitem__, cells))
        self._starts.extend(range(start + width, len(self._cells) + 1, width) if width else [start])

    @cached_property
    def _texts(self) -> list[str]:
        return list(self._code)

    def __len__(self) -> int:
        return len(self._starts) - 1

    def __getitem__(self, place: Any) -> Any:
        if isinstance(found := range(len(self))[place], int):
            return tuple(map(self._texts.__getitem__, self._cells[self._starts[found] : self._starts[found + 1]]))
        part = copy(self)
        part._starts, part._texts = self._starts[found.start : max(found.start, found.stop) + 1], self._texts
        return part

    def lengths(self) -> Any:
        return _numbers(self._starts)[1:] - _numbers(self._starts)[:-1]

    def places_of(self, text: str) -> list[int]:
        """The row of each cell that has this text."""
        first, starts = self._starts[0], _numbers(self._starts)
        found = (_numbers(self._cells)[first : starts[-1]] == self._code.get(text, -1)).nonzero()[0]
        return list((starts.searchsorted(first + found, "right") - 1).tolist())

    def column(self, i: int) -> Column:
        """A row that is too short gives the empty text."""
        codes = _numbers(self._cells or [0]).take(_numbers(self._starts)[:-1] + i, mode="clip")
        codes[self.lengths() <= i] = 0
        return Column(codes.data, self._texts)

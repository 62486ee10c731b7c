"""A file as rows of cells, split at the separator that its first lines share."""

import csv
import re
from array import array
from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, dropwhile, islice
from operator import methodcaller
from typing import NoReturn, Self, TypeVar

from problems.errors import InputError
from problems.formats.text.document import Document, InBulk
from problems.formats.text.lists import COMMENTS, words
from problems.formats.text.rows import Column, Row, Rows

AnyTable = TypeVar("AnyTable", bound="Table")
_SAMPLE = 50  # rows
_WITH_ATTRIBUTES = re.compile(r"\S+ \S+ \{.*\}")
_NUMBER_WITH_COMMA = re.compile(r"(?<![^\s;|])([+-]?[0-9]+),([0-9]+)(?![^\s;|])")


@dataclass(frozen=True)
class Table:
    """No row ends in an empty cell, and no column is all empty."""

    document: Document
    rows: Rows
    lines: Sequence[int]
    separator: str = ""
    """Empty for blanks."""
    titles: Row = ()
    """Once the header is taken off. A column of row names has the empty title."""

    @cached_property
    def widths(self) -> set[int]:
        return set(self.rows.lengths().tolist())

    @property
    def width(self) -> int:
        return max(self.widths, default=0)

    def column(self, i: int) -> Column:
        return self.rows.column(i)

    def is_a_key(self, i: int) -> bool:
        """No two rows agree in this column."""
        return len(self.column(i).distinct()) == len(self.rows)

    def part(self, start: int, stop: int | None = None) -> Self:
        return replace(self, rows=self.rows[start:stop], lines=self.lines[start:stop]) if start or stop else self

    def without(self, places: Container[int]) -> Self:
        kept = [place for place in range(len(self.rows)) if place not in places]
        return replace(self, rows=Rows(self.rows[i] for i in kept), lines=[self.lines[i] for i in kept])

    def raw_line(self, place: int) -> str:
        return next(islice(self.document.all_lines(), self.lines[place] - 1, None))

    def is_quoted(self, place: int) -> bool:
        return self.raw_line(place).lstrip().startswith('"')

    def indent(self, place: int) -> int:
        return len(line := self.raw_line(place)) - len(line.lstrip(" "))

    def __iter__(self) -> Iterator[Row]:
        """An error is then put in the line of the row."""
        for line, row in zip(self.lines, self.rows, strict=True):
            self.document.line = line
            yield row

    def fail(self, place: int, cause: str) -> NoReturn:
        self.document.fail(self.lines[place], cause)

    def choose(self, place: int, doubt: str, *options: str) -> str:
        return self.document.choose(self.lines[place], doubt, *options)


def table_of(document: Document) -> Table:
    return document.made(_table)


def comments(document: Document) -> tuple[str, ...]:
    return ("# ", "% ", "```") if "no-comments" in document.assumed else COMMENTS


def _table(document: Document) -> Table:
    separator, rows, lines = separator_of(document), Rows(), array("i")
    are_lined_up = separator == "\t" and _are_lined_up(document)

    def in_bulk(first: int, piece: list[str]) -> bool:
        if cells := _regular_cells(piece, separator):
            rows.add(cells, len(piece))
            lines.extend(range(first, first + len(piece)))
        return bool(cells)

    for row in _split_at(document, separator, in_bulk) if separator else _split_at_blanks(document, in_bulk):
        row = list(filter(None, row)) if are_lined_up else row
        if row[3:] and row[2].startswith("{"):  # the attributes that networkx appends are one cell
            row[2:] = [" ".join(row[2:])]
        rows.add(row)
        lines.append(document.line or 0)
    return _without_empty_columns(Table(document, rows, memoryview(lines), separator))


def separator_of(document: Document) -> str:
    sample = list(islice(document.lines(comments(document)), _SAMPLE))
    if sample and (declared := re.fullmatch(r'"?sep=([^"])"?', sample[0], re.IGNORECASE)):
        return declared[1]
    unquoted = [re.sub(r'"[^"]*"|\{[^{]*\}|\s#\s.*', "_", line) for line in sample]
    is_titled = document.wanted == "numbers" and any(map(str.isalpha, "".join(unquoted[:1]))) and "," not in unquoted[0]
    unquoted = [_NUMBER_WITH_COMMA.sub(r"\1.\2", line) if is_titled or _is_split(line) else line for line in unquoted]
    counts = {separator: sum(separator in line for line in unquoted) for separator in "\t;,|"}
    separator = max(counts, key=counts.__getitem__)
    with_spaces = sum(len(line.split()) > 1 for line in unquoted)
    mixed_blanks = separator == "\t" and any("\t" not in line and " " in line for line in unquoted[1:])
    return "" if 2 * counts[separator] <= with_spaces or not counts[separator] or mixed_blanks else separator


def _is_split(line: str) -> bool:
    """Apart from its commas. Then one within a number is the decimal mark; but `Room 1,2` is a name and a number."""
    words = line.split()
    are_numbers = len(words) > 1 and not any(map(str.isalpha, line))
    return any(mark in line for mark in "\t;|") or are_numbers or (len(words) == 3 and "," not in words[0] + words[1])


def _are_lined_up(document: Document) -> bool:
    """Tabs may serve to line up columns. Then they differ in number, and an empty cell means nothing."""
    lines = (line for line in document.all_lines() if line.strip() and not line.lstrip().startswith(COMMENTS))
    counts = [line.count("\t") for line in islice(lines, _SAMPLE)]
    return len(set(dropwhile(lambda count: count < max(counts[-1] - 1, 1), counts))) > 1  # titles have far fewer


def _regular_cells(lines: list[str], separator: str) -> list[str]:
    """All cells, if each line has equally many, and no comment, empty cell or unusual quote is among them."""
    text = "\n".join(lines)
    if any(mark in text for mark in ("#", "%", "```", "sep=", "SEP=")) or (not separator and '"' in text):
        return []
    split = methodcaller("split", None, 2) if "{" in text and all(map(_WITH_ATTRIBUTES.fullmatch, lines)) else str.split
    try:
        rows = list(_csv(lines, separator) if separator else map(split, lines))
    except csv.Error:
        return []
    cells = list(map(str.strip, chain.from_iterable(rows)) if separator else chain.from_iterable(rows))
    is_regular = len(rows) == len(lines) and len(set(map(len, rows))) == 1 and all(cells)
    return cells if is_regular and (len(rows[0]) == 3 or "{" not in text) else []


def _csv(lines: Iterable[str], separator: str) -> Iterator[list[str]]:
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)


def _split_at_blanks(document: Document, in_bulk: InBulk) -> Iterable[list[str]]:
    for line in document.lines(comments(document), in_bulk):
        if any(cells := words(line) if '"' in line or "#" in line else line.split()):
            yield cells


def _split_at(document: Document, separator: str, in_bulk: InBulk) -> Iterator[list[str]]:
    skipped, is_between_rows = (*comments(document), "sep=", "SEP=", '"sep='), True

    def lines() -> Iterator[str]:
        nonlocal is_between_rows
        for first, piece in document.pieces():
            for number, line in enumerate(() if is_between_rows and in_bulk(first, piece) else piece, first):
                if is_between_rows and line.lstrip().startswith(skipped):
                    continue
                if is_between_rows:
                    document.line, is_between_rows = number, False
                yield line + "\n"

    try:
        for row in _csv(lines(), separator):
            is_between_rows, cells = True, list(map(str.strip, row))
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                yield cells
    except csv.Error as error:
        raise InputError(f"broken CSV: {error}") from None


def _without_empty_columns(table: Table) -> Table:
    """Spreadsheets leave some."""
    widest = max(table.rows[:_SAMPLE], key=len, default=())
    empty = {i for i, cell in enumerate(widest) if not cell and len(table.rows) > 1 and not any(table.column(i))}
    kept = ([cell for i, cell in enumerate(row) if i not in empty] for row in table.rows)
    return replace(table, rows=Rows(kept)) if empty else table

"""Adjacency matrices: bare, below their order, with labels, as rows of bits, or as Python prints them.

Without labels, vertices are numbered from 0. A symmetric matrix is undirected.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from itertools import repeat
from typing import NamedTuple

from problems.errors import InputError
from problems.formats.readers.graphs import tuples
from problems.formats.readers.graphs.builder import GraphBuilder, GraphData
from problems.formats.text.document import Ambiguous, Document
from problems.formats.text.frame import TOTAL, framed, is_row_of_words
from problems.formats.text.headers import counts_up
from problems.formats.text.numerals import decimal, is_decimal, is_number, is_word, with_point
from problems.formats.text.rows import Rows
from problems.formats.text.table import Table, table_of
from problems.graph import positions
from problems.support.wording import counted

_WORDS = dict.fromkeys(("", "inf", "false", "no", "-", "–", "—", "."), "")
_WORDS |= dict.fromkeys(("true", "yes", "x", "✓"), "1")
_CORNER = "leave the corner empty for labels, or write inf there for weights"
_BITS = re.compile("[01]+")


class _Matrix(NamedTuple):
    names: Sequence[str]
    cells: list[list[str]]
    """Empty where there is no edge. Equal numbers have equal texts."""
    is_labelled: bool = False
    """Rows and columns have the same labels."""


def table_in(document: Document) -> Table:
    return document.made(tuples.table_in_brackets) if document.starts_with(r"\[\s*\[") else table_of(document)


def without_frame(table: Table) -> Table:
    """The titles of its columns stay, and a number above it that is its order. A square loses a column of totals."""
    table, _ = framed(table, (), _has_titles)
    if not table.rows:
        raise InputError("the file holds no matrix")
    last = table.rows[0][-1]
    if not TOTAL.fullmatch(last) or table.document.wanted == "matrix" or "no-total" in table.document.assumed:
        return table
    has_labels = not table.rows[0][0] or is_word(table.rows[-1][0])
    if last not in table.column(0) and table.width - has_labels >= len(table.rows):
        table.document.note(f"skipped the column {last}")
        return replace(table, rows=Rows(row[:-1] for row in table.rows))
    return table


def _has_titles(table: Table, place: int) -> bool:
    """One for each column, or for each but that of the labels."""
    row, below = table.rows[place], table.part(place + 1)
    if not (below.rows and is_row_of_words(row)) or all(cell.lower() in _WORDS for cell in row[1:]):
        return False
    has_labels = is_word(below.rows[0][0]) or counts_up(below.column(0))
    widest = max(below.width, len(below.rows) + 1) if table.separator else below.width  # rows may end in empty cells
    is_last = not is_row_of_words(below.rows[0]) or all(cell.lower() in _WORDS for cell in below.rows[0][1:])
    return is_last and below.width - has_labels <= len(row) <= widest


def resembles(document: Document) -> bool:
    """About as many rows as columns, or blocks of that many."""
    table = table_in(document)
    if len(table.rows) < 2:
        return False
    last = table.rows[-1]
    width = len(last[0]) if table.width == 1 and _BITS.fullmatch(last[0]) else table.width
    is_entry = _is_an_entry(last[-1]) or len(last) == 1
    if width < 2 or not is_entry or (len(table.rows) > 2 * width + 6 and len(_blocks(table)) == 1):
        return False
    first = without_frame(_blocks(table)[0])
    return abs(len(first.rows) - (first.width if table.width > 1 else width)) <= 1


def require_evidence(document: Document) -> None:
    for names, cells, is_labelled in document.made(_matrices):
        has_loops = any(row[i] for i, row in enumerate(cells))
        is_large = len(names) > 4 and _is_symmetric(cells)
        if has_loops and not (is_large or _is_binary(cells) or (is_labelled and not any(map(is_decimal, names)))):
            raise InputError(
                "it has no labels, and neither only zeros and ones nor zeros on its diagonal. Pass --format matrix "
                "if it is an adjacency matrix, or --columns 1,2 if these columns are the ends of edges"
            )
        if len(names) < 3 and not is_labelled:
            raise InputError("it is too small to tell from two edges")


def likelihood(document: Document) -> int:
    return int(len(re.split(r"[\s,;]+", document.head[-1])) > 3)


def prevails(document: Document) -> bool:
    """Labels on both sides, or the order above it."""
    names, _, is_labelled = document.made(_matrices)[0]
    is_counted = without_frame(table_in(document)).rows[0] == (str(len(names)),)
    return (is_labelled or is_counted) and (len(names) > 2 or not any(map(is_decimal, names)))


def _blocks(table: Table) -> list[Table]:
    """Blank lines part several matrices, unless they stand between all rows."""
    blocks, start, lines = [], 0, table.lines
    while start < len(lines):
        stop = start + len(table.rows[start])
        is_apart = stop == len(lines) or (stop < len(lines) and lines[stop] > lines[stop - 1] + 1)
        if not (is_apart and lines[stop - 1] - lines[start] == stop - 1 - start > 1):
            return [table]
        blocks.append(table.part(start, stop))
        start = stop
    return blocks or [table]


def _matrices(document: Document) -> list[_Matrix]:
    return [_matrix(without_frame(block)) for block in _blocks(table_in(document))]


def _matrix(table: Table) -> _Matrix:
    """Any text may be a label, so it is the sizes that tell where the labels are."""
    if len(table.rows) > 1 and table.rows[0] == (str(len(table.rows) - 1),):
        table = table.part(1)
    titles, labels, n = table.rows[0], list(table.column(0)), len(table.rows)
    above, beside, corner = titles[1 - n :], labels[1:], titles[0]
    is_on_the_diagonal = corner != "" and all(row[i : i + 1] == (corner,) for i, row in enumerate(table.rows))
    if table.width == 1 and _BITS.fullmatch("".join(labels)):
        table = replace(table, rows=Rows(labels))
    elif len(titles) == n and (is_decimal(corner) or (is_on_the_diagonal and all(map(_is_an_entry, above)))):
        are_bits_inside = n > 3 and {cell for row in table.rows[1:] for cell in row[1:]} <= {"0", "1"}
        is_in_doubt = are_bits_inside and counts_up(beside) if is_decimal(corner) else corner.lower() != "inf"
        if is_in_doubt and table.widths == {n} and list(titles) == labels and len(set(beside)) == n - 1 > 0:
            raise Ambiguous(f"the first row and column may be labels or weights; {_CORNER}")
    elif 1 < n == table.width and same_labels(above, beside):
        return _Matrix(beside, _cells(without_labels(table.part(1))), is_labelled=list(above) == beside)
    elif 1 < n == len(titles) == table.width and not corner and are_row_numbers(beside, above):
        return _Matrix(above, _cells(without_labels(table.part(1))))
    elif table.widths == {n + 1} and table.is_a_key(0):
        return _Matrix(labels, _cells(without_labels(table)))
    elif len(set(titles)) == len(titles) == n - 1:
        return _Matrix(titles, _cells(table.part(1)))
    return _Matrix([str(i) for i in range(n)], _cells(table))


def without_labels(table: Table) -> Table:
    return replace(table, rows=Rows(row[1:] for row in table.rows))


def are_row_numbers(labels: Sequence[str], titles: Sequence[str]) -> bool:
    """Of a data frame, whose columns have the names."""
    return counts_up(labels) and (set(labels).isdisjoint(titles) or counts_up(titles))


def _is_an_entry(cell: str) -> bool:
    return is_number(cell) or cell.lower() in _WORDS


def same_labels(titles: Sequence[str], labels: Sequence[str]) -> bool:
    """R puts a V or an X before a column's number."""
    are_same = (a in (f"V{b}", f"X{b}") or a.casefold() == b.casefold() for a, b in zip(titles, labels, strict=False))
    return len(titles) == len(labels) and all(are_same)


def _cells(table: Table) -> list[list[str]]:
    @cache
    def entry(cell: str) -> str:
        if cell.lower() in _WORDS:
            return _WORDS[cell.lower()]
        text = f"{decimal(with_point(cell), 'an entry of the matrix'):f}"
        return (text.rstrip("0").rstrip(".") if "." in text else text) if text.strip("-0.") else ""

    n, texts = len(table.rows), {cell.lower() for row in table.rows for cell in row}
    has_numbers = "x" in texts and any(is_number(text) and entry(text) for text in texts)
    for place, row in enumerate(table):
        if len(row) > n or (len(row) < n and table.raw_line(place).rstrip(" ")[-1:] != table.separator):
            entries = counted(len(row), "entry", "entries")
            raise InputError(f"the matrix has {counted(n, 'row')}, but this one has {entries}")
        if has_numbers and any(cell.lower() == "x" for i, cell in enumerate(row) if i != place):
            raise InputError("among numbers, an x may mean an edge or none; write 1 or 0")
    return [[*map(entry, row), *[""] * (n - len(row))] for row in table]


def _is_symmetric(cells: list[list[str]]) -> bool:
    return all(row == list(column) for row, column in zip(cells, zip(*cells, strict=True), strict=True))


def _is_binary(cells: list[list[str]]) -> bool:
    return all(set(row) <= {"", "1"} for row in cells)


def read(document: Document) -> list[GraphData]:
    return [_graph(document, names, cells) for names, cells, _ in document.made(_matrices)]


def _graph(document: Document, names: Sequence[str], cells: list[list[str]]) -> GraphData:
    builder = GraphBuilder(document, map(str, positions(names)))
    is_directed, is_binary = not _is_symmetric(cells), _is_binary(cells)
    for i, row in enumerate(cells):
        places = [j for j in range(0 if is_directed else i, len(row)) if row[j]]
        weights = {} if is_binary else {"weight": [row[j] for j in places]}
        builder.add_edges([i] * len(places), places, weights, repeat(is_directed))
    return builder.finish()

"""Matrices and weighted pairs, for a problem that wants their numbers. Unlike in a graph, zeros and loops count."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import permutations
from typing import Any

from problems.errors import InputError
from problems.formats.readers.contents import Contents, Request
from problems.formats.readers.graphs import matrices, matrix_market
from problems.formats.readers.graphs.edge_tables import edge_table
from problems.formats.readers.graphs.guessing.edge_doubts import require_clear_titles
from problems.formats.readers.graphs.names import same_names
from problems.formats.text.document import Ambiguous, Document
from problems.formats.text.headers import WEIGHTS
from problems.formats.text.numerals import integer, is_word, with_point
from problems.formats.text.table import Table
from problems.graph import positions
from problems.shapes.cells import Cell, CellsShape
from problems.shapes.matrices import MatrixShape
from problems.shapes.shape import Carrier, Fields
from problems.size_limits import require_within
from problems.support.wording import counted
from problems.vertices import quoted

WANTED = ("matrix", "square", "terms")
_NO_NUMBER = ("inf", "-")  # what people write on a diagonal that is not used
_COEFFICIENTS = (*WEIGHTS, "coefficient", "coeff", "coef", "bias")


@dataclass
class Entries(Contents):
    shape: type[Carrier] = field(default=CellsShape, kw_only=True)
    rows: Sequence[Any]
    columns: Sequence[Any]
    cells: dict[Cell, int]
    """One that is left out has 0."""
    lacks_diagonal: bool = False
    may_be_a_table: bool = False
    """Nothing in the file says that its rows and its columns are the same things."""

    def fill(self, shape: Any, request: Request) -> Fields:
        if self.lacks_diagonal and getattr(shape, "has_diagonal", True):
            raise InputError(f"the diagonal of the {shape.field} needs numbers too")
        if isinstance(shape, MatrixShape):
            require_within("edges", len(self.rows) * len(self.columns), "the number of entries")
            if not getattr(shape, "has_diagonal", True):
                self._require_distances()
        elif any(u != v and number and self.cells.get((v, u)) for (u, v), number in self.cells.items()):
            request.note("added up the coefficients of (u, v) and (v, u)")
        axes = {shape.sorts[0]: self.rows, shape.sorts[-1]: self.columns}
        fields: Fields = shape.of_cells(axes, self.cells)
        return fields

    def _require_distances(self) -> None:
        for u, v in permutations(self.rows, 2):
            if (u, v) not in self.cells:
                raise InputError(f"the distance from {quoted(u)} to {quoted(v)} is not given, and need not be 0")
        if self.may_be_a_table and len({self.cells.get((v, v)) for v in self.rows} - {None}) > 1:
            raise InputError("the diagonal varies, so this may be a table of points; for distances, write 0 there")


def layout(document: Document) -> str:
    """The format of a file that announces none. Three rows of three numbers may be terms as well as a matrix."""
    if document.wanted != "terms":
        return "matrix"
    table = matrices.table_in(document)
    pairs = "csv" if table.separator.strip() else "edge-list"
    is_square = document.tried(read_matrix).fits
    if not document.tried(read_terms).fits:
        return "matrix" if is_square or (table.width != 3 and abs(len(table.rows) - table.width) <= 1) else pairs
    if is_square and not edge_table(table).is_certain:
        raise Ambiguous(f"this may be a matrix, or rows 'name name coefficient'. Pass --format matrix or {pairs}")
    return pairs


def read_terms(document: Document) -> list[Entries]:
    """Rows of two names and a coefficient."""
    if document.wanted != "terms":
        raise InputError("a list of edges does not give every entry of a matrix; write the matrix out")
    if re.search(r"vartype\s*[=:]\s*spin", document.text, re.IGNORECASE):
        raise InputError("the variables are spins, of -1 and 1; change the model to binary ones first")
    table = edge_table(matrices.table_in(document))
    require_clear_titles(table)
    titled = [i for i, title in enumerate(table.titles) if title.lower() in _COEFFICIENTS]
    candidates = titled or table.others
    if len(candidates) != 1 or candidates[0] in table.ends or not table.rows:
        raise InputError("expected a square matrix, or rows of two names and a coefficient; a header can name it")
    same, cells = same_names(document, table.names), Counter[Cell]()
    require_within("edges", len(table.tails), "the number of terms")
    coefficients = table.column(candidates[0])
    for document.line, u, v, text in zip(table.lines, table.tails, table.heads, coefficients, strict=True):
        if not (u and v and text):
            raise InputError("a term has two names and a coefficient; write a linear one as 'a a 3'")
        cells[same.get(u, u), same.get(v, v)] += integer(with_point(text), "a coefficient")
    names = list(dict.fromkeys(name for pair in cells for name in pair))
    return [Entries(names, names, cells)]


def read_matrix(document: Document) -> list[Entries]:
    """Bare, below its order, or with titles above it or labels beside it. Unlike in a graph, an entry is a number."""
    table = matrices.without_frame(matrices.table_in(document))
    if table.rows[0] == (str(len(table.rows) - 1),) and table.width == len(table.rows) - 1 > 1:
        table = table.part(1)
    titles, labels = _titles(table), list[str]()
    table = table.part(1) if titles else table
    if titles[:1] == [""] or all(map(_is_word, table.column(0))):
        titles, labels, table = titles[1:], list(table.column(0)), matrices.without_labels(table)
    height, width = len(table.rows), len(titles) or len(table.rows[0])
    require_within("edges", height * width, "the number of entries")
    matrix = Entries(range(height), range(width), {}, may_be_a_table=not labels)
    if document.wanted != "matrix" and height == width:
        matrix.rows = matrix.columns = _names(titles, labels) or [str(i) for i in range(width)]
    for r, row in enumerate(table):
        if len(row) != width:
            raise InputError(f"expected {counted(width, 'entry', 'entries')} in a row, but found {len(row)}")
        for c, text in enumerate(row):
            if r == c and text.lower() in _NO_NUMBER:
                matrix.lacks_diagonal = True
            else:
                matrix.cells[matrix.rows[r], matrix.columns[c]] = integer(with_point(text), "an entry")
    if document.wanted != "matrix" and height != width:
        document.fail(None, f"this problem needs a square matrix, not {height} × {width}")
    return [matrix]


def _names(titles: list[str], labels: list[str]) -> list[str]:
    if titles and labels and not matrices.same_labels(titles, labels):
        if not matrices.are_row_numbers(labels, titles):
            raise InputError("the rows and the columns must have the same names, in the same order")
        labels = titles
    return list(map(str, positions(labels or titles, "the name")))


def _titles(table: Table) -> list[str]:
    """The first row, if it names the columns. Above labels it starts with an empty corner, which R and pandas omit."""
    first, labels = list(table.rows[0]), table.column(0)[1:]
    is_numbered = first == [str(i) for i in range(len(first))]  # as pandas does it
    are_names = any(map(_is_word, first)) or (is_numbered and len(first) > 1) or first == labels
    if labels and len(first) == len(table.rows[1]) - 1 and are_names:
        return ["", *first]
    if labels and _is_word(first[0]) and first[1:] == labels:
        return ["", *labels]
    is_one_too_many = is_numbered and table.document.wanted != "matrix" and len(labels) == table.width
    if labels and (not first[0] or any(map(_is_word, first[1:])) or is_one_too_many):
        return first
    if is_numbered and len(first) > 2:
        table.document.note("took the first row, 0, 1, 2, …, for entries; if it numbers the columns, delete it")
    return []


def _is_word(cell: str) -> bool:
    return is_word(cell) and cell.lower() not in (*_NO_NUMBER, "nan", "na")


def read_matrix_market(document: Document) -> list[Entries]:
    """A symmetric file lists one half of its matrix."""
    names, is_whole, listed = matrix_market.entries(document)
    cells = Counter[Cell]()
    for u, v, text in listed:
        for cell in [(u, v)] if is_whole or u == v else [(v, u), (u, v)]:
            cells[cell] += integer(text or "1", "an entry")
    return [Entries(names, names, cells)]

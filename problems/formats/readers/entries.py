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
from problems.formats.readers.graphs.matrices import is_a_range, is_name, without_labels
from problems.formats.readers.graphs.names import same_names
from problems.formats.text.document import Ambiguous, Document
from problems.formats.text.headers import WEIGHTS
from problems.formats.text.numerals import integer, with_point
from problems.formats.text.table import Table
from problems.graph import positions
from problems.shapes.cells import Cell, CellsShape
from problems.shapes.matrices import MatrixShape
from problems.shapes.shape import Carrier, Fields
from problems.size_limits import require_within
from problems.support.wording import counted
from problems.vertices import quoted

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
    table = matrices.without_frame(matrices.table_in(document))
    names, body, _ = (None, _rectangle(table), False) if document.wanted == "matrix" else matrices.square(table)
    if names and body.widths != {len(names)} and len(body.widths) == 1:
        document.fail(None, f"this problem needs a square matrix, not {len(names)} × {body.width}")
    if body.rows[0] == table.rows[0] and is_a_range(body.rows[0]) and body.width > 2:
        document.note("took the first row, 0, 1, 2, …, for entries; if it numbers the columns, delete it")
    rows, columns = names or range(len(body.rows)), names or range(len(body.rows[0]))
    positions(rows, "the name")
    require_within("edges", len(rows) * len(columns), "the number of entries")
    matrix = Entries(rows, columns, {}, may_be_a_table=body.width == table.width)
    for r, row in enumerate(body):
        if len(row) != len(columns):
            raise InputError(f"expected {counted(len(columns), 'entry', 'entries')} in a row, but found {len(row)}")
        for c, text in enumerate(row):
            if r == c and text.lower() in _NO_NUMBER:
                matrix.lacks_diagonal = True
            else:
                matrix.cells[rows[r], columns[c]] = integer(with_point(text), "an entry")
    return [matrix]


def _rectangle(table: Table) -> Table:
    """Without its order or its titles above it, and labels beside it. R and pandas leave out the corner."""
    first, below = table.rows[0], table.part(1)
    is_order = first == (str(len(below.rows)),) and table.width == len(below.rows) > 1
    is_short = below.widths == {len(first) + 1} and (any(map(is_name, first)) or (first[1:] and is_a_range(first)))
    body = below if below.rows and (is_order or is_short or not first[0] or any(map(is_name, first[1:]))) else table
    return without_labels(body) if is_short or not first[0] or all(map(is_name, body.column(0))) else body


def read_matrix_market(document: Document) -> list[Entries]:
    """A symmetric file lists one half of its matrix."""
    names, is_whole, listed = matrix_market.entries(document)
    cells = Counter[Cell]()
    for u, v, text in listed:
        for cell in [(u, v)] if is_whole or u == v else [(v, u), (u, v)]:
            cells[cell] += integer(text or "1", "an entry")
    return [Entries(names, names, cells)]

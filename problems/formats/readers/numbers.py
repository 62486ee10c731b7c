"""A plain list of integers, or a table with a record in each row."""

import csv
import re
from dataclasses import dataclass
from itertools import islice
from typing import Any

from problems.errors import InputError
from problems.formats.readers.contents import Contents, Request
from problems.formats.readers.graphs.edge_tables import column_named
from problems.formats.text.document import Ambiguous, Document
from problems.formats.text.numerals import integer, is_decimal
from problems.graph import positions
from problems.shapes.anatomy import anatomy
from problems.shapes.numbers import NumbersShape
from problems.shapes.shape import Fields
from problems.size_limits import require_within
from problems.support.wording import counted

_COMMENTS = ("%", "//", "```")
_COMMENT = re.compile(r"#(?!N/A|[A-Z/0]+[!?]).*")  # but not a spreadsheet's #DIV/0!
_GROUPED = re.compile(r"-?[1-9][0-9]{0,2}(,[0-9]{3})+")
_CELL = re.compile(r'"([^"]*)"|([^\s,;|"()\[\]{}]+)')


@dataclass
class NumberRows(Contents):
    shape = NumbersShape
    header: list[str]
    rows: dict[int, list[str]]
    """By their lines."""
    document: Document

    def __str__(self) -> str:
        return counted(sum(map(len, self.rows.values())), "number")

    def fill(self, shape: Any, request: Request) -> Fields:
        attached = anatomy(request.problem).attached if request.problem else []
        weights = [other.field for other in attached if other.carrier is shape]
        if weights and not shape.record:
            self._title_columns([shape.field, *weights], request)
        columns = self._named_columns(shape, are_others_used=bool(weights))
        if not (shape.record or self.header):
            self._require_one_list()
        width = len(self.header) or shape.width
        found: list[list[int]] = []
        for line, row in self.rows.items():
            self.document.line = line
            if (shape.record or self.header) and len(row) != width:
                raise InputError(f"expected {counted(width, 'number')} in a row, but found {len(row)}")
            if weights and row[0].lower().rstrip(":") in ("total", "sum"):
                raise InputError("this row may hold the totals of the columns; remove it, or rename the item")
            numbers = [_number(row[i]) for i in columns or range(len(row))]
            found += [numbers] if shape.record else [[number] for number in numbers]
        self.document.line = None
        require_within("vertices", len(found), f"the length of {shape.field}")
        if weights:
            self._offer_as_weights([i for i in range(len(self.header)) if i not in columns])
        fields: Fields = shape.of_rows(found)
        return fields

    def _title_columns(self, fields: list[str], request: Request) -> None:
        """Files differ in whether an item's weight or its value comes first, so a header or --columns must say it."""
        width = len(self.header) or max(map(len, self.rows.values()), default=0)
        if self.document.columns:
            titles = self.header or [f"column {i + 1}" for i in range(width)]
            places = [column_named(name, tuple(self.header), width) for name in self.document.columns]
            named = dict(zip(places, fields, strict=False))
            self.header = [named.get(i, f"other {title}") for i, title in enumerate(titles)]
        elif not self.header and width > 1 and len(self.rows) > 1 and not request.fields.keys() >= set(fields[1:]):
            raise Ambiguous(
                f"no header says which columns are the {' and the '.join(fields)}; "
                "add one, or number them in that order, as in --columns 1,2"
            )

    def _offer_as_weights(self, columns: list[int]) -> None:
        titles = [self.header[i] for i in columns]
        positions(titles, "the column")
        cells = (dict(enumerate(row[i] for row in self.rows.values())) for i in columns)
        self.attributes["position"] = dict(zip(titles, cells, strict=True))
        self.extras = {("position", title) for title in titles}

    def _named_columns(self, shape: Any, *, are_others_used: bool) -> list[int]:
        """Where the header has the numbers that the problem wants."""
        if not self.header:
            return []
        titles = [title.lower().removesuffix("s") for title in self.header]
        wanted = list(shape.columns) if shape.record else [shape.field]
        names = [name.lower().removesuffix("s") for name in wanted]
        if all(titles.count(name) == 1 for name in names):
            others = [title for title, name in zip(self.header, titles, strict=True) if name not in names]
            if others and not are_others_used:
                self.document.note(f"ignored the columns {', '.join(others)}")
            return [titles.index(name) for name in names]
        is_misplaced = any(name in titles and titles.index(name) != i for i, name in enumerate(names))
        if len(titles) != len(names) or is_misplaced:
            hint = "; or pick two with --columns" if are_others_used else ""
            raise InputError(
                f"the header must name the columns {', '.join(wanted)}, but has {', '.join(self.header)}{hint}"
            )
        self.document.note(f"read the columns {', '.join(self.header)} as {', '.join(wanted)}")
        return list(range(len(names)))

    def _require_one_list(self) -> None:
        first, *rest = self.rows.values() or [[]]
        if rest and len(rest[0]) > 1 and first == [str(sum(map(len, rest)))]:
            self.document.line = min(self.rows)
            raise InputError("this line may be a number or their count; remove it, or join it to the next line")
        if rest and any(len(row) > 1 for row in self.rows.values()):
            self.document.note(f"read all {len(self.rows)} rows as one list of numbers")


def _number(cell: str) -> int:
    if re.fullmatch(r"0[0-9]{2}", cell):
        raise InputError(f"{cell!r} may come from a separator of thousands; write numbers without one")
    return integer(cell, "a number")


def _cells_between(line: str, separator: str) -> list[str]:
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error as error:
        raise InputError(f"broken CSV: {error}") from None
    return [cell.strip(" \t()[]{}") for cell in cells if cell.strip()]


def resembles(document: Document) -> bool:
    lines = document.head
    return document.wanted == "numbers" or (len(lines) > 1 and all(map(is_decimal, lines)))


def read(document: Document) -> list[NumberRows]:
    """Blanks, commas, semicolons, bars and brackets all separate numbers."""
    header: list[str] = []
    separator = ""
    rows: dict[int, list[str]] = {}
    is_one_line = len(list(islice(document.lines(("#", *_COMMENTS)), 2))) == 1
    for line in (_COMMENT.sub("", line).strip() for line in document.lines(_COMMENTS)):
        cells = [cell for quoted, bare in _CELL.findall(line) if (cell := quoted.strip() or bare)]
        if not cells or re.fullmatch(r'"?sep=."?', line, re.IGNORECASE):
            continue
        if not (rows or header) and all(cell[0].isalpha() for cell in cells):
            header, separator = cells, next((mark for mark in ";," if mark in line), "")
        elif separator and separator in line and any(map(str.isalpha, line)):  # an item's name may hold blanks
            rows[document.line or 0] = _cells_between(line, separator)
        elif not (is_one_line or header) and _GROUPED.fullmatch(line):
            raise InputError(f"{line[:40]!r} may be one number or several; remove the commas, or put blanks after them")
        else:
            rows[document.line or 0] = cells
    if header and not rows:
        raise InputError(f"expected numbers, but found {' '.join(header)[:40]!r}")
    return [NumberRows(header, rows, document)]

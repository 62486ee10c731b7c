"""Edges as Python prints them: `(1, 2)` on each line, or all in one list, with a weight or attributes if any."""

import ast
import re
import warnings

from problems.errors import InputError
from problems.formats.readers.graphs.edge_tables import EdgeTable, as_edges
from problems.formats.text.document import Document
from problems.formats.text.numerals import is_decimal
from problems.formats.text.rows import Rows
from problems.formats.text.table import Table

START = r"(\w+\()?[(\[{]"
_STRING = r"""'(?:[^'\\\n]|\\.)*+'|"(?:[^"\\\n]|\\.)*+\""""
_CELL = re.compile(
    rf"""np\.\w+\((?:{_STRING}|[^()'"]++)\)|{_STRING}|\((?:{_STRING}|[^()'"\n])*+\)"""
    rf"""|\{{(?:{_STRING}|[^{{}}'"])*+\}}|[^\s,()\[\]{{}}'"]++"""
)
_INSIDE = rf"\s*+((?:(?:{_CELL.pattern})\s*+,?\s*+)++)"
_ITEM = re.compile(rf"\({_INSIDE}\)|\[{_INSIDE}\]|\{{{_INSIDE}\}}")
_OPENING = re.compile(r"\s*+(\w+\()?([\[{])\s*+(?=[(\[{])")
_BETWEEN = re.compile(r"[ \t]*+[,\n][\s,]*+")
_COMMENT = re.compile(r"(?m)^[ \t]*(#|%|```).*")


def table_in_brackets(document: Document) -> Table:
    text = _COMMENT.sub("", document.text).rstrip()
    at, stop = len(text) - len(text.lstrip()), len(text)
    if opening := _OPENING.match(text):
        closing = {"[": "]", "{": "}"}[opening[2]] + (")" if opening[1] else "")
        if not text.endswith(closing):
            raise InputError(f"the list does not end with {closing}; is the file cut short?")
        at, stop = opening.end(), len(text[: -len(closing)].rstrip())
    rows, lines, line, counted = Rows(), [], 1, 0
    while at < stop:
        document.line = line = line + text.count("\n", counted, at)
        item, counted = _ITEM.match(text, at, stop), at
        gap = item and (item if item.end() == stop else _BETWEEN.match(text, item.end(), stop))
        if not (item and gap):
            raise InputError(f"expected an edge such as (1, 2), but found {text[at : at + 40].partition(chr(10))[0]!r}")
        rows.add(list(map(_plain, _CELL.findall(item[item.lastindex or 0]))))
        lines.append(line)
        at = gap.end()
    return Table(document, rows, lines)


def _plain(cell: str) -> str:
    if cell.startswith("np.") and cell.endswith(")"):
        cell = cell[cell.index("(") + 1 : -1]
    if cell[0] not in "'\"":
        return cell
    if "\\" not in cell:
        return cell[1:-1]
    try:
        with warnings.catch_warnings(action="ignore"):
            return str(ast.literal_eval(cell))
    except (SyntaxError, ValueError):
        raise InputError(f"{cell[:40]} is no string that Python reads") from None


def edges(document: Document) -> EdgeTable:
    table = document.made(table_in_brackets)
    for place, row in enumerate(table.rows):
        if len(row) not in (2, 3) or not all(is_decimal(cell) or cell.startswith("{") for cell in row[2:]):
            table.fail(place, "an edge has two ends, and perhaps a number or a dictionary")
    if len(table.rows) == 1 and table.rows[0][0].startswith("(") and not _OPENING.match(document.text):
        table.fail(0, "this may be one edge or a tuple of edges; put the edges in square brackets")
    return as_edges(table, is_certain=table.width < 3 or len(table.rows) != 3)

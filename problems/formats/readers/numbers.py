"""A plain list of integers, or a table with a record in each row."""

import re
import shlex
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from problems.errors import InputError
from problems.formats.readers.contents import Contents, Request
from problems.formats.text.document import Ambiguous, Document
from problems.formats.text.frame import DATE, is_row_of_words, require_no_title
from problems.formats.text.headers import ID, UNNAMED, column_named, counts_up, headed
from problems.formats.text.numerals import GROUPED, integer, is_decimal, is_natural, is_number, is_word, with_point
from problems.formats.text.rows import Row
from problems.formats.text.table import Table, table_of
from problems.graph import positions
from problems.shapes.anatomy import anatomy
from problems.shapes.numbers import NumbersShape
from problems.shapes.shape import Carrier, Fields
from problems.size_limits import require_within
from problems.support.wording import counted

# But not a spreadsheet's #DIV/0!, nor the sign in names such as `C#` and `Item #1`.
_COMMENT = re.compile(r"(?m)^[ \t]*(%|//).*|((?<![^\W\d])(?<![^\W\d] )#|(?<= )#(?= ))(?!N/A|[A-Z/0]+[!?]).*")
_LITERAL = re.compile(
    r"\A\s*[^\W\d][\w.]*\s*(=|<-|:)(?=[ \t]*[\w.]*[-(\[{0-9])"
    r"|(\b(\w+\.)?(c|list|tuple|set|array|tensor|Series|u?int\d+))?\((?=[-\s(\[0-9])|[)\[\]{}]"
)


@dataclass
class NumberTable(Contents):
    shape: type[Carrier] = field(default=NumbersShape, kw_only=True)
    table: Table

    def fill(self, shape: Any, request: Request) -> Fields:
        attached = anatomy(request.problem).attached if request.problem else []
        weights = [] if shape.record else [other.field for other in attached if other.carrier is shape]
        fields = list(shape.columns) if shape.record else [shape.field]
        known = [[_singular(name) + ending for name in fields] for ending in ("", "s")]
        body = headed(self.table, known, _is_header)
        if not body.rows and body.titles:
            raise InputError(f"expected numbers, but found {' '.join(body.titles)[:40]!r}")
        require_no_title(body)
        needed = [name for name in weights if name not in request.fields]
        columns = _columns(body, fields, needed, is_a_list=not shape.record)
        if weights and columns:
            named = dict(zip(columns[1:], needed, strict=False))
            named = named or {i: title for i, title in enumerate(body.titles) if title and i != columns[0]}
            self.extras = {("position", str(title)) for title in positions(named.values(), "the column")}
            self.attributes["position"] = {title: list(map(with_point, body.column(i))) for i, title in named.items()}
            columns = columns[:1]
        found = []
        for row in body:
            width = len(body.titles) or (body.width if columns else len(fields) if shape.record else len(row))
            if not (max(columns, default=width - 1) < len(row) <= width and all(row[i] for i in columns)):
                raise InputError(f"expected {counted(width, 'number')} in a row, but found {sum(map(bool, row))}")
            numbers = [_number(row[i]) for i in columns or range(len(row)) if row[i] or shape.record]
            found += [numbers] if shape.record else [[number] for number in numbers]
        body.document.line = None
        require_within("vertices", len(found), f"the length of {shape.field}")
        filled: Fields = shape.of_rows(found)
        return filled


def _singular(title: str) -> str:
    return title.lower().removesuffix("s")


def _is_header(table: Table, place: int) -> bool:
    """Words above numbers, or the `,0` of pandas."""
    row, below = table.rows[place], table.part(place + 1)
    if not below.rows:
        return is_row_of_words(row)
    is_a_printed_zero = row == ("0",) and below.widths == {2} and table.indent(place) > below.indent(0)
    if (UNNAMED.fullmatch(row[0]) or is_a_printed_zero) and all(map(is_natural, below.column(0))) and below.is_a_key(0):
        return True  # rows that were sorted or filtered keep their old numbers
    if is_word(row[0]) and _has_a_year(row) and not any(map(_has_a_year, below.rows)):
        doubt = "this row may be a header with a year, or an item"
        return table.choose(place, doubt, "header", "no-header") == "header"
    width, first = len(below.rows[0]), below.rows[0][0]
    is_as_wide = len(row) == width or (len(row) == width - 1 and is_number(first))  # R gives row names no title
    are_amounts = all(re.match("[#0-9]", cell) for cell in row)
    return is_as_wide and is_row_of_words(row) and not are_amounts and not is_row_of_words(below.rows[0])


def _has_a_year(row: Row) -> bool:
    return any(re.fullmatch("(19[5-9]|20[0-4])[0-9]", cell) for cell in row)


def _columns(body: Table, fields: list[str], weights: list[str], *, is_a_list: bool) -> list[int]:
    """Where the `fields` are, and then any `weights` that the user names. Empty if every cell is a number of theirs."""
    document, titles = body.document, body.titles
    singular, names = list(map(_singular, titles)), list(map(_singular, fields))
    document.line = None
    if document.columns:
        if (weights or not is_a_list) and len(document.columns) != len(fields + weights):
            raise InputError(f"--columns must name the columns of the {' and the '.join(fields + weights)}, in order")
        return [column_named(body, name) for name in document.columns]
    if all(singular.count(name) == 1 for name in names):
        columns = [singular.index(name) for name in names]
    else:
        columns = _numeric_columns(body)
        if not titles and len(columns) == body.width and not (weights and body.width > 1 < len(body.rows)):
            _require_only_numbers(body, is_a_list=is_a_list)
            return []
        is_misplaced = any(
            name in singular and singular.index(name) != i for i, name in zip(columns, names, strict=False)
        )
        if len(columns) != len(fields) or is_misplaced:
            raise _unclear(titles, fields + weights, columns)
        document.note(f"read the columns {', '.join(_title(titles, i) for i in columns)} as {', '.join(fields)}")
    if not weights and (others := [title for i, title in enumerate(titles) if title and i not in columns]):
        document.note(f"ignored the columns {', '.join(others)}")
    return columns


def _title(titles: Row, i: int) -> str:
    return "".join(titles[i : i + 1]) or str(i + 1)


def _numeric_columns(body: Table) -> list[int]:
    """Without those that name the rows."""
    first = [*body.rows[0], *[""] * body.width] if body.rows else []

    def is_all(test: Callable[[str], object], i: int) -> bool:
        return bool(test(first[i])) and all(map(test, body.column(i)))  # a line may have a million columns

    columns = [i for i in range(body.width) if not is_all(is_word, i) or body.width == 1]
    columns = [i for i in columns if not is_all(DATE.search, i)] or columns
    if not body.titles:
        return list(range(body.width)) if len(body.rows) == 1 and len(columns) > 1 else columns
    title = body.titles[0]
    is_an_index = not title or (ID.fullmatch(title) and (len(title) > 1 or counts_up(body.column(0))))
    return columns[1:] if is_an_index and body.width > 1 and columns[:1] == [0] else columns


def _unclear(titles: Row, fields: list[str], columns: list[int]) -> InputError:
    """The example puts several columns in an order only if their titles tell it."""
    named = [title for name in fields for title in titles if _singular(name) in title.lower()]
    guess = [_title(titles, i) for i in columns[-1:] or [0]] if len(fields) == 1 else map(str.upper, fields)
    example = ",".join(named if len(set(named)) == len(named) == len(fields) else guess)
    if titles:
        cause = f"the header must name the columns {', '.join(fields)}, but has {', '.join(titles)}"
    else:
        cause = f"no header says which columns are the {' and the '.join(fields)}"
    return Ambiguous(f"{cause}; name them in that order, as in --columns {shlex.quote(example)}")


def _require_only_numbers(body: Table, *, is_a_list: bool) -> None:
    """Rows without a header may hide a count, row numbers, or numbers with a comma in them."""
    document, rows = body.document, body.rows
    if not is_a_list or len(rows) < 2 or not any(len(row) > 1 or "," in row[0] for row in rows):
        return
    if rows[0] == (str(sum(map(len, rows[1:]))),) and len(rows[1]) > 1:
        body.fail(0, "this line may be a number or their count; remove it, or join it to the next line")
    for line in filter(GROUPED.fullmatch, document.lines()):
        raise InputError(f"{line[:40]!r} may be one number or several; remove the commas, or put blanks after them")
    document.line, flags = None, "--columns 1 or --columns 2 for one column, or --columns 1,2 for both"
    is_a_series = b"dtype:" in document.data[-200:]
    if body.widths == {2} and (is_a_series or (counts_up(body.column(0)) and len(rows) > 2)):
        raise Ambiguous(f"the first column may number the rows. Pass {flags}")
    if body.width == 2 and body.separator == "," and not re.search(r",\s", document.text):
        raise Ambiguous(f"each comma may part two numbers, or be a decimal mark. Pass {flags}")
    document.note(f"read all {len(rows)} rows as one list of numbers")


def _number(cell: str) -> int:
    if re.fullmatch(r"0[0-9]{2}", cell):
        raise InputError(f"{cell!r} may come from a separator of thousands; write numbers without one")
    return integer(with_point(cell), "a number")


def resembles(document: Document) -> bool:
    lines = document.head
    return document.wanted == "numbers" or (len(lines) > 1 and all(map(is_decimal, lines)))


def read(document: Document) -> list[NumberTable]:
    """What a program writes around a list, as in `x = [3, 4]` and `c(3, 4)`, is left out."""
    if document.wanted == "numbers":
        text = document.text if "no-comments" in document.assumed else _COMMENT.sub("", document.text)
        if text != document.text and re.search(r"(?m)^#\w\S*[,;\t]\d", document.text):
            document.note("skipped the rows that start with #; --assume no-comments reads them")
        bare = _LITERAL.sub(lambda found: " " + "\n" * found[0].count("\n"), text)
        is_a_literal = bare != text and not any(map(is_word, re.findall(r"[\w.+-]+", bare)))
        document.text = (bare if ";" in bare else bare.replace(",", ", ")) if is_a_literal else text
        document.assumed = [*document.assumed, "no-comments"]
    return [NumberTable(table_of(document))]

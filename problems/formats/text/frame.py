"""What a table has around its content: titles and a header above, that header again within, and totals below."""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple, TypeAlias

from problems.formats.text.numerals import is_number, is_word, number
from problems.formats.text.rows import Row
from problems.formats.text.table import Table

IsHeader: TypeAlias = Callable[[Table, int], bool]
"""Is the row at this place one?"""
TOTAL = re.compile(r"((grand|sub) ?)?(totals?|sum|summe|gesamt|somme|all|σ|average|mean):?", re.IGNORECASE)
_DATE = re.compile(r"[0-9]+[-./][0-9]+[-./][0-9]+|[0-9]:[0-9]{2}")
_TWO_HEADERS = "this row may be a title above the header, or the header above a row without numbers"
_MOST_TITLES = 5
_WIDEST = 50  # cells of a row that are looked at


class Framed(NamedTuple):
    whole: Table
    """From the header on, if there is one."""
    has_header: bool

    @property
    def body(self) -> Table:
        return self.whole.part(1) if self.has_header else self.whole


def framed(table: Table, known: Iterable[Sequence[str]], is_header: IsHeader) -> Framed:
    """A row is the header for certain if it has all titles of one of the `known` groups."""
    document = table.document
    start, has_header = (0, False) if "no-header" in document.assumed else _top(table, list(known), is_header)
    if start:
        document.note(f"skipped the title above line {table.lines[start]}")
    is_no_content = has_header and (not table.rows[start][0] or _is_a_stranger(table, start))
    top = table.rows[: start + 1] if is_no_content else ()
    if repeats := [place for row in top for place in table.rows.places_of(row) if place > start]:
        document.note(f"skipped the repeated header, as in line {table.lines[min(repeats)]}")
        table = table.without(set(repeats))
    return Framed(_without_totals(table.part(start), has_header), has_header)


def _top(table: Table, known: Sequence[Sequence[str]], is_header: IsHeader) -> tuple[int, bool]:
    """How many rows are titles, and whether a header follows them."""
    rows, assumed = table.rows, table.document.assumed
    most = min(_MOST_TITLES, len(rows) - 1)
    strangers = next((place for place in range(most) if not _is_a_stranger(table, place)), max(most, 0))
    odd = next((place for place in range(strangers) if not _is_odd(table, place)), strangers)
    for place, row in enumerate(rows[: strangers + 1]):
        is_named = any(set(group) <= set(map(str.lower, row)) for group in known)
        is_above_its_rows = len(rows[place + 1 :]) and len(rows[place + 1]) > 1 and is_row_of_words(row)
        if is_named and (place == 0 or (is_above_its_rows and (place <= odd or _is_a_stranger(table, place)))):
            return place, True
    for place in range(strangers + 1 if rows else 0):
        has_numbers_above = any(is_number(cell) for row in rows[odd:place] for cell in row)
        has_words_below = any(is_word(cell) for row in rows[place + 1 : place + 2] for cell in row[1:] or row)
        may_follow = place <= odd or not (has_numbers_above or has_words_below)
        if may_follow and not _is_a_label(table, place) and is_header(table, place):
            is_in_doubt = place > odd and table.lines[place] == table.lines[place - 1] + 1
            if is_in_doubt and table.choose(odd, _TWO_HEADERS, "title", "no-title") == "no-title":
                return odd, True
            return place, True
    if "header" in assumed and rows:
        wide = (place for place in range(odd) if len(rows[place]) > 1 and not _is_a_label(table, place))
        return next(wide, odd), True
    are_labels = all(_is_a_label(table, place) for place in range(odd))
    is_plain = (
        are_labels or "title" in assumed or not any(is_word(cell) for row in rows[odd:][:_WIDEST] for cell in row[:2])
    )
    return (odd if is_plain and "no-title" not in assumed else 0), False


def _is_a_stranger(table: Table, place: int) -> bool:
    """It does not start with a number, and its words stand in no other row, but for copies of it."""
    row = table.rows[place]
    words = [cell for cell in row[:_WIDEST] if is_word(cell)]
    if is_number(row[0]) or not (words or _is_a_label(table, place)):
        return False
    copies = len(table.rows.places_of(row))
    return all(table.rows.occurrences(word) == copies * row.count(word) for word in words)


def _is_odd(table: Table, place: int) -> bool:
    """It does not fit the rows that follow."""
    width, below = len(table.rows[place]), table.rows[place + 1 : place + 1 + _WIDEST]
    widths = [len(row) for row in below if width == 1 or len(row) > 1 or not is_word(row[0])]  # without lone names
    return _is_a_label(table, place) or (bool(widths) and width not in widths[len(widths) // 2 :])


def _is_a_label(table: Table, place: int) -> bool:
    """Such as `Edges:`, or `Exported` and a date."""
    row, last = table.rows[place], table.rows[-1]
    has_colon = any(cell.endswith(":") for cell in row) and not any(cell.endswith(":") for cell in last)
    return has_colon or (any(map(_DATE.search, row)) and not any(map(_DATE.search, last)))


def require_no_title(table: Table) -> None:
    """For a table without a header. A first row of words that fits no other may be either."""
    if len(table.rows) > 1 and _is_a_stranger(table, 0) and _is_odd(table, 0):
        table.choose(0, "this row may be a title or a part of the table", "title", "no-title")


def _without_totals(table: Table, has_header: bool) -> Table:
    """A last row of sums goes. For one that is only called so, the user is asked."""
    if len(table.rows) < 2 + has_header or "no-total" in table.document.assumed:
        return table
    last = table.rows[-1]
    labels = [cell for cell in last if cell and not is_number(cell)]
    is_called_so = len(labels) == 1 and TOTAL.fullmatch(labels[0]) and labels[0] not in table.rows[-2]
    if not any(map(is_number, last)) or not (is_called_so or not (labels or last[0])):
        return table
    if not _sums_up(last, table.part(has_header, -1)):
        if not is_called_so or table.rows.occurrences(labels[0]) > 1 + (labels[0] in table.rows[0]):
            return table
        table.choose(-1, "this row may sum up the table, or be a part of it", "total", "no-total")
    table.document.note(f"skipped the totals in line {table.lines[-1]}")
    return _without_totals(table.part(0, -1), has_header)


def _sums_up(row: Row, above: Table) -> bool:
    """Blanks and tabs may hide an empty cell, and then the numbers stand at the right."""
    sums = [sum(number(cell) for cell in above.column(i) if is_number(cell)) for i in range(min(above.width, _WIDEST))]
    pairings = (zip(row, sums, strict=False), zip(row[::-1], sums[::-1], strict=False))
    compared = ([number(cell) == total for cell, total in pairs if is_number(cell)] for pairs in pairings)
    return any(are_equal and all(are_equal) for are_equal in compared)


def is_row_of_words(row: Row) -> bool:
    return any(map(is_word, row)) and all(is_word(cell) or not any(map(str.isdigit, cell)) for cell in row)

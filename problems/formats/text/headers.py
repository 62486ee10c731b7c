"""Whether a table has a header, and what its titles say about the columns."""

import re
from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import NamedTuple

from problems.formats.text.numerals import is_decimal, is_natural
from problems.formats.text.rows import Row
from problems.formats.text.table import Table

ENDS = (("source", "target"), ("from", "to"), ("src", "dst"))
"""These titles name the ends of the edges, wherever they stand."""
WEIGHTS = ("weight", "value", "cost")
_OPPOSITES = (
    *ENDS,
    *(("src", "dest"), ("source", "dest"), ("source", "destination"), ("origin", "destination"), ("origin", "dest")),
    *(("tail", "head"), ("start", "end"), ("parent", "child"), ("sender", "receiver"), ("sender", "recipient")),
)
_COUPLES = (
    ("1", "2"),
    ("0", "1"),
    ("a", "b"),
    ("u", "v"),
    ("i", "j"),
    ("x", "y"),
    ("left", "right"),
    ("first", "second"),
)
_USUAL = re.compile(
    r"(source|target|src|dst|dest|destination|from|to|tail|head|start|end|parent|child|node|vertex|id|name|label"
    r"|class|colou?r|group|part|partition)([ _.-]?(node|vertex)?[ _.-]?(id|name|[0-9ab])?)",
    re.IGNORECASE,
)
_UNNAMED = re.compile(r"|unnamed: 0|\.\.\.1", re.IGNORECASE)  # what pandas and R call their row numbers
ID = re.compile(r"(edge|link|row)?[ _.-]?(id|suid|index|idx|key|no\.?|nr|number|num)|x|n", re.IGNORECASE)
_PARTS = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|[0-9]+")
HEADER_OR_EDGE = "this row may be a header or an edge, as its names stand nowhere else"
_TITLE_ROWS = 3  # of one cell each, above the header
_SAMPLE = 50  # rows


class Headed(NamedTuple):
    titles: Row
    """Empty without a header. A column of row names has the empty title."""
    body: Table


def headed(table: Table, known: Iterable[Sequence[str]] = ENDS) -> Headed:
    """A row is a header for certain if it has all titles of one of the `known` groups."""
    document, rows = table.document, table.rows
    place = next((i for i, row in enumerate(rows[: _TITLE_ROWS + 1]) if len(row) > 1), None)
    if place is None or "no-header" in document.assumed:
        return Headed((), table)
    row = rows[place]
    if document.columns and not all(map(is_natural, document.columns)):
        known = [[title.lower() for title in document.columns]]
    is_certain = "header" in document.assumed or any(set(group) <= set(map(str.lower, row)) for group in known)
    if not (is_certain or _is_unlike_the_rest(table, place)):
        return Headed((), table)
    title = " and the title above it" if place > 0 else ""
    document.note(f"skipped the header in line {table.lines[place]}{title}")
    body = table.part(place + 1)
    titles = tuple("" if _UNNAMED.fullmatch(title) else title for title in row)
    return Headed(("", *titles) if _has_row_names(titles, body) else titles, body)


def _is_unlike_the_rest(table: Table, place: int) -> bool:
    row, below = table.rows[place], table.rows[place + 1 : place + _SAMPLE]
    if _UNNAMED.fullmatch(row[0]) and len(row) > 2:
        return True
    names = [cell for other in below for cell in other[:2]]
    has_numbers = any(map(is_decimal, row))
    is_numeric = [
        {is_decimal(other[i]) for other in below if len(other) > i} == {True} for i in range(len(row[:_SAMPLE]))
    ]
    is_couple = are_a_couple(*sorted(row[:2], key=str.lower)) or are_a_couple(*row[:2])
    is_couple = is_couple and bool(names) and _pattern(row[0]) not in map(_pattern, names)
    is_usual = all(map(_USUAL.fullmatch, row[:2])) and not any(map(_USUAL.fullmatch, names))
    titles_a_weight = len(row) > 2 and row[2].lower() in WEIGHTS
    has_row_names = not has_numbers and _has_row_names(row, table.part(place + 1, place + _SAMPLE))
    has_ids = not has_numbers and len(row) > 2 and is_numeric[0] and bool(ID.fullmatch(row[0]))
    if has_ids or (has_row_names and is_natural(below[0][0]) and table.raw_line(place).startswith('"')):
        return True
    is_worded = has_row_names or (not has_numbers and any(is_numeric))
    ends_further_right = bool(opposites(row)) and not has_numbers
    is_telling = is_usual or titles_a_weight or is_worded or ends_further_right
    if not (is_couple or is_telling) or recurs(table, place):
        return False
    if not is_telling and sorted(map(str.lower, row)) == ["a", "b"]:  # as likely the names of vertices
        table.document.line = table.lines[place]
        table.document.choose(HEADER_OR_EDGE, "header", "no-header")
    return True


def recurs(table: Table, place: int) -> bool:
    """Does one of the first two cells of this row also stand in another?"""
    row = table.rows[place]
    return any(table.rows.occurrences(cell) > row.count(cell) for cell in row[:2] if cell)


def _pattern(name: str) -> str:
    """`v1` and `v12` are alike, and so are all single letters."""
    return "a" if len(name) == 1 and name.isalpha() else re.sub(r"[0-9]+|(?<=[_\W])[a-zA-Z]$", "0", name)


def _has_row_names(titles: Row, body: Table) -> bool:
    """R's write.table gives them no title, so its header is one cell short."""
    if body.widths != {len(titles) + 1} or len(set(first := body.column(0))) < len(first):
        return False
    if body.raw_line(0).startswith('"'):
        return True
    is_weighted_path = [row[1] for row in body.rows[:-1]] == list(first[1:]) and is_decimal(body.rows[0][-1])
    return counts_up(first) and not is_weighted_path


def counts_up(cells: Sequence[str]) -> bool:
    return cells[0] in ("0", "1") and all(cell == str(i) for i, cell in enumerate(cells, int(cells[0])))


def _differ_by(first: str, second: str, pairs: Iterable[tuple[str, str]]) -> bool:
    parts = ([part.lower() for part in _PARTS.findall(title)] for title in (first, second))
    left, right = parts
    different = [pair for pair in zip(left, right, strict=False) if pair[0] != pair[1]]
    return len(left) == len(right) and len(different) == 1 and different[0] in pairs


def are_a_couple(first: str, second: str) -> bool:
    """Such as `gene1` and `gene2`, or `u` and `v`."""
    return _differ_by(first, second, (*_COUPLES, *_OPPOSITES))


def opposites(titles: Row) -> list[tuple[int, int]]:
    """The places of titles such as `FromNode` and `ToNode`, with the tail's first."""
    pairs = (pair for both in combinations(range(min(len(titles), _SAMPLE)), 2) for pair in (both, both[::-1]))
    return [(i, j) for i, j in pairs if _differ_by(titles[i], titles[j], _OPPOSITES)]

"""Whether a table has a header, and what its titles say about the columns."""

import re
from collections.abc import Iterable, Sequence
from itertools import combinations

from problems.formats.text.document import Ambiguous
from problems.formats.text.frame import IsHeader, framed
from problems.formats.text.numerals import is_natural, is_number
from problems.formats.text.rows import Row
from problems.formats.text.table import Table
from problems.vertices import quoted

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
UNNAMED = re.compile(r"|unnamed: 0|\.\.\.1", re.IGNORECASE)  # what pandas and R call their row numbers
ID = re.compile(r"(edge|link|row)?[ _.-]?(id|suid|index|idx|key|no\.?|nr|number|num)|x|n", re.IGNORECASE)
_PARTS = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|[0-9]+")
HEADER_OR_EDGE = "this row may be a header or an edge, as its names stand nowhere else"
_SAMPLE = 50  # rows


def headed(table: Table, known: Iterable[Sequence[str]] = ENDS, is_header: IsHeader | None = None) -> tuple[Row, Table]:
    """The titles, if there are any, and the rows without their frame. A column of row names has the empty title."""
    document = table.document
    if document.columns and not all(map(is_natural, document.columns)):
        known = [[title.lower() for title in document.columns if not is_natural(title)]]
    whole, has_header = framed(table, known, is_header or _is_unlike_the_rest)
    if not has_header:
        return (), whole
    document.note(f"skipped the header in line {whole.lines[0]}")
    titles = tuple("" if UNNAMED.fullmatch(title) else title for title in whole.rows[0])
    return ("", *titles) if _has_row_names(whole) else titles, whole.part(1)


def column_named(name: str, titles: Row, width: int) -> int:
    lowered = [title.lower() for title in titles]
    if name in titles or name.lower() in lowered:
        return titles.index(name) if name in titles else lowered.index(name.lower())
    if is_natural(name) and 1 <= int(name) <= width:
        return int(name) - 1
    known = ", ".join(filter(None, titles))[:200] or f"numbered from 1 to {width}"
    raise Ambiguous(f"--columns: there is no column {quoted(name)}; the columns are {known}")


def two_columns(titles: Row, body: Table) -> tuple[int, int]:
    """Those that the user names."""
    if len(body.document.columns) != 2:
        raise Ambiguous("here --columns takes two different titles or numbers, as in --columns from,to")
    first, second = (column_named(name, titles, body.width) for name in body.document.columns)
    return first, second


def _is_unlike_the_rest(table: Table, place: int) -> bool:
    row = table.rows[place]
    below = [other for other in table.rows[place + 1 : place + _SAMPLE] if other != row]
    if len(row) == 1 or (UNNAMED.fullmatch(row[0]) and len(row) > 2):
        return len(row) > 1
    names = [cell for other in below for cell in other[:2]]
    has_numbers = any(map(is_number, row))
    is_numeric = [
        {is_number(other[i]) for other in below if len(other) > i} == {True} for i in range(len(row[:_SAMPLE]))
    ]
    is_couple = are_a_couple(*sorted(row[:2], key=str.lower)) or are_a_couple(*row[:2])
    is_couple = is_couple and bool(names) and pattern(row[0]) not in map(pattern, names)
    is_usual = all(map(_USUAL.fullmatch, row[:2])) and not any(map(_USUAL.fullmatch, names))
    titles_a_weight = len(row) > 2 and row[2].lower() in WEIGHTS
    has_row_names = not has_numbers and _has_row_names(table.part(place, place + _SAMPLE))
    has_ids = not has_numbers and len(row) > 2 and is_numeric[0] and bool(ID.fullmatch(row[0]))
    if has_ids or (has_row_names and is_natural(below[0][0]) and table.raw_line(place).startswith('"')):
        return True
    is_worded = has_row_names or (not has_numbers and any(is_numeric))
    ends_further_right = bool(opposites(row)) and not has_numbers
    is_telling = is_usual or titles_a_weight or is_worded or ends_further_right
    if not (is_couple or is_telling) or recurs(table, place):
        return False
    if not is_telling and sorted(map(str.lower, row)) == ["a", "b"]:  # as likely the names of vertices
        table.choose(place, HEADER_OR_EDGE, "header", "no-header")
    return True


def recurs(table: Table, place: int) -> bool:
    """Does one of the first two cells of this row also stand in another, which is no copy of it?"""
    row = table.rows[place]
    copies = len(table.rows.places_of(row))
    return any(table.rows.occurrences(cell) > copies * row.count(cell) for cell in row[:2] if cell)


def pattern(name: str) -> str:
    """`v1` and `v12` are alike, and so are all single letters."""
    return "a" if len(name) == 1 and name.isalpha() else re.sub(r"[0-9]+|(?<=[_\W])[a-zA-Z]$", "0", name)


def _has_row_names(table: Table) -> bool:
    """R and pandas give them no title, so the header is one cell short. A printed one is then indented."""
    body = table.part(1)
    if body.widths != {len(table.rows[0]) + 1} or len(set(first := body.column(0))) < len(first):
        return False
    is_indented = table.indent(0) >= table.indent(1) + 2
    if body.raw_line(0).startswith('"') or (is_indented and all(map(is_natural, first))):
        return True
    is_weighted_path = [row[1] for row in body.rows[:-1]] == list(first[1:]) and is_number(body.rows[0][-1])
    return counts_up(first) and (table.document.wanted == "numbers" or not is_weighted_path)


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

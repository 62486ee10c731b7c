"""Whether a table has a header, and what its titles say about the columns."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import combinations

from problems.formats.text.document import Ambiguous
from problems.formats.text.frame import IsHeader, framed, pattern, recurs
from problems.formats.text.numerals import is_natural, is_number, is_word
from problems.formats.text.rows import Row
from problems.formats.text.table import AnyTable, Table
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
    *(("1", "2"), ("0", "1"), ("a", "b"), ("u", "v"), ("i", "j"), ("x", "y")),
    *(("left", "right"), ("first", "second"), *_OPPOSITES),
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


def headed(table: AnyTable, known: Iterable[Sequence[str]] = ENDS, is_header: IsHeader | None = None) -> AnyTable:
    """The rows without their frame, and the titles if there are any."""
    document = table.document
    if document.columns and not all(map(is_natural, document.columns)):
        known = [[title.lower() for title in document.columns if not is_natural(title)]]
    whole, has_header = framed(table, known, is_header or _is_unlike_the_rest)
    if not has_header:
        return whole
    document.note(f"skipped the header in line {whole.lines[0]}")
    titles = tuple("" if UNNAMED.fullmatch(title) else title for title in whole.rows[0])
    return replace(whole.part(1), titles=("", *titles) if _has_row_names(whole) else titles)


def titled(table: Table, groups: Iterable[Sequence[str]]) -> list[int]:
    """The columns of the first group of titles that the table has, in whatever case."""
    lowered = [title.lower() for title in table.titles]
    return next((list(map(lowered.index, group)) for group in groups if set(group) <= set(lowered)), [])


def column_named(table: Table, name: str) -> int:
    if found := [table.titles.index(name)] if name in table.titles else titled(table, [[name.lower()]]):
        return found[0]
    if is_natural(name) and 1 <= int(name) <= table.width:
        return int(name) - 1
    known = ", ".join(filter(None, table.titles))[:200] or f"numbered from 1 to {table.width}"
    table.document.fail(None, f"--columns: there is no column {quoted(name)}; the columns are {known}", Ambiguous)


def two_columns(table: Table, groups: Iterable[Sequence[str]]) -> list[int]:
    """Those that the user names, or else the header. Empty if neither does."""
    if len(table.document.columns) not in (0, 2):
        raise Ambiguous("here --columns takes two different titles or numbers, as in --columns from,to")
    return [column_named(table, name) for name in table.document.columns] or titled(table, groups)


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
    is_alike = not names or pattern(row[0]) in map(pattern, names)
    is_couple = not is_alike and (are_a_couple(*sorted(row[:2], key=str.lower)) or are_a_couple(*row[:2]))
    letters = "".join(sorted(row)).lower()  # these are as usual for columns as for vertices
    is_in_doubt = letters in ("uv", "xy", "ij") and min(row) > max(names, default="~") if is_alike else letters == "ab"
    is_usual = all(map(_USUAL.fullmatch, row[:2])) and not any(map(_USUAL.fullmatch, names))
    titles_a_weight = len(row) > 2 and row[2].lower() in WEIGHTS
    has_row_names = not has_numbers and _has_row_names(table.part(place, place + _SAMPLE))
    has_ids = not has_numbers and len(row) > 2 and is_numeric[0] and bool(ID.fullmatch(row[0]))
    is_from_pandas = row[0] == "0" and counts_up(row) and bool(names) and all(map(is_word, names))
    if has_ids or is_from_pandas or (has_row_names and is_natural(below[0][0]) and table.is_quoted(place)):
        return True
    is_worded = has_row_names or (not has_numbers and any(is_numeric))
    ends_further_right = bool(opposites(row)) and not has_numbers
    is_telling = is_usual or titles_a_weight or is_worded or ends_further_right
    if not (is_couple or is_telling or is_in_doubt) or recurs(table, place):
        return False
    if is_in_doubt and not is_telling:
        table.choose(place, HEADER_OR_EDGE, "header", "no-header")
    return True


def _has_row_names(table: Table) -> bool:
    """R and pandas give them no title, so the header is one cell short. A printed one is then indented."""
    body = table.part(1)
    if body.widths != {len(table.rows[0]) + 1} or not body.is_a_key(0):
        return False
    first, is_indented = body.column(0), table.indent(0) >= table.indent(1) + 2
    if body.is_quoted(0) or (is_indented and all(map(is_natural, first))):
        return True
    is_weighted_path = [row[1] for row in body.rows[:-1]] == first[1:] and is_number(body.rows[0][-1])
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
    return _differ_by(first, second, _COUPLES)


def opposites(titles: Row) -> list[tuple[int, int]]:
    """The places of titles such as `FromNode` and `ToNode`, with the tail's first."""
    pairs = (pair for both in combinations(range(min(len(titles), _SAMPLE)), 2) for pair in (both, both[::-1]))
    return [(i, j) for i, j in pairs if _differ_by(titles[i], titles[j], _OPPOSITES)]

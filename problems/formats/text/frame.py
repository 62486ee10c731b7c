"""What a table has around its content: titles and a header above, that header again within, and totals below."""

import re
from collections.abc import Callable, Iterable, Sequence
from itertools import takewhile
from typing import TypeAlias

from problems.formats.text.lists import COUNT
from problems.formats.text.numerals import is_number, is_word, number
from problems.formats.text.rows import Row
from problems.formats.text.table import AnyTable, Table

IsHeader: TypeAlias = Callable[[Table, int], bool]
"""Is the row at this place one?"""
_SUM = r"(grand |sub ?|zwischen)?(tota[la]\w?|sum(me|a|ma)?|somme|(ins)?gesamt\w*|итого|всего|合[計计]|总计)"
_SURELY_A_TOTAL = re.compile(rf"(?i)\W*{_SUM}\W*")
TOTAL = re.compile(rf"(?i)\W*{_SUM}\b.*|.* total|\W*(all|overall|σ|average|mean|ergebnis|mittelwert|durchschnitt)\W*")
_PROSE = {"of", "the", "my", "our"}
_CAPTIONS = ("table", "sheet", "figure", "graph", "example", "exercise", "instance", "problem")
DATE = re.compile(r"(?<![\w.])(\d{4}[-./]\d\d?[-./]\d\d?|\d\d?[-./]\d\d?[-./](19|20)\d\d|\d\d?:\d\d)(?![\d.])")
_TITLE_OR_ROW = "this row may be a title or a part of the table"
_TWO_HEADERS = "this row may be a title above the header, or the header above a row without numbers"
_MOST_TITLES, _LOWEST_HEADER = 5, 12
_CASES = (str.lower, str.upper, str.title)
_WIDEST = 50  # cells of a row that are looked at


def framed(table: AnyTable, known: Iterable[Sequence[str]], is_header: IsHeader) -> tuple[AnyTable, bool]:
    """From the header on, and whether there is one. A row with all titles of a `known` group is one for certain."""
    document = table.document
    start, has_header = (0, False) if "no-header" in document.assumed else _top(table, list(known), is_header)
    if start:
        document.note(f"skipped the title above line {table.lines[start]}")
    is_apart = has_header and (not table.rows[start][0] or _is_a_stranger(table, start) or not recurs(table, start))
    if is_apart and (repeats := _copies_of_the_top(table, start)):
        document.note(f"skipped the repeated header, as in line {table.lines[min(repeats)]}")
        table = table.without(repeats)
    return _without_totals(table.part(start), has_header), has_header


def _copies_of_the_top(table: Table, header: int) -> set[int]:
    """One in another case counts if it is like no row beside it: `v1 v2` below `V1 V2` may be an edge."""
    rows, top = table.rows, set(table.rows[: header + 1])
    forms = top | {tuple(map(case, row)) for row in top for case in _CASES}
    copies = [i for row in forms for i in rows.places_of(row[-1]) if i > header and rows[i] == row]
    alike = {i for i in copies for j in (i - 1, i + 1) if j < len(rows) and pattern(rows[j][0]) == pattern(rows[i][0])}
    recurring = {row for row, i in {rows[i]: i for i in copies}.items() if recurs(table, i)}  # once per form
    return {i for i in copies if rows[i] in top or not (i in alike or rows[i] in recurring)}


def _top(table: Table, known: Sequence[Sequence[str]], is_header: IsHeader) -> tuple[int, bool]:
    """How many rows are titles, and whether a header follows them."""
    rows, assumed = table.rows, table.document.assumed
    most = min(_MOST_TITLES, len(rows) - 1)
    strangers = next((place for place in range(most) if not _is_a_stranger(table, place)), max(most, 0))
    odd = next((place for place in range(strangers) if not _is_odd(table, place)), strangers)
    if (named := _known_header(table, known, odd)) is not None:
        return named, True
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
    for place in (place for place in range(odd) if _is_like(rows[place], rows[odd])):
        table.choose(place, _TITLE_OR_ROW, "title", "no-title")
    are_labels = all(_is_a_label(table, place) for place in range(odd))
    has_words = any(is_word(cell) for row in rows[odd : odd + _WIDEST] for cell in row[:2])
    is_plain = are_labels or "title" in assumed or not has_words
    return (odd if is_plain and "no-title" not in assumed else 0), False


def _is_like(row: Row, other: Row) -> bool:
    return len(row) == len(other) and is_word(row[0]) == is_word(other[0])


def _known_header(table: Table, known: Sequence[Sequence[str]], odd: int) -> int | None:
    """Its place. The user is asked if a row above it may belong to the table, by its words and its width."""
    rows = table.rows
    for place, row in enumerate(rows[:_LOWEST_HEADER]):
        if _is_prose(table, row) or not any(set(group) <= set(map(str.lower, row)) for group in known):
            continue
        is_above_its_rows = place + 1 < len(rows) and len(rows[place + 1]) > 1 and is_row_of_words(row)
        if place == 0 or (is_above_its_rows and (place <= odd or _is_a_stranger(table.part(place), 0))):
            for i in (i for i in range(place) if not _is_a_stranger(table, i)):
                fits = len(rows[i]) == len(row) or all(len(table.rows.places_of(cell)) > 1 for cell in rows[i][:2])
                if fits and table.choose(i, _TITLE_OR_ROW, "title", "no-title") == "no-title":
                    return None
            return place
    return None


def _is_a_stranger(table: Table, place: int) -> bool:
    """It does not start with a number, and its words stand in no other row, but for copies of it."""
    row = table.rows[place]
    words = [cell for cell in row[:_WIDEST] if is_word(cell)]
    if is_number(row[0]) or not (words or _is_a_label(table, place)):
        return False
    return not recurs(table, place, words)


def recurs(table: Table, place: int, cells: Iterable[str] | None = None) -> bool:
    """Does one of these cells, or else of the row's first two, also stand in a row that is no copy of it?"""
    row = table.rows[place]
    places = (i for cell in (row[:2] if cells is None else cells) if cell for i in table.rows.places_of(cell))
    return any(table.rows[i] != row for i in places)


def pattern(name: str) -> str:
    """`v1` and `v12` are alike, and so are all single letters."""
    return "a" if len(name) == 1 and name.isalpha() else re.sub(r"[0-9]+|(?<=[_\W])[a-zA-Z]$", "0", name)


def _is_odd(table: Table, place: int) -> bool:
    """It does not fit the rows that follow."""
    width, below = len(table.rows[place]), table.rows[place + 1 : place + 1 + _WIDEST]
    widths = [len(row) for row in below if width == 1 or len(row) > 1 or not is_word(row[0])]  # without lone names
    return _is_a_label(table, place) or (bool(widths) and width not in widths[len(widths) // 2 :])


def _is_a_label(table: Table, place: int) -> bool:
    """Such as `Edges:`, `List of roads`, `Table 1`, or `Exported` and a date."""
    rows = table.rows[:_WIDEST]
    with_colon = [any(cell.endswith(":") for cell in row) for row in rows]
    dated = [any(map(DATE.search, row[:2])) and is_word(row[0]) for row in rows]
    is_a_caption = not table.separator and len(rows[place]) == 2 and rows[place][0].lower() in _CAPTIONS
    numbered = [is_a_caption and is_word(row[0]) and any(map(is_number, row)) for row in rows]
    signs = with_colon, dated, numbered, [_is_prose(table, row) for row in rows]
    return any(has[place] and not has[-1] and 2 * sum(has) <= len(rows) for has in signs)


def _is_prose(table: Table, row: Row) -> bool:
    return not table.separator and not _PROSE.isdisjoint(map(str.lower, row))


def require_no_title(table: Table) -> None:
    """Without a header, a first row of words that fits no other may be either."""
    if not table.titles and len(table.rows) > 1 and _is_a_stranger(table, 0) and _is_odd(table, 0):
        table.choose(0, _TITLE_OR_ROW, "title", "no-title")


def _without_totals(table: AnyTable, has_header: bool) -> AnyTable:
    """A last row of sums or with a count goes. If it is only called so, or does not quite fit, the user is asked."""
    rows, assumed, last = table.rows, table.document.assumed, len(table.rows) - 1
    if last < 1 + has_header or "no-total" in assumed:
        return table
    # Among names of vertices, such a word is likely one too, unless it stands at the end.
    keep = filter if table.document.wanted == "numbers" else takewhile
    totals = sorted(keep(lambda place: _is_called_a_total(table, place), range(last, has_header - 1, -1)))
    above = table.part(has_header, last)
    is_unlabelled = not rows[last][0] and all(above.column(0))
    sums = _sums_up(rows[last], above) if last in totals or is_unlabelled else []
    is_unlike = list(map(is_word, rows[last])) != list(map(is_word, rows[last - 1]))
    if count := is_unlike and COUNT.fullmatch(" ".join(rows[last])):
        sums = [count[count.lastindex or 0] == str(len(above.rows)) or (bool(sums) and all(sums))]
    if last not in totals and (any(sums) or count or ("total" in assumed and not totals)):
        totals.append(last)
    if not totals:
        return table
    untitled = (word for word in _label(rows[last]).split() if word.lower() not in map(str.lower, rows[0]))
    is_plainly_called_so = count or not rows[last][0] or _SURELY_A_TOTAL.fullmatch(" ".join(untitled) or "total")
    if totals != [last] or not (sums and all(sums) and is_plainly_called_so):
        table.choose(totals[0], "this row may sum up the table, or be a part of it", "total", "no-total")
    table.document.note(f"skipped the totals in line {', '.join(str(table.lines[place]) for place in totals)}")
    return table.part(0, last) if totals == [last] else table.without(totals)


def _label(row: Row) -> str:
    return next((cell for cell in row if cell and not is_number(cell)), "")


def _is_called_a_total(table: Table, place: int) -> bool:
    row = table.rows[place]
    if not TOTAL.fullmatch(label := _label(row)):
        return False
    if table.document.wanted == "numbers":
        return any(map(is_number, row))
    are_new = all(len(table.rows.places_of(cell)) == 1 + (cell in table.rows[0]) for cell in filter(is_word, row[:2]))
    return are_new and any(map(is_number, row[row.index(label) :]))


def _sums_up(row: Row, above: Table) -> list[bool]:
    """Per number. Blanks and tabs may hide an empty cell, and then the numbers stand at the right."""
    sums = [sum(number(cell) for cell in above.column(i) if is_number(cell)) for i in range(min(above.width, _WIDEST))]
    pairings = (zip(row, sums, strict=False), zip(row[::-1], sums[::-1], strict=False))
    compared = ([number(cell) == total for cell, total in pairs if is_number(cell)] for pairs in pairings)
    return max(compared, key=lambda are_equal: (any(are_equal) and all(are_equal), sum(are_equal)))


def is_row_of_words(row: Row) -> bool:
    return any(map(is_word, row)) and all(is_word(cell) or not any(map(str.isdigit, cell)) for cell in row)

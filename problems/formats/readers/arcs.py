"""Lists of arcs in two columns, as bnlearn's whitelists and blacklists are."""

from problems.formats.text.document import Document
from problems.formats.text.headers import ENDS, counts_up
from problems.formats.text.numerals import is_natural
from problems.formats.text.table import Table, table_of

_TITLES = (*ENDS, ("parent", "child"))
_ADVICE = "title the two columns from and to"


def arcs_in(document: Document) -> list[tuple[str, str]]:
    """Only known titles make a header. Any other first row is an arc, whose names must then be variables."""
    document.assumed = ["no-comments"]  # a name may start with # or %, so a comment needs a blank after that
    table = table_of(document)
    for number, line in enumerate(document.all_lines(), 1):
        if line.lstrip().startswith(("# ", "% ")):
            document.note(f"skipped the comment in line {number}")
    if not table.rows:
        return []
    body, width, tail, head = _layout(table)
    for place, row in enumerate(body.rows):
        if len(row) != width or not (row[tail] and row[head]):
            advice = f"; {_ADVICE}" if body is table and len(row) > 2 else ""
            body.fail(place, f"expected a parent and its child, but found {', '.join(row)[:60]!r}{advice}")
    return list(zip(body.column(tail), body.column(head), strict=True))


def _layout(table: Table) -> tuple[Table, int, int, int]:
    """The rows below any header, their width, and the columns of the parents and the children."""
    titles, body = [title.lower() for title in table.rows[0]], table.part(1)
    if body.rows and table.raw_line(1).startswith("[1,] "):
        table.fail(1, "this is a matrix as R prints it; save it with write.csv")
    if titles == ["0", "1"] and table.separator:
        table.fail(0, f"this row may be an arc, or the header that pandas writes; {_ADVICE}")
    ends = next(([titles.index(title) for title in pair] for pair in _TITLES if set(pair) <= set(titles)), None)
    if not ends:
        return table, 2, 0, 1
    if any(title not in ("", "unnamed: 0") for i, title in enumerate(titles) if i not in ends):
        table.fail(0, "expected only the columns from and to, since others could say which rows are arcs")
    shift = body.widths == {len(titles) + 1} and _has_row_names(body)  # R gives them no title
    return body, len(titles) + shift, ends[0] + shift, ends[1] + shift


def _has_row_names(body: Table) -> bool:
    return all(map(is_natural, body.column(0))) and (
        body.raw_line(0).startswith('"') or (len(body.rows) > 1 and counts_up(body.column(0)))
    )

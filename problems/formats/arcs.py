"""Lists of arcs in two columns, as bnlearn's whitelists and blacklists are."""

from problems.formats.document import Document
from problems.formats.headers import ENDS
from problems.formats.table import table_of
from problems.formats.text import is_natural

_TITLES = (*ENDS, ("parent", "child"))


def arcs_in(document: Document) -> list[tuple[str, str]]:
    """Only known titles make a header. Any other first row is an arc, whose names must then be variables."""
    table = table_of(document)
    if table.separator == "," and table.rows[1:] and table.raw_line(1).startswith("[1,] "):
        table.fail(1, "this is a matrix as R prints it; save it with write.csv")
    if not table.rows:
        document.note("the file holds no arc")
        return []
    titles = [title.lower() for title in table.rows[0]]
    ends = next(([titles.index(title) for title in pair] for pair in _TITLES if set(pair) <= set(titles)), None)
    body, width = (table.part(1), len(titles)) if ends else (table, 2)
    tail, head = ends or (0, 1)
    if ends and body.widths == {width + 1} and all(map(is_natural, body.column(0))):  # R gives these no title
        tail, head, width = tail + 1, head + 1, width + 1
    if any(title not in ("", "unnamed: 0") for i, title in enumerate(titles) if ends and i not in ends):
        table.fail(0, "expected only the columns from and to, since others could say which rows are arcs")
    for place, row in enumerate(body.rows):
        if len(row) != width or not (row[tail] and row[head]):
            body.fail(place, f"expected a parent and its child, but found {', '.join(row)[:60]!r}")
    return list(zip(body.column(tail), body.column(head), strict=True))

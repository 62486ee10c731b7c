"""Lists of arcs in two columns, as bnlearn's whitelists and blacklists are."""

from problems.formats.text.document import Document
from problems.formats.text.headers import ENDS, headed
from problems.formats.text.table import table_of

_TITLES = (*ENDS, ("parent", "child"))
_ADVICE = "title the two columns from and to"


def arcs_in(document: Document) -> list[tuple[str, str]]:
    """Only known titles make a header. Any other first row is an arc, whose names must then be variables."""
    document.assumed = ["no-comments"]  # a name may start with # or %, so a comment needs a blank after that
    table = table_of(document)
    for number, line in enumerate(document.all_lines(), 1):
        if line.lstrip().startswith(("# ", "% ")):
            document.note(f"skipped the comment in line {number}")
    titles, body = headed(table, _TITLES, lambda table, place: False)
    lowered = [title.lower() for title in titles]
    tail, head = next(([*map(lowered.index, pair)] for pair in _TITLES if set(pair) <= set(lowered)), (0, 1))
    if len(list(filter(None, titles))) > 2:
        table.fail(0, "expected only the columns from and to, since others could say which rows are arcs")
    if not titles and list(body.rows[:1]) == [("0", "1")] and table.separator:
        body.fail(0, f"this row may be an arc, or the header that pandas writes; {_ADVICE}")
    for place, row in enumerate(body.rows):
        if len(row) != (len(titles) or 2) or not (row[tail] and row[head]):
            advice = f"; {_ADVICE}" if not titles and len(row) > 2 else ""
            body.fail(place, f"expected a parent and its child, but found {', '.join(row)[:60]!r}{advice}")
    return list(zip(body.column(tail), body.column(head), strict=True))

"""Lists of arcs in two columns, as bnlearn's whitelists and blacklists are."""

from problems.errors import InputError
from problems.formats.text.document import Document
from problems.formats.text.headers import ENDS, headed, titled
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
    body = headed(table, _TITLES, lambda table, place: False)
    tail, head = titled(body, _TITLES) or (0, 1)
    if len(list(filter(None, body.titles))) > 2:
        table.fail(0, "expected only the columns from and to, since others could say which rows are arcs")
    if not body.titles and list(body.rows[:1]) == [("0", "1")] and table.separator:
        body.fail(0, f"this row may be an arc, or the header that pandas writes; {_ADVICE}")
    for row in body:
        if len(row) != (len(body.titles) or 2) or not (row[tail] and row[head]):
            advice = f"; {_ADVICE}" if not body.titles and len(row) > 2 else ""
            raise InputError(f"expected a parent and its child, but found {', '.join(row)[:60]!r}{advice}")
    return [(row[tail], row[head]) for row in body.rows]

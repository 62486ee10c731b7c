"""The file of `--classes`."""

from collections.abc import Iterator
from itertools import product

from problems.errors import InputError
from problems.formats.readers.graphs.builder import CLASS_ATTRIBUTES
from problems.formats.text.document import Ambiguous, Document
from problems.formats.text.frame import require_no_title
from problems.formats.text.headers import headed
from problems.formats.text.lists import COMMENTS, NAMED, named_lists, note_look_alikes
from problems.formats.text.numerals import is_decimal
from problems.formats.text.rows import Row
from problems.formats.text.table import Table, table_of
from problems.vertices import quoted

_KINDS = ("type", "kind", "category", "cluster", "community", "team", "label", "set", "side", "layer", "block")
_VERTEX_TITLES = ("vertex", "node", "id", "name")


def read_classes(document: Document, attribute: str | None) -> list[dict[str, str]]:
    """Each vertex's class, from rows `vertex class` or from lines `class: vertex vertex ...`.

    A table with both `id` and `name` has a reading for each, and the graph tells which is meant.
    """
    lines = list(document.lines(COMMENTS))
    if all(map(NAMED.fullmatch, lines[1:] or lines)):  # the first may be a title
        return [_classes(document, ((v, name) for name, members in named_lists(document) for v in members))]
    titles, body, vertices, classes = _table(document, attribute)
    readings = [_classes(document, _pairs(titles, body, vertices[0], classes))]
    for column in (body.column(i) for i in vertices[1:]):
        if len(column.distinct()) == len(body.rows) and not column.has_empty_cell():
            readings.append(dict(zip(column, body.column(classes), strict=True)))
    return readings


def _classes(document: Document, pairs: Iterator[tuple[str, str]]) -> dict[str, str]:
    color: dict[str, str] = {}
    for v, name in pairs:
        if color.setdefault(v, name) != name:
            raise InputError(f"vertex {quoted(v)} is in the classes {quoted(color[v])} and {quoted(name)}")
    note_look_alikes(document, color.values())
    return color


def _table(document: Document, attribute: str | None) -> tuple[Row, Table, list[int], int]:
    """With the columns that may name the vertices, and that of the classes."""
    wanted = (attribute.lower(),) if attribute else CLASS_ATTRIBUTES
    table = table_of(document)
    said_once = (cell for row in table.rows[:4] for cell in row[:50] if table.rows.occurrences(cell) == 1)
    known = [
        *product(_VERTEX_TITLES, wanted),
        *([cell.lower()] for cell in said_once if cell.lower() in (*wanted, *_KINDS)),
    ]
    titles, body = headed(table, known)
    if not titles:
        require_no_title(body)
    document.line = None
    columns = _columns(titles, wanted) if titles else ([0], 1)
    if not titles and body.width > 2:
        if len(body.widths) > 1:
            place = [len(row) for row in body.rows].index(body.width)
            body.fail(place, "rows differ in length; quote names that hold spaces")
        if any(_may_be_the_class(body, i) for i in range(2, body.width)):
            raise Ambiguous("no header says which column holds the class; add one, and quote names that hold spaces")
        document.note("ignored all but the first two columns")
    return titles, body, *columns


def _may_be_the_class(body: Table, i: int) -> bool:
    """Or a part of its name."""
    values = body.column(i).distinct()
    is_worded = not all(map(is_decimal, values))
    classes = len(body.column(1).distinct())
    return (is_worded and not body.separator) or (len(values) < classes and (is_worded or classes == len(body.rows)))


def _pairs(titles: Row, body: Table, *columns: int) -> Iterator[tuple[str, str]]:
    for place, (v, name) in enumerate(zip(*map(body.column, columns), strict=True)):
        if not (v and name) or len(body.rows[place]) > len(titles or body.rows[place]):
            body.fail(place, f"expected a vertex and its class, but found {', '.join(body.rows[place])[:40]!r}")
        body.document.line = body.lines[place]
        yield v, name


def _columns(titles: Row, wanted: tuple[str, ...]) -> tuple[list[int], int]:
    lowered, named = [title.lower() for title in titles], [i for i, title in enumerate(titles) if title]
    classes = [i for i in named if lowered[i] in wanted]
    if not classes and (len(named) == 2 or named == [1]):  # only one column can be meant
        classes = named[-1:]
    if len(classes) != 1:
        raise Ambiguous(f"which of {', '.join(titles)[:80]} holds the class? Pass --class-attribute NAME")
    others = [i for i in named if i != classes[0]]
    usual = [lowered.index(title) for title in _VERTEX_TITLES if title in lowered and title != lowered[classes[0]]]
    return usual or [i for i in others if i < classes[0] or (len(others) == 1 and titles[0])][:1] or [0], classes[0]

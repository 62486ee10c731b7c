"""The file of `--classes`."""

from collections.abc import Iterator
from itertools import product

from problems.errors import InputError
from problems.formats.readers.graphs.builder import CLASS_ATTRIBUTES
from problems.formats.text.document import Ambiguous, Document
from problems.formats.text.frame import recurs, require_no_title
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
    wanted = (attribute.lower(),) if attribute else CLASS_ATTRIBUTES
    body = _table(document, wanted)
    vertices, classes = _columns(body.titles, wanted) if body.titles else ([0], 1)
    readings = [_classes(document, _pairs(body, vertices[0], classes))]
    keys = (body.column(i) for i in vertices[1:] if body.is_a_key(i))
    return readings + [dict(zip(column, body.column(classes), strict=True)) for column in keys if all(column)]


def _classes(document: Document, pairs: Iterator[tuple[str, str]]) -> dict[str, str]:
    color: dict[str, str] = {}
    for v, name in pairs:
        if color.setdefault(v, name) != name:
            raise InputError(f"vertex {quoted(v)} is in the classes {quoted(color[v])} and {quoted(name)}")
    note_look_alikes(document, color.values())
    return color


def _table(document: Document, wanted: tuple[str, ...]) -> Table:
    table = table_of(document)
    top = ((i, cell) for i, row in enumerate(table.rows[:4]) for cell in row[:50] if cell.lower() in wanted + _KINDS)
    kinds = ([cell.lower()] for i, cell in top if not recurs(table, i, [cell]))
    body = headed(table, [*product(_VERTEX_TITLES, wanted), *kinds])
    require_no_title(body)
    document.line = None
    if not body.titles and body.width > 2:
        if len(body.widths) > 1:
            widest = list(map(len, body.rows)).index(body.width)
            body.fail(widest, "rows differ in length; quote names that hold spaces")
        if any(_may_be_the_class(body, i) for i in range(2, body.width)):
            raise Ambiguous("no header says which column holds the class; add one, and quote names that hold spaces")
        document.note("ignored all but the first two columns")
    return body


def _may_be_the_class(body: Table, i: int) -> bool:
    """Or a part of its name."""
    values = set(body.column(i))
    is_worded = not all(map(is_decimal, values))
    classes = len(set(body.column(1)))
    return (is_worded and not body.separator) or (len(values) < classes and (is_worded or classes == len(body.rows)))


def _pairs(body: Table, *columns: int) -> Iterator[tuple[str, str]]:
    for row, v, name in zip(body, *map(body.column, columns), strict=True):
        if not (v and name) or len(row) > len(body.titles or row):
            raise InputError(f"expected a vertex and its class, but found {', '.join(row)[:40]!r}")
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

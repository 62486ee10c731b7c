"""Edge lists and edge tables: a row is an edge or a single vertex, and further cells are attributes."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, compress
from typing import TypeAlias

from problems.errors import InputError
from problems.formats.readers.graphs.builder import GraphBuilder, GraphData, after_the_ends
from problems.formats.readers.graphs.names import same_names
from problems.formats.text.document import Document
from problems.formats.text.headers import ENDS, ID, are_a_couple, headed, opposites, two_columns
from problems.formats.text.numerals import with_point
from problems.formats.text.rows import Column, Row, rows_of
from problems.formats.text.table import Table, table_of

Columns: TypeAlias = dict[str, Sequence[str]]
_CYTOSCAPE = (("name", "interaction"), ("shared name", "shared interaction"), ("name", "suid"))
_WAYS = {"directed": True, "undirected": False}
_KEY_AND_VALUE = re.compile(r"""(\w+)['"]?\s*:\s*(?:np\.\w+\()?['"]?([^\s,'")}]*)""")


@dataclass
class EdgeTable:
    titles: Row
    body: Table
    ends: tuple[int, int]
    """The columns of the tails and of the heads."""
    is_certain: bool = False
    """The header or the user names these columns."""

    @cached_property
    def tails(self) -> Column:
        return self.body.column(self.ends[0])

    @cached_property
    def heads(self) -> Column:
        """Empty for a single vertex."""
        return self.body.column(self.ends[1])

    @cached_property
    def names(self) -> dict[str, None]:
        names = dict.fromkeys(self.tails.distinct(self.heads))
        names.pop("", None)
        return names

    @cached_property
    def others(self) -> list[int]:
        """The columns of the attributes."""
        return [i for i in range(self.titles[:1] == ("",), self.body.width) if i not in self.ends]

    def require_even_rows(self) -> None:
        """Where blanks separate the cells. Single vertices and dictionaries of attributes do not count."""
        body = self.body
        if body.separator or len(body.widths - {1}) < 2:
            return
        lengths = [0 if len(row) == 1 or row[-1].endswith("}") else len(row) for row in body.rows]
        if len(widths := set(lengths) - {0}) > 1:
            cause = "rows differ in length, so this may be no edge list; quote names that hold spaces"
            body.fail(max(map(lengths.index, widths)), cause)


def edge_table(table: Table) -> EdgeTable:
    titles, body = headed(table, (*ENDS, *_CYTOSCAPE))
    titles += ("",) * (len(titles) == 1)
    lowered = [title.lower() for title in titles]
    if table.document.columns:
        return EdgeTable(titles, body, two_columns(titles, body), is_certain=True)
    for tail_title, head_title in (pair for pair in ENDS if set(pair) <= set(lowered)):
        return EdgeTable(titles, body, (lowered.index(tail_title), lowered.index(head_title)), is_certain=True)
    first = int(titles[:1] == ("",) and len(titles) > 2)
    if not (titles and are_a_couple(*titles[first : first + 2])):
        if len(found := opposites(titles)) == 1:
            return EdgeTable(titles, body, found[0], is_certain=True)
        for pair in (pair for pair in _CYTOSCAPE if set(pair) <= set(lowered)):
            return _with_ends_from_names(titles, body, *map(lowered.index, pair))
        if len(titles) > 2 and are_a_couple(*titles[1:3]) and is_an_id(titles[0], body):
            first = 1
    return EdgeTable(titles, body, (first, first + 1), is_certain=(first, first + 1) in opposites(titles))


def is_an_id(title: str, body: Table) -> bool:
    return bool(ID.fullmatch(title)) and len(body.column(0).distinct()) == len(body.rows)


def _with_ends_from_names(titles: Row, body: Table, name: int, kind: int) -> EdgeTable:
    """Cytoscape's edge table calls an edge `a (kind) b`."""
    rows = []
    for place, (text, interaction) in enumerate(zip(body.column(name), body.column(kind), strict=True)):
        if titles[kind].lower() == "suid":  # the column of interactions was left out
            interaction = found[1] if (found := re.search(r" \(([^()]*)\) ", text)) else "interaction"
        if len(ends := text.split(f" ({interaction}) ")) != 2:
            body.fail(place, f"expected an edge's name such as 'a ({interaction}) b', but found {text[:40]!r}")
        rows.append((*ends, *body.rows[place]))
    return EdgeTable(("", "", *titles), Table(body.document, rows_of(rows), body.lines, body.separator), (0, 1), True)


def from_file(document: Document) -> EdgeTable:
    """One line may list all edges, as in `1 2, 2 3, 3 1`."""
    table = table_of(document)
    pairs = [re.split(r"[\s,]+", cell) for cell in table.rows[0]] if len(table.rows) == 1 else []
    if all(len(pair) == 2 for pair in pairs) and len(pairs) > (1 if document.text.strip()[:1].isdigit() else 2):
        table = Table(document, rows_of(pairs), [table.lines[0]] * len(pairs))
    return edge_table(table)


def built(table: EdgeTable, vertices: Sequence[str] = ()) -> GraphData:
    body, tails, heads = table.body, table.tails, table.heads
    if not (body.rows or vertices):
        raise InputError("the file holds no edge and no vertex")
    table.require_even_rows()
    singles = [place for place, head in enumerate(heads) if not head] if heads.has_empty_cell() else []
    for place in chain(
        [tails.index("")] if tails.has_empty_cell() else [], (i for i in singles if body.rows[i][table.ends[0] + 2 :])
    ):
        body.fail(place, "a vertex name is empty")
    document, columns = body.document, _columns(table)
    same = same_names(document, table.names)
    builder = GraphBuilder(document, (same.get(v, v) for v in chain(vertices, table.names)))
    place_of = [builder.vertices.get(same.get(text, text), 0) for text in tails.texts]
    ends = [tails.mapped(place_of), heads.mapped(place_of)]
    if singles:
        document.note(f"read a row with one name, such as line {body.lines[singles[0]]}, as a vertex without edges")
        columns = {name: list(compress(texts, heads.codes)) for name, texts in columns.items()}
        ends = [list(compress(places, heads.codes)) for places in ends]
    kinds = next((texts for title, texts in columns.items() if title.lower() == "type"), None)  # Gephi's
    ways: list[bool | None] = [_WAYS.get(kind.lower()) for kind in kinds] if kinds else [None] * len(ends[0])
    builder.add_by_places(ends[0], ends[1], columns, ways)
    return builder.finish()


def _columns(table: EdgeTable) -> Columns:
    cells = [table.body.column(i) for i in table.others]
    if table.others and table.body.separator != "," and "," in table.body.document.text:
        cells = [Column(column.codes, list(map(with_point, column.texts))) for column in cells]
    if cells and any(cell.startswith("{") for cell in cells[0].distinct()):
        return dict(_from_dictionaries(cells[0]))
    if not table.titles:
        return {**after_the_ends(cells[sum(i < table.ends[0] for i in table.others) :])}
    titles = [*table.titles, *[""] * table.body.width]
    return {titles[i] or f"column {i + 1}": texts for i, texts in zip(table.others, cells, strict=True)}


def _from_dictionaries(cells: Column) -> Iterator[tuple[str, list[str]]]:
    said = {
        cell: dict(_KEY_AND_VALUE.findall(cell)) if cell.startswith("{") else {"weight": cell}
        for cell in cells.distinct()
    }
    for name in dict.fromkeys(chain.from_iterable(said.values())):
        yield name, [said[cell].get(name, "") for cell in cells]

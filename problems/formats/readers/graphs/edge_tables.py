"""Edge lists and edge tables: a row is an edge or a single vertex, and further cells are attributes."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, repeat

from problems.errors import InputError
from problems.formats.readers.graphs.builder import Columns, GraphBuilder, GraphData, after_the_ends
from problems.formats.readers.graphs.names import same_names
from problems.formats.text.document import Document
from problems.formats.text.headers import ENDS, ID, are_a_couple, headed, opposites, titled, two_columns
from problems.formats.text.numerals import is_natural, with_point
from problems.formats.text.rows import Column, Rows
from problems.formats.text.table import Table, table_of
from problems.size_limits import require_within

_CYTOSCAPE = (("name", "interaction"), ("shared name", "shared interaction"), ("name", "suid"))
_WAYS = {"directed": True, "undirected": False}
_KEY_AND_VALUE = re.compile(r"""(\w+)['"]?\s*:\s*(?:np\.\w+\()?['"]?([^\s,'")}]*)""")


@dataclass(frozen=True)
class EdgeTable(Table):
    ends: Sequence[int] = (0, 1)
    """The columns of the tails and of the heads."""
    is_certain: bool = False
    """The header or the user names these columns."""
    numbered: range | None = None
    """The vertices, if a count announces them."""

    @cached_property
    def tails(self) -> Column:
        return self.column(self.ends[0])

    @cached_property
    def heads(self) -> Column:
        """Empty for a single vertex."""
        return self.column(self.ends[1])

    @cached_property
    def names(self) -> dict[str, None]:
        names = dict.fromkeys(self.tails.distinct(self.heads))
        names.pop("", None)
        return names

    @cached_property
    def others(self) -> list[int]:
        """The columns of the attributes."""
        return [i for i in range(self.titles[:1] == ("",), self.width) if i not in self.ends]

    def require_even_rows(self) -> None:
        """Where blanks separate the cells. Single vertices and dictionaries of attributes do not count."""
        if self.separator or len(self.widths - {1}) < 2:
            return
        lengths = [0 if len(row) == 1 or row[-1].endswith("}") else len(row) for row in self.rows]
        if len(widths := set(lengths) - {0}) > 1:
            cause = "rows differ in length, so this may be no edge list; quote names that hold spaces"
            self.fail(max(map(lengths.index, widths)), cause)


def as_edges(table: Table, *, is_certain: bool = False) -> EdgeTable:
    return EdgeTable(table.document, table.rows, table.lines, table.separator, is_certain=is_certain)


def edge_table(whole: Table) -> EdgeTable:
    table = headed(as_edges(whole), (*ENDS, *_CYTOSCAPE))
    if len(table.titles) == 1:
        table = replace(table, titles=(*table.titles, ""))
    if ends := two_columns(table, ENDS):
        return replace(table, ends=ends, is_certain=True)
    titles = table.titles
    first = int(titles[:1] == ("",) and len(titles) > 2)
    if not (titles and are_a_couple(*titles[first : first + 2])):
        if len(found := opposites(titles)) == 1:
            return replace(table, ends=found[0], is_certain=True)
        if name_and_kind := titled(table, _CYTOSCAPE):
            return _with_ends_from_names(table, *name_and_kind)
        if len(titles) > 2 and are_a_couple(*titles[1:3]) and ID.fullmatch(titles[0]) and table.is_a_key(0):
            first = 1
    return replace(table, ends=(first, first + 1), is_certain=(first, first + 1) in opposites(titles))


def _with_ends_from_names(table: EdgeTable, name: int, kind: int) -> EdgeTable:
    """Cytoscape's edge table calls an edge `a (kind) b`."""
    rows = []
    for row, text, interaction in zip(table, table.column(name), table.column(kind), strict=True):
        if table.titles[kind].lower() == "suid":  # the column of interactions was left out
            interaction = found[1] if (found := re.search(r" \(([^()]*)\) ", text)) else "interaction"
        if len(ends := text.split(f" ({interaction}) ")) != 2:
            raise InputError(f"expected an edge's name such as 'a ({interaction}) b', but found {text[:40]!r}")
        rows.append((*ends, *row))
    return replace(table, rows=Rows(rows), titles=("", "", *table.titles), is_certain=True)


def from_file(document: Document) -> EdgeTable:
    """One line may list all edges, as in `1 2, 2 3, 3 1`."""
    table = table_of(document)
    pairs = [re.split(r"[\s,]+", cell) for cell in table.rows[0]] if len(table.rows) == 1 else []
    if all(len(pair) == 2 for pair in pairs) and len(pairs) > (1 if document.text.strip()[:1].isdigit() else 2):
        table = Table(document, Rows(pairs), [table.lines[0]] * len(pairs))
    return edge_table(table)


def below_counts(document: Document) -> EdgeTable:
    """As in programming contests, the file starts with `n m`, `n n m`, `n`, or n and m on a line each."""
    rows = table_of(document).rows
    skipped = 2 if len(rows) > 1 and len(rows[0]) == len(rows[1]) == 1 else 1
    counts = [cell for row in rows[:skipped] for cell in row]
    if len(counts) == 3 and counts[0] == counts[1]:
        del counts[0]
    if len(counts) not in (1, 2) or not all(map(is_natural, counts)):
        raise InputError("expected the numbers of vertices and of edges in the first line")
    if counts[1:] and int(counts[1]) != len(rows) - skipped:
        table_of(document).fail(0, f"{counts[1]} edges are announced, but {len(rows) - skipped} follow")
    n, table = int(counts[0]), as_edges(table_of(document).part(skipped))
    if table.heads.has_empty_cell():
        table.fail(table.heads.index(""), "expected an edge")
    first = int("0" not in table.names)
    if all(is_natural(v) and v == str(int(v)) and int(v) < first + n for v in table.names):
        return replace(table, numbered=range(first, first + n))
    if len(table.names) != n:
        raise InputError(f"{n} vertices are announced, but the edges' ends are not numbered within these")
    return table


def built(table: EdgeTable) -> GraphData:
    document, numbered = table.document, table.numbered or range(0)
    require_within("vertices", numbered.stop - numbered.start, "the number of vertices")
    if not table.rows and table.numbered is None:
        document.fail(None, "the file holds no edge and no vertex")
    table.require_even_rows()
    singles = [place for place, head in enumerate(table.heads) if not head] if table.heads.has_empty_cell() else []
    if table.tails.has_empty_cell():
        table.fail(table.tails.index(""), "a vertex name is empty")
    for place in (place for place in singles if table.rows[place][table.ends[0] + 2 :]):
        table.fail(place, "a vertex name is empty")
    builder = GraphBuilder(document, chain(map(str, numbered), table.names), same_names(document, table.names))
    if singles:
        document.note(f"read a row with one name, such as line {table.lines[singles[0]]}, as a vertex without edges")
        table = table.without(set(singles))
    columns = _columns(table)
    kinds = next((texts for title, texts in columns.items() if title.lower() == "type"), None)  # Gephi's
    ways = (_WAYS.get(kind.lower()) for kind in kinds) if kinds else repeat(None)
    places = [builder.places.get(text, 0) for text in table.tails.texts]
    builder.add_edges(table.tails.mapped(places), table.heads.mapped(places), columns, ways)
    return builder.finish()


def _columns(table: EdgeTable) -> Columns:
    cells = list(map(table.column, table.others))
    if cells and table.separator != "," and "," in table.document.text:
        texts = list(map(with_point, cells[0].texts))
        cells = [Column(column.codes, texts) for column in cells]
    if cells and any(cell.startswith("{") for cell in cells[0].distinct()):
        return _from_dictionaries(cells[0])
    if not table.titles:
        return after_the_ends(cells[sum(i < table.ends[0] for i in table.others) :])
    titles = [*table.titles, *[""] * table.width]
    return {titles[i] or f"column {i + 1}": column for i, column in zip(table.others, cells, strict=True)}


def _from_dictionaries(cells: Column) -> Columns:
    said = {cell: dict(_KEY_AND_VALUE.findall(cell)) if cell[:1] == "{" else {"weight": cell} for cell in set(cells)}
    return {key: [said[cell].get(key, "") for cell in cells] for key in sorted(set().union(*said.values()))}

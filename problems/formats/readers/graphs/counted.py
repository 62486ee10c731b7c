"""An edge list below its counts, as in programming contests: `n m`, `n n m`, `n`, or n and m on a line each."""

from dataclasses import replace

from problems.errors import InputError
from problems.formats.readers.graphs.edge_tables import EdgeTable, as_edges
from problems.formats.text.document import Document
from problems.formats.text.numerals import is_natural
from problems.formats.text.table import table_of


def resembles(document: Document) -> bool:
    """The counts fit the rows."""
    return bool(document.made(edges).rows)


def edges(document: Document) -> EdgeTable:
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

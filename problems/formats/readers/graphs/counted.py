"""An edge list below its counts, as in programming contests: `n m`, `n n m`, `n`, or n and m on a line each."""

from problems.errors import InputError
from problems.formats.readers.graphs.builder import GraphData
from problems.formats.readers.graphs.edge_tables import EdgeTable, as_edges, built
from problems.formats.readers.graphs.guessing.edge_evidence import require_edges
from problems.formats.text.document import Document
from problems.formats.text.numerals import is_natural
from problems.formats.text.table import table_of
from problems.size_limits import require_within


def resembles(document: Document) -> bool:
    """The counts fit the rows."""
    if not document.tried(lambda document: document.made(_counted)).result:
        return False
    n, table = document.made(_counted)
    return bool(table.rows) and (len(table.names) == n or _first_number(n, table) is not None)


def require_evidence(document: Document) -> None:
    require_edges(document.made(_counted)[1])


def _counted(document: Document) -> tuple[int, EdgeTable]:
    table = table_of(document)
    rows = table.rows
    skipped = 2 if len(rows) > 1 and len(rows[0]) == len(rows[1]) == 1 else 1
    counts = [cell for row in rows[:skipped] for cell in row]
    if len(counts) == 3 and counts[0] == counts[1]:
        del counts[0]
    if len(counts) not in (1, 2) or not all(map(is_natural, counts)):
        raise InputError("expected the numbers of vertices and of edges in the first line")
    if counts[1:] and int(counts[1]) != len(rows) - skipped:
        table.fail(0, f"{counts[1]} edges are announced, but {len(rows) - skipped} follow")
    edges = as_edges(table.part(skipped))
    if "" in edges.heads:
        edges.fail(edges.heads.index(""), "expected an edge")
    return int(counts[0]), edges


def _first_number(n: int, table: EdgeTable) -> int | None:
    """From where the vertices are numbered, if they are."""
    first = int("0" not in table.names)
    return first if all(is_natural(v) and v == str(int(v)) and int(v) < first + n for v in table.names) else None


def read(document: Document) -> list[GraphData]:
    n, table = document.made(_counted)
    require_within("vertices", n, "the number of vertices")
    if (first := _first_number(n, table)) is None and len(table.names) != n:
        raise InputError(f"{n} vertices are announced, but the edges' ends are not numbered within these")
    if n == 0:
        return [GraphData()]
    return [built(table, [] if first is None else [str(v) for v in range(first, first + n)])]

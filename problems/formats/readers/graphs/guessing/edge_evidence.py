"""What must hold before rows of cells are taken for edges. Nearly any text splits into rows, so this asks much."""

import re
from collections.abc import Iterator
from itertools import chain

from problems.formats.readers.graphs import tgf
from problems.formats.readers.graphs.builder import GraphData
from problems.formats.readers.graphs.edge_tables import EdgeTable, built, from_file
from problems.formats.readers.graphs.guessing import edge_doubts
from problems.formats.readers.graphs.guessing.observations import has_fractions, is_observations
from problems.formats.readers.graphs.names import require_names
from problems.formats.text.document import Document
from problems.formats.text.numerals import is_decimal, is_natural, is_number
from problems.vertices import quoted

_NO_END = ("weight", "label", "class", "color", "colour", "group")
_MOST_UNTITLED = 6  # columns of numbers


def read(document: Document) -> list[GraphData]:
    """`--format` says that the rows are edges, but not what a header's titles mean."""
    edge_doubts.require_clear_titles(table := document.made(from_file))
    return [built(table)]


def require_evidence(document: Document) -> None:
    require_edges(document.made(from_file))


def require_edges(table: EdgeTable) -> None:
    """Raises InputError with the first sign that the rows are something else."""
    document = table.document
    if not table.is_certain:
        if not any(table.heads) and document.extension not in ("edges", "edgelist", "el"):
            document.fail(None, "no row has two names")
        require_names(document, table.names)
        for cause in chain(_signs_in_the_titles(table), _signs_in_the_cells(table), _signs_of_a_format(table)):
            document.fail(None, cause)
    if table.rows and not document.columns:
        edge_doubts.require_clear_columns(table)


def _signs_in_the_titles(table: EdgeTable) -> Iterator[str]:
    if table.titles and (title := table.titles[table.ends[1]]).lower() in _NO_END:
        yield f"the header names only one end of the edges, and then {quoted(title)}"
    if table.titles and not table.titles[table.ends[0]]:
        yield "the header names only one end of the edges"


def _signs_in_the_cells(table: EdgeTable) -> Iterator[str]:
    names, titles, how = table.names, table.titles, edge_doubts.how_to_name_the_ends(table)
    if is_observations(table):
        yield "its columns hold few different values, or measurements, as in a table of observations"
    is_numeric = all(map(is_number, table.rows[-1][1:])) if table.rows else False
    if (
        len(names) <= 2 < min(len(table.rows), table.width)
        or (is_numeric and _is_square(table))
        or _has_a_diagonal(table)
    ):
        yield f"if this is an adjacency matrix, pass --format matrix; if it lists edges, {how}"
    is_wide = not titles and is_numeric and is_decimal(table.rows[-1][0]) and table.width > _MOST_UNTITLED
    if is_wide and not _starts_with_a_simple_graph(table):
        yield f"no header says which of the {table.width} columns are the ends; {how}"
    if has_fractions(table) and 4 * len(names) > 7 * len(table.rows):
        yield "the first columns hold fractions, which name no vertices"
    is_ragged = table.separator and not titles and len(table.widths - {1}) > 1
    if is_ragged and len(set(table.tails)) == len(table.rows) and (table.width > 3 or is_decimal(table.tails[0])):
        yield "rows differ in length, and no header says why"


def _signs_of_a_format(table: EdgeTable) -> Iterator[str]:
    """Of one whose rows can pass for edges."""
    document = table.document
    if tgf.resembles(document):
        yield "numbered lines and a lone # are the start of TGF"
    if _is_lgl(table):
        yield "lines such as '# name' above lists of neighbours are the LGL format, which is not read"
    if _starts_with_a_stray_number(table):
        yield "the first line may be a count or a vertex; remove it, or pass --format edge-list"
    if _starts_with_wrong_counts(table):
        yield "the first line may be counts that the rows do not fit; remove it, or pass --format edge-list"
    if table.rows and _ends_with_a_sentinel(table):
        yield "the last line may only mark the end; remove it, or pass --format edge-list"
    if document.extension == "mtx" and table.tails[:1] == table.heads[:1] and table.width == 3:
        yield "the first line may be a matrix's sizes, which the rows do not fit, or a loop; remove it"


def _starts_with_a_simple_graph(table: EdgeTable) -> bool:
    """Observations and wide matrices repeat pairs, or have little in common between two columns."""
    pairs = {pair for pair in zip(table.tails, table.heads, strict=True) if pair[0] != pair[1]}
    shared = set(table.tails) & set(table.heads)
    is_simple = len(pairs) == len(table.tails) and all(map(is_natural, table.names))
    return is_simple and 4 * len(shared) >= len(table.names)


def _is_lgl(table: EdgeTable) -> bool:
    text = table.document.text
    owners = re.findall(r"(?m)^# (\S+)$", text) if re.match(r"# \S+\n", text) and table.width == 2 else []
    return len(owners) > 1 and not set(owners[1:]).isdisjoint(table.tails)


def _starts_with_a_stray_number(table: EdgeTable) -> bool:
    """One that could count the vertices is left to compete with counted-edges."""
    if table.titles or len(table.tails) < 2 or table.heads[0] or not table.heads[1] or not is_natural(table.tails[0]):
        return False
    return not all(is_natural(v) and int(v) <= int(table.tails[0]) for v in table.names)


def _starts_with_wrong_counts(table: EdgeTable) -> bool:
    """`n m` above about m edges on n vertices, where m is too large to be the next vertex."""
    rows = table.rows
    if table.titles or len(rows) < 4 or len(rows[0]) != 2 or not all(map(is_natural, rows[0])):
        return False
    n, m = map(int, rows[0])
    is_near = n + 1 < m != len(rows) - 1 and len(rows) // 2 < m < 2 * len(rows) and table.occurrences[rows[0][1]] == 1
    return is_near and all(is_natural(v) and int(v) <= n for v in table.names if v != rows[0][1])


def _ends_with_a_sentinel(table: EdgeTable) -> bool:
    last = table.rows[-1]
    is_loop = len(table.rows) > 1 and len(last) > 1 and set(last) in ({"0"}, {"-1"})
    return is_loop and last[0] not in (*table.tails[:-1], *table.heads[:-1])


def _has_a_diagonal(table: EdgeTable) -> bool:
    """Of zeros, as in a matrix with a further column beside it."""
    rows, start = table.rows, table.ends[0]
    return 3 < len(rows) < table.width and all(row[start + i : start + i + 1] == ("0",) for i, row in enumerate(rows))


def _is_square(table: EdgeTable) -> bool:
    rows, width = table.rows, table.width
    if width > 4 and 0 <= width - len(rows) + (len(rows[0]) == 1) <= 1:
        return not table.titles or list(table.titles[-len(rows) :]) == list(table.column(0)) or width == len(rows)
    return table.widths == {len(rows)} == {4} and all(row[i].strip("0.e+") == "" for i, row in enumerate(rows))

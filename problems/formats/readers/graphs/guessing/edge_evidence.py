"""What must hold before rows of cells are taken for edges. Nearly any text splits into rows, so this asks much."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, pairwise

from problems.formats.readers.graphs import tgf
from problems.formats.readers.graphs.edge_tables import EdgeTable
from problems.formats.readers.graphs.guessing.edge_doubts import how_to_name_the_ends, require_clear_columns
from problems.formats.readers.graphs.names import require_names
from problems.formats.text.frame import recurs
from problems.formats.text.headers import are_a_couple
from problems.formats.text.numerals import is_decimal, is_natural, is_number

_NO_END = ("weight", "label", "class", "color", "colour", "group")
_MOST_UNTITLED = 6  # columns of numbers
_FEW_VALUES = 12  # of an observed variable
_REMEDY = "remove it, or pass --format edge-list"


def require_edges(table: EdgeTable) -> None:
    """Raises InputError with the first sign that the rows are something else."""
    document = table.document
    if not table.is_certain:
        if not any(table.heads) and document.extension not in ("edges", "edgelist", "el"):
            document.fail(None, "no row has two names")
        require_names(document, table.names)
        for cause in chain(_signs_of_other_data(table), _signs_of_a_format(table)) if table.rows else ():
            document.fail(None, cause)
    if table.rows and not document.columns:
        require_clear_columns(table)


def _signs_of_other_data(table: EdgeTable) -> Iterator[str]:
    rows, names, titles, how = table.rows, table.names, table.titles, how_to_name_the_ends(table)
    if titles and (titles[table.ends[1]].lower() in _NO_END or not titles[table.ends[0]]):
        yield f"the header names only one end of the edges, as it has {', '.join(filter(None, titles))[:80]}"
    if is_observations(table):
        yield "its columns hold few different values, or measurements, as in a table of observations"
    is_numeric = all(map(is_number, rows[-1][1:]))
    if _may_be_a_matrix(table, is_numeric=is_numeric):
        yield f"if this is an adjacency matrix, pass --format matrix; if it lists edges, {how}"
    is_wide = not titles and is_numeric and is_decimal(rows[-1][0]) and table.width > _MOST_UNTITLED
    if is_wide and not _starts_with_a_simple_graph(table):
        yield f"no header says which of the {table.width} columns are the ends; {how}"
    if _has_fractions(table) and 4 * len(names) > 7 * len(rows):
        yield "the first columns hold fractions, which name no vertices"
    is_ragged = table.separator and not titles and len(table.widths - {1}) > 1
    if is_ragged and table.is_a_key(0) and (table.width > 3 or is_decimal(table.tails[0])):
        yield "rows differ in length, and no header says why"


def _signs_of_a_format(table: EdgeTable) -> Iterator[str]:
    """Of one whose rows can pass for edges. Counts that do fit are left to compete with counted-edges."""
    document, first, last, m = table.document, table.rows[0], table.rows[-1], len(table.rows)
    if tgf.resembles(document):
        yield "numbered lines and a lone # are the start of TGF"
    owners = re.findall(r"(?m)^# (\S+)$", document.text) if re.match(r"# \S+\n", document.text) else []
    if owners[1:] and table.width == 2 and not set(owners[1:]).isdisjoint(table.tails):
        yield "lines such as '# name' above lists of neighbours are the LGL format, which is not read"
    counts = list(map(int, first)) if not table.titles and all(map(is_natural, first)) else []
    if len(counts) == 1 and any(table.heads[1:2]) and not _are_at_most(table.names, counts[0]):
        yield f"the first line may be a count or a vertex; {_REMEDY}"
    # About so many edges follow, and the number is too large to be the next vertex.
    is_near = len(counts) == 2 and m > 3 and max(counts[0] + 1, m // 2) < counts[1] < 2 * m and counts[1] != m - 1
    if is_near and table.rows.places_of(first[1]) == [0] and _are_at_most(table.names.keys() - {first[1]}, counts[0]):
        yield f"the first line may be counts that the rows do not fit; {_REMEDY}"
    is_loop = m > 1 and len(last) > 1 and set(last) in ({"0"}, {"-1"})
    if is_loop and last[0] not in (*table.tails[:-1], *table.heads[:-1]):
        yield f"the last line may only mark the end; {_REMEDY}"
    if document.extension == "mtx" and table.tails[0] == table.heads[0] and table.width == 3:
        yield "the first line may be a matrix's sizes, which the rows do not fit, or a loop; remove it"


def _are_at_most(names: Iterable[str], n: int) -> bool:
    return all(is_natural(v) and int(v) <= n for v in names)


def _starts_with_a_simple_graph(table: EdgeTable) -> bool:
    """Observations and wide matrices repeat pairs, or have little in common between two columns."""
    pairs = {pair for pair in zip(table.tails, table.heads, strict=True) if pair[0] != pair[1]}
    shared = set(table.tails) & set(table.heads)
    is_simple = len(pairs) == len(table.tails) and all(map(is_natural, table.names))
    return is_simple and 4 * len(shared) >= len(table.names)


def _may_be_a_matrix(table: EdgeTable, *, is_numeric: bool) -> bool:
    """It has only two names, or is large and square, or has a diagonal of zeros and perhaps a column beside it."""
    rows, m, width = table.rows, len(table.rows), table.width
    is_square = is_numeric and width > 4 and 0 <= width - m + (len(rows[0]) == 1) <= 1
    if is_square and (not table.titles or width == m or list(table.titles[-m:]) == list(table.column(0))):
        return True
    diagonal = (row[i : i + 1] for i, row in enumerate(rows, table.ends[0]))
    has_zeros = 3 < m <= width and all(cell and not cell[0].strip("0.e+") and is_decimal(cell[0]) for cell in diagonal)
    return has_zeros or len(table.names) <= 2 < min(m, width)


def _has_fractions(table: EdgeTable) -> bool:
    sample = table.tails[:50] + table.heads[:50]
    return all(map(is_decimal, sample)) and not all(float(cell).is_integer() for cell in sample)


def is_observations(table: EdgeTable) -> bool:
    """Under titles that name no ends: measurements, or columns that keep repeating the same few values."""
    rows, ends = table.rows, [*table.tails[:1], *table.heads[:1]]
    is_labelled = len(set(rows[0] if rows and not table.titles else table.titles) & set(table.column(0)[1:50])) > 2
    if table.is_certain or len(rows) < 4 or not any(table.heads) or is_labelled:
        return False
    has_titles = table.titles or (not recurs(table, 0) and not any(map(is_decimal, ends)))
    titles, wants_a_graph = list(filter(None, table.titles or rows[0])), bool(table.document.wanted)
    if wants_a_graph and len(titles) > 1 and are_a_couple(*titles[:2]) and not (titles[2:] and _are_a_series(titles)):
        return False
    if table.titles and _has_fractions(table):
        return True
    if has_titles and len(titles) > 2 + wants_a_graph and _are_a_series(titles):
        return True
    if len(table.names) > 2 * _FEW_VALUES or not has_titles:
        return False
    if wants_a_graph and any(2 * len(set(table.column(i))) > len(rows) for i in table.others[:50]):
        return False
    different_pairs = len(set(zip(table.tails, table.heads, strict=True)))
    if not table.titles:
        different_pairs -= 1  # the first row may be a header that was not recognised
    return 3 * different_pairs <= 2 * len(rows)


def _are_a_series(titles: list[str]) -> bool:
    """Such as A, B, C or X1, X2, X3."""
    return len({title[:-1] for title in titles[:9]}) == 1 and all(
        ord(b[-1]) == ord(a[-1]) + 1 for a, b in pairwise(titles[:9])
    )

"""How a table of observations differs from a table of edges."""

from itertools import pairwise

from problems.formats.readers.graphs.edge_tables import EdgeTable
from problems.formats.text.frame import recurs
from problems.formats.text.headers import are_a_couple
from problems.formats.text.numerals import is_decimal

_FEW_VALUES = 12  # of an observed variable


def has_fractions(table: EdgeTable) -> bool:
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
    if table.titles and has_fractions(table):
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

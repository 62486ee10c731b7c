"""A table of edges may leave open which columns are the ends, and whether the first row is one of them."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain, islice, pairwise
from operator import eq

from problems.formats.readers.graphs.edge_tables import EdgeTable
from problems.formats.text.document import Ambiguous
from problems.formats.text.frame import pattern, recurs, require_no_title
from problems.formats.text.headers import ENDS, HEADER_OR_EDGE, ID, WEIGHTS, are_a_couple, counts_up, opposites
from problems.formats.text.numerals import is_decimal, is_natural, is_number
from problems.vertices import quoted


def require_clear_columns(table: EdgeTable) -> None:
    if not table.titles:
        _require_a_clear_top(table)
    table.require_even_rows()
    how = how_to_name_the_ends(table)
    for i in (i for i in table.others if not (table.is_certain and i < len(table.titles))):
        for name in (cell for cell in table.column(i).distinct() if cell in table.names and not is_number(cell)):
            table.fail(table.column(i).index(name), f"the vertex {quoted(name)} also stands in column {i + 1}; {how}")
    require_clear_titles(table)
    for doubt in _doubts_about_the_first_column(table) if table.width > 2 else ():
        table.document.fail(None, doubt, Ambiguous)


def _doubts_about_the_first_column(table: EdgeTable) -> Iterator[str]:
    has_words = table.width > len(table.titles) and len(table.rows) > 2 and not is_decimal(table.heads[0])
    if (has_words and counts_up(table.tails)) or (not table.is_certain and _may_be_row_numbers(table)):
        flags = "--columns 2,3 for row numbers, or --columns 1,2 for an end"
        yield f"the first column may number the rows, or be an end of the edges. Pass {flags}"
    labels = table.column(2).distinct() if has_words and not table.separator else []
    are_labels = len(labels) > 2 and not any(is_number(cell) or cell.startswith("{") for cell in labels)
    if are_labels and 2 * len(set(zip(table.tails, table.heads, strict=True))) <= len(table.rows):
        yield f"the first two words of a row keep recurring, and may be one name; {how_to_name_the_ends(table)}"
    if not (table.is_certain or table.titles) and (_has_titles_in_a_comment(table) or _ends_come_second(table)):
        yield "the first column may be an id or a time. Pass --columns 2,3, or --columns 1,2 if it is an end"


def _require_a_clear_top(table: EdgeTable) -> None:
    """A row with one name may be a title, unless others have one too, or the name is like the vertices'."""
    start = int(len(table.rows[0]) == 1 or not (table.separator or len(table.rows[0]) == len(table.rows[-1])))
    is_settled = table.is_certain or (not start and "no-title" in table.document.assumed)
    if not is_settled and _may_be_a_header(table.part(start)):
        table.choose(start, HEADER_OR_EDGE, "header", "no-header")
    is_usual = pattern(table.rows[0][0]) in map(pattern, table.tails[1:50]) or "" in table.heads[1:]
    if start and not is_usual and "no-header" not in table.document.assumed:
        require_no_title(table)


def require_clear_titles(table: EdgeTable) -> None:
    if not (table.titles and table.others) or table.document.columns:
        return
    table.document.line = None
    if not (table.is_certain or _ends_come_first(table)):
        raise Ambiguous(f"the header does not say which columns are the ends; {how_to_name_the_ends(table)}")
    if table.is_certain and (rivals := _rival_titles(table)):
        named = ",".join(table.titles[i] for i in table.ends)
        raise Ambiguous(f"two pairs of columns may be the ends. Pass --columns {rivals}, or --columns {named}")


def _rival_titles(table: EdgeTable) -> str:
    """Titles such as `start` and `end` may name attributes, if the first two columns share names as ends do."""
    first = int(not table.titles[0])
    places = (first, first + 1)
    titles = [table.titles[i].lower() for i in places if i < len(table.titles) and table.titles[i]]
    if len(titles) < 2 or set(places) == set(table.ends) or not set(titles).isdisjoint(WEIGHTS):
        return ""
    if first + 1 in table.ends and (ID.fullmatch(titles[0]) or counts_up(table.column(first))):
        return ""
    is_usual = tuple(table.titles[i].lower() for i in table.ends) in ENDS
    if is_usual and not set(table.tails).isdisjoint(table.heads):
        return ""
    is_shared = any(set(table.column(first)).intersection(table.column(first + 1)))
    return ",".join(table.titles[i] for i in places) if is_shared else ""


def _has_titles_in_a_comment(table: EdgeTable) -> bool:
    """Which put the ends further right, as `#id source target` does."""
    above = list(islice(table.document.all_lines(), table.lines[0] - 1))[-1:]
    titles = tuple(re.split(r"[\s,;]+", "".join(above).strip("#% \t")))
    return len(titles) == table.width and any(max(pair) > 1 for pair in opposites(titles)[:1])


def _ends_come_second(table: EdgeTable) -> bool:
    """The second column has much in common with the third and nothing with the first, as in rows `time a b`."""
    heads, third = set(table.heads.distinct()), table.column(2)
    if len(table.heads) < 6 or not heads.isdisjoint(table.tails) or len(table.tails.distinct()) < 2:
        return False
    return 2 * len(heads.intersection(third)) > len(heads.union(third)) and not any(map(eq, table.heads, third))


def how_to_name_the_ends(table: EdgeTable) -> str:
    example = ",".join(table.titles[-2:]) if len(table.titles) == table.width else "2,3"
    return f"name the ends with --columns, as in --columns {example}"


def _ends_come_first(table: EdgeTable) -> bool:
    titles = table.titles[table.ends[0] :]
    if are_a_couple(*titles[:2]):
        return True
    if any(are_a_couple(*pair) for pair in pairwise(titles)):
        return False
    heads = set(table.heads)
    if titles[2:] and titles[2].lower() not in WEIGHTS and ID.fullmatch(titles[0]) and table.is_a_key(0):
        return not heads.isdisjoint(table.tails)
    rivals = (i for i in table.others if i < len(table.titles) and table.titles[i].lower() not in WEIGHTS)
    return not heads.isdisjoint(table.tails) or all(heads.isdisjoint(table.column(i)) for i in rivals)


def _may_be_row_numbers(table: EdgeTable) -> bool:
    """A weighted path or tree may count up too, but then has no loop, and no edge twice."""
    third = table.column(2)
    if table.ends[0] or len(third) < 3 or not counts_up(table.tails) or not all(map(is_natural, third)):
        return False

    def is_simple(tails: Sequence[str], heads: Sequence[str]) -> bool:
        return len({pair for pair in map(frozenset, zip(tails, heads, strict=True)) if len(pair) == 2}) == len(tails)

    is_set_apart = bool(table.titles) or re.fullmatch(r'"[0-9]+"[^"]*', table.raw_line(0).strip())
    if table.titles and (are_a_couple(*table.titles[:2]) or "".join(table.titles[2:3]).lower() in WEIGHTS):
        return False
    has_loop, is_shared = any(map(eq, table.tails, table.heads)), not set(third).isdisjoint(table.heads)
    is_odd = has_loop or (is_shared and not is_simple(table.tails, table.heads))
    return is_simple(table.heads, third) and bool(is_set_apart or is_odd)


def _may_be_a_header(table: EdgeTable) -> bool:
    """Two words make an edge that touches no other, which few edges do."""
    if len(table.rows) < 3 or not all(re.fullmatch(r"[^\W\d]{2}[\w ]*", cell) for cell in table.rows[0]):
        return False
    are_others_alike = len(set(map(pattern, table.tails[1:50] + table.heads[1:50]))) == 1  # such as v1, v2, v3
    if recurs(table, 0) or not (are_others_alike or (table.separator and len(table.rows) > 3)):
        return False
    degree = Counter(chain(table.tails, table.heads))
    alone = sum(degree[u] == degree[v] == 1 for u, v in zip(table.tails, table.heads, strict=True))
    return are_others_alike or 10 * (alone - 1) < len(table.rows)

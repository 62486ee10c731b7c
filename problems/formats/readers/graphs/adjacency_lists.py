"""A line per vertex: its name, perhaps a colon, and its neighbours. A blank line may start another graph."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from problems.errors import InputError
from problems.formats.readers.graphs.builder import GraphBuilder, GraphData
from problems.formats.readers.graphs.names import require_names, same_names
from problems.formats.text.document import Document
from problems.formats.text.lists import named_lists
from problems.formats.text.table import table_of
from problems.vertices import quoted

_NETWORKX = re.compile(r"\s*#.*\s+#[ \t]GMT\s.*\s+#")  # the comments that write_adjlist starts with


class _List(NamedTuple):
    line: int
    vertex: str
    neighbors: Sequence[str]


def is_announced(document: Document) -> bool:
    return bool(_NETWORKX.match(document.text))


def _has_colons(document: Document) -> bool:
    return all(re.match(r'("[^"]*"\s*|[^:"]+):(\s|$|[^:]*$)', line) for line in document.head) and not all(
        re.fullmatch(r"\S+:\S+[\s,;]+\S+:\S+.*", line) for line in document.head
    )


def resembles(document: Document) -> bool:
    """Without colons, it needs a vertex with two neighbours to differ from an edge list, and a line per vertex."""
    if document.made(_has_colons):
        return True
    table = table_of(document)
    return table.width > 2 and len(table.column(0).distinct()) == len(table.rows)


def require_evidence(document: Document) -> None:
    """Each neighbour has a line. With colons one is enough, unless the lines could be sets."""
    has_colons = document.made(_has_colons)
    for lists in document.made(_graphs):
        around = {entry.vertex: set(entry.neighbors) for entry in lists}
        named = set[str]().union(*around.values())
        require_names(document, dict.fromkeys(chain(around, *(entry.neighbors for entry in lists))))
        has_weights = any(":" in u or "(" in u for u in named - around.keys())
        if has_colons and document.wanted and not (named.isdisjoint(around) or has_weights):
            continue
        for line, v, neighbors in lists:
            document.line = line
            for u in (u for u in neighbors if u not in around):
                raise InputError(f"the neighbour {quoted(u)} has no line of its own")
            if v in neighbors or len(around[v]) < len(neighbors):
                raise InputError(f"the neighbours of {quoted(v)} include itself, or one of them twice")
            if has_colons and not all(v in around[u] for u in neighbors):
                raise InputError(f"a neighbour of {quoted(v)} does not list it in turn")


def prevails(document: Document) -> bool:
    """`a: b, c` is no edge between `a: b` and `c`. Without a problem, the lines could still be sets."""
    return bool(document.wanted) and document.made(_has_colons)


def _lists(document: Document) -> Iterator[_List]:
    if document.made(_has_colons):
        for v, neighbors in named_lists(document):
            yield _List(document.line or 0, v, neighbors)
        return
    table = table_of(document)
    for place, (v, *neighbors) in enumerate(table.rows):
        if not v or any(u.startswith("{") for u in neighbors):
            multiline = "networkx's multiline adjacency lists are not read; write_adjlist's are"
            table.fail(place, multiline if v else "a vertex name is empty")
        yield _List(table.lines[place], v, list(filter(None, neighbors)))


def _graphs(document: Document) -> list[list[_List]]:
    graphs: list[dict[str, _List]] = [{}]
    last_line = 0
    for entry in list(_lists(document)):
        if entry.vertex == next(iter(graphs[-1]), None) and entry.line > last_line + 1 and document.made(_has_colons):
            graphs.append({})
        document.line = last_line = entry.line
        if graphs[-1].setdefault(entry.vertex, entry) is not entry:
            raise InputError(f"vertex {quoted(entry.vertex)} has two lines")
    return [list(lists.values()) for lists in graphs]


def read(document: Document) -> list[GraphData]:
    return [_graph(document, lists) for lists in document.made(_graphs)]


def _graph(document: Document, lists: list[_List]) -> GraphData:
    first = [entry.vertex for entry in lists] if document.made(_has_colons) else []  # else in networkx's order
    names = dict.fromkeys(chain(first, *((v, *neighbors) for _, v, neighbors in lists)))
    if is_announced(document) and len(names) > len(lists):
        document.fail(None, "networkx gives each vertex a line, so names hold blanks, or the file is cut short")
    same = same_names(document, names)
    builder = GraphBuilder(document, (same.get(v, v) for v in names))
    for _, v, neighbors in lists:
        builder.add_edges([same.get(v, v)] * len(neighbors), [same.get(u, u) for u in neighbors], {}, None)
    return builder.finish()

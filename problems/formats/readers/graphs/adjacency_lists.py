"""A line per vertex: its name, perhaps a colon, and its neighbours. A blank line may start another graph."""

import re
from collections.abc import Iterator
from itertools import chain, repeat
from typing import TypeAlias

from problems.errors import InputError
from problems.formats.readers.graphs.builder import GraphBuilder, GraphData
from problems.formats.readers.graphs.names import require_names, same_names
from problems.formats.text.document import Document
from problems.formats.text.lists import named_lists
from problems.formats.text.table import table_of
from problems.vertices import quoted

BANNER = re.compile(r"\s*#.*\s+#[ \t]GMT\s.*\s+#")  # the comments that write_adjlist starts with
_Lists: TypeAlias = dict[str, tuple[int, list[str]]]
"""Each vertex with its line and its neighbours."""


def _has_colons(document: Document) -> bool:
    return all(re.match(r'("[^"]*"\s*|[^:"]+):(\s|$|[^:]*$)', line) for line in document.head) and not all(
        re.fullmatch(r"\S+:\S+[\s,;]+\S+:\S+.*", line) for line in document.head
    )


def resembles(document: Document) -> bool:
    """Without colons, it needs a vertex with two neighbours to differ from an edge list, and a line per vertex."""
    if document.made(_has_colons):
        return True
    table = table_of(document)
    return table.width > 2 and table.is_a_key(0)


def require_evidence(document: Document) -> None:
    """Each neighbour has a line. With colons one is enough, unless the lines could be sets."""
    has_colons = document.made(_has_colons)
    for lists in document.made(_graphs):
        around = {v: set(neighbors) for v, (_, neighbors) in lists.items()}
        named = set[str]().union(*around.values())
        require_names(document, dict.fromkeys(chain(around, *(neighbors for _, neighbors in lists.values()))))
        has_weights = any(":" in u or "(" in u for u in named - around.keys())
        if has_colons and document.wanted and not (named.isdisjoint(around) or has_weights):
            continue
        for v, (document.line, neighbors) in lists.items():
            for u in (u for u in neighbors if u not in around):
                raise InputError(f"the neighbour {quoted(u)} has no line of its own")
            if v in neighbors or len(around[v]) < len(neighbors):
                raise InputError(f"the neighbours of {quoted(v)} include itself, or one of them twice")
            if has_colons and not all(v in around[u] for u in neighbors):
                raise InputError(f"a neighbour of {quoted(v)} does not list it in turn")


def prevails(document: Document) -> bool:
    """`a: b, c` is no edge between `a: b` and `c`. Without a problem, the lines could still be sets."""
    return bool(document.wanted) and document.made(_has_colons)


def _lists(document: Document) -> Iterator[tuple[str, list[str]]]:
    if document.made(_has_colons):
        yield from named_lists(document)
        return
    for v, *neighbors in table_of(document):
        if not v or any(u.startswith("{") for u in neighbors):
            multiline = "networkx's multiline adjacency lists are not read; write_adjlist's are"
            raise InputError(multiline if v else "a vertex name is empty")
        yield v, list(filter(None, neighbors))


def _graphs(document: Document) -> list[_Lists]:
    graphs, last_line = [_Lists()], 0
    for v, neighbors in _lists(document):
        if v == next(iter(graphs[-1]), None) and document.line != last_line + 1 and document.made(_has_colons):
            graphs.append({})
        if v in graphs[-1]:
            raise InputError(f"vertex {quoted(v)} has two lines")
        last_line = document.line or 0
        graphs[-1][v] = last_line, neighbors
    return graphs


def read(document: Document) -> list[GraphData]:
    return [_graph(document, lists) for lists in document.made(_graphs)]


def _graph(document: Document, lists: _Lists) -> GraphData:
    first = lists if document.made(_has_colons) else ()  # else in networkx's order
    names = dict.fromkeys(chain(first, *((v, *neighbors) for v, (_, neighbors) in lists.items())))
    if BANNER.match(document.text) and len(names) > len(lists):
        document.fail(None, "networkx gives each vertex a line, so names hold blanks, or the file is cut short")
    builder = GraphBuilder(document, names, same_names(document, names))
    for v, (_, neighbors) in lists.items():
        heads = [builder.places[u] for u in neighbors]
        builder.add_edges([builder.places[v]] * len(heads), heads, {}, repeat(None))
    return builder.finish()

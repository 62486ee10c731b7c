"""METIS: `n m`, perhaps with flags, and then a line of neighbours per vertex, from 1. An empty line counts."""

from collections.abc import Iterator

from problems.errors import InputError
from problems.formats.readers.graphs.builder import GraphBuilder, GraphData
from problems.formats.text.document import Document
from problems.formats.text.numerals import is_natural, natural, numbered, one_of


def _rows(document: Document) -> Iterator[list[str]]:
    for number, line in enumerate(document.all_lines(), 1):
        if not line.lstrip().startswith(("%", "#")):
            document.line = number
            yield line.split()


def _header(rows: Iterator[list[str]]) -> tuple[int, int, list[str], bool]:
    """n, m, the attributes that each line starts with, and whether edges have weights."""
    row = next(filter(None, rows), [])
    flags = "".join(row[2:3]).zfill(3)
    if not (2 <= len(row) <= 4 and all(map(is_natural, row)) and len(flags) == 3 and set(flags) <= set("01")):
        raise InputError(f"expected a header such as '5 4' or '5 4 011', but found {' '.join(row)[:40]!r}")
    count = min(int(row[3]), 1000) if row[3:] else int(flags[1])
    weights = [f"weight {i}" for i in range(1, count + 1)] if count > 1 else ["weight"] * count
    return int(row[0]), int(row[1]), ["size"] * int(flags[0]) + weights, flags[2] == "1"


def resembles(document: Document) -> bool:
    """The header fits the number of lines, and of neighbours. In a `.graph` file, uneven lines are enough."""
    rows = _rows(document)
    n, m, of_vertex, has_edge_weights = _header(rows)
    if document.extension == "graph":
        widths = {len(row) for row in document.rows()}
        if len(widths) > 1 or (m == 0 and len(document.head) == 1 < document.text.count("\n")):
            return True
    if not (m and n - 1 <= document.text.count("\n")):
        return False
    count = 0
    for place, row in enumerate(rows):
        if row and place >= n:
            return False
        count += len(row)
    return count == n * len(of_vertex) + 2 * m * (1 + has_edge_weights)


def read(document: Document) -> list[GraphData]:
    rows = _rows(document)
    n, m, of_vertex, has_edge_weights = _header(rows)
    names = numbered(n, "vertices")
    builder, unanswered = GraphBuilder(document, names), dict[tuple[str, str], str]()
    for i, v in enumerate(names, 1):
        row = next(rows, [])  # editors drop empty lines at the end, and a lost edge shows below
        if len(row) < len(of_vertex) or (len(row) - len(of_vertex)) % (1 + has_edge_weights):
            raise InputError(f"the line of vertex {v} lacks a weight that the header announces")
        for name, word in zip(of_vertex, row, strict=False):
            builder.mark(v, name, str(natural(word, f"a vertex's {name}")))
        cells = iter(row[len(of_vertex) :])
        for word in cells:
            u, weight = one_of(word, names, "vertex"), next(cells) if has_edge_weights else ""
            if int(u) > i and (v, u) not in unanswered:
                unanswered[v, u] = weight
                builder.add_edge(v, u, {"weight": weight} if weight else {}, is_directed=False)
            elif unanswered.pop((u, v), None) != weight:
                raise InputError(f"the edge {v}-{u} does not stand once, and alike, in the lines of both ends")
    if any(rows):
        raise InputError(f"the header announces {n} vertices, but more lines follow")
    for u, v in unanswered:
        raise InputError(f"vertex {u} lists {v}, but {v} does not list {u}; is the file cut short?")
    return [builder.finish(announced=m)]

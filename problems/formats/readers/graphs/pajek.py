"""Pajek's `.net`: `*Vertices n`, their labels, and sections of edges or arcs as pairs, lists or a matrix.

networkx's reader needs a line for every vertex, which igraph does not write, and drops the lists in silence.
"""

import re

from problems.errors import InputError
from problems.formats.readers.graphs.builder import Edge, GraphData, with_labels
from problems.formats.text.document import Document
from problems.formats.text.numerals import decimal, is_decimal, natural, numbered, one_of

SIGNATURE = r"\*(vertices|network)\b"
_WORD = re.compile(r'"((?:\\"(?=.*")|[^"])*+)"|(\S+)')
_SECTIONS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")


def _words(line: str) -> list[str]:
    if '"' not in line:
        return line.split()
    return [bare or quoted.replace('\\"', '"') for quoted, bare in _WORD.findall(line)]


def read(document: Document) -> list[GraphData]:
    rows = map(_words, document.lines())
    first = next((row for row in rows if row[0].lower() != "*network"), [""])
    if first[0].lower() != "*vertices" or len(first) not in (2, 3):
        raise InputError(f"expected a line such as '*Vertices 5', but found {' '.join(first)[:40]!r}")
    ids = numbered(natural(first[1], "the number of vertices"), "vertices")
    labels, edges, section, matrix_rows = dict[str, str](), list[Edge](), "", 0
    for row in rows:
        if row[0].startswith("*"):
            _require_whole(section, matrix_rows, len(ids))
            if (section := row[0].lower()) not in _SECTIONS:
                raise InputError(f"the section {row[0][:40]!r} is not read; only one network with its edges is")
            matrix_rows = 0
        elif not section:
            if (node := one_of(row[0], ids, "vertex")) in labels:
                raise InputError(f"vertex {node} is listed twice")
            labels[node] = "".join(row[1:2])
        elif section == "*matrix":
            if len(row) != len(ids) or matrix_rows == len(ids):
                raise InputError(f"the matrix must have {len(ids)} rows and columns; two-mode matrices are not read")
            entries = ((v, word) for v, word in zip(ids, row, strict=True) if decimal(word, "an entry"))
            edges += [Edge(document.line, (ids[matrix_rows], v), {"weight": word}, True) for v, word in entries]
            matrix_rows += 1
        else:
            edges += _edges(document, section, row, ids)
    _require_whole(section, matrix_rows, len(ids))
    if labels and not section:
        document.note("no section of edges follows the vertices; if the file was cut short, edges are missing")
    return [with_labels(document, {node: labels.get(node, "") for node in ids}).finish(edges)]


def _require_whole(section: str, matrix_rows: int, n: int) -> None:
    if section == "*matrix" and matrix_rows < n:
        raise InputError(f"the matrix ends after {matrix_rows} of {n} rows; is the file cut short?")


def _edges(document: Document, section: str, row: list[str], ids: list[str]) -> list[Edge]:
    """After its weight, an edge may say how it is drawn."""
    is_list = section.endswith("list")
    if len(row) < 2 and not is_list:
        raise InputError("an edge has only one end; is the file cut short?")
    u, *others = (one_of(word, ids, "vertex") for word in (row if is_list else row[:2]))
    weight = {"weight": row[2]} if row[2:] and is_decimal(row[2]) and not is_list else {}
    return [Edge(document.line, (u, v), weight, section.startswith("*arcs")) for v in others]

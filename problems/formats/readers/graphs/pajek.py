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
    labels, edges, section = dict[str, str](), list[Edge](), ""
    for row in rows:
        if row[0].startswith("*"):
            if (section := row[0].lower()) not in _SECTIONS:
                raise InputError(f"the section {row[0][:40]!r} is not read; only one network with its edges is")
            for u in ids if section == "*matrix" else ():
                if len(row := next(rows, [])) != len(ids):
                    raise InputError(f"expected a row of {len(ids)} entries; is the file cut short, or of two modes?")
                entries = ((v, word) for v, word in zip(ids, row, strict=True) if decimal(word, "an entry"))
                edges += [Edge(document.line, (u, v), {"weight": word}, True) for v, word in entries]
        elif section == "*matrix":
            raise InputError(f"the matrix has more than {len(ids)} rows")
        elif section:
            edges += _edges(document, section, row, ids)
        elif (node := one_of(row[0], ids, "vertex")) in labels:
            raise InputError(f"vertex {node} is listed twice")
        else:
            labels[node] = "".join(row[1:2])
    if labels and not section:
        document.note("no section of edges follows the vertices; if the file was cut short, edges are missing")
    return [with_labels(document, {node: labels.get(node, "") for node in ids}).finish(edges)]


def _edges(document: Document, section: str, row: list[str], ids: list[str]) -> list[Edge]:
    """After its weight, an edge may say how it is drawn."""
    is_list = section.endswith("list")
    if len(row) < 2 and not is_list:
        raise InputError("an edge has only one end; is the file cut short?")
    u, *others = (one_of(word, ids, "vertex") for word in (row if is_list else row[:2]))
    weight = {"weight": row[2]} if row[2:] and is_decimal(row[2]) and not is_list else {}
    return [Edge(document.line, (u, v), weight, section.startswith("*arcs")) for v in others]

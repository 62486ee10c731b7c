"""Trivial Graph Format: lines `id label`, a line `#`, and lines `id id label`."""

import re

from problems.errors import InputError
from problems.formats.readers.graphs.builder import Edge, GraphData, with_labels
from problems.formats.text.document import Document
from problems.formats.text.headers import counts_up
from problems.formats.text.numerals import is_decimal
from problems.vertices import quoted


def _lone_hash(document: Document) -> re.Match[str] | None:
    return re.search(r"(?m)^[ \t]*#[ \t]*$", document.text) if "#" in document.text else None


def resembles(document: Document) -> bool:
    """Lines that are numbered, and then a lone #."""
    lone = document.made(_lone_hash)
    above = [line.split() for line in document.text[: lone.start()].split("\n")] if lone else []
    ids = [row[0] for row in above if row and row[0] != "#"]
    return len(ids) > 1 and counts_up(ids)


def is_announced(document: Document) -> bool:
    """The lines above a lone # declare all ends below it, and their labels are not each other's ids."""
    if not (document.made(_lone_hash) and (sections := document.tried(_sections).result)):
        return False
    labels, edges = sections
    are_labels = all(label == node or label not in labels for node, label in labels.items())
    return are_labels and bool(edges) and all(v in labels for edge in edges for v in edge.ends)


def _sections(document: Document) -> tuple[dict[str, str], list[Edge]]:
    lines, labels, edges = document.lines(comments=("# ", "#\t")), dict[str, str](), []
    for line in lines:
        if line == "#":
            break
        node, *label = line.split(maxsplit=1)
        if node in labels:
            raise InputError(f"node {quoted(node)} is listed twice")
        labels[node] = "".join(label)
    else:
        raise InputError("no line # ends the nodes; is the file cut short?")
    for line in lines:
        if len(cells := line.split(maxsplit=2)) < 2:
            raise InputError(f"expected an edge, but found {line[:40]!r}")
        attributes = {"weight" if is_decimal(label) else "label": label for label in cells[2:]}
        edges.append(Edge(document.line, (cells[0], cells[1]), attributes, None))
    return labels, edges


def read(document: Document) -> list[GraphData]:
    labels, edges = _sections(document)
    return [with_labels(document, labels).finish(edges)]

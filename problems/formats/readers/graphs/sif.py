"""Cytoscape's SIF: a vertex, the kind of interaction, and its other ends. With a tab anywhere, only tabs separate."""

import re

from problems.errors import InputError
from problems.formats.readers.graphs.builder import Edge, GraphBuilder, GraphData
from problems.formats.readers.graphs.names import require_names, require_no_title_line, same_names
from problems.formats.text.document import Document
from problems.formats.text.lists import COMMENTS
from problems.formats.text.numerals import is_decimal
from problems.formats.text.table import comments

_USUAL_KINDS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts with", "interacts-with", "interacts_with"}


def _cells(document: Document, line: str) -> list[str]:
    return [cell for cell in map(str.strip, line.split("\t")) if cell] if document.made(_has_tabs) else line.split()


def _has_tabs(document: Document) -> bool:
    return any("\t" in line for line in document.lines(COMMENTS)) if "\t" in document.text else False


def _parse(document: Document) -> tuple[dict[str, None], list[Edge]]:
    names, edges = dict[str, None](), list[Edge]()
    for place, line in enumerate(document.lines(comments(document))):
        if len(row := _cells(document, line)) == 2:
            raise InputError("expected a vertex, an interaction and a target, but found two cells")
        if place or [cell.lower() for cell in row[::2]] != ["source", "target"]:
            names.update(dict.fromkeys([row[0], *row[2:]]))
            edges += (Edge(document.line, (row[0], v), {"interaction": row[1]}, None) for v in row[2:])
    return names, edges


def _sample(document: Document) -> tuple[set[str], set[str], set[str]]:
    """The sources, the kinds and the targets of the first rows."""
    rows = [row for line in document.head if len(row := _cells(document, line)) > 1]
    return {row[0] for row in rows}, {row[1] for row in rows}, {v for row in rows for v in row[2:]}


def prevails(document: Document) -> bool:
    """Cytoscape's own kinds of interaction, or words between numbers that recur on both sides."""
    sources, kinds, targets = _sample(document)
    are_between = all(map(is_decimal, sources | targets)) and len(sources & targets) > 1
    return kinds <= _USUAL_KINDS or are_between


def resembles(document: Document) -> bool:
    """The second cells are words, and fewer than the targets, unless a target is a source too."""
    sources, kinds, targets = _sample(document)
    are_words = all(re.fullmatch(r"[^\W\d][\w ./+-]*", kind) for kind in kinds)
    if not (are_words and targets) or any(v[0] == "{" for v in targets):
        return False
    has_header = len(document.head) > 1 and not any(map(is_decimal, _cells(document, document.head[0])))
    worded = {v for v in targets if not is_decimal(v)} - set(_cells(document, document.head[0]) if has_header else ())
    are_weights = not (worded or any(map(is_decimal, sources))) and any(map(is_decimal, targets))
    has_few_kinds = 2 * len(kinds) <= len(targets)
    return prevails(document) or (not are_weights and (has_few_kinds or not all(map(is_decimal, sources & targets))))


def require_evidence(document: Document) -> None:
    names, edges = document.made(_parse)
    require_names(document, names)
    if any(edge.attributes["interaction"] in names for edge in edges):
        document.fail(None, "an interaction has the name of a vertex")
    require_no_title_line(document, names)


def read(document: Document) -> list[GraphData]:
    names, edges = document.made(_parse)
    return [GraphBuilder(document, names, same_names(document, names)).finish(edges)]

"""bnlearn's model string, such as [a][b|a][c|a:b], as the digraph of its arcs."""

import re

from problems.errors import InputError
from problems.formats.readers.graphs.builder import Edge, GraphBuilder, GraphData
from problems.formats.text.document import Document
from problems.graph import positions

_NODE = r"\[([^\[\]|:\n]++)(?:\|([^\[\]|\n]++))?\]"


def _unwrapped(document: Document) -> str:
    """Without comments, line breaks, and what R prints around a string."""
    text = "".join(document.lines(("#",)))
    return printed[2] if (printed := re.fullmatch(r"""(\[1\] *)?["'](\[.*\])["']""", text)) else text


def is_announced(document: Document) -> bool:
    """Without an arc, it could be lists of numbers."""
    if not "".join(document.head[:1]).lstrip("\"'").startswith("["):
        return False
    text = _unwrapped(document)
    if re.match(rf"(?:{_NODE} *)+?\[[^\[\]|:,\"']+\|", text):
        return True
    is_bare = "][" in document.text and not re.search(r"[,\s]", text)
    return ("|" in text or document.extension == "bnlearn" or is_bare) and bool(re.fullmatch(f"(?:{_NODE})++", text))


def read(document: Document) -> list[GraphData]:
    text, document.line = _unwrapped(document), None
    if rest := re.sub(_NODE, "", text).strip():
        raise InputError(f"expected nodes such as [c|a:b], but found {rest[:40]!r}")
    nodes = re.findall(_NODE, text)
    positions(vertices := [v for v, _ in nodes])
    arcs = (Edge(None, (u, v), {}, True) for v, parents in nodes if parents for u in parents.split(":"))
    return [GraphBuilder(document, vertices).finish(arcs)]

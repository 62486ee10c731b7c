"""nauty's formats, with a graph per line and vertices from 0: graph6, sparse6, incremental sparse6 and digraph6."""

import re
from collections.abc import Iterator
from itertools import islice, repeat
from math import isqrt
from typing import Any, TypeAlias

from problems.errors import InputError
from problems.formats.readers.graphs.builder import GraphBuilder, GraphData
from problems.formats.text.document import Document
from problems.size_limits import require_within

Pairs: TypeAlias = list[tuple[int, int]]
_HEADER = ">>(?:graph6|sparse6|digraph6)<<"
_LINE = re.compile(f"(?:{_HEADER})?([:&]?(?=.)|;)([?-~]*)", re.IGNORECASE | re.ASCII)
_COMMENTS = ("#", "%", ">A", ">Z")  # the last two are geng's messages
_BITS = {63 + i: f"{i:06b}" for i in range(64)}
_KINDS = {"": "graph6", ":": "sparse6", "&": "digraph6", ";": "sparse6"}


def is_announced(document: Document) -> str:
    """Any word is made of these characters, so a line counts only if its length fits its first character too."""
    lines = list(islice(document.lines(_COMMENTS), 3))
    if header := re.match(_HEADER, "".join(lines[:1]), re.IGNORECASE):
        return header[0].strip("<>").lower()
    if not lines:
        return "graph6" if ">Z" in document.text else ""
    if not (all(map(_LINE.fullmatch, lines)) and (first := _LINE.fullmatch(lines[0])) and first[2]):
        return ""
    if first[1] or first[2].startswith("~"):
        return _KINDS[first[1]]
    n, body = _order_and_body(first[2])
    return "graph6" if len(body) == _length(n * (n - 1) // 2) else ""


def read(document: Document) -> Iterator[GraphData]:
    document.holds_several = len(list(islice(document.lines(_COMMENTS), 2))) > 1
    order, pairs = "", Pairs()
    for line in document.lines(_COMMENTS):
        if re.fullmatch(_HEADER, line, re.IGNORECASE):
            continue
        if not (match := _LINE.fullmatch(line)):
            raise InputError(f"expected graph6 or sparse6, which use only '?' to '~', but found {line[:40]!r}")
        mark, code = match.groups()
        if mark == ";" and not order:
            raise InputError("a line of incremental sparse6 needs an undirected graph before it")
        if mark == ";":  # it lists the changes to the graph before it, and leaves out the order
            code = order + code
        n, body = _order_and_body(code)
        require_within("vertices", n, "the number of vertices")
        found = _sparse(n, code) if _KINDS[mark] == "sparse6" else _dense(n, body, is_directed=mark == "&")
        pairs = sorted(set(pairs) ^ set(found)) if mark == ";" else found
        order = "" if mark == "&" else code.removesuffix(body)
        builder = GraphBuilder(document, map(str, range(n)))
        builder.add_edges([u for u, _ in pairs], [v for _, v in pairs], {}, repeat(mark == "&"))
        yield builder.finish()


def _sparse(n: int, code: str) -> Pairs:
    import networkx as nx

    require_within("edges", len(code) * 6 // (n.bit_length() + 1) - 50, "the number of edges")
    decode: Any = nx.from_sparse6_bytes
    return [(min(u, v), max(u, v)) for u, v in decode(f":{code}".encode()).edges()]


def _dense(n: int, body: str, *, is_directed: bool) -> Pairs:
    """digraph6 lists the whole matrix by rows, and graph6 its upper triangle by columns."""
    count = n * n if is_directed else n * (n - 1) // 2
    if len(body) != _length(count):
        raise InputError(f"{n} vertices need {_length(count)} characters, but there are {len(body)}")
    bits = body.translate(_BITS)[:count]
    require_within("edges", bits.count("1"), "the number of edges")
    places = (one.start() for one in re.finditer("1", bits))
    if is_directed:
        return [divmod(place, n) for place in places]
    return sorted([(place - (v := (1 + isqrt(1 + 8 * place)) // 2) * (v - 1) // 2, v) for place in places])


def _length(bits: int) -> int:
    return (bits + 5) // 6


def _order_and_body(code: str) -> tuple[int, str]:
    start, end = (2, 8) if code.startswith("~~") else (1, 4) if code.startswith("~") else (0, 1)
    if len(code) < end:
        raise InputError("the line ends within the number of vertices")
    return sum((ord(c) - 63) << 6 * i for i, c in enumerate(reversed(code[start:end]))), code[end:]

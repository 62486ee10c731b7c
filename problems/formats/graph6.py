"""graph6 and sparse6: one graph per line, with vertices from 0. networkx decodes what is checked here."""

import re
from collections.abc import Iterator
from typing import Any

from problems.errors import InputError
from problems.formats.graph_builder import GraphBuilder, GraphData
from problems.formats.text import Document
from problems.size_limits import require_within

LINE = re.compile(r"(?:>>(?:graph6|sparse6)<<)?(:?)([?-~]+)", re.IGNORECASE | re.ASCII)
COMMENTS = ("#", "%", ">A", ">Z")  # the last two are geng's messages


def read(document: Document) -> Iterator[GraphData]:
    import networkx as nx

    for line in document.lines(COMMENTS):
        if line.lower() in (">>graph6<<", ">>sparse6<<"):
            continue
        match = LINE.fullmatch(line)
        if not match:
            raise InputError(f"expected graph6 or sparse6, which use only '?' to '~', but found {line[:40]!r}")
        is_sparse, code = match.groups()
        n, body = order_and_body(code)
        require_within("vertices", n, "the number of vertices")
        if not is_sparse and len(body) != graph6_length(n):
            raise InputError(f"{n} vertices need {graph6_length(n)} characters, but there are {len(body)}")
        if len(body) > 100_000:
            edges = (
                len(body) * 6 // (n.bit_length() + 1) if is_sparse else sum((c - 63).bit_count() for c in body.encode())
            )
            require_within("edges", edges, "the number of edges")
        decode: Any = nx.from_sparse6_bytes if is_sparse else nx.from_graph6_bytes
        graph = decode((is_sparse + code).encode())
        builder = GraphBuilder(document, map(str, range(n)))
        for u, v in graph.edges():
            builder.add_edge(str(u), str(v))
        yield builder.finish()


def graph6_length(n: int) -> int:
    return (n * (n - 1) // 2 + 5) // 6


def order_and_body(code: str) -> tuple[int, str]:
    start, end = (2, 8) if code.startswith("~~") else (1, 4) if code.startswith("~") else (0, 1)
    if len(code) < end:
        raise InputError("the line ends within the number of vertices")
    return sum((ord(c) - 63) << 6 * i for i, c in enumerate(reversed(code[start:end]))), code[end:]

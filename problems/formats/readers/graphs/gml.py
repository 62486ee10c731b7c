"""GML, with its attributes."""

import html
import re
from collections.abc import Iterator
from typing import TypeAlias

from problems.errors import InputError
from problems.formats.readers.graphs.builder import Edge, GraphData, with_labels
from problems.formats.text.document import Document
from problems.size_limits import require_within
from problems.vertices import quoted

SIGNATURE = r"(?s:.*)^graph\s*\["
_Block: TypeAlias = list[tuple[str, "str | _Block", int]]
_TOKEN = re.compile(r'"[^"]*"|#[^\n]*|[\[\]\n"]|[^\s\[\]"]+')


def _tokens(document: Document) -> Iterator[str]:
    line = 1
    for match in _TOKEN.finditer(document.text):
        token = match[0]
        if token[0] not in "#\n":
            document.line = line
            if token == '"':
                raise InputError("a string is never closed")
            yield token
        line += token.count("\n")


def _blocks(document: Document) -> _Block:
    """networkx's reader refuses doubled edges, repeated labels and anything but ASCII."""
    stack: list[_Block] = [[]]
    tokens = _tokens(document)
    for key in tokens:
        if key == "]" and len(stack) > 1:
            stack.pop()
            continue
        if not key[0].isalpha() and key[0] != "_":
            raise InputError(f"expected a GML key, but found {key[:40]!r}")
        line, value = document.line or 1, next(tokens, "]")
        if value == "]":
            raise InputError(f"the key {key[:40]!r} has no value")
        inner: _Block = []
        stack[-1].append((key.lower(), inner if value == "[" else _text(value), line))
        if value == "[":
            stack.append(inner)
            require_within("nesting", len(stack), "the depth of nested brackets")
    if len(stack) > 1:
        raise InputError("a bracket is never closed; is the file cut short?")
    return stack[0]


def _text(value: str) -> str:
    def character(entity: re.Match[str]) -> str:
        code = entity[1]
        return chr(int(code)) if code and int(code) < 0xD800 else html.unescape(entity[0])

    return re.sub(r"&(?:#([0-9]{1,7})|#x[0-9a-fA-F]{1,6}|\w+);", character, value.strip('"'))


def read(document: Document) -> list[GraphData]:
    """Vertices are named by their labels if these tell them apart, and else by their ids."""
    graphs = [value for key, value, _ in _blocks(document) if key == "graph" and isinstance(value, list)]
    if len(graphs) != 1:
        raise InputError(f"expected one 'graph [ ... ]', but found {len(graphs)}")
    nodes, edges = dict[str, dict[str, str]](), list[Edge]()
    is_directed = any((key, value) == ("directed", "1") for key, value, _ in graphs[0])
    for key, value, document.line in graphs[0]:
        given = {k: v for k, v, _ in value if isinstance(v, str)} if isinstance(value, list) else {}
        if key == "edge":
            if not {"source", "target"} <= given.keys():
                raise InputError("an edge needs source and target")
            others = {k: v for k, v in given.items() if k not in ("source", "target", "id", "label", "key")}
            edges.append(Edge(document.line, (given["source"], given["target"]), others, is_directed))
        elif key == "node" and "id" not in given:
            raise InputError("a node needs id")
        elif key == "node" and nodes.setdefault(node := given.pop("id"), given) is not given:
            raise InputError(f"node {quoted(node)} is listed twice")
    builder = with_labels(document, {node: given.pop("label", "") for node, given in nodes.items()})
    for node, given in nodes.items():
        builder.describe(node, given)
    return [builder.finish(edges)]

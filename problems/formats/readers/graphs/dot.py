"""Graphviz's DOT language. Vertices are named by their ids.

pydot is not used: it skips text after the graph, refuses valid numerals and node lists, and takes exponential time
in the nesting.
"""

import re
from collections.abc import Iterator
from itertools import pairwise, product
from typing import NamedTuple, NoReturn, TypeAlias

from problems.errors import InputError
from problems.formats.readers.graphs.builder import GraphBuilder, GraphData
from problems.formats.text.document import Document
from problems.size_limits import require_within

Attributes: TypeAlias = dict[str, str]
Members: TypeAlias = dict[str, None]
_SKIPPED = r"(?:[ \t-\r]|//.*|#.*|/\*(?s:.*?)\*/)*+"
_STRING = r'"(?:[^"\\]|\\(?s:.))*+"'
_PLAIN = r"[A-Za-z_\x80-\U0010ffff][\w\x80-\U0010ffff]*+|-?(?:\.[0-9]++|[0-9]++\.?+[0-9]*+)(?![\w.])"
_TOKEN = re.compile(rf"{_SKIPPED}(?:({_PLAIN})|({_STRING})|(--|->|[^\w.]|\Z)|(\S+))")
BANNER = re.compile(rf"{_SKIPPED}(strict\b{_SKIPPED})?(di)?graph\b{_SKIPPED}({_PLAIN}|{_STRING})?{_SKIPPED}\{{", re.I)
_KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")
_NAME, _END = "a name", "the end of the file"


class _Scope(NamedTuple):
    """A graph or subgraph, and the attributes that new nodes and edges get in it."""

    members: Members
    node: Attributes
    edge: Attributes
    subgraphs: dict[str, "_Scope"]


def read(document: Document) -> list[GraphData]:
    parser, graphs = _Parser(document), []
    while parser.kind != _END:
        graphs.append(parser.graph())
    return graphs


def _tokens(document: Document) -> Iterator[tuple[str, str]]:
    """Each with its kind, which for a keyword or a sign is the token itself."""
    text, at, line = document.text, 0, 1
    while match := _TOKEN.match(text, at):
        plain, string, sign, other = match.groups()
        document.line = line + text.count("\n", at, match.start(match.lastindex or 0))
        end = _end_of_html(text, match.end()) if sign == "<" else match.end()
        if plain:
            yield plain.lower() if plain.lower() in _KEYWORDS else _NAME, plain
        elif string:
            yield _NAME, re.sub(r"\\(?s:.)", lambda pair: {'\\"': '"', "\\\n": ""}.get(pair[0], pair[0]), string[1:-1])
        elif sign == "<":
            yield _NAME, text[match.end() : end - 1]
        else:
            yield other or sign or _END, other or sign
        at, line = end, line + text.count("\n", at, end)


def _end_of_html(text: str, start: int) -> int:
    depth = 1
    for bracket in re.compile("[<>]").finditer(text, start):
        if not (depth := depth + (1 if bracket[0] == "<" else -1)):
            return bracket.end()
    raise InputError("a < is never closed")


class _Parser:
    def __init__(self, document: Document) -> None:
        self.document, self._tokens = document, _tokens(document)
        self.kind, self._text = next(self._tokens)

    def _skips(self, *kinds: str) -> bool:
        if is_next := self.kind in kinds:
            self.kind, self._text = next(self._tokens)
        return is_next

    def _take(self, *kinds: str) -> str:
        text = self._text
        return text if self._skips(*kinds) else self._fail(" or ".join(kinds))

    def _fail(self, expected: str) -> NoReturn:
        if self.kind == _END:
            raise InputError(f"the file ends where {expected} should follow; is it cut short?")
        raise InputError(f"expected {expected}, but found {self._text[:40]!r}")

    def _name(self) -> str:
        name = self._take(_NAME)
        while self._skips("+"):
            name += self._take(_NAME)
        return name

    def graph(self) -> GraphData:
        self._builder = GraphBuilder(self.document)
        self._skips("strict")
        self._arrow = "->" if self._take("graph", "digraph").lower() == "digraph" else "--"
        if self.kind == _NAME:
            self._name()
        self._block(_Scope({}, {}, {}, {}), 1)
        self._skips(";")
        return self._builder.finish()

    def _block(self, scope: _Scope, depth: int) -> None:
        require_within("nesting", depth, "the depth of subgraphs")
        self._take("{")
        while not self._skips("}"):
            if (kind := self.kind) in ("graph", "node", "edge"):
                self._take(kind)
                {"graph": {}, "node": scope.node, "edge": scope.edge}[kind].update(self._attributes(is_needed=True))
            else:
                self._statement(scope, depth)
            self._skips(";")

    def _statement(self, scope: _Scope, depth: int) -> None:
        first = self._name() if self.kind == _NAME else None
        if first is not None and self._skips("="):
            self._name()
            return
        sides = [self._side(scope, depth, first)]
        while self.kind in ("--", "->"):
            self._take(self._arrow)
            sides.append(self._side(scope, depth, self._name() if self.kind == _NAME else None))
        attributes = self._attributes()
        if len(sides) == 1 and first is not None:
            for v in sides[0]:
                self._builder.describe(v, attributes)
        said = scope.edge | attributes
        is_directed = self._arrow == "->" and said.get("dir") not in ("both", "none")
        for tails, heads in pairwise(sides):
            for u, v in product(tails, heads):
                self._builder.add_edge(u, v, said, is_directed)

    def _side(self, scope: _Scope, depth: int, name: str | None) -> Members:
        """A list of nodes that starts with `name`, or a subgraph."""
        members = self._subgraph(scope, depth) if name is None else {}
        while name is not None:
            if name not in self._builder.places:
                self._builder.add_vertices([name])
                self._builder.describe(name, scope.node)
            members[name] = None
            while self._skips(":"):  # a port
                self._name()
            name = self._name() if self._skips(",") else None
        scope.members.update(members)
        return members

    def _subgraph(self, scope: _Scope, depth: int) -> Members:
        if self.kind not in ("subgraph", "{"):
            self._fail("a name or a subgraph")
        inner = _Scope({}, dict(scope.node), dict(scope.edge), {})
        if self._skips("subgraph") and self.kind == _NAME:
            inner = scope.subgraphs.setdefault(self._name(), inner)
        self._block(inner, depth + 1)
        return inner.members

    def _attributes(self, *, is_needed: bool = False) -> Attributes:
        found = {}
        if is_needed and self.kind != "[":
            self._fail("[")
        while self._skips("["):
            while not self._skips("]"):
                key = self._name()
                self._take("=")
                found[key] = self._name()
                self._skips(",", ";")
        return found

"""SteinLib's `.stp` files, and the `.gr` files of PACE 2018: a graph with weights and terminals, in sections."""

import re
from collections.abc import Iterator

from problems.errors import InputError
from problems.formats.readers.graphs.builder import GraphBuilder, GraphData, after_the_ends
from problems.formats.text.document import Document
from problems.formats.text.numerals import natural, numbered, one_of

_NO_PART_OF_THE_INSTANCE = ("comment", "comments", "coordinates", "tree decomposition")


def is_announced(document: Document) -> bool:
    return bool(re.match(r"33d32945\b|section\s+(graph|comments?)$", "".join(document.head[:1]), re.IGNORECASE))


def read(document: Document) -> list[GraphData]:
    rows, builder, announced = document.rows(), None, None
    for row in rows:
        word, name = row[0].lower(), " ".join(row[1:]).lower()
        if word == "eof":
            if more := next(rows, None):
                raise InputError(f"found {' '.join(more)[:40]!r} after EOF")
            break
        if word == "33d32945":
            continue
        if word != "section":
            raise InputError(f"expected SECTION or EOF, but found {' '.join(row)[:40]!r}")
        section = _until_the_end(rows, name)
        if name == "graph" and builder is None:
            builder, announced = _graph(document, section)
        elif name == "terminals" and builder:
            _terminals(builder, section)
        elif name in ("graph", "terminals"):
            raise InputError("a file has one SECTION Graph, and its terminals follow it")
        elif list(section) and name not in _NO_PART_OF_THE_INSTANCE:
            document.note(f"ignored the section {name[:40]!r}")
    if builder is None:
        raise InputError("there is no SECTION Graph")
    return [builder.finish(announced)]


def _until_the_end(rows: Iterator[list[str]], name: str) -> Iterator[list[str]]:
    for row in rows:
        if row[0].lower() == "end":
            return
        if row[0].lower() in ("section", "eof"):
            break
        yield row
    raise InputError(f"the section {name[:40]!r} has no END; is the file cut short?")


def _graph(document: Document, rows: Iterator[list[str]]) -> tuple[GraphBuilder, int | None]:
    word, *rest = next(rows, [""])
    if word.lower() != "nodes" or len(rest) != 1:
        raise InputError("SECTION Graph must start with a line such as 'Nodes 5'")
    names = numbered(natural(rest[0], "the number of nodes"), "vertices")
    builder, announced = GraphBuilder(document, names), None
    for word, *rest in rows:
        if word.lower() in ("edges", "arcs") and len(rest) == 1:
            announced = (announced or 0) + natural(rest[0], f"the number of {word.lower()}")
        elif word.lower() in ("e", "a") and len(rest) >= 2:
            u, v = (one_of(end, names, "vertex") for end in rest[:2])
            builder.add_edge(u, v, after_the_ends(rest[2:]), is_directed=word.lower() == "a")
        else:
            raise InputError(f"expected an edge such as 'E 1 2 7', but found {' '.join([word, *rest])[:40]!r}")
    return builder, announced


def _terminals(builder: GraphBuilder, rows: Iterator[list[str]]) -> None:
    names, announced, listed = list(builder.vertices), None, 0
    builder.attributes.setdefault("terminal", {})
    for word, *rest in rows:
        match word.lower(), rest:
            case "terminals", [count]:
                announced = natural(count, "the number of terminals")
            case "t", [v]:
                builder.mark(one_of(v, names, "vertex"), "terminal")
                listed += 1
            case "root", [v]:
                builder.mark(one_of(v, names, "vertex"), "root")
            case _:
                raise InputError(f"expected a terminal such as 'T 1', but found {' '.join([word, *rest])[:40]!r}")
    if announced not in (None, listed):
        builder.document.note(f"the file announces {announced} terminals, but lists {listed}")

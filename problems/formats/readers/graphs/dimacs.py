"""Graphs in DIMACS text, DIMACS binary and PACE `.gr` files. All number their vertices from 1."""

import re
from collections.abc import Iterator
from itertools import islice, repeat

from problems.errors import InputError
from problems.formats.readers.graphs.builder import GraphBuilder, GraphData, after_the_ends
from problems.formats.text.document import Document
from problems.formats.text.numerals import natural, numbered, one_of
from problems.size_limits import require_within

COMMENTS = ("c", "C", "#", "%")
_OTHER_FORMATS = {"cnf": "cnf", "wcnf": "cnf", "hs": "hgr", "htd": "hgr"}  # by the word after `p`
_NO_DIMACS = re.compile(r"(?![cepn](\s|$))")
_ANNOTATIONS = {"n", "f", "d", "v", "x", "b"}  # vertex weights and roles, fixed colours, geometry


def announced_format(document: Document) -> str:
    """Of those that start with `p`. Edges without such a header count too, so that its lack is reported."""
    lines = document.head
    found = re.match(r"p\s+([a-z]\S*)\s+\d+\s+\d+", next(document.lines(COMMENTS), ""), re.IGNORECASE)
    if found and found[1].lower() in _OTHER_FORMATS:
        return _OTHER_FORMATS[found[1].lower()]
    has_edges = any(re.fullmatch(r"e\s+\d+\s+\d+", line) for line in lines)
    if not (found or (has_edges and not any(map(_NO_DIMACS.match, lines)))):
        return ""
    return "pace" if lines[-1][0].isdigit() else "dimacs"


def header(document: Document, rows: Iterator[list[str]], example: str) -> tuple[str, int, int]:
    """The word and the two counts of a line `p word n m`."""
    row = next(rows, [""])
    if row[0].lower() != "p" or len(row) < 4:
        raise InputError(f"expected a header such as '{example}', but found {' '.join(row)[:40]!r}")
    if row[1].lower() == "ocr":
        return "ocr", *_counts_of_two_sides(document, row[2:], rows)
    if row[4:]:
        document.note(f"ignored {' '.join(row[4:])[:40]!r} at the end of the header")
    return row[1].lower(), natural(row[2], "the header's first count"), natural(row[3], "the header's second count")


def _counts_of_two_sides(document: Document, counts: list[str], rows: Iterator[list[str]]) -> tuple[int, int]:
    """PACE 2024 has both sides' sizes, and m. After a further number, an order of all vertices follows."""
    if len(counts) not in (3, 4):
        raise InputError("'p ocr' needs the sizes of both sides, and the number of edges")
    left, right, m, *cutwidth = (natural(count, "a count of the header") for count in counts)
    require_within("vertices", left + right, "the number of vertices")
    if cutwidth and [len(row) for row in islice(rows, left + right)] != [1] * (left + right):
        raise InputError(f"'p ocr' with a cutwidth needs an order of all {left + right} vertices before the edges")
    document.note(f"ignored the two sides{' and the order' if cutwidth else ''} of the 'p ocr' file")
    return left + right, m


def read_text(document: Document) -> list[GraphData]:
    """DIMACS and PACE differ only in the `e` before an edge."""
    builder, bare_width = GraphBuilder(document), 0
    rows = document.rows(COMMENTS, lambda first, lines: _add_all(builder, lines, bare_width))
    word, n, m = header(document, rows, "p edge 5 4")
    if word in _OTHER_FORMATS:
        raise InputError(f"a 'p {word}' file holds no graph")
    names = numbered(n, "vertices")
    builder.add_vertices(names)
    for row in rows:
        kind = row[0].lower()
        if kind in ("e", "a"):
            del row[0]
        elif kind in _ANNOTATIONS:
            _annotate(builder, kind, row[1:])
            continue
        elif kind == "p":
            raise InputError("a second header: a file holds one graph")
        elif 2 <= len(row) != (bare_width := bare_width or len(row)) or len(row) > 3:
            raise InputError(f"expected an edge, but found {len(row)} cells; does 'p {word}' announce a hypergraph?")
        if len(row) < 2:
            raise InputError(f"expected an edge, but found {' '.join(row)[:40]!r}; is the file cut short?")
        u, v = (end if end in builder.places else one_of(end, names, "vertex") for end in row[:2])
        builder.add_edge(u, v, after_the_ends(row[2:]), is_directed=kind == "a")
    listed, document.line = len(builder.data.tails), document.text.rstrip().count("\n") + 1
    # A wrong count is common and harmless, but together with a broken-off last line it means lost edges.
    if listed < m != 2 * listed and not document.text.rstrip(" \t").endswith("\n"):
        raise InputError(f"the file ends within a line after {listed} of {m} edges, so it is cut short")
    return [builder.finish(announced=m)]


def _add_all(builder: GraphBuilder, lines: list[str], bare_width: int) -> bool:
    """If the lines are all edges of one kind, between known vertices."""
    kind = lines[0][:2] if lines[0][:2] in ("e ", "a ") else ""
    width = len(lines[0].split()) - 1 if kind else bare_width
    line, text = kind + "[0-9]{1,9} [0-9]{1,9}" + (" -?[0-9.]+" if width == 3 else ""), "\n".join(lines)
    if width not in (2, 3) or not re.fullmatch(rf"(?:{line}(?:\n|\Z))++", text):
        return False
    cells = text.replace(kind, "").split()
    tails, heads = ([int(end) - 1 for end in cells[i::width]] for i in (0, 1))
    if are_known := 0 <= min(tails + heads) <= max(tails + heads) < len(builder.places):
        builder.add_edges(tails, heads, after_the_ends([cells[2::3]] if width == 3 else []), repeat(kind == "a "))
    return are_known


def _annotate(builder: GraphBuilder, kind: str, rest: list[str]) -> None:
    """`n 3 7` gives vertex 3 a weight, `n 3 s` a role as in flow problems, and `n 3` makes it a terminal."""
    match kind, rest:
        case "n", [v]:
            builder.mark(v, "terminal")
        case "n", [v, role] if role[0].isalpha():
            builder.mark(v, role.lower())
        case "n", [v, weight]:
            builder.mark(v, "weight", weight)
        case _:
            builder.data.extras.add(("line", kind))


def binary_parts(document: Document) -> tuple[bytes, bytes] | None:
    """The preamble and the bit matrix, if the data starts like a binary DIMACS file."""
    length = re.match(rb" *([0-9]{1,9}) *\n(?=[cp]\s)", data := document.data)
    if not length:
        return None
    end = length.end() + int(length[1])
    preamble = data[length.end() : end]
    return (preamble, data[end:]) if re.search(rb"(?m)^p +[a-z]+ +[0-9]+ +[0-9]+", preamble) else None


def read_binary(document: Document) -> list[GraphData]:
    """Row i of the lower triangle takes i // 8 + 1 bytes, highest bit first."""
    if not (parts := binary_parts(document)):
        raise InputError("a binary DIMACS file starts with the length of a preamble with a line such as 'p edge 5 4'")
    preamble, matrix = parts
    _, n, m = header(document, Document(preamble, document.note, "latin-1").rows(COMMENTS), "p edge 5 4")
    names = numbered(n, "vertices")
    needed = sum(i // 8 + 1 for i in range(n))
    if len(matrix) != needed:
        raise InputError(f"{n} vertices need {needed} bytes after the preamble, but there are {len(matrix)}")
    builder, start = GraphBuilder(document, names), 0
    for i in range(n):
        row = matrix[start : start + i // 8 + 1]
        start += len(row)
        for one in re.finditer("1", f"{int.from_bytes(row):0{8 * len(row)}b}"[: i + 1]):
            builder.add_edge(names[one.start()], names[i], {}, is_directed=False)
    return [builder.finish(announced=m)]

"""TSPLIB: the distances of a TSP or ATSP, explicit or Euclidean, where city 1 is position 0; or the graph of an HCP."""

import operator
import re
from collections.abc import Callable, Sequence
from itertools import product
from math import ceil, sqrt

from problems.errors import InputError
from problems.formats.readers.contents import Contents
from problems.formats.readers.entries import Entries
from problems.formats.readers.graphs.builder import GraphBuilder, GraphData
from problems.formats.text.document import Document
from problems.formats.text.numerals import decimal, integer, natural, numbered, one_of
from problems.shapes.cells import Cell
from problems.shapes.matrices import MatrixShape
from problems.size_limits import require_within

Section = list[tuple[int | None, list[str]]]
"""The words of each line, after its number."""

_KEY = re.compile(r"(name|type|comment|dimension|edge_data_format|edge_weight_type)\s*:", re.IGNORECASE)
# Which cells (i, j) are listed, row by row. A triangle by columns is the other one by rows.
_LAYOUTS: dict[str, Callable[[int, int], bool]] = {
    "FULL_MATRIX": lambda i, j: True,
    **dict.fromkeys(("UPPER_ROW", "LOWER_COL"), operator.lt),
    **dict.fromkeys(("LOWER_ROW", "UPPER_COL"), operator.gt),
    **dict.fromkeys(("UPPER_DIAG_ROW", "LOWER_DIAG_COL"), operator.le),
    **dict.fromkeys(("LOWER_DIAG_ROW", "UPPER_DIAG_COL"), operator.ge),
}
_ROUNDINGS: dict[str, Callable[[float], int]] = {"EUC_2D": lambda length: int(length + 0.5), "CEIL_2D": ceil}
_SECTIONS = ("NODE_COORD_SECTION", "EDGE_WEIGHT_SECTION", "DISPLAY_DATA_SECTION")
_LARGEST_COORDINATE = 10**15


def is_announced(document: Document) -> bool:
    has_dimension = any(re.match(r"dimension\s*:\s*\d+$", line, re.IGNORECASE) for line in document.head)
    return has_dimension and bool(_KEY.match(document.head[0]))


def _parts(document: Document) -> tuple[dict[str, str], dict[str, Section]]:
    header: dict[str, str] = {}
    sections: dict[str, Section] = {}
    current: Section | None = None
    for line in (lines := map(str.upper, document.lines())):
        key, colon, value = (part.strip() for part in line.partition(":"))
        if key.startswith("FIXED_EDGES"):  # the section may stand anywhere, and ends with -1
            doubt = "a FIXED_EDGES_SECTION names edges that a tour must use, which is another problem"
            document.choose(document.line, doubt, "no-fixed-edges")
            document.note("ignored the fixed edges")
            if not any(fixed.split()[-1] == "-1" for fixed in lines):
                raise InputError("the fixed edges have no closing -1; is the file cut short?")
        elif "EOF" in header or (key in (*header, *sections) and key != "COMMENT"):
            raise InputError(f"found {line[:40]!r} {'after EOF' if 'EOF' in header else 'a second time'}")
        elif key.endswith("_SECTION") and not value:
            current = sections[key] = []
        elif colon or key == "EOF":
            header[key], current = value, None
        elif current is None:
            raise InputError(f"expected 'KEY : value' or a section, but found {line[:40]!r}")
        else:
            current.append((document.line, line.partition("#")[0].split()))
    document.line = None
    return header, sections


def _word_of(header: dict[str, str], key: str, known: list[str], default: str = "") -> str:
    word = header.get(key, default).partition(" ")[0]  # a remark may follow
    if word not in known:
        raise InputError(f"{key} is {repr(word[:40]) if word else 'missing'}, but only {', '.join(known)} are read")
    return word


def read(document: Document) -> Sequence[Contents]:
    header, sections = _parts(document)
    if header.get("TYPE", "HCP")[:3] in ("HCP", "") or document.wanted in ("graph", "digraph"):
        return [_graph(document, header, sections)]
    _word_of(header, "TYPE", ["TSP", "ATSP"])
    kind = _word_of(header, "EDGE_WEIGHT_TYPE", ["EXPLICIT", *_ROUNDINGS])
    n = natural(header.get("DIMENSION", ""), "DIMENSION")
    require_within("edges", n * n, "the number of distances")
    needed = "EDGE_WEIGHT_SECTION" if kind == "EXPLICIT" else "NODE_COORD_SECTION"
    for name in (name for name in sections if name not in _SECTIONS):
        raise InputError(f"a {name[:40]} is not read")
    if needed not in sections:
        raise InputError(f"the file has no {needed}; is it cut short?")
    if kind == "EXPLICIT":
        cells = _explicit(document, sections[needed], n, _word_of(header, "EDGE_WEIGHT_FORMAT", list(_LAYOUTS)))
    else:
        cells = _euclidean(document, sections[needed], n, _ROUNDINGS[kind])
    return [Entries(range(n), range(n), cells, shape=MatrixShape, usual_problem="tsp")]


def _explicit(document: Document, section: Section, n: int, layout: str) -> dict[Cell, int]:
    numbers = []
    for document.line, words in section:
        numbers += [integer(word, "a distance") for word in words]
    places = [(i, j) for i, j in product(range(n), repeat=2) if _LAYOUTS[layout](i, j)]
    if len(numbers) != len(places):
        raise InputError(f"a {layout} of {n} cities has {len(places)} distances, but the file has {len(numbers)}")
    listed = dict(zip(places, numbers, strict=True))
    return {(j, i): number for (i, j), number in listed.items()} | listed


def _euclidean(document: Document, section: Section, n: int, rounded: Callable[[float], int]) -> dict[Cell, int]:
    """TSPLIB defines these in double precision, so exact arithmetic could differ from its published optima."""
    names, points = numbered(n, "cities"), dict[int, list[float]]()
    for document.line, words in section:
        if len(words) != 3:
            raise InputError(f"expected a city and its two coordinates, but found {' '.join(words)[:40]!r}")
        city = int(one_of(words[0], names, "city")) - 1
        if city in points:
            raise InputError(f"city {city + 1} is listed twice")
        points[city] = [float(decimal(word, "a coordinate")) for word in words[1:]]
        if max(map(abs, points[city])) > _LARGEST_COORDINATE:
            raise InputError("a coordinate is too large for double precision; list the distances instead")
    if len(points) < n:
        raise InputError(f"the file has {len(points)} of {n} cities; is it cut short?")
    pairs = product(points.items(), repeat=2)
    return {(i, j): rounded(sqrt((x - u) * (x - u) + (y - v) * (y - v))) for (i, (x, y)), (j, (u, v)) in pairs}


def _graph(document: Document, header: dict[str, str], sections: dict[str, Section]) -> GraphData:
    if (kind := header.get("TYPE", "HCP")) != "HCP":
        raise InputError(f"TYPE is {kind[:40]!r}, but only HCP files hold a plain graph")
    if list(sections) != ["EDGE_DATA_SECTION"]:
        raise InputError("expected an EDGE_DATA_SECTION, and no other; is the file cut short?")
    has_lists = _word_of(header, "EDGE_DATA_FORMAT", ["EDGE_LIST", "ADJ_LIST"], default="EDGE_LIST") == "ADJ_LIST"
    names = numbered(natural(header.get("DIMENSION", ""), "DIMENSION"), "vertices")
    builder, first, has_ended = GraphBuilder(document, names), None, False
    for document.line, words in sections["EDGE_DATA_SECTION"]:
        for word in words:
            if word == "EOF" or (word == "-1" and first is None):
                has_ended = True
            elif has_ended:
                raise InputError(f"found {word[:40]!r} after the end of the edges")
            elif word == "-1" and has_lists:
                first = None
            elif first is None:
                first = one_of(word, names, "vertex")
            else:
                builder.add_edge(first, one_of(word, names, "vertex"), {}, is_directed=False)
                first = first if has_lists else None
        if first is not None and not has_lists:
            raise InputError("an edge has only one end; is the file cut short?")
    if first is not None:
        raise InputError(f"the list of vertex {first} has no closing -1; is the file cut short?")
    if not (has_ended or "EOF" in header):
        document.note("neither -1 nor EOF ends the edges; if the file was cut short, edges are missing")
    return builder.finish()

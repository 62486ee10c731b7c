"""TSPLIB's TSP and ATSP files, with explicit or Euclidean distances. Its city 1 is the position 0."""

import operator
import re
from collections.abc import Callable, Sequence
from itertools import product
from math import ceil, sqrt

from problems.errors import InputError
from problems.formats.readers.contents import Contents
from problems.formats.readers.entries import Entries
from problems.formats.readers.graphs.tsplib import Section, parts, read_graph, word_of
from problems.formats.text.document import Document
from problems.formats.text.numerals import decimal, integer, natural, numbered, one_of
from problems.shapes.cells import Cell
from problems.shapes.matrices import MatrixShape
from problems.size_limits import require_within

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


def read(document: Document) -> Sequence[Contents]:
    """Or the graph of an HCP file."""
    is_tour = any(re.match(r"type\s*:\s*(?!hcp)\S", line, re.IGNORECASE) for line in document.head)
    if not is_tour or document.wanted in ("graph", "digraph"):
        return read_graph(document)
    header, sections = parts(document)
    word_of(header, "TYPE", ["TSP", "ATSP"])
    kind = word_of(header, "EDGE_WEIGHT_TYPE", ["EXPLICIT", *_ROUNDINGS])
    n = natural(header.get("DIMENSION", ""), "DIMENSION")
    require_within("edges", n * n, "the number of distances")
    needed = "EDGE_WEIGHT_SECTION" if kind == "EXPLICIT" else "NODE_COORD_SECTION"
    for name in (name for name in sections if name not in _SECTIONS):
        raise InputError(f"a {name[:40]} is not read")
    if needed not in sections:
        raise InputError(f"the file has no {needed}; is it cut short?")
    if kind == "EXPLICIT":
        cells = _explicit(document, sections[needed], n, word_of(header, "EDGE_WEIGHT_FORMAT", list(_LAYOUTS)))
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

"""Matrix Market: a square matrix as its graph, with vertices from 1. An entry of 0 is no edge."""

import re
from collections.abc import Iterator
from functools import cache

from problems.errors import InputError
from problems.formats.readers.graphs.builder import GraphBuilder, GraphData
from problems.formats.text.document import Document
from problems.formats.text.numerals import decimal, natural, numbered, one_of

BANNER = re.compile(r"(?im)\A(?:\s*#.*\n)*+\s*%%?MatrixMarket\b(.*)")
_KINDS = re.compile(r"matrix (coordinate|array) (pattern|integer|unsigned-integer|real|double) (general|symmetric)")


def read(document: Document) -> list[GraphData]:
    names, is_directed, listed = entries(document)
    builder = GraphBuilder(document, names)
    weight = cache(lambda word: {"weight": word} if decimal(word, "an entry") else {})
    for u, v, word in listed:
        if not word or weight(word):
            builder.add_edge(u, v, weight(word) if word else {}, is_directed)
    return [builder.finish()]


def entries(document: Document) -> tuple[list[str], bool, Iterator[tuple[str, str, str]]]:
    """The names, whether both halves are listed, and each entry's row, column and number, which a pattern lacks."""
    document.line, banner = 1, BANNER.match(document.text)
    if not (banner and (kinds := _KINDS.fullmatch(" ".join(banner[1].lower().split())))):
        raise InputError("expected '%%MatrixMarket matrix' with real, integer or pattern entries, general or symmetric")
    is_sparse, has_values, is_directed = kinds[1] == "coordinate", kinds[2] != "pattern", kinds[3] == "general"
    rows = document.rows()
    sizes = [natural(word, "a size") for word in next(rows, [])]
    if len(sizes) != 2 + is_sparse or not (is_sparse or has_values):
        raise InputError(f"expected the numbers of rows and columns{' and entries' if is_sparse else ''}")
    if (n := sizes[0]) != sizes[1]:
        raise InputError(f"a matrix of {n} rows and {sizes[1]} columns is not square, so it is no graph's")
    names = numbered(n, "vertices")
    announced = sizes[2] if is_sparse else n * n if is_directed else n * (n + 1) // 2
    width = (2 if is_sparse else 0) + (1 if has_values else 0)

    def each() -> Iterator[tuple[str, str, str]]:
        listed, by_columns = 0, ((u, v) for j, v in enumerate(names) for u in names[0 if is_directed else j :])
        for listed, row in enumerate(rows, 1):
            if listed > announced:
                raise InputError(f"the header announces {announced} entries, but more follow")
            if len(row) != width:
                raise InputError(f"expected an entry of {width} numbers, but found {len(row)}")
            u, v = (one_of(row[0], names, "row"), one_of(row[1], names, "column")) if is_sparse else next(by_columns)
            yield u, v, row[-1] if has_values else ""
        if listed < announced:
            raise InputError(f"the file ends after {listed} of {announced} entries; is it cut short?")

    return names, is_directed, each()

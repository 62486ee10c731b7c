"""TSPLIB `.hcp` files, with an edge list or adjacency lists."""

import re
from collections.abc import Iterator

from problems.errors import InputError
from problems.formats.readers.graphs.builder import GraphBuilder, GraphData
from problems.formats.text.document import Document
from problems.formats.text.numerals import natural, numbered, one_of

_KEY = re.compile(r"(name|type|comment|dimension|edge_data_format|edge_weight_type)\s*:", re.IGNORECASE)


def is_announced(document: Document) -> bool:
    has_dimension = any(re.match(r"dimension\s*:\s*\d+$", line, re.IGNORECASE) for line in document.head)
    return has_dimension and bool(_KEY.match(document.head[0]))


def without_fixed_edges(document: Document) -> Iterator[str]:
    """The section may stand anywhere, and ends with -1."""
    lines = document.lines()
    for line in lines:
        if not line.upper().startswith("FIXED_EDGES"):
            yield line
            continue
        document.choose(
            "a FIXED_EDGES_SECTION names edges that a tour must use, which is another problem", "no-fixed-edges"
        )
        document.note("ignored the fixed edges")
        if not any(fixed.split()[-1] == "-1" for fixed in lines):
            raise InputError("the fixed edges have no closing -1; is the file cut short?")


def read(document: Document) -> list[GraphData]:
    lines, fields = without_fixed_edges(document), {}
    for line in lines:
        key, colon, value = (part.strip().upper() for part in line.partition(":"))
        if key == "EDGE_DATA_SECTION":
            break
        if key == "TYPE" and value != "HCP":
            raise InputError(f"TYPE is {value[:40]!r}, but only HCP files hold a plain graph")
        if not colon:
            raise InputError(f"expected 'KEY : value' or EDGE_DATA_SECTION, but found {line[:40]!r}")
        fields[key] = value
    else:
        raise InputError("the file ends before its EDGE_DATA_SECTION")
    if "DIMENSION" not in fields:
        raise InputError("DIMENSION is missing")
    layout = fields.get("EDGE_DATA_FORMAT", "EDGE_LIST")
    if layout not in ("EDGE_LIST", "ADJ_LIST"):
        raise InputError(f"EDGE_DATA_FORMAT is {layout[:40]!r} instead of EDGE_LIST or ADJ_LIST")
    names = numbered(natural(fields["DIMENSION"], "DIMENSION"), "vertices")

    builder, first, ended = GraphBuilder(document, names), None, False
    for line in lines:
        words = line.partition("#")[0].split()
        for word in words:
            if word.upper() == "EOF" or (word == "-1" and first is None):
                ended = True
            elif ended:
                raise InputError(f"found {word[:40]!r} after the end of the edges")
            elif word == "-1" and layout == "ADJ_LIST":
                first = None
            elif first is None:
                first = one_of(word, names, "vertex")
            else:
                builder.add_edge(first, one_of(word, names, "vertex"))
                first = first if layout == "ADJ_LIST" else None
        if first is not None and layout == "EDGE_LIST":
            raise InputError("an edge has only one end; is the file cut short?")
    if first is not None:
        raise InputError(f"the list of vertex {first} has no closing -1; is the file cut short?")
    if not ended:
        document.note("neither -1 nor EOF ends the edges; if the file was cut short, edges are missing")
    return [builder.finish()]

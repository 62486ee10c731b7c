"""TSPLIB's keys and sections, and its `.hcp` files, with an edge list or adjacency lists."""

import re

from problems.errors import InputError
from problems.formats.readers.graphs.builder import GraphBuilder, GraphData
from problems.formats.text.document import Document
from problems.formats.text.numerals import natural, numbered, one_of

Section = list[tuple[int | None, list[str]]]
"""The words of each line, after its number."""

_LAYOUTS = ["EDGE_LIST", "ADJ_LIST"]
_KEY = re.compile(r"(name|type|comment|dimension|edge_data_format|edge_weight_type)\s*:", re.IGNORECASE)


def is_announced(document: Document) -> bool:
    has_dimension = any(re.match(r"dimension\s*:\s*\d+$", line, re.IGNORECASE) for line in document.head)
    return has_dimension and bool(_KEY.match(document.head[0]))


def parts(document: Document) -> tuple[dict[str, str], dict[str, Section]]:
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


def word_of(header: dict[str, str], key: str, known: list[str]) -> str:
    word = header.get(key, "").partition(" ")[0]  # a remark may follow
    if word not in known:
        raise InputError(f"{key} is {repr(word[:40]) if word else 'missing'}, but only {', '.join(known)} are read")
    return word


def read_graph(document: Document) -> list[GraphData]:
    header, sections = parts(document)
    if (kind := header.get("TYPE", "HCP")) != "HCP":
        raise InputError(f"TYPE is {kind[:40]!r}, but only HCP files hold a plain graph")
    if list(sections) != ["EDGE_DATA_SECTION"]:
        raise InputError("expected an EDGE_DATA_SECTION, and no other; is the file cut short?")
    has_lists = word_of({"EDGE_DATA_FORMAT": "EDGE_LIST"} | header, "EDGE_DATA_FORMAT", _LAYOUTS) == "ADJ_LIST"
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
    return [builder.finish()]

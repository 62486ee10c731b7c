"""SteinLib's `.stp` files, and the `.gr` files of PACE 2018: a graph with weights and terminals, in sections."""

from collections.abc import Iterator

from problems.errors import InputError
from problems.formats.readers.graphs.builder import GraphBuilder, GraphData, after_the_ends
from problems.formats.text.document import Document
from problems.formats.text.numerals import natural, numbered, one_of

SIGNATURE = r"33d32945\b|section[ \t]+(graph|comments?)$"
_NO_PART_OF_THE_INSTANCE = ("comment", "comments", "coordinates", "tree decomposition")
_EXAMPLES = {"graph": "'Nodes 5' and then edges such as 'E 1 2 7'", "terminals": "a terminal such as 'T 1'"}


def read(document: Document) -> list[GraphData]:
    builder, names, edges, terminals, listed = GraphBuilder(document), None, None, None, 0
    for section, (word, *rest) in _in_sections(document):
        match section, word.lower(), rest:
            case "graph" | "terminals", "section", _ if (section == "graph") != (names is None):
                raise InputError("a file has one SECTION Graph, and its terminals follow it")
            case "terminals", "section", _:
                builder.data.attributes["vertex"].setdefault("terminal", {})
            case _, "section", _:
                pass
            case "graph", "nodes", [count] if names is None:
                names = numbered(natural(count, "the number of nodes"), "vertices")
                builder.add_vertices(names)
            case "graph", "edges" | "arcs" as what, [count]:
                edges = (edges or 0) + natural(count, f"the number of {what}")
            case "graph", "e" | "a" as kind, [u, v, *more] if names:
                ends = one_of(u, names, "vertex"), one_of(v, names, "vertex")
                builder.add_edge(*ends, after_the_ends(more), is_directed=kind == "a")
            case "terminals", "terminals", [count]:
                terminals = (terminals or 0) + natural(count, "the number of terminals")
            case "terminals", "t" | "root" as role, [v] if names:
                builder.mark(one_of(v, names, "vertex"), "terminal" if role == "t" else role)
                listed += role == "t"
            case "graph" | "terminals", _, _:
                raise InputError(f"expected {_EXAMPLES[section]}, but found {' '.join([word, *rest])[:40]!r}")
            case _ if section not in _NO_PART_OF_THE_INSTANCE:
                document.note(f"ignored the section {section[:40]!r}")
    if names is None:
        raise InputError("there is no SECTION Graph with a line such as 'Nodes 5'")
    if terminals not in (None, listed):
        document.note(f"the file announces {terminals} terminals, but lists {listed}")
    return [builder.finish(announced=edges)]


def _in_sections(document: Document) -> Iterator[tuple[str, list[str]]]:
    """Each row, and the word that starts a section, after the name of the section."""
    rows = document.rows()
    for word, *rest in rows:
        if word.lower() == "section":
            yield (name := " ".join(rest).lower()), [word]
            while (row := next(rows, ["eof"]))[0].lower() != "end":
                if row[0].lower() in ("section", "eof"):
                    raise InputError(f"the section {name[:40]!r} has no END; is the file cut short?")
                yield name, row
        elif word.lower() == "eof" and (more := next(rows, None)):
            raise InputError(f"found {' '.join(more)[:40]!r} after EOF")
        elif word.lower() not in ("eof", "33d32945"):
            raise InputError(f"expected SECTION or EOF, but found {' '.join([word, *rest])[:40]!r}")

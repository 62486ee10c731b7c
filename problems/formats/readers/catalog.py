"""The formats that are read, and the evidence by which each is recognised."""

from collections.abc import Callable, Iterable
from functools import partial
from importlib import import_module
from typing import Any, NamedTuple, TypeAlias

from problems.errors import InputError
from problems.formats.readers import cnf, entries, score_files, set_systems
from problems.formats.readers.graphs import dimacs, tuples
from problems.formats.readers.graphs.edge_tables import EdgeTable, below_counts, built, from_file
from problems.formats.readers.graphs.guessing.edge_doubts import require_clear_titles
from problems.formats.readers.graphs.guessing.edge_evidence import require_edges
from problems.formats.text.document import Document
from problems.formats.text.table import separator_of

Test: TypeAlias = Callable[[Document], object]


def _never(document: Document) -> bool:
    return False


class Format(NamedTuple):
    read: Callable[[Document], Iterable[Any]]
    """Accounts for every token of the file, or raises InputError."""
    holds: str
    extensions: str = ""
    """These settle the format, unless the content announces another."""
    is_announced: Test = _never
    """By a signature that no other format has. A test that serves several gives the name of the one."""
    resembles: Test = _never
    """At a glance. A format without a signature is then tried on the whole file."""
    require_evidence: Test = _never
    """Raises InputError if the file could be read so, but is more likely something else."""
    hints: str = ""
    """Extensions that other formats use too. They only choose between readings that fit."""
    prevails: Test = _never
    """Its evidence is so strong that other readings do not count."""
    fits_any_table: bool = False
    """An extension such as .csv or .edges is no evidence against it."""
    starts_with_counts: bool = False
    sole_hint: bool = False
    """With its hint as the extension, a file that resembles it is this format, if need be a damaged one."""
    likelihood: Callable[[Document], int] = _never
    """If no format fits, the error of the likeliest is shown."""
    read_entries: Callable[[Document], Iterable[Any]] | None = None
    """For a problem that wants the numbers of a matrix, and no graph."""


def _needs_a_colon(document: Document) -> int:
    return 0 if ":" in document.head[0] else -1


def _of(reader: str, extensions: str = "", holds: str = "graph", **more: Any) -> Format:
    """A module has `read` and its tests, named as in `Format`.

    Its files are announced by a `BANNER` at the very start, or by a `SIGNATURE` below any comments.
    """
    module = import_module(f"problems.formats.readers.{reader}")
    own = {name: getattr(module, name) for name in Format._fields if hasattr(module, name)}
    if hasattr(module, "SIGNATURE"):
        own["is_announced"] = lambda document: document.starts_with(module.SIGNATURE)
    elif hasattr(module, "BANNER"):
        own["is_announced"] = lambda document: module.BANNER.match(document.text)
    return Format(**own | more, holds=holds, extensions=extensions)


def _of_edges(edges: Callable[[Document], EdgeTable], resembles: Test | None = None, **more: Any) -> Format:
    """For a layout that gives a table of edges. Without a quicker test, a file resembles it if it gives one."""

    def read(document: Document) -> list[Any]:
        require_clear_titles(document.made(edges))  # --format says that rows are edges, but not what titles mean
        return [built(document.made(edges))]

    def require_evidence(document: Document) -> None:
        require_edges(document.made(edges))

    resembles = resembles or (lambda document: document.made(edges).rows)
    return Format(read, "graph", resembles=resembles, require_evidence=require_evidence, **more)


def _has_blanks(document: Document) -> bool:
    return separator_of(document) in ("", "\t")


_plain_table = partial(_of_edges, from_file, read_entries=entries.read_terms)
_starts_with_counts = set_systems.starts_with_counts
_read_rail = partial(set_systems.read_or_library, by_sets=True)
# Signatures are tested in this order. Among readings that agree, the first names the format.
FORMATS = {
    "dimacs-binary": Format(dimacs.read_binary, "graph", "b", dimacs.binary_parts),
    "graph6": _of("graphs.graph6", "g6 graph6"),
    "sparse6": _of("graphs.graph6", "s6 sparse6"),
    "digraph6": _of("graphs.graph6", "d6 digraph6"),
    "bnlearn": _of("graphs.model_string", "bnlearn"),
    "json": _of("json_instances", "json jsonl ndjson cyjs", holds=""),
    "graphml": _of("graphs.graphml", "graphml xml"),
    "matrix-market": _of("graphs.matrix_market", hints="mtx", read_entries=entries.read_matrix_market),
    "pajek": _of("graphs.pajek", "paj", hints="net"),
    "cnf": Format(cnf.read, "formula", "cnf wcnf", dimacs.announced_format, cnf.resembles),
    "hgr": Format(set_systems.read_hitting_set, "sets", "hgr", dimacs.announced_format),
    "pace": Format(dimacs.read_text, "graph", "gr", dimacs.announced_format),
    "dimacs": Format(dimacs.read_text, "graph", "clq col dimacs", dimacs.announced_format),
    "stp": _of("graphs.stp", "stp"),
    "tsplib": _of("tsplib", "hcp", hints="tsp atsp"),
    "dot": _of("graphs.dot", "dot gv"),
    "gml": _of("graphs.gml", "gml"),
    "pss": Format(score_files.read_pss, "scores", "pss", score_files.is_pss),
    "jkl": Format(score_files.read_jkl, "scores", "jkl", score_files.is_jkl, score_files.resembles_jkl),
    "tgf": _of("graphs.tgf", "tgf"),
    "steiner": Format(set_systems.read_steiner, "sets", "stn", resembles=partial(_starts_with_counts, width=3)),
    "or-library": Format(set_systems.read_or_library, "sets", "scp", resembles=_starts_with_counts),
    "rail": Format(_read_rail, "sets", "", _never, _starts_with_counts, set_systems.require_a_line_per_set),
    "sets": _of("typed_sets", "sets", holds="sets"),
    "numbers": _of("numbers", holds="numbers"),
    "arrows": _of("graphs.arrows"),
    "tuples": _of_edges(tuples.edges, lambda document: document.starts_with(tuples.START)),
    "edge-list": _plain_table(_has_blanks, hints="edges edgelist el"),
    "csv": _plain_table(lambda document: not _has_blanks(document), hints="csv tsv"),
    "counted-edges": _of_edges(below_counts, fits_any_table=True, starts_with_counts=True),
    "metis": _of("graphs.metis", "metis", hints="graph", starts_with_counts=True, sole_hint=True),
    "matrix": _of("graphs.matrices", fits_any_table=True, read_entries=entries.read_matrix),
    "adjacency-list": _of("graphs.adjacency_lists", "adjlist", hints="lst adj", likelihood=_needs_a_colon),
    "sif": _of("graphs.sif", "sif", likelihood=_needs_a_colon),
}


def read_as(name: str, document: Document) -> Iterable[Any]:
    read_entries = FORMATS[name].read_entries if document.wanted in entries.WANTED else None
    return (read_entries or FORMATS[name].read)(document)


def format_named(name: str) -> str:
    """A format by its name or by one of its extensions."""
    key = name.lower().lstrip(".")
    by_extension = (own for own, format_ in FORMATS.items() if key in f"{format_.extensions} {format_.hints}".split())
    if not (found := key if key in FORMATS else next(by_extension, None)):
        raise InputError(f"there is no format {name!r}; the formats are {', '.join(sorted(FORMATS))}")
    return found

"""The formats that are read, and the evidence by which each is recognised."""

import re
from collections.abc import Callable, Iterable
from functools import partial
from types import ModuleType
from typing import Any, NamedTuple, TypeAlias

from problems.errors import InputError
from problems.formats.readers import (
    cnf,
    distances,
    entries,
    json_instances,
    numbers,
    score_files,
    set_systems,
    typed_sets,
)
from problems.formats.readers.graphs import (
    adjacency_lists,
    arrows,
    counted,
    dimacs,
    dot,
    gml,
    graph6,
    graphml,
    matrices,
    matrix_market,
    metis,
    model_string,
    pajek,
    sif,
    stp,
    tgf,
    tsplib,
    tuples,
)
from problems.formats.readers.graphs.guessing import edge_doubts, edge_evidence
from problems.formats.text.document import Document
from problems.formats.text.table import table_of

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
    """By a signature that no other format has."""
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
    is_likeliest: Test = _never
    """If no format fits, this one's error is the one to show."""
    is_vague: Test = _never
    """If no format fits, this one's error says least."""


def _is_nauty(kind: str) -> Test:
    return lambda document: graph6.announced_kind(document) == kind


def _has_header(words: tuple[str, ...]) -> Test:
    return lambda document: dimacs.announced_word(document) in words


def _is_pace(document: Document) -> bool:
    return dimacs.is_announced(document) and document.head[-1][0].isdigit()


def _is_integers(document: Document) -> bool:
    return document.wanted == "formula" and all(word.lstrip("-").isdigit() for word in document.head[-1].split())


def _is_wide(document: Document) -> bool:
    return len(re.split(r"[\s,;]+", document.head[-1])) > 3


def _has_no_colon(document: Document) -> bool:
    return ":" not in document.head[0]


def _of(module: ModuleType, extensions: str = "", holds: str = "graph", **more: Any) -> Format:
    """A reader's module has `read`, and the tests that apply to it, under their names in `Format`."""
    own = {name: getattr(module, name) for name in Format._fields if hasattr(module, name)}
    return Format(**own | more, holds=holds, extensions=extensions)


def _edges(hints: str, *, has_blanks: bool) -> Format:
    def resembles(document: Document) -> bool:
        return (table_of(document).separator in ("", "\t")) == has_blanks

    return _of(edge_doubts, resembles=resembles, require_evidence=edge_evidence.require_in_file, hints=hints)


_starts_with_counts = set_systems.starts_with_counts
# Signatures are tested in this order. Among readings that agree, the first names the format.
FORMATS = {
    "dimacs-binary": Format(dimacs.read_binary, "graph", "b", lambda document: dimacs.binary_parts(document.data)),
    "graph6": _of(graph6, "g6 graph6", is_announced=_is_nauty("graph6")),
    "sparse6": _of(graph6, "s6 sparse6", is_announced=_is_nauty("sparse6")),
    "digraph6": _of(graph6, "d6 digraph6", is_announced=_is_nauty("digraph6")),
    "bnlearn": _of(model_string, "bnlearn"),
    "json": _of(json_instances, "json jsonl ndjson cyjs", holds=""),
    "graphml": _of(graphml, "graphml xml"),
    "matrix-market": _of(matrix_market, hints="mtx"),
    "pajek": _of(pajek, "paj", hints="net"),
    "cnf": Format(cnf.read, "formula", "cnf wcnf", _has_header(dimacs.FORMULAS), _is_integers),
    "hgr": Format(set_systems.read_hitting_set, "sets", "hgr", _has_header(dimacs.HYPERGRAPHS)),
    "pace": Format(dimacs.read_text, "graph", "gr", _is_pace),
    "dimacs": Format(dimacs.read_text, "graph", "clq col dimacs", dimacs.is_announced),
    "stp": _of(stp, "stp"),
    "tsplib": _of(tsplib, "hcp", hints="tsp atsp"),
    "dot": _of(dot, "dot gv"),
    "gml": _of(gml, "gml"),
    "pss": Format(score_files.read_pss, "scores", "pss", score_files.is_pss),
    "jkl": Format(score_files.read_jkl, "scores", "jkl", score_files.is_jkl, score_files.resembles_jkl),
    "tgf": _of(tgf, "tgf"),
    "steiner": Format(set_systems.read_steiner, "sets", "stn", resembles=partial(_starts_with_counts, width=3)),
    "or-library": Format(set_systems.read_or_library, "sets", "scp", resembles=_starts_with_counts),
    "rail": Format(set_systems.read_rail, "sets", "", _never, _starts_with_counts, set_systems.require_a_line_per_set),
    "sets": _of(typed_sets, "sets", holds="sets"),
    "numbers": _of(numbers, holds="numbers"),
    "arrows": _of(arrows, prevails=arrows.are_dashed_pairs),
    "tuples": _of(tuples),
    "edge-list": _edges("edges edgelist el", has_blanks=True),
    "csv": _edges("csv tsv", has_blanks=False),
    "counted-edges": _of(counted, fits_any_table=True, starts_with_counts=True),
    "metis": _of(metis, "metis", hints="graph", starts_with_counts=True, sole_hint=True),
    "matrix": _of(matrices, is_likeliest=_is_wide, fits_any_table=True),
    "adjacency-list": _of(adjacency_lists, "adjlist", hints="lst adj", is_vague=_has_no_colon),
    "sif": _of(sif, "sif", is_vague=_has_no_colon),
}


_FOR_ENTRIES: dict[str, Callable[[Document], Iterable[Any]]] = {
    "matrix": entries.read_matrix,
    "matrix-market": entries.read_matrix_market,
    "edge-list": entries.read_terms,
    "csv": entries.read_terms,
}


def read_as(name: str, document: Document) -> Iterable[Any]:
    """Some formats hold a graph or the entries of a matrix, whichever is wanted."""
    if name in _FOR_ENTRIES and document.wanted in entries.WANTED:
        return _FOR_ENTRIES[name](document)
    if name == "tsplib" and distances.are_meant(document):
        return distances.read(document)
    return FORMATS[name].read(document)


def format_named(name: str) -> str:
    """A format by its name or by one of its extensions."""
    key = name.lower().lstrip(".")
    by_extension = (own for own, format_ in FORMATS.items() if key in f"{format_.extensions} {format_.hints}".split())
    if not (found := key if key in FORMATS else next(by_extension, None)):
        raise InputError(f"there is no format {name!r}; the formats are {', '.join(sorted(FORMATS))}")
    return found

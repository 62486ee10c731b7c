"""The formats that are read, and the evidence by which each is recognised."""

import re
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, NamedTuple, TypeAlias

from problems.errors import InputError
from problems.formats.readers import cnf, distances, entries, json_instances, numbers, score_files, set_systems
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


def _edges(resembles: Test, hints: str) -> Format:
    return Format(edge_doubts.read, "graph", "", _never, resembles, edge_evidence.require_in_file, hints)


# Signatures are tested in this order. Among readings that agree, the first names the format.
FORMATS = {
    "dimacs-binary": Format(dimacs.read_binary, "graph", "b", lambda document: dimacs.binary_parts(document.data)),
    "graph6": Format(graph6.read, "graph", "g6 graph6", _is_nauty("graph6")),
    "sparse6": Format(graph6.read, "graph", "s6 sparse6", _is_nauty("sparse6")),
    "digraph6": Format(graph6.read, "graph", "d6 digraph6", _is_nauty("digraph6")),
    "bnlearn": Format(model_string.read, "graph", "bnlearn", model_string.is_announced),
    "json": Format(json_instances.read, "", "json jsonl ndjson cyjs", json_instances.is_announced),
    "graphml": Format(graphml.read, "graph", "graphml xml", graphml.is_announced),
    "matrix-market": Format(matrix_market.read, "graph", "", matrix_market.is_announced, hints="mtx"),
    "pajek": Format(pajek.read, "graph", "paj", pajek.is_announced, hints="net"),
    "cnf": Format(cnf.read, "formula", "cnf wcnf", _has_header(dimacs.FORMULAS), _is_integers),
    "hgr": Format(set_systems.read_hitting_set, "sets", "hgr", _has_header(dimacs.HYPERGRAPHS)),
    "pace": Format(dimacs.read_text, "graph", "gr", _is_pace),
    "dimacs": Format(dimacs.read_text, "graph", "clq col dimacs", dimacs.is_announced),
    "stp": Format(stp.read, "graph", "stp", stp.is_announced),
    "tsplib": Format(tsplib.read, "graph", "hcp", tsplib.is_announced, hints="tsp atsp"),
    "dot": Format(dot.read, "graph", "dot gv", dot.is_announced),
    "gml": Format(gml.read, "graph", "gml", gml.is_announced),
    "pss": Format(score_files.read_pss, "scores", "pss", score_files.is_pss),
    "jkl": Format(score_files.read_jkl, "scores", "jkl", score_files.is_jkl, score_files.resembles_jkl),
    "tgf": Format(tgf.read, "graph", "tgf", tgf.is_announced, tgf.resembles),
    "steiner": Format(
        set_systems.read_steiner, "sets", "stn", _never, partial(set_systems.starts_with_counts, width=3)
    ),
    "or-library": Format(set_systems.read_or_library, "sets", "scp", _never, set_systems.starts_with_counts),
    "rail": Format(
        set_systems.read_rail, "sets", "", _never, set_systems.starts_with_counts, set_systems.require_a_line_per_set
    ),
    "sets": Format(set_systems.read_named_sets, "sets", "sets", _never, set_systems.starts_with_a_name),
    "numbers": Format(numbers.read, "numbers", "", _never, numbers.resembles),
    "arrows": Format(arrows.read, "graph", "", _never, arrows.resembles, arrows.require_evidence),
    "tuples": Format(tuples.read, "graph", "", _never, tuples.resembles, tuples.require_evidence),
    "edge-list": _edges(lambda document: table_of(document).separator in ("", "\t"), "edges edgelist el"),
    "csv": _edges(lambda document: table_of(document).separator not in ("", "\t"), "csv tsv"),
    "counted-edges": Format(
        counted.read,
        "graph",
        "",
        _never,
        counted.resembles,
        counted.require_evidence,
        fits_any_table=True,
        starts_with_counts=True,
    ),
    "metis": Format(
        metis.read, "graph", "metis", _never, metis.resembles, hints="graph", starts_with_counts=True, sole_hint=True
    ),
    "matrix": Format(
        matrices.read,
        "graph",
        "",
        _never,
        matrices.resembles,
        matrices.require_evidence,
        prevails=matrices.prevails,
        is_likeliest=_is_wide,
        fits_any_table=True,
    ),
    "adjacency-list": Format(
        adjacency_lists.read,
        "graph",
        "adjlist",
        adjacency_lists.is_announced,
        adjacency_lists.resembles,
        adjacency_lists.require_evidence,
        "lst adj",
        adjacency_lists.prevails,
        is_vague=_has_no_colon,
    ),
    "sif": Format(
        sif.read,
        "graph",
        "sif",
        _never,
        sif.resembles,
        sif.require_evidence,
        prevails=sif.prevails,
        is_vague=_has_no_colon,
    ),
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

"""Which format a file has: by its signature, else by its extension, else by the one layout that all of it fits."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, NoReturn

from problems.errors import InputError, LimitError
from problems.formats.readers import entries
from problems.formats.readers.catalog import FORMATS, Format, read_as
from problems.formats.readers.graphs.edge_tables import from_file
from problems.formats.readers.graphs.guessing.observations import is_observations
from problems.formats.readers.score_files import DATA
from problems.formats.text.document import Ambiguous, Document

_FOREIGN = {
    r"\s*%\s*bip\b": "a bipartite KONECT network, whose two sides share their numbers",
    r"(\s|//.*)*+(network\s.*\{|net\s*\{)": "a Bayesian network with its probabilities, not local scores",
    r"(\s|#.*)*+LEDA\.GRAPH": "LEDA's graph format",
    r"\s*dl[\s,]+n[\s=]+\d|\s*dl\s*\n": "UCINET's DL format",
    r"\s*nodedef>": "GUESS's GDF format",
    r"(\s|%.*)*+@relation\b": "data in ARFF, not local scores",
}
_FOREIGN_EXTENSIONS = {"lgl": "the LGL format"}


@dataclass
class _Attempt:
    name: str
    items: list[Any] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    error: InputError | None = None
    line: int | None = None
    has_evidence: bool = False

    @property
    def format(self) -> Format:
        return FORMATS[self.name]


def detect(document: Document) -> tuple[str, Iterable[Any]]:
    """The format's name, and what the file holds in it."""
    usual = [name for name, format_ in FORMATS.items() if document.extension in format_.extensions.split()]
    name = next((name for name in ("dimacs-binary", *usual, *FORMATS) if FORMATS[name].is_announced(document)), None)
    if not name and not document.head:
        document.fail(None, "the file is empty, but for comments" if document.text.strip() else "the file is empty")
    if not name and not (usual == ["json"] and re.match(r"\s*\[\s*\[", document.text)):  # pairs, or a matrix
        name = next(iter(usual), None)
    if not name and document.wanted in entries.WANTED:
        name = entries.layout(document)
    document.line = None
    if name:
        return name, read_as(name, document)
    foreign = (what for start, what in _FOREIGN.items() if re.match(start, document.text, re.IGNORECASE))
    if what := next(foreign, _FOREIGN_EXTENSIONS.get(document.extension)):
        raise InputError(f"this looks like {what}, which is not read")
    chosen = _only_reading(document, _attempts(document))
    for text in chosen.notes:
        document.note(text)
    return chosen.name, chosen.items


def _attempts(document: Document) -> list[_Attempt]:
    """First in the formats that hold what is wanted. Others can only explain why the file is of no use."""
    wanted = "graph" if document.wanted == "digraph" else document.wanted
    # With no problem given, a bare graph asks no question. So it comes last, unless it could pass for sets.
    likely = [name for name, f in FORMATS.items() if (f.holds == wanted if wanted else f.holds != "graph")]
    if not wanted and FORMATS["sets"].resembles(document):
        likely.append("adjacency-list")
    attempts = [attempt for name in likely if (attempt := _attempt(document, name))]
    if all(attempt.error for attempt in attempts) and (wanted in (None, "graph") or not attempts):
        attempts += [attempt for name in FORMATS if name not in likely and (attempt := _attempt(document, name))]
    return attempts


def _attempt(document: Document, name: str) -> _Attempt | None:
    """None if the file does not even resemble the format. Notes are held back until a reading is chosen."""
    format_, attempt = FORMATS[name], _Attempt(name)
    resembles = name == "csv"  # a table that cannot be split is broken CSV
    with document.holding_notes() as attempt.notes:
        try:
            if resembles := bool(format_.resembles(document)):
                format_.require_evidence(document)
                attempt.has_evidence = True
                attempt.items = list(format_.read(document))
        except InputError as error:
            attempt.error, attempt.line = error, document.line
    document.line = None
    return attempt if resembles else None


def _only_reading(document: Document, attempts: list[_Attempt]) -> _Attempt:
    def is_hinted(attempt: _Attempt) -> bool:
        return document.extension in attempt.format.hints.split()

    attempts = _preferring(attempts, lambda attempt: attempt.format.sole_hint and is_hinted(attempt))
    fitting = [attempt for attempt in attempts if isinstance(attempt.error, Ambiguous | LimitError | None)]
    fitting = _preferring(fitting, lambda attempt: not attempt.error and attempt.format.prevails(document))
    if not any(attempt.format.fits_any_table for attempt in fitting):
        fitting = _preferring(fitting, is_hinted)
    if not fitting:
        _refuse_all(document, attempts)
    for attempt in fitting:
        if attempt.error:
            document.line = attempt.line
            raise attempt.error
    different: list[_Attempt] = fitting[:1]
    for attempt in fitting[1:]:
        if _essence(document, attempt) not in (_essence(document, other) for other in different):
            different.append(attempt)
    if len(different) > 1:
        _refuse_several(document, different)
    return different[0]


def _preferring(attempts: list[_Attempt], is_preferred: Callable[[_Attempt], object]) -> list[_Attempt]:
    return list(filter(is_preferred, attempts)) or attempts


def _essence(document: Document, attempt: _Attempt) -> list[object]:
    return [item.essence(document.wanted) if hasattr(item, "essence") else item for item in attempt.items]


def _refuse_several(document: Document, readings: list[_Attempt]) -> NoReturn:
    doubt = "the file can be read in several ways"
    if any(reading.format.starts_with_counts for reading in readings):
        is_single = len(next(document.rows())) == 1
        doubt = f"this line may be {'a vertex or a count' if is_single else 'an edge or the two counts'}"
    flags = ", or ".join(f"--format {reading.name} for {reading.items[0]}" for reading in readings)
    raise Ambiguous(f"{doubt}. Pass {flags}")


def _refuse_all(document: Document, attempts: list[_Attempt]) -> NoReturn:
    """With the cause from the format that says most, which for a graph is any but the edge list."""
    if _is_data(document):
        raise InputError(f"this is a table of observations, {DATA}. If its rows are edges, pass --columns 1,2")
    document.line = None
    if not attempts:
        raise InputError(
            f"no format fits this file, which starts with {document.head[0][:40]!r}; name it with --format"
        )

    def rank(attempt: _Attempt) -> tuple[bool, bool, bool]:
        is_off_topic = document.wanted in ("graph", "digraph", None) and attempt.format.holds != "graph"
        return is_off_topic, not attempt.format.is_likeliest(document), bool(attempt.format.is_vague(document))

    best = min(attempts, key=rank)
    document.line = best.line
    may_be_data = not document.wanted and len(document.head) > 3 and best.format.holds == "graph"
    data = f". Or it holds observations, {DATA}" if may_be_data else ""
    cause = str(best.error) + ("" if str(best.error).endswith("?") else ".")
    flag = (
        ""
        if "--" in cause
        else "; --format names another"
        if best.has_evidence
        else f"; if it is that, pass --format {best.name}"
    )
    raise InputError(f"{cause} So no format fits this file, which looks most like {best.name}{flag}{data}")


def _is_data(document: Document) -> bool:
    try:
        with document.holding_notes():
            return is_observations(document.made(from_file))
    except InputError:
        return False

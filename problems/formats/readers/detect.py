"""Which format a file has: by its signature, else by its extension, else by the one layout that all of it fits."""

import re
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, NoReturn, TypeAlias

from problems.errors import InputError
from problems.formats.readers import entries
from problems.formats.readers.catalog import FORMATS, Format, read_as
from problems.formats.readers.contents import Contents
from problems.formats.readers.graphs.edge_tables import from_file
from problems.formats.readers.graphs.guessing.edge_evidence import is_observations
from problems.formats.readers.score_files import DATA
from problems.formats.text.document import Ambiguous, Document, Trial

_FOREIGN = {
    r"\s*%\s*bip\b": "a bipartite KONECT network, whose two sides share their numbers",
    r"(\s|//.*)*+(network\s.*\{|net\s*\{)": "a Bayesian network with its probabilities, not local scores",
    r"(\s|#.*)*+LEDA\.GRAPH": "LEDA's graph format",
    r"\s*dl[\s,]+n[\s=]+\d|\s*dl\s*\n": "UCINET's DL format",
    r"\s*nodedef>": "GUESS's GDF format",
    r"(\s|%.*)*+@relation\b": "data in ARFF, not local scores",
}
_FOREIGN_EXTENSIONS = {"lgl": "the LGL format"}
_Trials: TypeAlias = dict[str, Trial]


def detect(document: Document) -> tuple[str, Iterable[Any]]:
    """The format's name, and what the file holds in it."""
    usual = [name for name, format_ in FORMATS.items() if document.extension in format_.extensions.split()]
    name = next((name for name in ("dimacs-binary", *usual, *FORMATS) if _is_announced(document, name)), None)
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
    trials = _trials(document)
    name = _only_reading(document, trials)
    for text in trials[name].notes:
        document.note(text)
    return name, trials[name].result


def _is_announced(document: Document, name: str) -> bool:
    found = FORMATS[name].is_announced(document)
    return found == name if isinstance(found, str) else bool(found)


def _trials(document: Document) -> _Trials:
    """First in the formats that hold what is wanted. Others can only explain why the file is of no use."""

    def tried(names: Iterable[str]) -> _Trials:
        similar = (name for name in names if document.tried(FORMATS[name].resembles).result)
        return {name: document.tried(partial(_read_with_evidence, FORMATS[name])) for name in similar}

    wanted = "graph" if document.wanted == "digraph" else document.wanted
    # With no problem given, a bare graph asks no question. So it comes last, unless it could pass for sets.
    likely = [name for name, f in FORMATS.items() if (f.holds == wanted if wanted else f.holds != "graph")]
    if not wanted and FORMATS["sets"].resembles(document):
        likely.append("adjacency-list")
    trials = tried(likely)
    if all(trial.error for trial in trials.values()) and (wanted in (None, "graph") or not trials):
        trials |= tried(name for name in FORMATS if name not in likely)
    return trials


def _read_with_evidence(format_: Format, document: Document) -> list[Any]:
    format_.require_evidence(document)
    return list(format_.read(document))


def _only_reading(document: Document, trials: _Trials) -> str:
    def is_hinted(name: str) -> bool:
        return document.extension in FORMATS[name].hints.split()

    names = _preferring(list(trials), lambda name: FORMATS[name].sole_hint and is_hinted(name))
    fitting = [name for name in names if trials[name].fits]
    fitting = _preferring(fitting, lambda name: not trials[name].error and FORMATS[name].prevails(document))
    if not any(FORMATS[name].fits_any_table for name in fitting):
        fitting = _preferring(fitting, is_hinted)
    if not fitting:
        _refuse_all(document, {name: trials[name] for name in names})
    for trial in map(trials.__getitem__, fitting):
        if trial.error:
            document.line = trial.line
            raise trial.error
    if len(fitting) > 1:
        _require_agreement(document, {name: trials[name].result for name in fitting})
    return fitting[0]


def _preferring(names: list[str], is_preferred: Callable[[str], object]) -> list[str]:
    return list(filter(is_preferred, names)) or names


def _require_agreement(document: Document, readings: dict[str, list[Any]]) -> None:
    essences = [[i.essence(document.wanted) if isinstance(i, Contents) else i for i in r] for r in readings.values()]
    different = [name for place, name in enumerate(readings) if essences.index(essences[place]) == place]
    if len(different) > 1:
        doubt = "the file can be read in several ways"
        if any(FORMATS[name].starts_with_counts for name in different):
            is_single = len(next(document.rows())) == 1
            doubt = f"this line may be {'a vertex or a count' if is_single else 'an edge or the two counts'}"
        flags = ", or ".join(f"--format {name} for {readings[name][0]}" for name in different)
        raise Ambiguous(f"{doubt}. Pass {flags}")


def _refuse_all(document: Document, trials: _Trials) -> NoReturn:
    """With the cause from the format that says most, which for a graph is any but the edge list."""
    if document.tried(lambda document: is_observations(document.made(from_file))).result:
        raise InputError(f"this is a table of observations, {DATA}. If its rows are edges, pass --columns 1,2")
    if not trials:
        start = document.head[0][:40]
        raise InputError(f"no format fits this file, which starts with {start!r}; name it with --format")
    wants_a_graph = document.wanted in ("graph", "digraph", None)
    on_topic = _preferring(list(trials), lambda name: wants_a_graph and FORMATS[name].holds == "graph")
    best = max(on_topic, key=lambda name: FORMATS[name].likelihood(document))
    cause = str(trials[best].error) + ("" if str(trials[best].error).endswith("?") else ".")
    cause += f" So no format fits this file, which looks most like {best}"
    if "--" not in str(trials[best].error):
        lacks_evidence = document.tried(FORMATS[best].require_evidence).error
        cause += f"; if it is that, pass --format {best}" if lacks_evidence else "; --format names another"
    if not document.wanted and len(document.head) > 3 and FORMATS[best].holds == "graph":
        cause += f". Or it holds observations, {DATA}"
    document.fail(trials[best].line, cause)

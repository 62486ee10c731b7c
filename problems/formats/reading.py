"""From a file to instances: find the format, read it, and pose the question that the file leaves open."""

import os
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import islice
from pathlib import PurePath
from typing import Any

from problems.base import Problem
from problems.bnsl.real_scores import RealScores
from problems.errors import InputError
from problems.formats.posing.instances import pose
from problems.formats.readers import json_instances
from problems.formats.readers.contents import Contents, Request
from problems.formats.text.document import ASSUMPTIONS, Document, read_bytes
from problems.shapes.anatomy import anatomy
from problems.size_limits import require_within
from problems.support.garbage import no_garbage_collection
from problems.support.wording import counted


class Summary(str):
    """The line about what was read."""

    format_name = ""


def read(
    path: str | os.PathLike[str],
    problem: type[Problem] | None = None,
    *,
    parameter: int | None = None,
    fields: Mapping[str, Any] | None = None,
    format: str | None = None,
    classes: str | os.PathLike[str] | None = None,
    class_attribute: str | None = None,
    unit_costs: bool = False,
    encoding: str | None = None,
    columns: Sequence[str] = (),
    assume: Iterable[str] = (),
    note: Callable[[str], None] = warnings.warn,
    on_read: Callable[[Summary], None] = lambda summary: None,
) -> Iterator[Any]:
    """Yield what a file holds, in order. `-` is standard input.

    JSON gives instances, and a score file gives RealScores. A graph, sets, a formula, numbers or a matrix become an
    instance of `problem`. Without one, a graph stays a Graph, and sets, formulas and TSPLIB's distances get their usual
    question.

    `parameter` is the problem's first parameter, and `fields` has what else the file does not hold, each as in JSON or
    as the text of `--field`. `note` hears of everything that was dropped or assumed, and `on_read` once of the
    format and the sizes. `format`, `columns` and `assume` settle what a file leaves in doubt, as the error then says.
    """
    # Most commands read no file, and need not load the readers.
    from problems.formats.readers.catalog import format_named, read_as
    from problems.formats.readers.classes import read_classes
    from problems.formats.readers.detect import detect

    colors = None
    if classes is not None:
        with _opened(classes, encoding, note) as listing:
            colors = read_classes(listing, class_attribute)
    with _opened(path, encoding, note) as document:
        document.takes_flags = True
        document.wanted, document.assumed, document.columns = _wanted(problem), _assumptions(assume), _columns(columns)
        request = Request(problem, parameter, fields or {}, colors, class_attribute, unit_costs, document.note)
        with no_garbage_collection():
            name, items = (known := format_named(format), read_as(known, document)) if format else detect(document)
        if isinstance(items, list):
            if name != "numbers":  # which of them count depends on the problem, so they are not yet read
                document.forget()
            document.line, document.holds_several = None, len(items) > 1  # all is read, so no one line is to blame
        count = 0
        for count, item in enumerate(items, 1):
            with no_garbage_collection():
                posed = pose(item, request)
            if count == 1:
                first = "the first has " if document.holds_several else ""
                shown = "node-link json" if name == "json" and isinstance(item, Contents) else name
                summary = Summary(f"{_shown(path)} as {shown}: {first}{_sizes(item, posed)}")
                summary.format_name = name
                on_read(summary)
            yield posed
        if not count:
            raise InputError("the file holds no instance")


def read_arcs(
    path: str | os.PathLike[str], *, encoding: str | None = None, note: Callable[[str], None] = warnings.warn
) -> list[tuple[str, str]]:
    """The pairs (parent, child) in the whitelist or blacklist at `path`, for `PartialNetwork`. See `read` for more."""
    from problems.formats.readers.arcs import arcs_in

    with _opened(path, encoding, note) as document:
        return arcs_in(document)


def read_object(path: str | os.PathLike[str], *, note: Callable[[str], None] = warnings.warn) -> dict[str, Any]:
    """The one JSON object in a file that holds no instance, such as a table."""
    with _opened(path, None, note) as document:
        objects = list(islice(json_instances.read(document), 2))
        if len(objects) != 1 or not isinstance(objects[0], dict):
            raise InputError("the file must hold one JSON object, as the toolkit writes it")
        return objects[0]


def _assumptions(given: Iterable[str]) -> list[str]:
    listed = [given] if isinstance(given, str) else list(given)
    for word in listed:
        if word not in ASSUMPTIONS:
            raise InputError(f"--assume takes one of {', '.join(ASSUMPTIONS)}, not {word[:40]!r}")
        if f"no-{word}" in listed:
            raise InputError(f"--assume {word} and --assume no-{word} contradict each other")
    return listed


def _columns(columns: Sequence[str]) -> list[str]:
    listed = [str(title).strip() for title in (columns.split(",") if isinstance(columns, str) else columns)]
    if len(set(listed)) < len(listed) or "" in listed:
        raise InputError("--columns takes different titles or numbers, as in --columns from,to")
    return listed


def _sizes(item: Any, posed: Any) -> str:
    if isinstance(posed, RealScores):
        parent_sets = sum(map(len, posed.scores.values()))
        return f"{counted(len(posed.scores), 'variable')}, {counted(parent_sets, 'parent set')}"
    return anatomy(type(posed)).summary(posed) if isinstance(posed, Problem) else str(item)


def _shown(path: str | os.PathLike[str]) -> str:
    return "standard input" if path == "-" else os.fspath(path)


@contextmanager
def _opened(path: str | os.PathLike[str], encoding: str | None, note: Callable[[str], None]) -> Iterator[Document]:
    """Puts the file, and the line that was reached, before every error and note."""
    name, said = _shown(path), set[str]()

    def note_once(text: str) -> None:
        if text not in said:
            said.add(text)
            note(f"{name}: {text}")

    document = Document(b"", note_once, encoding, PurePath(name.lower().removesuffix(".gz")).suffix.lstrip("."))
    try:
        try:
            if path == "-":
                document.data = read_bytes(sys.stdin.buffer)
            else:
                with open(path, "rb") as stream:
                    require_within("bytes", os.fstat(stream.fileno()).st_size, "the file's size")
                    document.data = read_bytes(stream)
        except OSError as error:
            raise InputError(f"cannot be read: {error.strerror}") from None
        yield document
    except InputError as error:
        place = f"{name}, line {document.line}" if document.line else name
        error.args = (f"{place}: {BaseException.__str__(error)}",)  # without what a subclass adds when it is shown
        raise error from None


def _wanted(problem: type[Problem] | None) -> str | None:
    """What a file must hold. A list of numbers beside another carrier comes from `fields`."""
    held = [shape.held_as for shape in anatomy(problem).carriers] if problem else []
    return min(held, key=lambda word: word == "numbers", default=None)

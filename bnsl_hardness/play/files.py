"""Opening a file that the browser sends, with the flags of the command line."""

import os
import re
import shlex
from base64 import b64decode
from collections.abc import Callable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from types import SimpleNamespace
from typing import Any

import click

from bnsl_hardness.flags import reading
from bnsl_hardness.play.menu import Menu
from bnsl_hardness.text.terminal import Note, printable
from problems import InputError, Instance, Problem
from problems.errors import ParameterNeeded, WrongProblem
from problems.formats.readers.contents import ClassesNeeded
from problems.shapes.anatomy import anatomy
from reductions import Reduction

Sources = Callable[[SimpleNamespace, Reduction, Note], Iterator[Problem]]
"""How the command line reads a FILE."""

_READING = click.command(add_help_option=False)(reading(lambda **options: None))


def opened(sources: Sources, menu: Menu, request: dict[str, Any], current: Problem) -> tuple[str, Problem, str]:
    """A reduction that takes the file, the file's first instance, and what was noted."""
    name, flags = request["reduction"], _flags(request.get("flags") or "")
    notes: list[str] = []

    def note(text: str, kind: str = "note") -> None:
        notes.append(printable(text if kind == "note" else f"{kind} {text}"))

    def first_instance(reduction: Reduction, parameter: int | None) -> Problem:
        try:
            return next(sources(SimpleNamespace(**flags | {"parameter": parameter}), reduction, note))
        except ClassesNeeded as error:
            error.remedy = "choose their file, or pass"
            raise

    def read(reduction: Reduction) -> Problem:
        """If the file has no parameter, the current one stays."""
        try:
            return first_instance(reduction, flags["parameter"])
        except ParameterNeeded:
            if not isinstance(current, reduction.source):
                raise
        parameter = getattr(current, anatomy(reduction.source).parameter_field)
        instance = first_instance(reduction, parameter)
        note(f"the file has no parameter, so it stays {parameter}")
        return instance

    # Never make this the working directory: the path of the user's own Python file would then name an upload.
    with TemporaryDirectory() as folder:
        flags |= {key: _saved(request[key], key, Path(folder)) for key in ("file", "classes") if request.get(key)}
        try:
            name, instance = _first_that_reads(menu, name, read)
        except InputError as error:
            raise InputError(str(error).replace(folder + os.sep, "")) from error
    if name != request["reduction"]:
        note(f"the reduction is now {name}, which starts from {instance.name}")
    return name, instance, "; ".join(dict.fromkeys(notes)).replace(folder + os.sep, "")


def _flags(text: str) -> dict[str, Any]:
    try:
        flags = _READING.make_context("open", shlex.split(text)).params
    except (click.ClickException, ValueError) as error:
        raise InputError(f"the flags cannot be read: {getattr(error, 'format_message', error.__str__)()}") from None
    if flags["classes"] or flags["limit_"]:
        raise InputError("the page takes neither --classes nor --limit: choose a second file, or restart bnsl play")
    return flags | {"file": ""}


def _first_that_reads(menu: Menu, name: str, read: Callable[[Reduction], Problem]) -> tuple[str, Problem]:
    try:
        return name, read(menu.reduction(name))
    except WrongProblem as error:
        refusal, why_not = error, ""
    holds_scores = refusal.found is Instance
    for other, reduction in menu.instead_of(name, refusal.found):
        try:
            return other, read(reduction)
        except WrongProblem:
            continue
        except InputError as error:
            why_not = f". For {other}: {error}"
            if not holds_scores:  # those may fit another reduction, which starts from another constraint
                break
    advice = ". To learn a network from it, run bnsl solve" if holds_scores else ""
    raise InputError(f"{refusal}{why_not}{advice}")


def _saved(upload: dict[str, str], role: str, folder: Path) -> str:
    """Under a harmless form of its name, whose extension may tell the format."""
    name = re.sub(r"[^A-Za-z0-9._-]", "_", upload["name"])[-80:].lstrip(".-") or "file"
    path = folder / (name if role == "file" else f"{role}-{name}")
    path.write_bytes(b64decode(upload["data"]))
    return str(path)

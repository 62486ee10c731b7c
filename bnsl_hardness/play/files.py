"""Opening a file that the browser sends, with the flags of the command line."""

import json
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
from bnsl_hardness.lessons.examples import example_for
from bnsl_hardness.play.menu import ALONE, Alone, Menu
from bnsl_hardness.text.terminal import Note, printable
from problems import InputError, Instance, Problem
from problems.errors import ParameterNeeded, WrongProblem
from problems.formats.readers.contents import ClassesNeeded
from problems.formats.readers.json_instances import known_problem, stated_problem
from problems.library import is_shipped_problem
from problems.shapes.anatomy import anatomy
from problems.size_limits import require_within
from reductions import Reduction

Sources = Callable[[SimpleNamespace, Reduction, Note], Iterator[Problem]]
"""How the command line reads a FILE."""

_READING = click.command(add_help_option=False)(reading(lambda **options: None))


def opened(sources: Sources, menu: Menu, request: dict[str, Any], current: Problem) -> tuple[str, Problem, str]:
    """A reduction that takes the file, the file's first instance, and what was noted."""
    name, flags = request["reduction"], _flags(request.get("flags") or "")
    notes: list[str] = []
    if not request.get("flags") and (saved := as_saved(menu, name, _decoded(request["file"]))):
        return *saved, ""

    def note(text: str, kind: str = "note") -> None:
        notes.append(printable(text if kind == "note" else f"{kind} {text}"))

    def first_instance(reduction: Reduction, parameter: int | None) -> Problem:
        try:
            return next(sources(SimpleNamespace(**flags | {"parameter": parameter}), reduction, note))
        except ClassesNeeded as error:
            error.remedy = "choose their file, or pass"
            raise

    def read(reduction: Reduction) -> Problem:
        """If the file has no parameter, the current one stays. Failing that, it gets the example's."""
        try:
            return first_instance(reduction, flags["parameter"])
        except ParameterNeeded:
            is_kept = isinstance(current, reduction.source)
            model = current if is_kept else example_for(reduction)
            if (parameter := getattr(model, anatomy(reduction.source).parameter_field, None)) is None:
                raise
        instance = first_instance(reduction, parameter)
        note(f"the file has no parameter, so it {'stays' if is_kept else 'starts, as in the example, at'} {parameter}")
        return instance

    # Never make this the working directory: the path of the user's own Python file would then name an upload.
    with TemporaryDirectory() as folder:
        flags |= {key: _saved(request[key], key, Path(folder)) for key in ("file", "classes") if request.get(key)}
        try:
            name, instance = _first_that_reads(menu, name, read)
        except InputError as error:
            raise InputError(str(error).replace(folder + os.sep, "")) from error
    return name, instance, "; ".join(dict.fromkeys(notes)).replace(folder + os.sep, "")


def as_saved(menu: Menu, name: str, text: str | bytes) -> tuple[str, Problem] | None:
    """For an instance as the page saves it: a reduction that takes it, or none, and the instance. Else None."""
    try:
        data = json.loads(text)
    except (ValueError, RecursionError):
        return None
    current = menu.reduction(name)
    stated = data.get("problem") if isinstance(data, dict) else None
    if (home := menu.home_of(stated, name)) and home != name:
        return as_saved(menu, home, text)
    own = next((side for side in (current.source, current.target) if side.name == stated), None)
    if not (problem := known_problem(stated, own)):
        return None
    try:
        instance: Problem = anatomy(stated_problem(data, own)).from_json(data)
    except InputError:  # reading it as a file says why
        return None
    if problem is current.source and _lacks_its_bound(current, instance):  # as a file, it gets the current one
        return None
    for other, reduction in [(name, current), *menu.instead_of(name, problem)]:
        if _is_for(reduction, instance):
            return other, instance
    return ALONE + (problem.name if is_shipped_problem(problem) else name), instance


def _is_for(reduction: Reduction, instance: Problem) -> bool:
    """It may break a precondition, as it did when it was saved."""
    if not isinstance(instance, reduction.source):
        return False
    is_lacking = any(shape.lacks(instance, reduction.source_constraint) for shape in anatomy(type(instance)).carriers)
    return isinstance(reduction, Alone) or not (is_lacking or _lacks_its_bound(reduction, instance))


def _lacks_its_bound(reduction: Reduction, instance: Problem) -> bool:
    return anatomy(type(instance)).asks_for_optimum(instance) and not (
        reduction.optimum or isinstance(reduction, Alone)
    )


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
            if refusal.found and not holds_scores:  # else it may fit another problem, or another constraint
                break
    advice = ". To learn a network from it, run bnsl solve" if holds_scores else ""
    raise InputError(f"{refusal}{why_not}{advice}")


def _saved(upload: dict[str, str], role: str, folder: Path) -> str:
    """Under a harmless form of its name, whose extension may tell the format."""
    name = re.sub(r"[^A-Za-z0-9._-]", "_", upload["name"])[-80:].lstrip(".-") or "file"
    path = folder / (name if role == "file" else f"{role}-{name}")
    path.write_bytes(_decoded(upload))
    return str(path)


def _decoded(upload: dict[str, str]) -> bytes:
    try:
        data = b64decode(upload["data"])
    except ValueError:
        raise InputError("the file did not arrive whole") from None
    require_within("bytes", len(data), "the file's size")
    return data

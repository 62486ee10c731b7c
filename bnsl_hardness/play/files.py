"""Opening a file that the browser sends, with the flags of the command line."""

import io
import re
import shlex
from base64 import b64decode
from collections.abc import Callable, Iterator
from contextlib import chdir, redirect_stderr
from pathlib import Path
from tempfile import TemporaryDirectory
from types import SimpleNamespace
from typing import Any

import click

from bnsl_hardness.flags import reading
from bnsl_hardness.play.menu import Menu
from problems import InputError, Instance, Problem
from problems.errors import WrongProblem
from problems.shapes.anatomy import anatomy
from reductions import Reduction

Sources = Callable[[SimpleNamespace, Reduction], Iterator[Problem]]
"""How the command line reads a FILE."""

_READING = click.command(add_help_option=False)(reading(lambda **options: None))


def opened(sources: Sources, menu: Menu, request: dict[str, Any], current: Problem) -> tuple[str, Problem, str]:
    """A reduction that takes the file, the file's first instance, and what was noted."""
    name, flags = request["reduction"], _flags(request.get("flags") or "")

    def read(reduction: Reduction) -> Problem:
        """If the file has no parameter, the current one stays."""
        try:
            return next(sources(SimpleNamespace(**flags), reduction))
        except InputError as error:
            field = anatomy(type(current)).parameter_field
            if not (field and flags["parameter"] is None and "--parameter" in str(error)):
                raise
        instance = next(sources(SimpleNamespace(**flags | {"parameter": getattr(current, field)}), reduction))
        print(f"the file has no parameter, so it stays {getattr(current, field)}", file=notes)
        return instance

    with TemporaryDirectory() as folder, chdir(folder), redirect_stderr(notes := io.StringIO()):
        flags |= {key: _saved(request[key], key) for key in ("file", "classes") if request.get(key)}
        try:
            instance = read(menu.reduction(name))
        except WrongProblem as error:
            name, instance = _with_another(menu.instead_of(name, error.found), read, error)
            print(f"the reduction is now {name}, which starts from {instance.name}", file=notes)
        except InputError as error:
            raise InputError(str(error).replace("pass --classes FILE or", "choose their file, or pass")) from None
    lines = dict.fromkeys(re.sub(r"^bnsl: (note: )?", "", line) for line in notes.getvalue().splitlines())
    return name, instance, "; ".join(lines).replace("read:", "read", 1)


def _flags(text: str) -> dict[str, Any]:
    try:
        flags = _READING.make_context("open", shlex.split(text)).params
    except (click.ClickException, ValueError) as error:
        raise InputError(f"the flags cannot be read: {getattr(error, 'format_message', error.__str__)()}") from None
    if flags["classes"] or flags["limit_"]:
        raise InputError("the page takes neither --classes nor --limit: choose a second file, or restart bnsl play")
    return flags | {"file": ""}


def _with_another(
    others: Iterator[tuple[str, Reduction]], read: Callable[[Reduction], Problem], refusal: WrongProblem
) -> tuple[str, Problem]:
    why_not = ""
    for name, reduction in others:
        try:
            return name, read(reduction)
        except WrongProblem:
            continue
        except InputError as error:
            why_not = f". For {name}: {error}"
    advice = ". To learn a network from it, run bnsl solve" if refusal.found is Instance else ""
    raise InputError(f"{refusal}{why_not}{advice}")


def _saved(upload: dict[str, str], folder: str) -> str:
    """Under a harmless form of its name, whose extension may tell the format."""
    name = re.sub(r"[^A-Za-z0-9._-]", "_", upload["name"])[-80:].lstrip(".-") or "file"
    path = Path(name if folder == "file" else f"{folder}-{name}")
    path.write_bytes(b64decode(upload["data"]))
    return str(path)

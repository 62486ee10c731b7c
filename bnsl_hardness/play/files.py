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
from problems import InputError, Problem
from problems.shapes.anatomy import anatomy
from reductions import Reduction

Sources = Callable[[SimpleNamespace, Reduction], Iterator[Problem]]
"""How the command line reads a FILE."""

_READING = click.command(add_help_option=False)(reading(lambda **options: None))


def opened(
    sources: Sources, reduction: Reduction, request: dict[str, Any], current: Problem | None
) -> tuple[Problem, str]:
    """The file's first instance, and what was noted. If the file has no parameter, the current one stays."""
    try:
        flags = _READING.make_context("open", shlex.split(request.get("flags") or "")).params
    except (click.ClickException, ValueError) as error:
        raise InputError(f"the flags cannot be read: {getattr(error, 'format_message', error.__str__)()}") from None
    if flags["classes"] or flags["limit_"]:
        raise InputError("the page takes neither --classes nor --limit: choose a second file, or restart bnsl play")
    with TemporaryDirectory() as folder, chdir(folder), redirect_stderr(notes := io.StringIO()):
        file, classes = (_saved(request[key], key) if request.get(key) else None for key in ("file", "classes"))
        options = SimpleNamespace(**flags | {"name": request["reduction"], "file": file or "", "classes": classes})
        try:
            instance = next(sources(options, reduction))
        except InputError as error:
            field = anatomy(reduction.source).parameter_field
            if not (current and field and options.parameter is None and "--parameter" in str(error)):
                raise
            options.parameter = getattr(current, field)
            instance = next(sources(options, reduction))
            print(f"the file has no parameter, so it stays {options.parameter}", file=notes)
    lines = dict.fromkeys(re.sub(r"^bnsl: (note: )?", "", line) for line in notes.getvalue().splitlines())
    return instance, "; ".join(lines).replace("read:", "read", 1)


def _saved(upload: dict[str, str], folder: str) -> str:
    """Under a harmless form of its name, whose extension may tell the format."""
    name = re.sub(r"[^A-Za-z0-9._-]", "_", upload["name"])[-80:].lstrip(".-") or "file"
    path = Path(name if folder == "file" else f"{folder}-{name}")
    path.write_bytes(b64decode(upload["data"]))
    return str(path)

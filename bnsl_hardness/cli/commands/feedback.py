"""Where `verify -o` puts its pages."""

import os
import re
import shlex
from itertools import count
from pathlib import Path
from types import SimpleNamespace

from bnsl_hardness.cli.commands.outputs import extension
from bnsl_hardness.cli.commands.reports import Row
from bnsl_hardness.lessons.feedback import feedback_page
from bnsl_hardness.lessons.html import to_html
from bnsl_hardness.lessons.latex import to_latex
from bnsl_hardness.lessons.page import Page, Step
from bnsl_hardness.text.terminal import note
from problems.formats.writers.atomic import file_stem, make_folder, write_atomically
from problems.support.wording import counted
from verify import Report

_REPORTS = (".html", ".htm", ".tex")
_FLAGS = ("examples", "seed", "max_size", "expect", "time_limit", "instance_time_limit")


class Feedback:
    """The place is checked before the work starts."""

    def __init__(self, options: SimpleNamespace) -> None:
        self._options, self._output = options, options.output
        is_a_file = Path(self._output).suffix and not (self._output.endswith(os.sep) or Path(self._output).is_dir())
        self._kind = extension(self._output, _REPORTS) if is_a_file else ""
        if not is_a_file:
            make_folder(self._output)

    def page(self, report: Report) -> Page:
        given = {name: value for name in _FLAGS if (value := getattr(self._options, name)) is not None}
        flags = [f"--{name.replace('_', '-')}={value}" for name, value in given.items()]
        flags += ["--strict"] if self._options.strict else []
        return feedback_page(report, shlex.join(["bnsl", "verify", report.reduction, *flags]), self._options.seed)

    def write(self, rows: list[Row]) -> None:
        pages: list[Page] = [row.attachment for row in rows]
        if not pages:
            return
        if self._kind:
            text = to_latex(*pages) if self._kind == ".tex" else to_html(_as_one(pages), is_stepped=False)
            write_atomically(self._output, text)
            return
        for stem, page in zip(_stems([row.name for row in rows]), pages, strict=True):
            write_atomically(Path(self._output, f"{stem}.html"), to_html(page, is_stepped=False))
        note(f"{counted(len(pages), 'page')} in {self._output}", "wrote")


def _as_one(pages: list[Page]) -> Page:
    if len(pages) == 1:
        return pages[0]
    steps = [Step(f"{page.title}: {step.title}", *step.blocks) for page in pages for step in page.steps]
    return Page(f"{len(pages)} reductions", "", steps)


def _stems(names: list[str]) -> list[str]:
    """A file's own name, or its path if another has that name. They differ even where case does not count."""
    paths = [re.sub(r"\.py(:reduction)?$", "", name) for name in names]
    short = [Path(path).name if ".py" in name else path for name, path in zip(names, paths, strict=True)]
    stems: dict[str, str] = {}
    for own, path in zip(short, paths, strict=True):
        stem = file_stem(own if short.count(own) == 1 else path)
        numbered = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
        free = next(other for other in numbered if other.casefold() not in stems)
        stems[free.casefold()] = free
    return list(stems.values())

"""Results go to standard output; progress and notes go to standard error. Users' text is never markup."""

import json
import os
import re
import sys
import textwrap
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, redirect_stdout
from decimal import Decimal
from math import inf
from time import monotonic
from typing import Any, TextIO

from rich.cells import cell_len

from bnsl_guard.version import __version__
from problems.formats.readers.json_instances import VERSION

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]")
_COLORS = {"held": "32", "unknown": "33", "counterexample": "1;31", "solver-fault": "1;31", "error": "1;31"}
_STATUS_CELL = re.compile(f"(?<=  )({'|'.join(_COLORS)})(?=  )")
_GAP = "  "
_ROOM_FOR_THE_LAST, _ROOM_TO_START, _LONGEST_RULE = 50, 16, 160
_results: list[TextIO] = []
Note = Callable[..., None]
"""Takes what `note` takes."""


def results() -> TextIO:
    return _results[-1] if _results else sys.stdout


@contextmanager
def results_apart(*, also_from_programs: bool) -> Iterator[None]:
    """What a user's code prints goes to standard error. So may what its libraries and programs write."""
    with ExitStack() as stack:
        _results.append(sys.stdout)
        stack.callback(_results.pop)
        if also_from_programs and (real := sys.__stdout__) and real is sys.stdout:
            _results[-1] = stack.enter_context(open(os.dup(1), "w", encoding=real.encoding, errors=real.errors))
            os.dup2(2, 1)  # for good, as the user's code may still write at exit
        stack.enter_context(redirect_stdout(sys.stderr))
        yield


def printable(text: str) -> str:
    """Control characters become visible, so that a name can neither break a line nor move the cursor."""
    return _CONTROL.sub(lambda found: ascii(found[0])[1:-1], text)


def say(*lines: str) -> None:
    print("\n".join(map(printable, lines)), file=results(), flush=True)


def note(text: str, kind: str = "note") -> None:
    print(f"bnsl: {kind}: {printable(text)}", file=sys.stderr, flush=True)


def json_line(result: Mapping[str, Any]) -> str:
    """Decimals keep all their digits, which the json module would round, and integers may have any length."""

    def text(value: Any) -> str:
        return f"{Decimal(value):f}" if type(value) in (Decimal, int) else json.dumps(value)

    pairs = {"version": VERSION, "toolkit": __version__, **result}.items()
    return "{" + ", ".join(f"{json.dumps(key)}: {text(value)}" for key, value in pairs) + "}"


def terminal_width() -> float:
    """Piped text has none, unless COLUMNS says so. Then a verdict stays on one line."""
    if os.environ.get("COLUMNS", "").isdecimal():
        return int(os.environ["COLUMNS"]) or inf
    return (os.get_terminal_size(results().fileno()).columns or inf) if results().isatty() else inf


def wrapped(text: str, width: float, start: str = "") -> list[str]:
    """`start` begins the first line."""
    most = int(min(width, len(start) + len(text) + 1))
    return textwrap.wrap(text, most, initial_indent=start, subsequent_indent="    ", break_on_hyphens=False)


def table_lines(columns: Mapping[str, Sequence[Any]], width: float, optional: Collection[str] = ()) -> list[str]:
    """The last column is wrapped. Where there is too little room, optional ones go, and then the first is cut."""
    *titles, last = columns
    cells = {t: [t, *(f"{c:,}" if type(c) is int else printable(str(c)) for c in columns[t])] for t in columns}
    widths = {title: max(map(cell_len, cells[title])) for title in titles}

    def room() -> float:
        return width - sum(widths.values()) - len(_GAP) * len(widths)

    for title in (title for title in optional if title in widths):
        if room() < min(max(map(len, cells[last])), _ROOM_FOR_THE_LAST):
            del widths[title]
    if room() < 0:
        widths[titles[0]] = most = max(widths[titles[0]] + int(room()), len(titles[0]))
        cells[titles[0]] = [cell if len(cell) <= most else f"…{cell[1 - most :]}" for cell in cells[titles[0]]]
    lines = []
    for row, text in enumerate(cells[last]):
        start = ""
        for title, size in widths.items():
            padding, is_number = " " * (size - cell_len(cells[title][row])), type(columns[title][0]) is int
            start += (padding + cells[title][row] if is_number else cells[title][row] + padding) + _GAP
        if text and room() >= min(len(text), _ROOM_TO_START):
            lines += wrapped(text, width, start)
        else:
            lines += [start.rstrip(), *(wrapped(text, width, "    ") if row else [])]
    lines.insert(1, "─" * min(max(map(cell_len, lines)), _LONGEST_RULE))
    return lines


def show_lines(lines: Iterable[str]) -> None:
    """On a terminal, the status in a table's row has a colour."""
    text = "\n".join(map(printable, lines))
    if results().isatty() and not os.environ.get("NO_COLOR"):
        text = _STATUS_CELL.sub(lambda found: f"\x1b[{_COLORS[found[0]]}m{found[0]}\x1b[0m", text)
    print(text, file=results(), flush=True)


@contextmanager
def progress() -> Iterator[Callable[..., None]]:
    """Yields `show(text, done=0, total=None)`: a bar on a terminal, and elsewhere a line every ten seconds."""
    if not sys.stderr.isatty():
        last = monotonic()
        first: tuple[float, int, int | None] = (last, 0, None)

        def log(text: str, done: int = 0, total: int | None = None) -> None:
            nonlocal last, first
            now = monotonic()
            if total != first[2] or done < first[1]:
                first = (now, done, total)
            if now - last >= 10:
                last = now
                if total and done > first[1]:
                    left = (now - first[0]) * (total - done) / (done - first[1])
                    text += f", {done / total:.0%}, about {left:.0f} s left"
                note(text, "progress")

        yield log
        return

    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn, TimeRemainingColumn

    columns = (TextColumn("{task.description}", markup=False), BarColumn(), TimeElapsedColumn(), TimeRemainingColumn())
    # Without redirection, a forked worker does not write through the bar's locks.
    console = Console(stderr=True)
    with Progress(*columns, console=console, transient=True, redirect_stdout=False, redirect_stderr=False) as bar:
        task = bar.add_task("", total=None)
        yield lambda text, done=0, total=None: bar.update(
            task, description=printable(text), completed=done, total=total
        )

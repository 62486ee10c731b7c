"""Runs `verify` or `search` on each name. A user's file gets a process of its own, so that it can harm no other."""

import signal
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from math import inf
from typing import Any

from bnsl_hardness.cli.commands import exit_status
from bnsl_hardness.cli.commands.inputs import named_reductions, resolved, too_slow_to_load
from bnsl_hardness.cli.commands.reports import Row, report_lines
from bnsl_hardness.cli.exit_status import BAD_INSTALLATION, WORKERS_LOST
from bnsl_hardness.text.terminal import json_line, note, say, show_lines, terminal_width
from problems import InputError
from reductions import Reduction
from solvers.runtime.child import CAN_FORK, Child, Died, cleaning_up
from solvers.runtime.progress import Deadline
from verify import Report, WorkersLost
from verify.names import own_files
from verify.reports.report import Interrupted
from verify.sampling.run import groups

_OWN_STATUSES = {WorkersLost: WORKERS_LOST, ImportError: BAD_INSTALLATION}
_LEFT_OUT = "sizes that were too slow were left out; --instance-time-limit allows more, and --max-size asks for less"
_LOADING_SECONDS = 30.0  # for one file, unless there is a time limit
_POLL, _LAST_WORDS = 0.25, 5.0  # seconds


@dataclass(frozen=True)
class EachName:
    run: Callable[[list[Reduction], Deadline, float], list[Report]]
    """It gets a time limit, and the part of that which is its fair share."""
    settings: Callable[[Report], dict[str, Any]]
    """Further keys for the JSON."""
    may_share: bool = False
    may_fork: bool = True
    is_others_code: bool = False
    """Then even a single file is kept apart, so that it gets its row whatever it does."""
    attachment: Callable[[Report], Any] = lambda report: None
    """It is made where the user's objects are, and comes back with the row."""
    on_rows: Callable[[list[Row]], None] = lambda rows: None
    """It gets what was reached, also after Ctrl-C."""

    def show(self, names: tuple[str, ...], deadline: Deadline, as_json: bool) -> int:
        done: list[Row] = []
        try:
            for row in self._rows(names, deadline):
                done.append(row)
                if row.error:
                    note(row.error, "error")
                if as_json:
                    say(json_line(row.data))
        finally:  # what was reached before Ctrl-C or an error is still shown
            if not as_json and (len(done) > 1 or any(not row.error for row in done)):
                show_lines(report_lines(done, terminal_width()))
            self.on_rows(done)
        if any(row.data["too_slow"] for row in done):
            note(_LEFT_OUT)
        own_status = min((row.exit_status for row in done if row.exit_status), default=0)
        return own_status or exit_status(row.data["status"] for row in done)

    def _rows(self, names: tuple[str, ...], deadline: Deadline) -> Iterator[Row]:
        items: dict[str, Reduction | str] = {}
        for name in names:
            items |= {name: name} if own_files(name) else {r.name: r for r in named_reductions((name,))}
        chosen = list(items.values()) or [*named_reductions(())]
        parts = list(groups(chosen)) if self.may_share else [[item] for item in chosen]
        for left, part in zip(range(len(parts), 0, -1), parts, strict=True):
            if not isinstance(name_or_first := part[0], str):
                yield from self._of_group([r for r in part if isinstance(r, Reduction)], deadline, 1 / left)
                continue
            # The later names keep half of their fair share, even if this one loops.
            own = Deadline(deadline.remaining() * (left + 1) / (2 * left))
            is_alone = len(parts) == 1 and own.remaining() == inf and not self.is_others_code
            rows_of = self._apart if self.may_fork and CAN_FORK and not is_alone else self._of_file
            yield from rows_of(name_or_first, own, 2 / (left + 1))

    def _of_group(self, group: list[Reduction], deadline: Deadline, share: float) -> Iterator[Row]:
        try:
            yield from (self._row(report) for report in self.run(group, deadline, share))
        except Interrupted as interruption:
            yield from (self._row(report) for report in interruption.reports)
            raise
        except InputError as error:
            yield from (self._failed(reduction.name, error) for reduction in group)

    def _of_file(self, name: str, deadline: Deadline, share: float) -> Iterator[Row]:
        try:
            found = resolved(name, _loading_seconds(deadline))
        except InputError as error:
            yield self._failed(name, error)
            return
        for reduction in found:
            yield from self._of_group([reduction], deadline, share / len(found))

    def _apart(self, name: str, deadline: Deadline, share: float) -> Iterator[Row]:
        """Its helper modules, its working folder and its crashes stay in that process."""

        def rows_of(name: str) -> list[Row]:
            signal.signal(signal.SIGINT, signal.default_int_handler)
            signal.signal(signal.SIGTTIN, signal.SIG_IGN)  # reading the terminal then fails, and does not hang
            rows: list[Row] = []
            with cleaning_up(), suppress(KeyboardInterrupt):
                try:
                    for row in self._of_file(name, deadline, share):
                        rows.append(row)  # one by one, so that Ctrl-C keeps them
                except ImportError as error:
                    rows.append(self._failed(name, error))
                except MemoryError:
                    report = Report(name, unfinished="the machine ran out of memory")
                    rows.append(self._row(report))
            return rows

        seconds, child = _loading_seconds(deadline), Child(rows_of)
        try:
            child.ask(name)
            while not child.connection.poll(_POLL):
                if child.stuck_in() == "loading":
                    yield self._failed(name, too_slow_to_load(name, child.stack(), seconds))
                    return
            yield from _answer(child)
        except Died as death:
            yield self._failed(name, WorkersLost(f"the process that ran {name} ended {death}"))
        except KeyboardInterrupt:
            child.interrupt()
            with suppress(Died):
                yield from _answer(child) if child.connection.poll(_LAST_WORDS) else ()
            raise
        finally:
            child.kill()

    def _row(self, report: Report) -> Row:
        return Row.of(report, self.settings(report))._replace(attachment=self.attachment(report))

    def _failed(self, name: str, error: Exception) -> Row:
        report = Report(name, error=str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}")
        status = next((code for kind, code in _OWN_STATUSES.items() if isinstance(error, kind)), 0)
        return self._row(report)._replace(exit_status=status)


def _loading_seconds(deadline: Deadline) -> float:
    return _LOADING_SECONDS if deadline.remaining() == inf else max(deadline.remaining(), 1)


def _answer(child: Child) -> list[Row]:
    answer: list[Row] | BaseException = child.answer()
    if isinstance(answer, BaseException):
        raise answer
    return answer

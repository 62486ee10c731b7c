"""The table that `verify` and `search` share, with a row for each name, whatever goes wrong with another."""

from collections.abc import Callable, Iterator
from math import inf
from typing import Any

from bnsl_hardness.commands import exit_status
from bnsl_hardness.exit_status import BAD_INSTALLATION, UNKNOWN, WORKERS_LOST
from bnsl_hardness.terminal import json_line, note, say, show_lines, table_lines, terminal_width, wrapped
from problems import InputError
from reductions import Reduction
from reductions.catalog import family
from verify import Report, WorkersLost
from verify.evidence import failure_lines
from verify.report import Interrupted
from verify.sampling.run import groups

_FEW = 4  # of more reductions, only growth with a finding is shown
_OWN_STATUSES = {WorkersLost: WORKERS_LOST, ImportError: BAD_INSTALLATION, MemoryError: UNKNOWN}


def show_reports(
    chosen: list[Reduction | Report],
    run: Callable[[list[Reduction], int], list[Report]],
    as_json: bool,
    settings: Callable[[Report], dict[str, Any]],
    *,
    may_share: bool = False,
) -> int:
    """A report among the `chosen` is for a file that cannot be loaded. `run` is told how many runs are left."""
    done: list[Report] = []
    own_status, parts = 0, list(groups(chosen) if may_share else ([item] for item in chosen))

    def add(reports: list[Report]) -> None:
        for report in reports:
            done.append(report)
            if report.error:
                note(report.error, "error")
            if as_json:
                say(json_line(report.to_json() | settings(report)))

    try:
        for place, part in enumerate(parts):
            reductions = [item for item in part if isinstance(item, Reduction)]
            try:
                add(run(reductions, len(parts) - place) if reductions else [r for r in part if isinstance(r, Report)])
            except Interrupted as interruption:
                add(interruption.reports)
                raise
            except (InputError, ImportError, MemoryError) as error:
                status = next((code for kind, code in _OWN_STATUSES.items() if isinstance(error, kind)), 0)
                if len(parts) == 1 and not isinstance(error, InputError):
                    raise
                own_status = own_status or status
                add([Report(reduction.name, error=_cause(error)) for reduction in reductions])
    finally:  # what was reached before Ctrl-C or an error is still shown
        if not as_json and (len(done) > 1 or any(not report.error for report in done)):
            show_lines(report_lines(done, terminal_width()))
    if any(report.slow for report in done):
        note("sizes that were too slow were left out; --instance-time-limit allows more, and --max-size asks for less")
    return own_status or exit_status(report.status for report in done)


def _cause(error: Exception) -> str:
    if isinstance(error, WorkersLost):
        return f"{error}. A search with --resume keeps what was done"
    return str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"


def report_lines(reports: list[Report], width: float = inf) -> list[str]:
    lines = [*_table(reports, width), ""]
    lines += (line for text in _summary(reports) for line in wrapped(text, width))
    for report in reports:
        if report.failure:
            lines += ["", *failure_lines(report.reduction, report.failure)]
    return lines


def _table(reports: list[Report], width: float) -> list[str]:
    columns: dict[str, list[Any]] = {
        "Reduction": [r.reduction for r in reports],
        "Status": [r.status for r in reports],
        "Instances": [r.instances for r in reports],
        "Yes": [r.yes for r in reports],
        "No": [r.no for r in reports],
    }
    optional: dict[str, list[Any]] = {
        "Further solvers": [_others(r) for r in reports],
        "Unknown": [r.unknown for r in reports],
        "Swept first": [r.sweep.instances if r.sweep else 0 for r in reports],
        "Climbed": [r.climb.instances if r.climb else 0 for r in reports],
    }
    columns |= {title: cells for title, cells in optional.items() if any(cells)}
    columns["Scope"] = [_verdict(r) for r in reports]
    return table_lines(columns, width, optional)


def _verdict(report: Report) -> str:
    reach = f"up to {report.reach}" if report.reach.spans and not report.failure else ""
    but = f"but {'; '.join(report.caveats)}" if report.caveats else ""
    return report.error or "; ".join(filter(None, [but, reach]))


def _others(report: Report) -> str:
    counts = sorted(report.solvers.items())
    return ", ".join(f"{name} {count:,}" for name, count in counts if name not in ("sat", "search"))


def _summary(reports: list[Report]) -> Iterator[str]:
    standing = [report for report in reports if not (report.failure or report.error)]
    yield from _grouped("Listed in full", {r.reduction: str(r.covered) for r in standing if r.covered}, reports)
    growing = [r for r in standing if r.growth and (r.growth.findings or len(reports) <= _FEW)]
    yield from _grouped("Growth", {r.reduction: str(r.growth) for r in growing}, reports)
    if all(r.solvers["sat"] == r.solvers["search"] == r.instances > 0 == r.solvers["own"] for r in reports):
        yield f"sat and search ran on every {'random ' if any(r.climb for r in reports) else ''}instance."
    if certified := sum(report.certified for report in reports):
        yield f"{certified:,} DRAT proofs were checked."
    for report in standing:
        who = f" for {report.reduction}" if len(reports) > 1 else ""
        yield from (f"Never ran{who}: {gap}." for gap in report.never_ran)
        yield from (f"Note{who}: {remark}." for remark in report.remarks)


def _grouped(title: str, texts: dict[str, str], reports: list[Report]) -> Iterator[str]:
    for text in dict.fromkeys(texts.values()):
        names = [name for name in texts if texts[name] == text]
        yield f"{title}{f' for {_briefly(names, reports)}' if len(names) < len(reports) else ''}: {text}."


def _briefly(names: list[str], reports: list[Report]) -> str:
    """A bare name stands for all its variants."""
    elsewhere = {family(r.reduction) for r in reports if r.reduction not in names}
    return ", ".join(dict.fromkeys(n if ".py" in n or "+" in n or family(n) in elsewhere else family(n) for n in names))

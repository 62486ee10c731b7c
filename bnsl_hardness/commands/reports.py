"""The table that `verify` and `search` share."""

from collections.abc import Callable, Iterable
from typing import Any

from bnsl_hardness.commands import exit_status
from bnsl_hardness.exit_status import WORKERS_LOST
from bnsl_hardness.terminal import json_line, note, say, show_table
from reductions.catalog import family
from verify import Report, WorkersLost
from verify.evidence import failure_lines


def show_reports(reports: Iterable[Report], as_json: bool, settings: Callable[[Report], dict[str, Any]]) -> int:
    done: list[Report] = []
    try:
        for report in reports:
            done.append(report)
            if as_json:
                say(json_line(report.to_json() | settings(report)))
    except WorkersLost as loss:
        note(f"{loss}. A search with --resume keeps what was done", "error")
        return WORKERS_LOST
    finally:  # what was finished before Ctrl-C or an error is still shown
        if done and not as_json:
            _show(done)
    if any(report.slow for report in done):
        note("sizes that were too slow were left out; --instance-time-limit allows more, and --max-size asks for less")
    return exit_status(report.status for report in done)


def _others(report: Report) -> str:
    counts = sorted(report.solvers.items())
    return ", ".join(f"{name} {count:,}" for name, count in counts if name not in ("sat", "search"))


def _briefly(names: list[str], reports: list[Report]) -> str:
    """A bare name stands for all its variants."""
    elsewhere = {family(r.reduction) for r in reports if r.reduction not in names}
    return ", ".join(dict.fromkeys(n if ".py" in n or "+" in n or family(n) in elsewhere else family(n) for n in names))


def _show(reports: list[Report]) -> None:
    columns: dict[str, list[Any]] = {
        "Reduction": [r.reduction for r in reports],
        "Status": [r.status for r in reports],
        "Instances": [r.instances for r in reports],
        "Yes": [r.yes for r in reports],
        "No": [r.no for r in reports],
        "Further solvers": [_others(r) for r in reports],
        "Unknown": [r.unknown for r in reports],
        "Swept first": [r.sweep.instances if r.sweep else 0 for r in reports],
        "But": ["; ".join(r.caveats) for r in reports],
    }
    shown = {title: cells for i, (title, cells) in enumerate(columns.items()) if i < 5 or any(cells)}
    show_table(list(shown), zip(*shown.values(), strict=True))
    say()
    by_coverage: dict[str, list[str]] = {}
    for report in (report for report in reports if not report.failure):
        by_coverage.setdefault(str(report.covered), []).append(report.reduction)
    for text, names in by_coverage.items():
        who = f" for {_briefly(names, reports)}" if len(names) < len(reports) else ""
        say(f"Listed in full{who}: {text}.")
    if all(r.solvers["sat"] == r.solvers["search"] == r.instances > 0 == r.solvers["own"] for r in reports):
        say("sat and search ran on every instance.")
    if certified := sum(report.certified for report in reports):
        say(f"{certified:,} DRAT proofs were checked.")
    for report in reports:
        if report.failure:
            say("", *failure_lines(report.reduction, report.failure))

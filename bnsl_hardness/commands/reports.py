"""The table that `verify` and `search` share."""

from collections.abc import Iterable

from bnsl_hardness.commands import exit_status
from bnsl_hardness.terminal import json_line, note, say, show_table
from verify import Report
from verify.report import describe_failure


def show_reports(reports: Iterable[Report], as_json: bool, **settings: object) -> int:
    done: list[Report] = []
    try:
        for report in reports:
            done.append(report)
            if as_json:
                say(json_line(report.to_json() | settings))
            if not report.failure and not (report.yes and report.no):
                note(
                    f"{report.reduction} met no {'no' if report.yes else 'yes'}-instance, so one direction is untested"
                )
    finally:  # what was finished before Ctrl-C or an error is still shown
        if done and not as_json:
            _show(done)
    return exit_status(report.status for report in done)


def _show(reports: list[Report]) -> None:
    def others(report: Report) -> str:
        return ", ".join(
            f"{name} {count:,}" for name, count in sorted(report.solvers.items()) if name not in ("sat", "search")
        )

    show_table(
        ["Reduction", "Status", "Instances", "Yes", "No", "Further solvers"],
        [(r.reduction, r.status, r.instances, r.yes, r.no, others(r)) for r in reports],
    )
    if all(r.solvers["sat"] == r.solvers["search"] == r.instances for r in reports):
        say("\nsat and search ran on every instance.")
    if certified := sum(report.certified for report in reports):
        say(f"{certified:,} DRAT proofs were checked.")
    for report in reports:
        if report.failure:
            say("\n" + describe_failure(report.reduction, report.failure))

"""The table that `verify` and `search` share."""

from collections.abc import Iterator
from math import inf
from typing import Any, NamedTuple

from bnsl_hardness.text.terminal import table_lines, wrapped
from reductions.catalog import family
from verify import Report
from verify.reports.evidence import failure_lines

_FEW = 4  # of more reductions, only growth with a finding is shown


class Row(NamedTuple):
    """A report without any of the user's objects, so that it can come from another process."""

    data: dict[str, Any]
    error: str
    scope: str
    growth: str
    remarks: list[tuple[str, str]]
    failure: list[str]
    exit_status: int = 0
    """If the status does not give it."""
    attachment: Any = None

    @staticmethod
    def of(report: Report, settings: dict[str, Any]) -> "Row":
        data = report.to_json() | settings
        if report.failure:
            return Row(data, "", "", "", [], failure_lines(report.reduction, report.failure))
        scope = [f"but {'; '.join(report.caveats)}"] if report.caveats else []
        scope += [f"up to {report.reach}"] if report.reach.spans else []
        remarks = [*(("Never ran", str(gap)) for gap in report.never_ran), *(("Note", n) for n in report.remarks)]
        return Row(data, report.error, report.error or "; ".join(scope), str(report.growth or ""), remarks, [])

    @property
    def name(self) -> str:
        return str(self.data["reduction"])


def report_lines(rows: list[Row], width: float = inf) -> list[str]:
    lines = [*_table(rows, width), ""]
    lines += (line for text in _summary(rows) for line in wrapped(text, width))
    for row in rows:
        lines += ["", *row.failure] if row.failure else []
    return lines


def _table(rows: list[Row], width: float) -> list[str]:
    columns = {
        key.title(): [row.data[key] for row in rows] for key in ("reduction", "status", "instances", "yes", "no")
    }
    optional: dict[str, list[Any]] = {
        "Further solvers": [_others(row.data["solvers"]) for row in rows],
        "Unknown": [row.data["unknown"] for row in rows],
        "Swept first": [_count(row, "sweep") for row in rows],
        "Climbed": [_count(row, "climb") for row in rows],
    }
    columns |= {title: cells for title, cells in optional.items() if any(cells)}
    scopes = [row.scope for row in rows]
    return table_lines(columns | {"Scope" if any(scopes) else "": scopes}, width, optional)


def _count(row: Row, part: str) -> int:
    return int(row.data[part]["instances"]) if part in row.data else 0


def _others(solvers: dict[str, int]) -> str:
    return ", ".join(f"{name} {count:,}" for name, count in solvers.items() if name not in ("sat", "search"))


def _summary(rows: list[Row]) -> Iterator[str]:
    standing = [row for row in rows if not (row.failure or row.error)]
    growing = [row for row in standing if row.growth and (row.data["growth"]["findings"] or len(rows) <= _FEW)]
    yield from _grouped(
        "Listed in full", {r.name: r.data["covered"]["text"] for r in standing if r.data["covered"]}, rows
    )
    yield from _grouped("Growth", {row.name: row.growth for row in growing}, rows)
    if all(map(_had_both_oracles, rows)):
        yield f"sat and search ran on every {'random ' if 'sweep' in rows[0].data else ''}instance."
    if certified := sum(row.data["certified"] for row in rows):
        yield f"{certified:,} DRAT proofs were checked."
    for row in standing:
        who = f" for {row.name}" if len(rows) > 1 else ""
        yield from (f"{title}{who}: {text}." for title, text in row.remarks)
    if any(row.data["never_ran"] for row in standing):
        yield "Code that is not meant to run can be marked with `# pragma: no cover`."


def _had_both_oracles(row: Row) -> bool:
    solvers = row.data["solvers"]
    return bool(solvers.get("sat") == solvers.get("search") == row.data["instances"]) and "own" not in solvers


def _grouped(title: str, texts: dict[str, str], rows: list[Row]) -> Iterator[str]:
    for text in dict.fromkeys(texts.values()):
        names = [name for name in texts if texts[name] == text]
        yield f"{title}{f' for {_briefly(names, rows)}' if len(names) < len(rows) else ''}: {text}."


def _briefly(names: list[str], rows: list[Row]) -> str:
    """A bare name stands for all its variants."""
    elsewhere = {family(row.name) for row in rows if row.name not in names}
    return ", ".join(dict.fromkeys(n if ".py" in n or "+" in n or family(n) in elsewhere else family(n) for n in names))

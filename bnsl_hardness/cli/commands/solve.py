"""`bnsl solve`."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from decimal import Decimal
from types import SimpleNamespace
from typing import Any, NamedTuple

from bnsl_hardness.cli.commands import exit_status, scores
from bnsl_hardness.cli.commands.inputs import Loaded, load, partial_network, problem_named
from bnsl_hardness.cli.commands.outputs import DRAWINGS, JSON, OF_INSTANCE, OF_NETWORK, extension, only, rendered
from bnsl_hardness.cli.exit_status import INTERRUPTED
from bnsl_hardness.text.terminal import json_line, note, progress, say
from problems import Problem
from problems.bnsl.shape import ScoresShape
from problems.formats.writers.atomic import make_folder, write_atomically
from problems.formats.writers.certificates import certificate_json, certificate_text
from problems.shapes.by_shape import by_shape
from solvers import Interrupted, Result, solve


def run(options: SimpleNamespace) -> int:
    problem = problem_named(options.problem)
    kind = options.output and extension(options.output, (*JSON, *OF_NETWORK, *DRAWINGS, *OF_INSTANCE), options.file)
    partial = partial_network(options)
    loaded = load(options, problem, partial=partial)
    items: Iterable[Loaded] = [only(loaded, f"a {kind} file")] if kind and kind not in JSON else loaded
    if options.proofs:
        make_folder(options.proofs)
    lines, statuses = [], set()
    for number, item in enumerate(items, 1):
        if kind in OF_INSTANCE:
            write_atomically(options.output, rendered(kind, item.instance, real_scores=item.real_scores))
        result, was_interrupted = _solve(item, options)
        result = replace(result, note="; ".join(filter(None, [result.note, *item.caveats])))
        data = _json(item, result)
        if partial:
            data["partial_network"] = vars(partial)
        statuses.add(data["status"])
        say(*[json_line(data)] if options.as_json else _lines(item, result, data))
        if result.note:
            note(result.note)
        if options.proofs and result.refutation:
            result.refutation.save(options.proofs, f"solve-{number}")
        if kind in JSON:
            lines.append(json_line(data) + "\n")
        elif kind in (*OF_NETWORK, *DRAWINGS):
            found = result.certificate if "parents" in data or "certificate" in data else None
            if found is None and kind in OF_NETWORK:
                note(f"there is no network, so {options.output} was not written")
            else:
                write_atomically(options.output, rendered(kind, item.instance, found))
        if was_interrupted:
            break
    if kind in JSON:
        write_atomically(options.output, "".join(lines))
    return INTERRUPTED if was_interrupted else exit_status(statuses)


def _solve(item: Loaded, options: SimpleNamespace) -> tuple[Result, bool]:
    with progress() as show:
        show("solving")
        try:
            result = solve(
                item.instance,
                options.solver,
                time_limit=options.time_limit,
                certify=options.certify or bool(options.proofs),
                seed=options.seed,
                error=options.error,
                allowed_only=True,
                on_progress=lambda score, bound: show(f"best {item.in_file(score)}, bound {item.in_file(bound)}"),
            )
        except Interrupted as stop:
            return stop.result, True
    return result, False


def _json(item: Loaded, result: Result) -> dict[str, Any]:
    data = {"status": result.status, "solver": result.solver} | _findings(item).to_json(item, result)
    data["tolerance"] = None if data["status"] == "unknown" else _tolerance(item, result)
    return data | {"certified": result.refutation is not None, "note": result.note or None}


def _tolerance(item: Loaded, result: Result) -> Decimal | int:
    if item.real_scores and result.tolerance:
        return item.real_scores.difference_to_file_scale(result.tolerance)
    return result.tolerance


def result_lines(result: Result) -> list[str]:
    if result.instance is None:
        return [f"{result.status}, by {result.solver}"]
    item = Loaded(result.instance)
    return [*_lines(item, result, _json(item, result)), *([f"  note: {result.note}"] if result.note else [])]


def _lines(item: Loaded, result: Result, data: dict[str, Any]) -> list[str]:
    within = f" to within {Decimal(data['tolerance']):f}" if data["tolerance"] else ""
    lines = [f"{data['status']}{within}, by {result.solver}{', DRAT proof checked' if data['certified'] else ''}"]
    return lines + _findings(item).to_lines(item.instance, result, data)


class _Findings(NamedTuple):
    """What a result has beside its status: as further keys, and as lines about those keys."""

    to_json: Callable[[Loaded, Result], dict[str, Any]]
    to_lines: Callable[[Any, Result, dict[str, Any]], list[str]]


def _findings(item: Loaded) -> _Findings:
    table = {ScoresShape: _Findings(scores.result_json, scores.result_lines)}
    return by_shape(type(item.instance), table, _Findings(_certificate_json, _certificate_lines), alone=True)


def _certificate_json(item: Loaded, result: Result) -> dict[str, Any]:
    data: dict[str, Any] = {} if result.bound is None else {"value": result.value, "bound": result.bound}
    if result.certificate is not None:
        data["certificate"] = certificate_json(item.instance, result.certificate)
    return data


def _certificate_lines(instance: Problem, result: Result, data: dict[str, Any]) -> list[str]:
    lines = []
    if result.value is not None:
        lines.append(f"  value: {result.value}")
    if result.bound is not None and result.status == "unknown":
        lines.append(f"  bound: nothing is better than {result.bound}")
    if "certificate" in data:
        lines.append(f"  certificate: {certificate_text(instance, result.certificate)}")
    return lines

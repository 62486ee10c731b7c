"""`bnsl check`."""

from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain, islice
from math import inf
from types import SimpleNamespace
from typing import Any, NamedTuple

from bnsl_hardness.cli.commands import exit_status
from bnsl_hardness.cli.commands.inputs import resolved, sources
from bnsl_hardness.text import describe
from bnsl_hardness.text.terminal import json_line, note, progress, say
from problems import Problem
from problems.formats.writers.atomic import make_folder
from problems.formats.writers.certificates import certificate_json, certificate_text
from reductions import Reduction
from solvers.runtime.child import users_line
from solvers.runtime.progress import Deadline
from verify import LAWS, Verdict, Workers, check_laws
from verify.loading.shipped import is_shipped
from verify.names import resolve
from verify.reports.evidence import evidence, evidence_lines
from verify.reports.proof_files import save_refutations
from verify.running.batches import local_jobs
from verify.running.pool import Stuck, in_order


class _Outcome(NamedTuple):
    status: str
    lines: list[str]
    notes: list[str]


def run(options: SimpleNamespace) -> int:
    reduction = resolved(options.name, inf if options.time_limit is None else max(options.time_limit, 1))[0]
    instances = sources(options, reduction)
    ahead = list(islice(instances, 1 if options.as_json else 2))
    statuses: Counter[str] = Counter()
    if options.proofs:
        make_folder(options.proofs)
    # A user's code that is stuck in C ignores the alarm, so it runs in a process that can be killed.
    jobs = None if options.time_limit is None or is_shipped(reduction) else local_jobs(Workers(1))
    if not (reduction.forward and reduction.backward):
        reduction = resolve(options.name, derives_maps=Deadline(options.time_limit), parameter=options.parameter)[0]
    for number, instance in enumerate(chain(ahead, instances), 1):
        report = partial(_outcome, options, reduction.name, number if len(ahead) > 1 else None)
        with progress() as show:
            show(f"{reduction.name}: instance {number}")
            ((_, outcome),) = in_order(partial(_checked, options, reduction, report), [instance], jobs, lambda _: True)
        if isinstance(outcome, Stuck):
            notes = [f"the {outcome.what} was stopped at the time limit"]
            outcome = report(Verdict(instance, "unknown", notes=notes, stopped_at=users_line(outcome.stack)))
        statuses[outcome.status] += 1
        say(*outcome.lines)
        for text in outcome.notes:
            note(text)
    if len(ahead) > 1:
        say(f"{reduction.name}: " + ", ".join(f"{count:,} {status}" for status, count in statuses.items()))
    return exit_status(statuses)


def _checked(
    options: SimpleNamespace, reduction: Reduction, report: Callable[[Verdict], _Outcome], instance: Problem
) -> _Outcome:
    certify = options.certify or bool(options.proofs)
    verdict = check_laws(
        reduction, instance, time_limit=options.time_limit, budget=options.oracle_budget, certify=certify
    )
    if options.proofs and verdict.refutations:
        save_refutations(options.proofs, reduction.name, verdict)
    return report(verdict)


def _outcome(options: SimpleNamespace, name: str, number: int | None, verdict: Verdict) -> _Outcome:
    """`number` is given if the file holds several instances."""
    if options.as_json:
        lines = [json_line({"reduction": name} | _json(verdict))]
    elif number is None or verdict.failed:
        lines = list(verdict_lines(str(number or name), verdict))
    else:
        found = verdict.certificate
        shown = "" if found is None else f"  {certificate_text(verdict.instance, found)}"
        lines = [f"{number}: {verdict.status}, source {verdict.source}, target {verdict.target}{shown}"]
    return _Outcome(verdict.status, lines, verdict.remarks)


def _json(verdict: Verdict) -> dict[str, Any]:
    found = verdict.certificate
    return {
        "status": verdict.status,
        "source": verdict.source,
        "target": verdict.target,
        "certificate": None if found is None else certificate_json(verdict.instance, found),
        "law": verdict.law,
        "message": verdict.message or None,
        "evidence": evidence(verdict) if verdict.failed else None,
        "solvers": verdict.solvers,
        "optima": verdict.optima,
        "certified": list(verdict.refutations),
        "notes": verdict.remarks,
    }


def verdict_lines(title: str, verdict: Verdict) -> Iterator[str]:
    yield f"{title}: {verdict.status}"
    for side, instance, answer in (
        ("source", verdict.instance, verdict.source),
        ("target", verdict.image, verdict.target),
    ):
        if instance is not None:
            by = f", by {', '.join(solvers)}" if (solvers := verdict.solvers.get(side)) else ""
            proof = ", DRAT proof checked" if side in verdict.refutations else ""
            yield (f"  {side}: {answer}{by}{proof} ({describe.summary(instance)})")
    if "claimed" in verdict.optima:
        yield "  optima: " + ", ".join(f"{side} {value}" for side, value in verdict.optima.items())
    if verdict.certificate is not None:
        yield (f"  certificate, mapped back: {certificate_text(verdict.instance, verdict.certificate)}")
    if verdict.law:
        yield from (f"  broken: {LAWS[verdict.law]}", f"  cause: {verdict.message}")
        (_, source), *others = evidence_lines(verdict)
        yield from (f"  {title}: {text}" for title, text in [("instance", source), *others])
        yield from verdict.traceback.splitlines()

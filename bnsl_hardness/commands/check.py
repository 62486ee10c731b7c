"""`bnsl check`."""

from collections import Counter
from itertools import chain, islice
from types import SimpleNamespace
from typing import Any

from bnsl_hardness import describe
from bnsl_hardness.commands import exit_status
from bnsl_hardness.commands.inputs import named_reductions, sources
from bnsl_hardness.terminal import json_line, note, progress, say
from problems.formats.atomic import make_folder
from problems.formats.networks import certificate_json
from verify import LAWS, Verdict, check_laws
from verify.proof_files import save_refutations


def run(options: SimpleNamespace) -> int:
    reduction = named_reductions((options.name,))[0]
    instances = sources(options, reduction)
    ahead = list(islice(instances, 1 if options.as_json else 2))
    statuses: Counter[str] = Counter()
    if options.proofs:
        make_folder(options.proofs)
    for number, instance in enumerate(chain(ahead, instances), 1):
        with progress() as show:
            show(f"{reduction.name}: instance {number}")
            verdict = check_laws(
                reduction,
                instance,
                time_limit=options.time_limit,
                budget=options.oracle_budget,
                certify=options.certify or bool(options.proofs),
            )
        statuses[verdict.status] += 1
        if options.as_json:
            say(json_line({"reduction": reduction.name} | _json(verdict)))
        elif len(ahead) == 1 or verdict.failed:
            _show(reduction.name if len(ahead) == 1 else f"{number}", verdict)
        else:
            found = "" if verdict.certificate is None else f"  {describe.certificate(instance, verdict.certificate)}"
            say(f"{number}: {verdict.status}, source {verdict.source}, target {verdict.target}{found}")
        for text in verdict.notes:
            note(text)
        if options.proofs and verdict.refutations:
            save_refutations(options.proofs, reduction.name, verdict)
    if len(ahead) > 1:
        say(f"{reduction.name}: " + ", ".join(f"{count:,} {status}" for status, count in statuses.items()))
    return exit_status(statuses)


def _json(verdict: Verdict) -> dict[str, Any]:
    found = verdict.certificate
    return {
        "status": verdict.status,
        "source": verdict.source,
        "target": verdict.target,
        "certificate": None if found is None else certificate_json(verdict.instance, found),
        "law": verdict.law,
        "message": verdict.message or None,
        "solvers": verdict.solvers,
        "certified": list(verdict.refutations),
        "notes": verdict.notes,
    }


def _show(title: str, verdict: Verdict) -> None:
    say(f"{title}: {verdict.status}")
    for side, instance, answer in (
        ("source", verdict.instance, verdict.source),
        ("target", verdict.image, verdict.target),
    ):
        if instance is not None:
            by = f", by {', '.join(solvers)}" if (solvers := verdict.solvers.get(side)) else ""
            proof = ", DRAT proof checked" * (side in verdict.refutations)
            say(f"  {side}: {answer}{by}{proof} ({describe.summary(instance)})")
    if verdict.certificate is not None:
        say(f"  certificate, mapped back: {describe.certificate(verdict.instance, verdict.certificate)}")
    if verdict.law:
        say(f"  broken: {LAWS[verdict.law]}\n  cause: {verdict.message}\n{verdict.traceback}".rstrip())

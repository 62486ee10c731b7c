"""`bnsl mutants`."""

from collections import Counter
from types import SimpleNamespace

from bnsl_hardness.cli.commands import exit_status
from bnsl_hardness.text import describe
from bnsl_hardness.text.terminal import json_line, note, progress, say
from verify.mutants import hunt, select


def run(options: SimpleNamespace) -> int:
    chosen, statuses, by_verify = select(options.names), Counter[str](), 0
    for done, mutant in enumerate(chosen):
        with progress() as show:
            show(mutant.name, done, len(chosen))
            outcome = hunt(mutant)
        statuses[outcome.status] += 1
        by_verify += outcome.killed_by_verify
        if options.as_json:
            say(json_line(outcome.to_json()))
            continue
        law = f" (law: {outcome.report.law})" if outcome.report.law else ""
        say(f"{mutant.name}: {outcome.status}{law}", f"  change:   {mutant.change}")
        if outcome.report.counterexample is not None:
            say(f"  smallest: {describe.contents(outcome.report.counterexample)}")
        say(f"  why:      {mutant.why}", "")
    counts = ", ".join(f"{statuses[status]} {status}" for status in ("killed", "equivalent", "survived"))
    wrong = len(chosen) - statuses["equivalent"]
    (note if options.as_json else say)(f"{counts}. The default `bnsl verify` run alone kills {by_verify} of {wrong}.")
    return exit_status(statuses)

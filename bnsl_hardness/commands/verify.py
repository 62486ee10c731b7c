"""`bnsl verify`."""

from itertools import count
from types import SimpleNamespace

from bnsl_hardness.commands.inputs import named_reductions
from bnsl_hardness.commands.reports import show_reports
from bnsl_hardness.terminal import progress
from reductions import Reduction
from verify import Report, verify


def run(options: SimpleNamespace) -> int:
    chosen = named_reductions(options.names)

    def report(place: int, reduction: Reduction) -> Report:
        text, done = f"{reduction.name} ({place}/{len(chosen)})", count(1)
        with progress() as show:
            return verify(
                reduction,
                examples=options.examples,
                seed=options.seed,
                on_example=lambda: show(text, next(done), options.examples),
            )

    return show_reports(map(report, count(1), chosen), options.as_json, seed=options.seed)

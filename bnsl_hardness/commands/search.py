"""`bnsl search`."""

from types import SimpleNamespace

from bnsl_hardness.commands.inputs import named_reductions
from bnsl_hardness.commands.reports import show_reports
from bnsl_hardness.terminal import note, progress
from problems import ColoredGraphProblem
from reductions import Reduction
from verify import Report, Workers, search
from verify.exhaustive.instances import MOST_COLORS, largest_size


def run(options: SimpleNamespace) -> int:
    chosen = named_reductions(options.names)

    def report(reduction: Reduction) -> Report:
        size = largest_size(reduction.source, options.max_size)
        if size < options.max_size:
            note(f"{reduction.name}: BNSL sources are enumerated up to {size} vertices only")
        if issubclass(reduction.source, ColoredGraphProblem) and not options.parameters and size > MOST_COLORS:
            note(f"{reduction.name}: up to {MOST_COLORS} colours; --parameter asks for others")
        with progress() as show:
            return search(
                reduction,
                size,
                parameters=options.parameters,
                certify=options.certify,
                proofs=options.proofs,
                resume=options.resume,
                workers=workers,
                on_progress=lambda size, done, blocks, instances: show(
                    f"{reduction.name}, size {size}: {instances:,} instances", done, blocks
                ),
            )

    with Workers(options.jobs, options.scheduler) as workers:
        return show_reports(map(report, chosen), options.as_json, max_size=options.max_size)

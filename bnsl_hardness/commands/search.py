"""`bnsl search`."""

import logging
from types import SimpleNamespace
from typing import Any

from bnsl_hardness.commands.loading import each_named
from bnsl_hardness.commands.reports import show_reports
from bnsl_hardness.terminal import note, progress
from reductions import Reduction
from solvers.progress import Deadline
from verify import Report, Workers, search
from verify.exhaustive.instances import largest_size


def run(options: SimpleNamespace) -> int:
    deadline = Deadline(options.time_limit)
    chosen = each_named(options.names, deadline)

    def report(reduction: Reduction) -> Report:
        size = largest_size(reduction.source, options.max_size)
        if size < options.max_size:
            note(f"{reduction.name}: BNSL sources are enumerated up to {size} vertices only")
        with progress() as show:
            return search(
                reduction,
                size,
                parameters=options.parameters,
                namings=not options.one_naming,
                certify=options.certify,
                proofs=options.proofs,
                resume=options.resume,
                time_limit=deadline.remaining(),
                instance_time_limit=options.instance_time_limit,
                workers=workers,
                on_progress=lambda size, done, blocks, instances: show(
                    f"{reduction.name}, size {size}: {instances:,} instances", done, blocks
                ),
            )

    def settings(report: Report) -> dict[str, Any]:
        if not report.covered:
            return {"max_size": None}
        asked = largest_size(report.covered.problem, options.max_size)
        return {"max_size": asked if report.failure else max(report.covered.sizes, default=None)}

    if options.scheduler:
        logging.disable()  # Dask would log a loss at length, which is reported in one line
    with Workers(options.jobs, options.scheduler, wait=options.wait) as workers:
        return show_reports(chosen, lambda group, _: list(map(report, group)), options.as_json, settings)

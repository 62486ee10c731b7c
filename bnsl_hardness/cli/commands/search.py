"""`bnsl search`."""

import logging
from types import SimpleNamespace
from typing import Any

from bnsl_hardness.cli.commands.each_name import EachName
from bnsl_hardness.text.terminal import note, progress
from reductions import Reduction
from solvers.runtime.progress import Deadline
from verify import Report, Workers, WorkersLost, search
from verify.instances.listing import largest_size


def run(options: SimpleNamespace) -> int:
    def reports(group: list[Reduction], deadline: Deadline, share: float) -> list[Report]:
        try:
            return [report(reduction, deadline) for reduction in group]
        except WorkersLost as loss:
            raise WorkersLost(f"{loss}. A search with --resume keeps what was done") from None

    def report(reduction: Reduction, deadline: Deadline) -> Report:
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
        each = EachName(reports, settings, may_fork=not options.scheduler)  # a fork would lose Dask's threads
        return each.show(options.names, Deadline(options.time_limit), options.as_json)

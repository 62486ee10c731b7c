"""`bnsl verify`."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import count
from types import SimpleNamespace

from bnsl_hardness.commands.inputs import named_reductions
from bnsl_hardness.commands.reports import show_reports
from bnsl_hardness.terminal import progress
from verify import Report, Workers
from verify.batches import Terms
from verify.sampling.run import Sampling, groups


def run(options: SimpleNamespace) -> int:
    chosen, done = named_reductions(options.names), count(1)

    shows: list[Callable[..., None]] = []  # a bar per reduction, so that results are printed between bars

    def reports() -> Iterator[Report]:
        pending = (report for group in groups(chosen) for report in sampling.reports(group))
        for place, reduction in enumerate(chosen, 1):
            with progress() as bar:
                shows.append(partial(bar, f"{reduction.name} ({place}/{len(chosen)})"))
                shows[-1]()
                report = next(pending)
            yield report

    sampling = Sampling(
        Terms.of(options.time_limit, options.instance_time_limit),
        options.examples,
        options.seed,
        options.max_size,
        workers=Workers(options.jobs),
        on_example=lambda: shows[-1](next(done), options.examples * len(chosen)),
    )
    return show_reports(reports(), options.as_json, lambda report: {"seed": options.seed})

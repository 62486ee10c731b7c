"""`bnsl verify`."""

from dataclasses import replace
from itertools import count
from types import SimpleNamespace

from bnsl_hardness.commands.loading import each_named
from bnsl_hardness.commands.reports import show_reports
from bnsl_hardness.terminal import progress
from reductions import Reduction
from verify import Report, Workers
from verify.batches import Terms
from verify.sampling.run import Sampling


def run(options: SimpleNamespace) -> int:
    terms, workers = Terms.of(options.time_limit, options.instance_time_limit), Workers(options.jobs)
    sampling = Sampling(terms, options.examples, options.seed, options.max_size, workers=workers, strict=options.strict)

    def reports(group: list[Reduction], groups_left: int) -> list[Report]:
        done, total = count(1), options.examples * len(group)
        with progress() as show:  # a bar per group, so that results are printed between bars
            show(title := ", ".join(reduction.name for reduction in group))
            return replace(sampling, on_example=lambda: show(title, next(done), total)).reports(group, groups_left)

    chosen = each_named(options.names, terms.deadline)
    return show_reports(chosen, reports, options.as_json, lambda report: {"seed": options.seed}, may_share=True)

"""`bnsl verify`."""

from itertools import count
from types import SimpleNamespace

from bnsl_hardness.cli.commands.each_name import EachName
from bnsl_hardness.text.terminal import progress
from reductions import Reduction
from solvers.runtime.progress import Deadline
from verify import Report, Workers
from verify.running.batches import Terms
from verify.sampling.run import Sampling


def run(options: SimpleNamespace) -> int:
    def reports(group: list[Reduction], deadline: Deadline, share: float) -> list[Report]:
        done, total = count(1), options.examples * len(group)
        with progress() as show:  # a bar per group, so that results are printed between bars
            show(title := ", ".join(reduction.name for reduction in group))
            sampling = Sampling(
                Terms(options.instance_time_limit, deadline),
                options.examples,
                options.seed,
                options.max_size,
                workers=Workers(options.jobs),
                on_example=lambda: show(title, next(done), total),
                strict=options.strict,
            )
            return sampling.reports(group, share)

    each = EachName(reports, lambda report: {"seed": options.seed}, may_share=True)
    return each.show(options.names, Deadline(options.time_limit), options.as_json)

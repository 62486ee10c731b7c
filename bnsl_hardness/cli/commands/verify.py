"""`bnsl verify`."""

from dataclasses import replace
from itertools import count
from types import SimpleNamespace

from bnsl_hardness.cli.commands.each_name import EachName
from bnsl_hardness.cli.commands.expectation import Expectation
from bnsl_hardness.text.terminal import progress
from reductions import Reduction
from solvers.runtime.progress import Deadline
from verify import Report, Workers
from verify.running.batches import Terms
from verify.sampling.run import Sampling


def run(options: SimpleNamespace) -> int:
    expectation = None if options.expect is None else Expectation(options.expect)

    def reports(group: list[Reduction], deadline: Deadline, share: float) -> list[Report]:
        if expectation:
            expectation.require(group[0])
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
            found = sampling.reports(group, share)
        if expectation and options.strict and group[0].requires:
            found[0].unfinished = found[0].unfinished or "it takes only some instances of the expected source"
        return found

    each = EachName(reports, lambda report: {"seed": options.seed}, may_share=not expectation)
    each = replace(each, is_others_code=bool(expectation or options.output))
    if options.output:
        from bnsl_hardness.cli.commands.feedback import Feedback  # drawing is slow to load

        feedback = Feedback(options)
        each = replace(each, attachment=feedback.page, on_rows=feedback.write)
    return each.show(options.names, Deadline(options.time_limit), options.as_json)

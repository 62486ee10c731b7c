"""The laws on instances that Hypothesis draws."""

import json
from collections.abc import Callable
from contextlib import suppress
from functools import partial

from problems import Problem
from problems.errors import require_natural
from problems.formats import to_json
from reductions import Reduction
from verify.laws import Verdict, check_laws
from verify.names import locate
from verify.report import Report, describe_failure
from verify.shrinking import shrink

EXAMPLES = 200


class _Failed(Exception):
    pass


class _Enough(BaseException):
    """Stops Hypothesis, which would treat an ordinary exception as a failure."""


def verify(
    reduction: Reduction,
    *,
    examples: int = EXAMPLES,
    seed: int = 0,
    shrinking: bool = True,
    on_example: Callable[[], None] = lambda: None,
) -> Report:
    """Check the laws on so many different instances, half of them yes-instances if that many can be found.

    A seed gives the same run in any process that has the same version of Hypothesis.
    """
    require_natural(examples, "the number of examples", least=1)
    report, seen = Report(reduction.name), set[str]()
    for answer, total in ((False, examples // 2), (True, examples), (None, examples)):
        if report.instances < total and not report.failure:
            _run(reduction, answer, seed, shrinking, _Counter(report, seen, total, on_example))
    if report.failure and shrinking:
        report.failure = shrink(reduction, report.failure)
    return report


def assert_reduction(reduction: Reduction, *, examples: int = EXAMPLES, seed: int = 0) -> None:
    """For a test suite: fail with the shrunk instance and the law that it breaks."""
    __tracebackhide__ = True
    report = verify(reduction, examples=examples, seed=seed)
    if report.failure:
        raise AssertionError(describe_failure(locate(reduction), report.failure))
    if not (report.yes and report.no):
        raise AssertionError(f"{reduction.name} met {report.yes} yes- and {report.no} no-instances; both are needed")


class _Counter:
    def __init__(self, report: Report, seen: set[str], total: int, on_example: Callable[[], None]) -> None:
        self.report, self.seen, self.total, self.on_example = report, seen, total, on_example

    def check(self, instance: Problem, laws: Callable[[Problem], Verdict]) -> None:
        key = json.dumps(to_json(instance))
        if key in self.seen:  # it held before
            return
        verdict = laws(instance)
        if not self.report.failure:  # what Hypothesis tries while shrinking is not counted
            self.report.count(verdict)
            self.on_example()
        if verdict.failed:
            self.report.failure = verdict
            raise _Failed
        self.seen.add(key)
        if self.report.instances >= self.total and not self.report.failure:
            raise _Enough


def _run(reduction: Reduction, answer: bool | None, seed: int, shrinking: bool, counter: _Counter) -> None:
    import hypothesis
    from hypothesis.errors import Flaky, Unsatisfiable

    from verify.strategies import sources_of

    @hypothesis.seed(seed)
    @hypothesis.settings(
        hypothesis.settings.get_profile("default"),
        max_examples=10 * counter.total + 100,  # repeated instances do not count, so more are drawn
        database=None,
        deadline=None,
        phases=[hypothesis.Phase.generate, *[hypothesis.Phase.shrink] * shrinking],
        suppress_health_check=list(hypothesis.HealthCheck),
        report_multiple_bugs=False,
        verbosity=hypothesis.Verbosity.quiet,
    )
    @hypothesis.given(sources_of(reduction, answer=answer))
    def laws_hold(instance: Problem) -> None:
        counter.check(instance, partial(check_laws, reduction))

    # Flaky: a failure that does not repeat is still a failure, and is in the report.
    with suppress(_Failed, _Enough, Unsatisfiable, Flaky):
        laws_hold()

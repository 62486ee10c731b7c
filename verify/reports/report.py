"""The outcome of checking many instances."""

from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal, NamedTuple

from bnsl_guard.version import __version__
from problems import Problem
from problems.formats import to_json
from problems.support.display import Shown
from problems.support.wording import counted, shortened
from reductions import Reduction
from verify.laws.asserting import Assertable
from verify.laws.checking import LAWS, Status, Verdict
from verify.reports.coverage import Coverage
from verify.reports.evidence import describe_failure, evidence
from verify.reports.reach import Reach
from verify.tracing.growth import Growth
from verify.tracing.never_ran import Gap, never_ran
from verify.tracing.recording import Event

PATIENCE = 2
"""After so many time-outs at or below a size, a run keeps to smaller sizes."""

_LINES_NAMED = 6
_COUNTS = ("yes", "no", "unknown", "certified", "unconfirmed")


class Slow(NamedTuple):
    part: str
    size: int
    stopped: str = ""
    """The input, and the user's line if that is known."""


@dataclass(repr=False)
class Report(Shown, Assertable):
    """`yes`, `no` and `unknown` count the source instances, up to and including the first that failed."""

    reduction: str
    yes: int = 0
    no: int = 0
    unknown: int = 0
    certified: int = 0
    """The number of DRAT proofs that were checked."""
    solvers: Counter[str] = field(default_factory=Counter)
    """Per solver, the number of instances on which it answered for a side."""
    failure: Verdict | None = None
    unconfirmed: int = 0
    """The instances that held although an oracle did not finish."""
    slow: list[Slow] = field(default_factory=list)
    unfinished: str = ""
    """Why the run is not complete, if it is not."""
    covered: Coverage | None = None
    """What was listed exhaustively."""
    sweep: "Report | None" = None
    """Of `verify`: the instances that held before the random ones. They are not in the counts above."""
    climb: "Report | None" = None
    """Of `verify`: those that held after the random ones, each by one oracle. They are not in the counts either."""
    reach: Reach = field(default_factory=Reach, compare=False)
    events: set[Event] | None = field(default_factory=set, compare=False)
    """What the user's construction and maps did on the instances. None if a part of that is not known."""
    never_ran: list[Gap] = field(default_factory=list)
    growth: Growth | None = None
    strict: bool = False
    """Doubts make the status unknown."""
    cut_short: str = ""
    """How the run fell short of the random instances that were asked for, to end in good time."""
    notes: list[str] = field(default_factory=list)
    failed_at: int = 0
    """The size at which the failure was met."""
    error: str = ""
    """Of the command line: why nothing could be checked."""

    @property
    def instances(self) -> int:
        return self.yes + self.no + self.unknown

    @property
    def parts(self) -> list["Report"]:
        """Each instance is counted in one of these."""
        return [part for part in (self.sweep, self, self.climb) if part is not None]

    @property
    def status(self) -> Status | Literal["error"]:
        if self.error:
            return "error"
        if self.failure:
            return self.failure.status
        is_one_sided = self.sweep and self.untested  # a search has looked at all that there is
        is_open = self.unknown or self.unfinished or is_one_sided or not self.instances
        return "unknown" if is_open or (self.strict and self.doubts) else "held"

    @property
    def law(self) -> str | None:
        return self.failure.law if self.failure else None

    @property
    def counterexample(self) -> Problem | None:
        return self.failure.instance if self.failure else None

    @property
    def untested(self) -> list[str]:
        """Law 1 needs a yes-instance, and law 2 a no-instance."""
        met = {"complete": sum(part.yes for part in self.parts), "sound": sum(part.no for part in self.parts)}
        return [] if self.failure or self.error else [law for law, count in met.items() if not count]

    @property
    def assumes(self) -> list[str]:
        """What the problem admits and the reduction requires, and the fields that were not varied."""
        return self.covered.domain.assumptions if self.covered else []

    @property
    def doubts(self) -> list[str]:
        """No law failed, but this may be no polynomial reduction, or parts of it are untested."""
        texts = list(self.growth.doubts) if self.growth else []
        if self.strict and not texts and not (self.growth and self.growth.is_measured):
            texts.append("growth could not be measured on enough sizes")
        for file in dict.fromkeys(gap.file for gap in self.never_ran):
            lines = list(dict.fromkeys(str(gap.line) for gap in self.never_ran if gap.file == file))
            where = f"{'line' if len(lines) == 1 else 'lines'} {', '.join(shortened(lines, _LINES_NAMED))}"
            texts.append(f"code never ran in {Path(file).name}, {where}")
        return texts

    @property
    def caveats(self) -> list[str]:
        """What belongs beside the status, so that it says no more than was shown."""
        if self.failure:
            return []
        texts = [f"the {part} was too slow at size {size}" for part, size, _ in self._first_slow()]
        texts += [f"assuming: {text}" for text in self.assumes]
        texts += filter(None, (self.unfinished, self.sweep.unfinished if self.sweep else "", self.cut_short))
        texts += self.doubts
        for law in self.untested:
            texts.append(f"no {'yes' if law == 'complete' else 'no'}-instance was met, so {LAWS[law][:5]} is untested")
        unconfirmed = self.unconfirmed + (self.sweep.unconfirmed if self.sweep else 0)
        return texts + [f"an oracle did not finish on {counted(unconfirmed, 'instance')}"] * bool(unconfirmed)

    def _first_slow(self) -> list[Slow]:
        first: dict[str, Slow] = {}
        for slow in self.slow:
            first[slow.part] = min(first.get(slow.part, slow), slow, key=lambda slow: slow.size)
        return list(first.values())

    @property
    def remarks(self) -> list[str]:
        """What is worth knowing, but takes nothing from the status."""
        return [] if self.failure else [*(slow.stopped for slow in self._first_slow() if slow.stopped), *self.notes]

    def takes(self, size: int) -> bool:
        """Does the run go on with instances of this size?"""
        return not (self.failure or self.unfinished) and sum(slow.size <= size for slow in self.slow) < PATIENCE

    def count(self, verdict: Verdict) -> None:
        answer = "unknown" if verdict.status == "unknown" else verdict.source
        self.yes += answer == "yes"
        self.no += answer == "no"
        self.unknown += answer == "unknown"
        self.certified += len(verdict.refutations)
        self.unconfirmed += verdict.status == "held" and bool(verdict.notes)
        self.solvers.update({solver for side in verdict.solvers.values() for solver in side})

    def totals(self) -> dict[str, Any]:
        return {key: getattr(self, key) for key in _COUNTS} | {"solvers": dict(sorted(self.solvers.items()))}

    def add(self, totals: dict[str, Any]) -> None:
        for key in _COUNTS:
            setattr(self, key, getattr(self, key) + totals[key])
        self.solvers.update(totals["solvers"])

    def absorb(self, part: "Report", counted_in: "Report | None" = None) -> None:
        """Take over a part of the run. The instances that were decided may be counted in another report."""
        (counted_in or self).add(part.totals() | {"unknown": 0})
        self.unknown += part.unknown
        self.slow += part.slow
        self.unfinished = self.unfinished or part.unfinished
        self.reach.add(part.reach.spans)
        self.events = None if self.events is None or part.events is None else self.events | part.events

    def to_json(self) -> dict[str, Any]:
        data = {
            "toolkit": __version__,
            "reduction": self.reduction,
            "status": self.status,
            "instances": self.instances,
            **self.totals(),
            "counterexample": to_json(self.failure.instance) if self.failure else None,
            "law": self.law,
            "message": self.failure.message if self.failure else self.error or None,
            "evidence": evidence(self.failure) if self.failure else None,
            "assumes": self.assumes,
            "caveats": self.caveats,
            "untested": self.untested,
            "too_slow": [{"part": slow.part, "size": slow.size} for slow in self._first_slow()],
            "covered": self.covered and self.covered.to_json(),
            "reach": self.reach.to_json(),
            "never_ran": [gap._asdict() for gap in self.never_ran],
            "notes": self.remarks,
        }
        if self.sweep:
            climb = self.climb or Report("")  # which oracle answers first there depends on the clock
            data["sweep"] = {"instances": self.sweep.instances, **self.sweep.totals()}
            data["climb"] = {"instances": climb.instances, "yes": climb.yes, "no": climb.no}
            data |= {"growth": self.growth and self.growth.to_json(), "strict": self.strict}
        return data

    def objection(self) -> str:
        if self.failure:
            return describe_failure(self.reduction, self.failure)
        counts = f"{self.yes} yes, {self.no} no, {self.unknown} unknown"
        hint = "; set max_size or instance_time_limit" if self.slow else ""
        verdict = f"{self.reduction}: {self.status} ({counts}): {'; '.join(self.caveats)}{hint}"
        return "\n  ".join([verdict, *map(str, self.never_ran), *self.remarks])

    def conclude(self, reduction: Reduction) -> None:
        """After a failure the run has stopped early, so code that never ran says nothing."""
        if not self.failure and self.events is not None:
            self.never_ran = never_ran(reduction, self.events)


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a run. `reports` hold what it had reached."""

    def __init__(self, reports: list[Report]) -> None:
        super().__init__()
        self.reports = reports
        for report in reports:
            report.unfinished = "Ctrl-C ended the run"

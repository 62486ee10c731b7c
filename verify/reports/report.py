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
from verify.laws.checking import Status, Verdict
from verify.reports.coverage import Coverage
from verify.reports.evidence import describe_failure, evidence, unshrunk_json
from verify.reports.reach import Reach
from verify.tracing.growth import Growth
from verify.tracing.never_ran import Gap, never_ran
from verify.tracing.recording import Event

PATIENCE = 2
"""After so many time-outs at or below a size, a run keeps to smaller sizes."""

_LINES_NAMED = 6
_COUNTS = ("yes", "no", "unknown", "certified", "unconfirmed")
_UNTESTED = {
    "complete": "no yes-instance was met, so law 1 is untested",
    "optimum": "no two optima were compared, so law 7 is untested",
    "sound": "no no-instance was met, so law 2 is untested",
}


class Slow(NamedTuple):
    part: str
    size: int
    stopped: str = ""
    """The input, and the user's line if that is known."""


@dataclass(repr=False)
class Report(Shown, Assertable):
    """What `verify` or `search` has found out about the `reduction` of this name. `status` is the verdict.

    `yes`, `no` and `unknown` count the source instances, up to and including the first that failed.
    """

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
    optima: Counter[str] = field(default_factory=Counter)
    """For law 7, on how many instances it was `tried`, and the optima `compared`.

    Also how many images had `untried_ties`, and how many asked `only` for their optimum.
    """

    @property
    def instances(self) -> int:
        """The number of source instances, without those of `sweep` and `climb`."""
        return self.yes + self.no + self.unknown

    @property
    def parts(self) -> list["Report"]:
        """Each instance is counted in one of these."""
        return [part for part in (self.sweep, self, self.climb) if part is not None]

    @property
    def status(self) -> Status | Literal["error"]:
        """`held`, `counterexample`, `unknown`, `solver-fault`, or `error` if nothing could be checked."""
        if self.error:
            return "error"
        if self.failure:
            return self.failure.status
        if self.unknown or self.unfinished or not self.instances:
            return "unknown"
        is_one_sided = self.sweep and self.untested  # only for `verify`, as a search has looked at all that there is
        is_doubted = self.strict and self.doubts
        return "unknown" if is_one_sided or is_doubted else "held"

    @property
    def law(self) -> str | None:
        """The name of the law that failed, which is a key of `LAWS`."""
        return self.failure.law if self.failure else None

    @property
    def counterexample(self) -> Problem | None:
        """The source instance on which a law failed."""
        return self.failure.instance if self.failure else None

    @property
    def untested(self) -> list[str]:
        """The laws that no instance has tested. Law 1 needs a yes-instance, and law 2 a no-instance."""
        met = {"complete": sum(part.yes for part in self.parts), "sound": sum(part.no for part in self.parts)}
        optima = self._all_optima()
        if optima["tried"]:
            met["optimum"] = optima["compared"]
        if optima["only"] == optima["tried"] > 0:  # law 2 does not apply
            del met["sound"]
        return [] if self.failure or self.error else [law for law, count in met.items() if not count]

    def _all_optima(self) -> Counter[str]:
        return sum((part.optima for part in self.parts), Counter[str]())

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
        sweep = self.sweep or Report("")
        texts = [f"the {slow.part} was too slow at size {slow.size}" for slow in self._first_slow()]
        texts += [f"assuming: {text}" for text in self.assumes]
        if self.covered and (names := self.covered.untried_negatives):
            texts.append(f"no negative value was tried for {', '.join(names)} (see the type Signed)")
        texts += [text for text in (self.unfinished, sweep.unfinished, self.cut_short) if text]
        texts += self.doubts
        texts += [_UNTESTED[law] for law in self.untested]
        if unconfirmed := self.unconfirmed + sweep.unconfirmed:
            texts.append(f"an oracle did not finish on {counted(unconfirmed, 'instance')}")
        optima = self._all_optima()
        if optima["only"]:
            texts.append("an image that asks for its optimum is not held to laws 2 and 4")
        if optima["untried_ties"]:
            texts.append(f"not all optimal solutions were mapped back for {counted(optima['untried_ties'], 'image')}")
        return texts

    def _first_slow(self) -> list[Slow]:
        """For each part that was too slow, the time-out at the least size."""
        parts = dict.fromkeys(slow.part for slow in self.slow)
        return [min((slow for slow in self.slow if slow.part == part), key=lambda slow: slow.size) for part in parts]

    @property
    def remarks(self) -> list[str]:
        """What is worth knowing, but takes nothing from the status."""
        stops = [slow.stopped for slow in self._first_slow() if slow.stopped]
        return [] if self.failure else stops + self.notes

    def takes(self, size: int) -> bool:
        """Does the run go on with instances of this size?"""
        time_outs = sum(slow.size <= size for slow in self.slow)
        return not (self.failure or self.unfinished) and time_outs < PATIENCE

    def count(self, verdict: Verdict) -> None:
        """Add the instance of this verdict."""
        if "unknown" in (verdict.status, verdict.source):
            self.unknown += 1
        elif verdict.source == "yes":
            self.yes += 1
        else:
            self.no += 1
        if verdict.status == "held" and verdict.notes:
            self.unconfirmed += 1
        if verdict.reduction and verdict.reduction.optimum:
            self.optima += Counter(
                tried=1,
                compared=int("claimed" in verdict.optima),
                untried_ties=int(verdict.has_untried_ties),
                only=int(verdict.asks_for_optimum),
            )
        self.certified += len(verdict.refutations)
        self.solvers.update({solver for side in verdict.solvers.values() for solver in side})

    def totals(self) -> dict[str, Any]:
        """The counts, as JSON."""
        totals = {key: getattr(self, key) for key in _COUNTS} | {"solvers": dict(sorted(self.solvers.items()))}
        return totals | {"optima": dict(sorted(self.optima.items()))} if self.optima else totals

    def add(self, totals: dict[str, Any]) -> None:
        """Add the `totals` of another report."""
        for key in _COUNTS:
            setattr(self, key, getattr(self, key) + totals[key])
        self.solvers.update(totals["solvers"])
        self.optima.update(totals.get("optima", {}))

    def absorb(self, part: "Report", counted_in: "Report | None" = None) -> None:
        """Take over a part of the run. The instances that were decided may be counted in another report."""
        (counted_in or self).add(part.totals() | {"unknown": 0})
        self.unknown += part.unknown
        self.slow += part.slow
        self.unfinished = self.unfinished or part.unfinished
        self.reach.add(part.reach.spans)
        self.events = None if self.events is None or part.events is None else self.events | part.events

    def to_json(self) -> dict[str, Any]:
        """What the commands print with `--json`."""
        data = {
            "toolkit": __version__,
            "reduction": self.reduction,
            "status": self.status,
            "instances": self.instances,
            **self.totals(),
            "counterexample": to_json(self.failure.instance) if self.failure else None,
            "unshrunk": unshrunk_json(self.failure),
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
        """The failure with its evidence, or else why the status is no more than it is."""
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

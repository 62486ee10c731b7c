"""The outcome of checking many instances."""

import dataclasses
import json
import shlex
from collections import Counter
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from problems import Instance, Problem
from problems.formats import to_json
from problems.formats.certificates import certificate_json, certificate_text
from problems.shapes.anatomy import anatomy
from problems.shapes.shape import counted
from verify.coverage import Coverage
from verify.laws import LAWS, Status, Verdict

PATIENCE = 2
"""After so many time-outs at or below a size, a run keeps to smaller sizes."""

_SHOWN = 60  # vertices, edges or the like
_COUNTS = ("yes", "no", "unknown", "certified", "unconfirmed")


class Slow(NamedTuple):
    part: str
    size: int


@dataclass
class Report:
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

    @property
    def instances(self) -> int:
        return self.yes + self.no + self.unknown

    @property
    def status(self) -> Status:
        if self.failure:
            return self.failure.status
        is_one_sided = self.sweep and self.untested  # a search has looked at all that there is
        return "unknown" if self.unknown or self.unfinished or is_one_sided or not self.instances else "held"

    @property
    def law(self) -> str | None:
        return self.failure.law if self.failure else None

    @property
    def counterexample(self) -> Problem | None:
        return self.failure.instance if self.failure else None

    @property
    def untested(self) -> list[str]:
        """Law 1 needs a yes-instance, and law 2 a no-instance."""
        sweep = self.sweep or self
        met = {"complete": self.yes or sweep.yes, "sound": self.no or sweep.no}
        return [] if self.failure else [law for law, count in met.items() if not count]

    @property
    def assumes(self) -> list[str]:
        """What the problem admits and the reduction requires, and the fields that were not varied."""
        return self.covered.domain.assumptions if self.covered else []

    @property
    def caveats(self) -> list[str]:
        """What belongs beside the status, so that it says no more than was shown."""
        if self.failure:
            return []
        texts = [f"the {part} was too slow at size {size}" for part, size in self._first_slow()]
        texts += [f"assuming: {text}" for text in self.assumes]
        texts += filter(None, (self.unfinished, self.sweep.unfinished if self.sweep else ""))
        for law in self.untested:
            texts.append(f"no {'yes' if law == 'complete' else 'no'}-instance was met, so {LAWS[law][:5]} is untested")
        unconfirmed = self.unconfirmed + (self.sweep.unconfirmed if self.sweep else 0)
        return texts + [f"an oracle did not finish on {counted(unconfirmed, 'instance')}"] * bool(unconfirmed)

    def _first_slow(self) -> list[Slow]:
        return [Slow(part, min(s for p, s in self.slow if p == part)) for part in dict(self.slow)]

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

    def to_json(self) -> dict[str, Any]:
        data = {
            "reduction": self.reduction,
            "status": self.status,
            "instances": self.instances,
            **self.totals(),
            "counterexample": to_json(self.failure.instance) if self.failure else None,
            "law": self.law,
            "message": self.failure.message if self.failure else None,
            "evidence": evidence(self.failure) if self.failure else None,
            "assumes": self.assumes,
            "caveats": self.caveats,
            "untested": self.untested,
            "too_slow": [slow._asdict() for slow in self._first_slow()],
            "covered": self.covered and self.covered.to_json(),
        }
        return data | ({"sweep": {"instances": self.sweep.instances, **self.sweep.totals()}} if self.sweep else {})


def _shown_certificate(verdict: Verdict) -> tuple[str, Problem, Any] | None:
    """The one that should not exist or could not be mapped, with its side and that side's instance."""
    found = verdict.witness if verdict.mapped_from is None else verdict.mapped_from
    side, owner = ("target", verdict.image) if verdict.law in ("sound", "backward") else ("source", verdict.instance)
    return None if found is None or owner is None else (side, owner, found)


def evidence(verdict: Verdict) -> dict[str, Any]:
    image, shown = verdict.image, _shown_certificate(verdict)
    return {
        "image": to_json(image) if image is not None and dataclasses.is_dataclass(image) else None,
        "side": shown and shown[0],
        "certificate": shown and certificate_json(shown[1], shown[2]),
    }


def evidence_lines(verdict: Verdict) -> list[tuple[str, str]]:
    """What a person needs to see the mistake, each part with its title."""
    lines = []
    for title, side, answer in (("source", verdict.instance, verdict.source), ("image", verdict.image, verdict.target)):
        if side is not None:
            kind = "" if answer == "unknown" else f"a {answer}-instance of {side.name}: "
            lines.append((title, kind + anatomy(type(side)).contents(side, _SHOWN)))
    if shown := _shown_certificate(verdict):
        name, owner, found = shown
        text = certificate_text(owner, found)
        if isinstance(owner, Instance) and (deleted := certificate_json(owner, found)["deleted"]):
            text += f"; deleted: {', '.join(item if isinstance(item, str) else '–'.join(item) for item in deleted)}"
        title = "witness" if verdict.mapped_from is None else "map input"
        lines.append((title, f"a valid certificate of the {'image' if name == 'target' else name}: {text}"))
    return lines


def describe_failure(name: str, verdict: Verdict) -> str:
    return "\n".join(line.replace("\n", "\\n") for line in failure_lines(name, verdict))


def failure_lines(name: str, verdict: Verdict) -> list[str]:
    """The law, the evidence, and a command that shows the failure again."""
    instance = json.dumps(to_json(verdict.instance))
    kind = "solver fault, not a counterexample" if verdict.status == "solver-fault" else "counterexample"
    lines = [
        ("broken", LAWS[verdict.law or ""]),
        ("cause", verdict.message),
        *evidence_lines(verdict),
        ("instance", instance),
        ("reproduce", f"printf %s {shlex.quote(instance)} | bnsl check {shlex.quote(name)} -"),
    ]
    titled = [f"  {title + ':':10} {text}" for title, text in lines]
    return [f"{name}: {kind}", *titled, *verdict.traceback.splitlines()]

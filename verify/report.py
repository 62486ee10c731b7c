"""The outcome of checking many instances."""

import json
import shlex
from collections import Counter
from dataclasses import dataclass, field
from typing import Any

from problems import Problem
from problems.formats import to_json
from problems.formats.networks import certificate_json
from verify.laws import LAWS, Status, Verdict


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

    @property
    def instances(self) -> int:
        return self.yes + self.no + self.unknown

    @property
    def status(self) -> Status:
        return self.failure.status if self.failure else "unknown" if self.unknown or not self.instances else "held"

    @property
    def law(self) -> str | None:
        return self.failure.law if self.failure else None

    @property
    def counterexample(self) -> Problem | None:
        return self.failure.instance if self.failure else None

    def count(self, verdict: Verdict) -> None:
        answer = "unknown" if verdict.status == "unknown" else verdict.source
        self.yes += answer == "yes"
        self.no += answer == "no"
        self.unknown += answer == "unknown"
        self.certified += len(verdict.refutations)
        self.solvers.update({solver for side in verdict.solvers.values() for solver in side})

    def totals(self) -> dict[str, Any]:
        counts = {"yes": self.yes, "no": self.no, "unknown": self.unknown, "certified": self.certified}
        return counts | {"solvers": dict(sorted(self.solvers.items()))}

    def add(self, totals: dict[str, Any]) -> None:
        self.yes += totals["yes"]
        self.no += totals["no"]
        self.unknown += totals["unknown"]
        self.certified += totals["certified"]
        self.solvers.update(totals["solvers"])

    def to_json(self) -> dict[str, Any]:
        return {
            "reduction": self.reduction,
            "status": self.status,
            "instances": self.instances,
            **self.totals(),
            "counterexample": to_json(self.failure.instance) if self.failure else None,
            "law": self.law,
            "message": self.failure.message if self.failure else None,
        }


def describe_failure(name: str, verdict: Verdict) -> str:
    """The law, the instance, and a command that shows the failure again."""
    instance = json.dumps(to_json(verdict.instance))
    kind = "solver fault, not a counterexample" if verdict.status == "solver-fault" else "counterexample"
    lines = [
        f"{name}: {kind}",
        f"  broken:    {LAWS[verdict.law or '']}",
        f"  cause:     {verdict.message}",
        f"  instance:  {instance}",
        f"  reproduce: printf %s {shlex.quote(instance)} | bnsl check {shlex.quote(name)} -",
    ]
    if verdict.mapped_from is not None and verdict.image is not None:
        owner = verdict.image if verdict.law == "backward" else verdict.instance
        lines.insert(-1, f"  map input: {json.dumps(certificate_json(owner, verdict.mapped_from))}")
    return "\n".join([*lines, *verdict.traceback.splitlines()])

"""What `prove` has shown."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from bnsl_guard.version import __version__
from problems import Problem
from problems.formats import to_json
from problems.support.display import Shown
from solvers.runtime.result import Refutation
from verify.laws.asserting import Assertable
from verify.laws.checking import Verdict
from verify.lemma.argument import Argument
from verify.reports.evidence import unshrunk_json
from verify.tracing.never_ran import Gap


class Refuted(NamedTuple):
    """An unsatisfiable formula, which says that some instance of this size breaks the law."""

    name: str
    """Its key in `Proof.refutations`."""
    law: str
    size: int
    variables: int
    clauses: int
    certified: bool


@dataclass(repr=False)
class Proof(Shown, Assertable):
    """What `prove` returns: the outcome for all 2^`facts` labelled instances of one `size`, or for `all_sizes`."""

    reduction: str
    size: int | None
    parameter: int | None
    facts: int | None
    status: Literal["proved", "counterexample", "unknown"] = "unknown"
    settled: list[str] = field(default_factory=list)
    """The laws that were shown to hold: `complete` and `sound`."""
    symmetry: bool = False
    rounds: int = 0
    """The instances that were solved, each to rule out others."""
    failure: Verdict | None = None
    refutations: dict[str, Refutation] = field(default_factory=dict)
    """With `certify`, the checked DRAT proofs, by the name of their formula."""
    assumes: list[str] = field(default_factory=lambda: ["locality"])
    """What `proved` rests on, which was tested and not shown."""
    tested: int = 0
    """The instances on which the locality law was tested."""
    untested: list[Gap] = field(default_factory=list)
    """Branches that depend on the facts and never went the other way. With any, the status is not `proved`."""
    all_sizes: bool = False
    cutoff: int | None = None
    """If some instance breaks a law, one with at most so many vertices does."""
    formulas: list[Refuted] = field(default_factory=list)
    method: Literal["size", "cutoff", "local-replacement"] = "size"
    note: str = ""
    """Unless local replacement has proved it, the condition or the row at which the lemma fails."""
    requires: list[str] = field(default_factory=list)
    """For local replacement, what the reduction asks of its sources."""
    argument: Argument | None = field(default=None, compare=False)
    """For local replacement, the gadgets and the checked witness. Its `to_json()` is what `recheck` takes."""

    @property
    def all_parameters(self) -> bool:
        """Were all values of the parameter asked about?"""
        return self.method == "local-replacement" and self.parameter is None

    @property
    def forward(self) -> Callable[[Any, Any], Any] | None:
        """The forward map that a proof by local replacement gives, as `Reduction` takes it."""
        return self.argument.maps.forward if self.argument else None

    @property
    def backward(self) -> Callable[[Any, Any], Any] | None:
        """And its backward map."""
        return self.argument.maps.backward if self.argument else None

    @property
    def instances(self) -> int | None:
        """The number of labelled instances that were asked about. None for all sizes."""
        return None if self.facts is None else 1 << self.facts

    @property
    def counterexample(self) -> Problem | None:
        """A shrunk instance that breaks a law, or None."""
        return self.failure.instance if self.failure else None

    def to_json(self) -> dict[str, Any]:
        """The object that `bnsl prove --json` prints."""
        keys = ["reduction", "status", "size", "parameter", "facts", "instances", "settled", "symmetry", "rounds"]
        keys += ["assumes", "tested", "all_sizes", "cutoff"]
        keys += ["method", "all_parameters", *(["note", "requires"] if self.method == "local-replacement" else [])]
        return {key: getattr(self, key) for key in keys} | {
            **(self.argument.sizes() if self.argument else {}),
            "toolkit": __version__,
            "formulas": [formula._asdict() for formula in self.formulas],
            "untested": [branch._asdict() for branch in self.untested],
            "certified": len(self.refutations),
            "counterexample": to_json(self.failure.instance) if self.failure else None,
            "unshrunk": unshrunk_json(self.failure),
            "law": self.failure.law if self.failure else None,
        }

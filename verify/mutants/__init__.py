"""Plausible mistakes in the constructions, their maps and their promises, to show that the checks have teeth."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

import reductions
from bnsl_guard.version import __version__
from problems import InputError
from reductions.catalog import family
from solvers import SolverFault
from verify.exhaustive.run import search
from verify.loading.shipped import MUTATED
from verify.mutants import edge_deletion, no_deletion, vertex_deletion
from verify.mutants.mutant import Mutant
from verify.reports.report import Report
from verify.sampling.run import verify

__all__ = ["MUTANTS", "Mutant", "Outcome", "hunt", "select"]

MUTANTS = (
    *vertex_deletion.SET_COVER,
    *vertex_deletion.CLIQUE,
    *no_deletion.HAMILTONIAN_PATH,
    *no_deletion.CLIQUE_COVER,
    *edge_deletion.MULTICOLORED_CLIQUE,
    *edge_deletion.FEEDBACK_EDGE_SET,
    *no_deletion.INDEPENDENT_SET,
    *vertex_deletion.DRAFT,
)
"""Every shipped mutant."""
MUTATED.update({mutant.name: mutant.reduction for mutant in MUTANTS})
_LARGEST_SIZE = 7
_EQUIVALENCE_SIZE = {"set-cover": 4, "bnsl": 2}


@dataclass(frozen=True)
class Outcome:
    """What the hunt for a counterexample to a mutant found, and whether the default `verify` run was enough."""

    mutant: Mutant
    report: Report
    killed_by_verify: bool

    @property
    def status(self) -> Literal["killed", "equivalent", "survived"]:
        """A mutant without a counterexample has survived, unless it is declared equivalent."""
        return "killed" if self.report.failure else "equivalent" if self.mutant.equivalent else "survived"

    def to_json(self) -> dict[str, Any]:
        """The row that `bnsl mutants --json` prints."""
        mutant, report = self.mutant, self.report.to_json()
        return {
            "toolkit": __version__,
            "mutant": mutant.name,
            "reduction": mutant.original,
            "status": self.status,
            "change": mutant.change,
            "why": mutant.why,
            "law": report["law"],
            "counterexample": report["counterexample"],
            "killed_by_verify": self.killed_by_verify,
        }


def select(names: Sequence[str] = ()) -> list[Mutant]:
    """The mutants with these names, or of these reductions. No name means all."""
    chosen: list[Mutant] = [] if names else list(MUTANTS)
    for name in names:
        originals = [reduction.name for reduction in reductions.variants(name.partition("~")[0])]
        found = [m for m in MUTANTS if (m.name == name if "~" in name else m.original in originals)]
        if not found:
            hint = f"`bnsl mutants {family(originals[0])}` lists them"
            raise InputError(
                f"there is no mutant {name!r}; {hint}" if "~" in name else f"{name} has no mutants of its own"
            )
        chosen += [m for m in found if m not in chosen]
    return chosen


def hunt(mutant: Mutant) -> Outcome:
    """Search for a smallest counterexample, and see whether the default random run finds one too.

    An equivalent mutant rests on its argument. It is searched on small sizes, in case the argument is wrong.
    """
    size = _EQUIVALENCE_SIZE.get(mutant.reduction.source.name, 6) if mutant.equivalent else _LARGEST_SIZE
    report, random = search(mutant.reduction, size), verify(mutant.reduction, shrinking=False)
    for failure in (report.failure, random.failure):
        if failure and failure.status == "solver-fault":
            raise SolverFault(f"{mutant.name}: {failure.message}")
    return Outcome(mutant, random if random.failure and not report.failure else report, random.failure is not None)

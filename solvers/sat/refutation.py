"""DRAT proofs that a formula is unsatisfiable, checked by dratify, which shares no code with the solver."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import dratify

from solvers.progress import Deadline
from solvers.result import SolverFault
from solvers.sat.engine import Session
from solvers.sat.formula import Formula


@dataclass(frozen=True)
class Refutation:
    """The texts of a DIMACS CNF file and of its DRAT proof."""

    cnf: str
    drat: str

    def is_valid(self, deadline: Deadline | None = None) -> bool:
        def steps() -> Iterator[Any]:
            for step in dratify.parse_proof(self.drat):
                if deadline:
                    deadline.tick()
                yield step

        try:
            result = dratify.check_proof(dratify.parse_dimacs(self.cnf), steps(), engine="python")
        except ValueError:
            return False
        return bool(result.ok and result.reached_empty)


def refute(formula: Formula, cnf: str | None = None) -> Refutation:
    """Solve an unsatisfiable formula again, this time logging a proof, and check that proof."""
    with Session(formula, with_proof=True) as session:
        if session.solve() is not None:
            raise SolverFault("a formula that was unsatisfiable has a model on the second run")
        steps = session.proof()
    if steps[-1:] != ["0"]:  # CaDiCaL logs nothing if loading the clauses already conflicts
        steps.append("0")
    refutation = Refutation(cnf or "\n".join(formula.dimacs()) + "\n", "\n".join(steps) + "\n")
    if not refutation.is_valid(formula.deadline):
        raise SolverFault("the proof checker rejects the SAT solver's refutation")
    return refutation

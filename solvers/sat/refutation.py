"""DRAT proofs that a formula is unsatisfiable."""

from solvers.runtime.result import Refutation, SolverFault
from solvers.sat.engine import Session
from solvers.sat.formula import Formula

__all__ = ["Refutation", "refute"]


def refute(formula: Formula, cnf: str | None = None) -> Refutation:
    """Solve an unsatisfiable formula again, logging a proof, and check that against its DIMACS text, `cnf`."""
    with Session(formula, with_proof=True) as session:
        if session.solve() is not None:
            raise SolverFault("a formula that was unsatisfiable has a model on the second run")
    steps = session.proof
    if steps[-1:] != ["0"]:  # CaDiCaL logs nothing if loading the clauses already conflicts
        steps.append("0")
    refutation = Refutation(cnf or "\n".join(formula.dimacs()) + "\n", "\n".join(steps) + "\n")
    if not refutation.is_valid(formula.deadline):
        raise SolverFault("the proof checker rejects the SAT solver's refutation")
    return refutation

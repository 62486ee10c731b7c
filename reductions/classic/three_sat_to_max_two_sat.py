"""3-Satisfiability to Maximum 2-Satisfiability (Garey, Johnson and Stockmeyer, 1976)."""

from itertools import combinations

from problems import Gadget, MaxTwoSat, ThreeSat
from reductions.classic.clauses import Clause
from reductions.reduction import Reduction
from reductions.rules import RuleFormula, Rules

rules = Rules(ThreeSat, to=MaxTwoSat)


@rules.for_each_clause
def ten_clauses(formula: RuleFormula, clause: Clause, number: int) -> None:
    """Each clause becomes ten, with a new variable. Seven of them can hold if it is true, and else only six."""
    y = Gadget("y", number)
    formula.add_clause(y)
    for literal in clause:
        formula.add_clause(literal)
        formula.add_clause(literal, -y)
    for a, b in combinations(clause, 2):
        formula.add_clause(-a, -b)


@rules.question
def question(m: int) -> int:
    """So seven per clause must hold."""
    return 7 * m


REDUCTION = Reduction("3-sat-to-max-2-sat", ThreeSat, MaxTwoSat, rules, paper="Garey, Johnson and Stockmeyer 1976")

"""3-Satisfiability to Not-All-Equal 3-Satisfiability (folklore)."""

from problems import Gadget, NaeThreeSat, ThreeSat
from reductions.classic.clauses import Clause
from reductions.reduction import Reduction
from reductions.rules import RuleFormula, Rules

FALSE = Gadget("false")

rules = Rules(ThreeSat, to=NaeThreeSat)


@rules.once
def reference(formula: RuleFormula) -> None:
    """One new variable stands for false. A literal counts as true if it differs from that."""
    formula.add_variable(FALSE)


@rules.for_each_clause
def split(formula: RuleFormula, clause: Clause, number: int) -> None:
    """The literals and false must not all be equal. A variable per clause splits those four into two clauses."""
    a, b, c = clause
    formula.add_clause(a, b, Gadget("y", number))
    formula.add_clause(-Gadget("y", number), c, FALSE)


REDUCTION = Reduction("3-sat-to-nae-3-sat", ThreeSat, NaeThreeSat, rules, paper="folklore")

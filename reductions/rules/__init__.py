"""A construction as rules that never see the instance. docs/own-reduction.md explains them.

A rule is declared (`declaring`) and called with `placeholders` (`asking`). What it writes is one of the `patterns`,
which is copied (`building`) to each of the source's `matches`.
"""

from reductions.rules.declaring import Rules
from reductions.rules.targets.scores import RuleScores
from reductions.rules.targets.writers import RuleFormula, RuleGraph, RuleSets, RuleTerms

__all__ = ["RuleFormula", "RuleGraph", "RuleScores", "RuleSets", "RuleTerms", "Rules"]

"""The paper's constructions and the classic reductions, one per module, with their certificate maps and promises."""

import bnsl_guard

bnsl_guard.require("problems")

from reductions import pieces  # noqa: F401  # now, or printing a reduction would add a name here while a program lists them
from reductions.catalog import ALL, CHAINS, HARDNESS_PROOFS, get, variants
from reductions.classic import CLASSIC
from reductions.embedding import embedding_into
from reductions.reduction import Reduction
from reductions.rules import RuleFormula, RuleGraph, Rules, RuleScores, RuleSets, RuleTerms

__all__ = [
    "ALL",
    "CHAINS",
    "CLASSIC",
    "HARDNESS_PROOFS",
    "Reduction",
    "RuleFormula",
    "RuleGraph",
    "RuleScores",
    "RuleSets",
    "RuleTerms",
    "Rules",
    "embedding_into",
    "get",
    "variants",
]

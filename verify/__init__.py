"""The laws of a reduction, and the ways to attack them: at random, exhaustively, and symbolically."""

import bnsl_guard

bnsl_guard.require("problems", "reductions", "solvers")

from verify.exhaustive.run import search
from verify.finder.gadgets import FoundGadget, find_gadget
from verify.finder.reductions import FoundReduction, find_reduction
from verify.gadgets.replacement import Replacement, replace
from verify.gadgets.tables import Table, assert_table, table
from verify.laws.checking import LAWS, Verdict, check_laws
from verify.reports.report import Report
from verify.running.pool import WorkersLost
from verify.running.workers import Workers
from verify.sampling.run import assert_reduction, verify
from verify.symbolic.local import with_maps
from verify.symbolic.locality import NotLocal
from verify.symbolic.proof import Proof
from verify.symbolic.run import prove

__all__ = [
    "LAWS",
    "FoundGadget",
    "FoundReduction",
    "NotLocal",
    "Proof",
    "Replacement",
    "Report",
    "Table",
    "Verdict",
    "Workers",
    "WorkersLost",
    "assert_reduction",
    "assert_table",
    "check_laws",
    "find_gadget",
    "find_reduction",
    "prove",
    "replace",
    "search",
    "table",
    "verify",
    "with_maps",
]

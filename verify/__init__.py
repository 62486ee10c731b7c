"""The laws of a reduction, and the ways to attack them: at random, exhaustively, and symbolically."""

import bnsl_guard

bnsl_guard.require("problems", "reductions", "solvers")

from verify.exhaustive.run import search
from verify.laws.checking import LAWS, Verdict, check_laws
from verify.reports.report import Report
from verify.running.pool import WorkersLost
from verify.running.workers import Workers
from verify.sampling.run import assert_reduction, verify
from verify.symbolic.locality import NotLocal
from verify.symbolic.proof import Proof
from verify.symbolic.run import prove

__all__ = [
    "LAWS",
    "NotLocal",
    "Proof",
    "Report",
    "Verdict",
    "Workers",
    "WorkersLost",
    "assert_reduction",
    "check_laws",
    "prove",
    "search",
    "verify",
]

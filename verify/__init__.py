"""The laws of a reduction, and the ways to attack them: at random, exhaustively, and symbolically."""

from verify.exhaustive.run import search
from verify.exhaustive.workers import Workers
from verify.laws import LAWS, Verdict, check_laws
from verify.random_runs import assert_reduction, verify
from verify.report import Report
from verify.symbolic.locality import NotLocal
from verify.symbolic.run import Proof, prove

__all__ = [
    "LAWS",
    "NotLocal",
    "Proof",
    "Report",
    "Verdict",
    "Workers",
    "assert_reduction",
    "check_laws",
    "prove",
    "search",
    "verify",
]

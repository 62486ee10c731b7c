"""Exact solvers without SAT: backtracking for the source problems, branch and bound for BNSL."""

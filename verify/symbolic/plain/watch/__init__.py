"""Watches a construction run, to find the branches that depend on the facts and that no test has taken."""

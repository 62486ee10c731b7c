"""Watches a construction run, to find the branches that depend on the facts and that no test has taken.

`probes` and `tables` record what ran, `scopes` and `dependence` say what the facts reach, and `branches` joins the two.
"""

"""BNSL under any constraint as an integer program, solved by branch and cut in SCIP."""

"""Lessons. Every picture and number in them is computed by the constructions, maps and solvers."""

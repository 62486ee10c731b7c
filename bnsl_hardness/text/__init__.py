"""Instances and results as plain text, and the terminal that shows it."""

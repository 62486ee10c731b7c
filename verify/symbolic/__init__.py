"""Settles laws 1 and 2 for all source instances of a size at once. docs/prove.md has the argument."""

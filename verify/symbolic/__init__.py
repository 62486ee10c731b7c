"""Settles laws 1 and 2 for all source instances of a size at once, and by the cutoff lemma for all sizes.

docs/internals.md has the argument. Read universe, locality, images, rule_images, directions, goals, cutoff and run.
"""

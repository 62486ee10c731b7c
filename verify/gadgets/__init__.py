"""Lemmas about pieces of local problems.

`tables` has a piece's rows, whose values come from `solving`, and `claims` says what they should be. `replacement`
compares two pieces, and `contexts` tells them apart.
"""

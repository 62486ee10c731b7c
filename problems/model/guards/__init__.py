"""Catches the slips that no unknown gets to see, such as ~ on a plain Python value, or a condition that is dropped.

While a model is built, its author's functions run as `copies`. In those, `rewriting` has put calls of the guards in
`building`. A guard either raises, or leaves the meaning of the code as it is.
"""

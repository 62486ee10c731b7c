"""Local problems: those whose conditions look only at one site and its neighbours, one edge or one clause.

An author writes a `declaration`, which never sees an instance. Its `form` is that as tables, and gives an `order`.
One of the `media` turns an instance into a `structure` of sites and links. From that, `modelling` writes a model, and
`evaluation` judges a solution.
"""

from problems.local.declaration import Local, Neighbors

__all__ = ["Local", "Neighbors"]

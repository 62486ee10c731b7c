"""Searches for gadgets. No verdict rests on this folder: what it finds is checked by `verify/gadgets`.

`gadgets` goes up in size. For each size, `synthesis` lets a SAT solver choose the links, until the piece has the rows
that are `wanted`. `restrictions` has degrees, planarity and symmetry.
"""

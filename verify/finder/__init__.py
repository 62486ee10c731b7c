"""Searches for gadgets and reductions. No proof rests on this folder: `verify/gadgets` or `prove` checks each find.

`gadgets` goes up in size. For each size, `synthesis` lets a SAT solver choose the links, until the piece has the rows
that are `wanted`. `restrictions` has degrees, planarity and symmetry.

`reductions` goes up in size too. `to_problems` tries `frames`, in which `replacements` chooses the links, and writes
`rules_text`. `to_networks` tries the listed `network_gadgets`.
"""

"""The shipped reductions, by name."""

from collections.abc import Callable
from difflib import get_close_matches
from functools import reduce
from itertools import product
from operator import add

from problems import InputError
from reductions import (
    clique,
    clique_cover,
    embedding,
    feedback_edge_set,
    hamiltonian_path,
    multicolored_clique,
    multicolored_independent_set,
    set_cover,
    set_cover_moral_edges,
)
from reductions.reduction import Reduction

HARDNESS_PROOFS = (
    *set_cover.VARIANTS,
    *clique.VARIANTS,
    *hamiltonian_path.VARIANTS,
    *clique_cover.VARIANTS,
    *multicolored_clique.VARIANTS,
    *feedback_edge_set.VARIANTS,
    *multicolored_independent_set.VARIANTS,
)
"""The 16 variants of the paper's seven constructions."""

ALL = (*HARDNESS_PROOFS, *embedding.VARIANTS, *set_cover_moral_edges.VARIANTS)


def family(name: str) -> str:
    """A name without its variant."""
    return name.partition("/")[0]


def variants(name: str) -> list[Reduction]:
    """All reductions that `name`, `name/variant` or a chain `first+second` stands for.

    >>> [reduction.name for reduction in variants("hamiltonian-path")][:2]
    ['hamiltonian-path/skeleton', 'hamiltonian-path/moral']
    """
    return chains(name.split("+"), _named)


def get(name: str) -> Reduction:
    """The first reduction that `name` stands for."""
    return variants(name)[0]


def chains(steps: list[str], look_up: Callable[[str], list[Reduction]]) -> list[Reduction]:
    return [reduce(add, chosen) for chosen in product(*map(look_up, steps))]


def _named(name: str) -> list[Reduction]:
    if found := [reduction for reduction in ALL if name in (reduction.name, family(reduction.name))]:
        return found
    known = sorted({text for reduction in ALL for text in (reduction.name, family(reduction.name))})
    close = get_close_matches(name, known, n=1)
    hint = f"did you mean {close[0]}?" if close else "`bnsl list` shows the names"
    raise InputError(f"there is no reduction {name!r}; {hint}")

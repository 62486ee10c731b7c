"""The shipped reductions, by name."""

from collections.abc import Callable
from difflib import get_close_matches
from functools import reduce
from itertools import product
from operator import add

from problems import InputError, Problem
from reductions import (
    clique,
    clique_cover,
    embedding,
    feedback_edge_set,
    hamiltonian_path,
    multicolored_clique,
    multicolored_independent_set,
    required_arcs,
    set_cover,
    set_cover_moral_edges,
)
from reductions.classic import CLASSIC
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
"""The paper's reductions. The textbook ones are in `CLASSIC`."""

SHIPPED = (*ALL, required_arcs.reduction, *CLASSIC)

CHAINS = {
    7: "sat-to-clique+clique-to-vertex-cover+vertex-cover-to-set-cover+set-cover",
    18: "sat-to-clique+clique",
    19: "sat-to-directed-hamiltonian-path+directed-hamiltonian-path-to-hamiltonian-path+hamiltonian-path",
    20: "sat-to-exact-cover+exact-cover-to-clique-cover+clique-cover",
    29: "sat-to-multicolored-clique+multicolored-clique",
    31: "sat-to-multicolored-clique+multicolored-clique+feedback-edge-set",
    32: "sat-to-multicolored-independent-set+multicolored-independent-set",
}
"""Per theorem, the chain that leads to it from a formula."""


def family(name: str) -> str:
    """A name without its variant."""
    return name.partition("/")[0]


def variants(name: str) -> list[Reduction]:
    """The shipped reductions that `name`, `name/variant`, a chain `first+second` or `classic` stands for.

    >>> [reduction.name for reduction in variants("hamiltonian-path")][:2]
    ['hamiltonian-path/skeleton', 'hamiltonian-path/moral']
    """
    return chains(name.split("+"), _named)


def get(name: str) -> Reduction:
    """The shipped `Reduction` of this name, or the first of its `variants`. An unknown name raises `InputError`."""
    return variants(name)[0]


def chains(steps: list[str], look_up: Callable[[str], list[Reduction]]) -> list[Reduction]:
    return [reduce(add, chosen) for chosen in product(*map(look_up, steps))]


def chain_between(start: type[Problem], end: type[Problem]) -> str | None:
    """The name of a shortest chain of one or more classic reductions, or None if there is none.

    >>> from problems import Clique, SetCover
    >>> chain_between(Clique, SetCover)
    'clique-to-vertex-cover+vertex-cover-to-set-cover'
    """
    queue: list[tuple[type[Problem], list[str]]] = [(start, [])]
    for problem, steps in queue:
        for step in (step for step in CLASSIC if issubclass(problem, step.source)):
            if issubclass(step.target, end):
                return "+".join([*steps, step.name])
            if all(step.target is not reached for reached, _ in queue):
                queue.append((step.target, [*steps, step.name]))
    return None


def _named(name: str) -> list[Reduction]:
    if name == "classic":
        return list(CLASSIC)
    if found := [reduction for reduction in SHIPPED if name in (reduction.name, family(reduction.name))]:
        return found
    known = sorted({"classic", *(text for reduction in SHIPPED for text in (reduction.name, family(reduction.name)))})
    close = get_close_matches(name, known, n=1)
    hint = f"did you mean {close[0]}?" if close else "`bnsl list` shows the names"
    raise InputError(f"there is no reduction {name!r}; {hint}")

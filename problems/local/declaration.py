"""The words in which a problem states that it is local."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

from problems.errors import InputError, require_natural

Value: TypeAlias = bool | int | str | None
"""Of a site. None is the value of one that decides nothing, such as an element of a set system."""


@dataclass(frozen=True, init=False)
class Neighbors:
    """How many of a site's neighbours must have the value `having`, or one of a set of values.

    `at_least` is a demand, and `at_most` a capacity. In a digraph, a vertex's neighbours are its predecessors.
    """

    having: frozenset[Value]
    at_least: int
    at_most: int | None

    def __init__(self, having: Value | Collection[Value], *, at_least: int = 0, at_most: int | None = None) -> None:
        require_natural(at_least, "at_least")
        if at_most is not None:
            require_natural(at_most, "at_most", least=at_least)
        elif at_least == 0:
            raise InputError("Neighbors needs at_least, at_most or both")
        object.__setattr__(self, "having", as_set(having))
        object.__setattr__(self, "at_least", at_least)
        object.__setattr__(self, "at_most", at_most)

    def accepts(self, count: int) -> bool:
        """Is this many right?"""
        return self.at_least <= count and (self.at_most is None or count <= self.at_most)

    @property
    def largest_told_apart(self) -> int:
        """All larger counts are alike: as good as this one, or too many."""
        return self.at_least if self.at_most is None else self.at_most


@dataclass(frozen=True, kw_only=True, eq=False)
class Local:
    """A problem's definition in a form that never sees the instance. Put it in the class attribute `local`.

    The *sites* are the vertices, variables or sets. The *links* are the edges, arcs, clauses or quadratic terms.

    - `values` is a dict from each value of a site to what it costs, a list if none costs, or `"colors"` for the
      colours from 1 to the parameter.
    - `allows` says whether a link may have a row, and `score` what the row costs. Both take the values of the two
      ends, or for a clause the numbers of its true and of its false literals.
    - `neighbors` gives the `Neighbors` that a site with some value needs, and `elements` those of a set system's
      elements, whose neighbours are the sets that hold them.
    - `acyclic` is a value, or a set of them. The sites that have one must form no cycle.
    - With `maximize`, costs are gains. With `exactly`, a certificate meets the bound exactly, as a clique does.
    - `sites_are_edges` and `links_are_non_edges` are for problems such as Feedback Arc Set and Clique.
    - `state_names` renames the states in a table.

    Weights on sites or links multiply their costs. The parameter bounds the total, and None asks for the optimum.

    >>> from problems import Graph, SizedGraphProblem
    >>> class OddCycleTransversal(SizedGraphProblem):
    ...     local = Local(values={"left": 0, "right": 0, "deleted": 1}, allows=lambda u, v: u != v or u == "deleted")
    >>> OddCycleTransversal(Graph("abc", ["ab", "ac", "bc"]), 1).check({"a": "left", "b": "right", "c": "deleted"})
    """

    values: Mapping[Any, int] | Collection[Any] | Literal["colors"]
    allows: Callable[[Any, Any], object] | None = None
    score: Callable[[Any, Any], int] | None = None
    neighbors: Mapping[Any, Neighbors] = field(default_factory=dict)
    elements: Neighbors | None = None
    acyclic: Value | Collection[Value] = None
    maximize: bool = False
    exactly: bool = False
    sites_are_edges: bool = False
    links_are_non_edges: bool = False
    state_names: Mapping[Any, str] = field(default_factory=dict)


def as_set(values: Value | Collection[Value]) -> frozenset[Value]:
    if values is None:
        return frozenset()
    return frozenset([values] if isinstance(values, bool | int | str) else values)

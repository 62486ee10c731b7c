"""The six problems that the paper reduces from, each with its certificate checker."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise
from typing import ClassVar

from problems.base import ColoredGraphProblem, GraphProblem, Problem, SizedGraphProblem, distinct_members
from problems.errors import InputError, InvalidCertificate, require_natural
from problems.frozen import FrozenMap
from problems.graph import Graph, positions
from problems.vertices import Vertex, quoted


@dataclass(frozen=True, init=False)
class SetCover(Problem):
    """Do at most `budget` of the sets cover the universe? A certificate names the sets.

    >>> SetCover("ab", {"X": "a", "Y": "ab"}, 1).check(["Y"])
    """

    universe: tuple[Vertex, ...]
    sets: Mapping[Vertex, tuple[Vertex, ...]]
    budget: int

    def __init__(self, universe: Iterable[Vertex], sets: Mapping[Vertex, Iterable[Vertex]], budget: int) -> None:
        require_natural(budget, "the budget")
        position = positions(universe, "element")
        ordered = {}
        for name, elements in sets.items():
            members = dict.fromkeys(elements)
            for u in members:
                if u not in position:
                    raise InputError(f"set {quoted(name)} has the unknown element {quoted(u)}")
            ordered[name] = tuple(sorted(members, key=position.__getitem__))
        object.__setattr__(self, "universe", tuple(position))
        object.__setattr__(self, "sets", FrozenMap(ordered))
        object.__setattr__(self, "budget", budget)

    def check(self, certificate: Collection[Vertex]) -> None:
        chosen = distinct_members(certificate, self.sets, "set")
        if len(chosen) > self.budget:
            raise InvalidCertificate(f"{len(chosen)} sets are chosen, but the budget is {self.budget}")
        covered = {u for name in chosen for u in self.sets[name]}
        for u in self.universe:
            if u not in covered:
                raise InvalidCertificate(f"element {quoted(u)} is not covered")


class Clique(SizedGraphProblem):
    """Are there `size` pairwise adjacent vertices? A certificate lists them."""

    def check(self, certificate: Collection[Vertex]) -> None:
        _check_clique(self.graph, certificate, self.size)


class HamiltonianPath(GraphProblem):
    """Does a path visit every vertex once? A certificate is the path; the empty graph has the empty one."""

    def check(self, certificate: Sequence[Vertex]) -> None:
        if not isinstance(certificate, Sequence):
            raise InvalidCertificate(f"a path is a sequence of vertices, not {type(certificate).__name__}")
        path = distinct_members(certificate, self.graph, "vertex")
        _check_all_used(self.graph, path, "is not on the path")
        _check_adjacent(self.graph, pairwise(path))


class CliqueCover(SizedGraphProblem):
    """Do the vertices split into cliques of exactly c = `size` vertices? A certificate lists the cliques."""

    least_size: ClassVar[int] = 3

    def check(self, certificate: Collection[Collection[Vertex]]) -> None:
        if not isinstance(certificate, Collection):
            raise InvalidCertificate(f"expected a collection of cliques, not {type(certificate).__name__}")
        for clique in certificate:
            _check_clique(self.graph, clique, self.size)
        used = distinct_members([v for clique in certificate for v in clique], self.graph, "vertex")
        _check_all_used(self.graph, used, "is in no clique")


class MulticoloredClique(ColoredGraphProblem):
    """Is there a clique with one vertex of each colour? A certificate lists its vertices."""

    def check(self, certificate: Collection[Vertex]) -> None:
        _check_adjacent(self.graph, combinations(_one_per_class(self, certificate), 2))


class MulticoloredIndependentSet(ColoredGraphProblem):
    """Is there an independent set with one vertex of each colour? A certificate lists its vertices."""

    def check(self, certificate: Collection[Vertex]) -> None:
        for u, v in combinations(_one_per_class(self, certificate), 2):
            if self.graph.has_edge(u, v):
                raise InvalidCertificate(f"{quoted(u)} and {quoted(v)} are adjacent")


def _check_clique(graph: Graph, certificate: object, size: int) -> None:
    clique = distinct_members(certificate, graph, "vertex")
    if len(clique) != size:
        raise InvalidCertificate(f"a clique has {len(clique)} vertices instead of {size}")
    _check_adjacent(graph, combinations(clique, 2))


def _check_adjacent(graph: Graph, pairs: Iterable[tuple[Vertex, Vertex]]) -> None:
    for u, v in pairs:
        if not graph.has_edge(u, v):
            raise InvalidCertificate(f"{quoted(u)} and {quoted(v)} are not adjacent")


def _check_all_used(graph: Graph, used: Iterable[Vertex], complaint: str) -> None:
    present = set(used)
    for v in graph.vertices:
        if v not in present:
            raise InvalidCertificate(f"vertex {quoted(v)} {complaint}")


def _one_per_class(instance: ColoredGraphProblem, certificate: object) -> list[Vertex]:
    chosen = distinct_members(certificate, instance.graph, "vertex")
    for i, members in enumerate(instance.classes, 1):
        count = len(set(members).intersection(chosen))
        if count != 1:
            raise InvalidCertificate(f"{count} vertices are chosen from colour class {i} instead of one")
    return chosen

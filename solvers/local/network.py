"""A network that obeys its constraint at all times, with the deletions that show it."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from copy import copy
from itertools import chain, combinations
from random import Random
from typing import Self

from problems import (
    COPARENT,
    EDGES,
    MORAL,
    SKELETON,
    ComponentOrder,
    Constraint,
    Edgeless,
    Forest,
    MaxDegree,
    Treewidth,
)
from problems.bnsl.constraints import GraphClass
from problems.bnsl.measures import largest_clique
from solvers.local.candidates import ORPHAN, Candidates, Choice
from solvers.local.elimination import BoundedTreewidth
from solvers.local.graphs import Acyclic, BoundedDegree, KeptGraph, Pair, SmallComponents, reach
from solvers.score_table import bits


class Network:
    """Each edge of the constraint's graph is at a `deleted` vertex, or is `cut`, or is in `graph`."""

    def __init__(self, candidates: Candidates, constraint: Constraint, random: Random) -> None:
        n, self.constraint = candidates.n, constraint
        self.choices, self.children, self.gain = [ORPHAN] * n, [0] * n, 0
        self.deleted, self.cut = 0, frozenset[Pair]()
        self.graph = _empty_graph(constraint.graph_class, n, random)
        self.cuts = constraint.k if constraint.deletion == EDGES else 0
        self._has_arcs, self._has_marriages = constraint.graph != COPARENT, constraint.graph != SKELETON
        self._most_otherwise, self.most_if_deleted = _most_staying_parents(constraint, n)

    def copy(self) -> Self:
        twin = copy(self)
        twin.choices, twin.children, twin.graph = self.choices[:], self.children[:], self.graph.copy()
        return twin

    def descendants(self, v: int) -> int:
        """With v itself."""
        return reach(self.children, v)

    def plausible(self, v: int, options: Sequence[Choice]) -> list[Choice]:
        """Those that would obey the constraint in a network without other arcs."""
        staying, most = ~self.deleted, self.most_staying(v)
        return [option for option in options if (option[1] & staying).bit_count() <= most]

    def out_of_reach(self, v: int) -> int:
        """Some of the vertices that the constraint now keeps from being v's parents."""
        needs_edges = self._has_arcs and not self.cuts and not self.deleted >> v & 1
        return self.graph.closed_to(v) & ~self.deleted if needs_edges else 0

    def most_staying(self, v: int) -> int:
        """How many parents v can have that are not deleted."""
        return self.most_if_deleted if self.deleted >> v & 1 else self._most_otherwise

    def change(self, v: int, choice: Choice, *, try_hard: bool = True) -> bool:
        """Give v these parents, unless the constraint forbids it. They must close no cycle.

        The new edges come before the old ones go, so a refusal changes nothing.
        """
        adjacent = self.graph.adjacent
        new = [(a, b) for a, b in self._edges(v, choice) if not adjacent[a] >> b & 1 and (a, b) not in self.cut]
        if new and not (self.graph.keep(new, try_hard=try_hard) or (self.cuts and self._keep_or_cut(new, try_hard))):
            return False
        old, self.choices[v] = self.choices[v], choice
        self.gain += choice.gain - old.gain
        for u in (*old.parents, *choice.parents):
            self.children[u] ^= 1 << v
        if old.mask:
            self._release(self._edges(v, old))
        return True

    def clear(self, v: int) -> None:
        self.change(v, ORPHAN)

    def _release(self, edges: list[Pair]) -> None:
        """Drop the edges that no family needs any more, and take back the cuts that this makes needless."""
        loosened = 0
        for a, b in edges:
            if self._has_edge(a, b):
                continue
            if (a, b) in self.cut:
                self.cut -= {(a, b)}
            else:
                self.graph.drop(a, b)
                loosened |= 1 << a | 1 << b
        if loosened and self.cut:
            near = self.graph.relieved(loosened)
            self.cut -= {
                (a, b) for a, b in sorted(self.cut) if (near >> a | near >> b) & 1 and self.graph.keep([(a, b)])
            }

    def adopt(
        self, choices: Sequence[Choice], needs: Mapping[int, Choice], vertices: int, tick: Callable[[], None]
    ) -> None:
        """Fill an empty network with what fits of a DAG, deleting up to so many more vertices of high degree.

        `needs` is a part of that DAG, and comes first.
        """
        edges = list(dict.fromkeys(pair for v, choice in enumerate(choices) for pair in self._edges(v, choice)))
        for _ in range(vertices):
            tick()
            if edges:
                self.delete(u := Counter(chain.from_iterable(edges)).most_common(1)[0][0])
                edges = [pair for pair in edges if u not in pair]
        if self.graph.keep(edges):  # a heuristic does best if it sees all edges at once
            needs = {}
        by_worth = sorted(enumerate(choices), key=lambda item: -(item[1].gain // (len(item[1].parents) or 1)))
        for v, choice in (*needs.items(), *by_worth):
            tick()
            self.change(v, choice)

    def delete(self, v: int) -> None:
        self.deleted |= 1 << v
        for u in bits(self.graph.adjacent[v]):
            self.graph.drop(u, v)

    def restore(self, v: int) -> list[int]:
        """Take back a deletion. Returns the vertices that lose their parents by that."""
        orphans = [v, *bits(self.children[v])]
        for w in orphans:
            self.clear(w)
        self.deleted ^= 1 << v
        return orphans

    def _edges(self, v: int, choice: Choice) -> list[Pair]:
        """The family's edges between vertices that stay."""
        deleted = self.deleted
        staying = bits(choice.mask & ~deleted) if choice.mask & deleted else choice.parents
        edges = list(combinations(staying, 2)) if self._has_marriages else []
        if self._has_arcs and not deleted >> v & 1:
            edges += [(u, v) if u < v else (v, u) for u in staying]
        return edges

    def _has_edge(self, a: int, b: int) -> bool:
        children = self.children
        is_arc = self._has_arcs and (children[a] >> b | children[b] >> a) & 1
        return bool(is_arc or (self._has_marriages and children[a] & children[b]))

    def _keep_or_cut(self, edges: list[Pair], try_hard: bool) -> bool:
        if len(self.cut) == self.cuts:
            return False
        refused = [pair for pair in edges if len(edges) == 1 or not self.graph.keep([pair], try_hard=try_hard)]
        if len(self.cut) + len(refused) <= self.cuts:
            self.cut = self.cut.union(refused)
            return True
        for pair in edges:
            if pair not in refused:
                self.graph.drop(*pair)
        return False


def _empty_graph(graph_class: GraphClass, n: int, random: Random) -> KeptGraph:
    match graph_class:
        case Edgeless():
            return BoundedDegree(n, 0)
        case MaxDegree(degree):
            return BoundedDegree(n, degree)
        case ComponentOrder(order):
            return SmallComponents(n, order)
        case Forest():
            return Acyclic(n)
        case Treewidth(width):
            return BoundedTreewidth(n, width, random)


def _most_staying_parents(constraint: Constraint, n: int) -> tuple[int, int]:
    """Of a vertex that stays, and of a deleted one."""
    graph_class, cuts = constraint.graph_class, constraint.k if constraint.deletion == EDGES else 0
    clique = largest_clique(graph_class) + cuts
    if constraint.graph == SKELETON:
        return (n if isinstance(graph_class, Forest | Treewidth) else clique - 1), n
    return clique - (constraint.graph == MORAL), clique

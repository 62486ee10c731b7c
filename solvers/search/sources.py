"""The `search` oracle for problems other than BNSL, and the searches that are tuned to one problem.

These need no model, so they start faster and fit larger instances. Sets of vertices, elements and sets are bit masks.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial, reduce
from math import inf
from operator import or_
from typing import Any, TypeAlias

from problems import (
    Clique,
    CliqueCover,
    ColoredGraphProblem,
    Graph,
    HamiltonianPath,
    MulticoloredClique,
    MulticoloredIndependentSet,
    Problem,
    SetCover,
)
from solvers.runtime.depth_first import Branches, explore
from solvers.runtime.modelling import bounded_model
from solvers.runtime.progress import Deadline
from solvers.runtime.result import TooLarge
from solvers.score_table import bits, mask_of, require_room_for_masks
from solvers.search.model import decide_model

Picked: TypeAlias = tuple[int, ...]

_HEAD_START = 200  # steps, which take about as long as building a model
_STEPS_PER_TICK = 30


class _Found(Exception):
    """Carries the certificate, or None, out of the search."""


class _Race(Deadline):
    """The clock of the model's search. At each tick a tuned search goes on a little, and it may end both."""

    def __init__(self, deadline: Deadline, tuned: Branches) -> None:
        self._end, self._outer, self._stack = deadline._end, deadline, [tuned]

    def tick(self, steps: int = 1) -> None:
        self.advance(_STEPS_PER_TICK)

    def advance(self, steps: float) -> None:
        stack = self._stack
        while steps > 0:
            if (branch := next(stack[-1], None)) is not None:
                self._outer.tick()
                stack.append(branch)
                steps -= 1
            elif len(stack) > 1:
                stack.pop()
            else:
                raise _Found(None)


def decide(instance: Problem, deadline: Deadline) -> Any:
    """A certificate, or None."""
    search = SEARCHES.get(type(instance))  # by the exact type, since a subclass may ask another question
    if not search:
        return _by_the_model(instance, deadline)
    try:
        if not isinstance(instance, HamiltonianPath):
            explore(search(instance, deadline), deadline.tick)
            return None
        # The tuned search wins on small and easy graphs, and the model's on gadgets.
        race = _Race(deadline, search(instance, deadline))
        race.advance(_HEAD_START + 2 * instance.graph.order)
        with suppress(TooLarge):
            return _by_the_model(instance, race)
        race.advance(inf)
    except _Found as found:
        return found.args[0]


def _by_the_model(instance: Problem, deadline: Deadline) -> Any:
    return decide_model(bounded_model(instance, deadline, "search"), deadline)


def _adjacency(graph: Graph) -> list[int]:
    require_room_for_masks(min(graph.order, 2 * len(graph.edges)), graph.order)
    position = {v: i for i, v in enumerate(graph.vertices)}
    adjacent = [0] * graph.order
    for u, v in graph.edges:
        adjacent[position[u]] |= 1 << position[v]
        adjacent[position[v]] |= 1 << position[u]
    return adjacent


def _lowest(mask: int) -> int:
    return (mask & -mask).bit_length() - 1


def _named(graph: Graph, picked: Picked) -> list[Any]:
    return [graph.vertices[v] for v in picked]


def _set_cover(cover: SetCover, deadline: Deadline) -> Branches:
    """Branch on the sets of the element that has the fewest left."""
    require_room_for_masks(len(cover.sets), len(cover.universe))
    position, names = {u: i for i, u in enumerate(cover.universe)}, list(cover.sets)
    members = [mask_of(position[u] for u in elements) for elements in cover.sets.values()]
    holders = [0] * len(position)
    for X, mask in enumerate(members):
        for u in bits(mask):
            holders[u] |= 1 << X

    def extend(picked: Picked, uncovered: int, allowed: int) -> Branches:
        if not uncovered:
            raise _Found([names[X] for X in sorted(picked)])
        deadline.tick((len(names) + len(position)) // 20)  # a step here costs as much as many elsewhere
        gain = {X: (members[X] & uncovered).bit_count() for X in bits(allowed)}
        if sum(sorted(gain.values(), reverse=True)[: cover.budget - len(picked)]) >= uncovered.bit_count():
            candidates = min((holders[u] & allowed for u in bits(uncovered)), key=int.bit_count)
            ranked = sorted(bits(candidates), key=gain.__getitem__, reverse=True)
            gain.clear()  # or every level of a deep search would keep one
            for X in ranked:
                allowed ^= 1 << X
                yield extend((*picked, X), uncovered & ~members[X], allowed)

    return extend((), (1 << len(position)) - 1, (1 << len(names)) - 1)


def _grow_clique(
    adjacent: list[int], picked: Picked, common: int, missing: int, then: Callable[[Picked], Branches]
) -> Branches:
    """Add `missing` pairwise adjacent vertices from `common` in every way, and go on with `then`."""
    if not missing:
        yield then(picked)
        return
    while common.bit_count() >= missing:
        v = _lowest(common)
        common ^= 1 << v
        yield _grow_clique(adjacent, (*picked, v), common & adjacent[v], missing - 1, then)


def _clique(instance: Clique, _: Deadline) -> Branches:
    def finish(picked: Picked) -> Branches:
        raise _Found(_named(instance.graph, picked))

    return _grow_clique(_adjacency(instance.graph), (), (1 << instance.graph.order) - 1, instance.size, finish)


def _clique_cover(instance: CliqueCover, deadline: Deadline) -> Branches:
    """Branch on the cliques of the vertex that has the fewest neighbours left, among those that have lost one."""
    graph, c, adjacent = instance.graph, instance.size, _adjacency(instance.graph)
    cliques: list[Picked] = []

    def extend(uncovered: int, touched: int, clique: Picked) -> Branches:
        uncovered ^= mask_of(clique)
        cliques.append(clique)
        if not uncovered:
            raise _Found([_named(graph, members) for members in cliques if members])
        if uncovered.bit_count() % c == 0:
            touched = reduce(or_, [adjacent[v] for v in clique], touched) & uncovered
            deadline.tick(touched.bit_count() // 4)
            v = min(bits(touched), key=lambda v: (adjacent[v] & uncovered).bit_count(), default=_lowest(uncovered))
            yield _grow_clique(adjacent, (v,), uncovered & adjacent[v], c - 1, partial(extend, uncovered, touched))
        cliques.pop()

    return extend((1 << graph.order) - 1, 0, ())


def _hamiltonian_path(instance: HamiltonianPath, _: Deadline) -> Branches:
    """Extend a path, hardest neighbour first, and remember the states that failed."""
    graph, adjacent = instance.graph, _adjacency(instance.graph)
    failed: set[tuple[int, int]] = set()
    path: list[int] = []
    most_failed = min(1_000_000, 400_000_000 // (graph.order + 1))

    def extend(unvisited: int, reachable: int, changed: int, ends: int) -> Branches:
        """A vertex that can be entered or left in only one way has to be one of the `ends` of the path.

        A step takes a way only from the vertices that were reachable before it, which are `changed`.
        """
        if not unvisited:
            raise _Found(_named(graph, tuple(path)))
        for v in bits(changed & unvisited):
            ways = (adjacent[v] & unvisited).bit_count() + (reachable >> v & 1)
            if ways <= 1:
                ends |= 1 << v
                if not ways or (ends & unvisited).bit_count() > 1:
                    return
        if (unvisited, reachable) in failed:
            return
        for v in sorted(bits(reachable), key=lambda v: (adjacent[v] & unvisited).bit_count()):
            path.append(v)
            yield extend(unvisited ^ 1 << v, adjacent[v] & unvisited, reachable, ends)
            path.pop()
        if len(failed) < most_failed:
            failed.add((unvisited, reachable))

    everything = (1 << graph.order) - 1
    return extend(everything, everything, everything, 0)


def _one_per_class(instance: ColoredGraphProblem, _: Deadline) -> Branches:
    """Branch on the class that has the fewest compatible vertices left."""
    graph, compatible = instance.graph, _adjacency(instance.graph)
    if isinstance(instance, MulticoloredIndependentSet):
        compatible = [~mask for mask in compatible]

    def extend(picked: Picked, classes: list[int]) -> Branches:
        if not classes:
            raise _Found(_named(graph, tuple(sorted(picked))))
        smallest, *others = sorted(classes, key=int.bit_count)
        for v in bits(smallest):
            yield extend((*picked, v), [members & compatible[v] for members in others])

    numbers: Iterator[int] = iter(range(graph.order))
    return extend((), [mask_of([next(numbers) for _ in members]) for members in instance.classes])


SEARCHES: dict[type, Callable[[Any, Deadline], Branches]] = {
    SetCover: _set_cover,
    Clique: _clique,
    HamiltonianPath: _hamiltonian_path,
    CliqueCover: _clique_cover,
    MulticoloredClique: _one_per_class,
    MulticoloredIndependentSet: _one_per_class,
}

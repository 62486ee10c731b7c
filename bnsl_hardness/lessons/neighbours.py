"""For a yes-instance a no-instance close to it, and the reverse."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, pairwise
from typing import Any, NamedTuple

from bnsl_hardness.describe import counted, fact
from problems import (
    Clique,
    CliqueCover,
    ColoredGraphProblem,
    Graph,
    GraphProblem,
    HamiltonianPath,
    Instance,
    MulticoloredIndependentSet,
    Problem,
    SetCover,
    SizedGraphProblem,
    Vertex,
    edge,
)
from solvers import Result, solve
from solvers.progress import Deadline

Pair = tuple[Vertex, Vertex]


class Neighbour(NamedTuple):
    instance: Problem
    result: Result
    change: str


def opposite(instance: Problem, result: Result, deadline: Deadline) -> Neighbour | None:
    """An instance with the other answer, if one turns up in time."""
    wanted = "no" if result.status == "yes" else "yes"
    for candidate, change in _changes(instance, result.certificate, deadline):
        found = solve(candidate, time_limit=deadline.remaining())
        if found.status == wanted:
            return Neighbour(candidate, found, change)
        if not deadline.remaining():
            break
    return None


def _changes(instance: Any, certificate: Any, deadline: Deadline) -> Iterator[tuple[Problem, str]]:
    is_yes = certificate is not None
    if isinstance(instance, Instance):
        optimum = solve(replace(instance, threshold=None), time_limit=deadline.remaining()).score or 0
        if instance.constraint and is_yes and instance.constraint.k:
            k = instance.constraint.k - 1
            yield replace(instance, constraint=replace(instance.constraint, k=k)), f"k is lowered to {k}"
        yield replace(instance, threshold=optimum + is_yes), f"t is set to {optimum + is_yes}"
    elif isinstance(instance, SetCover):
        budgets = range(instance.budget - 1, -1, -1) if is_yes else range(instance.budget + 1, len(instance.sets) + 1)
        for budget in budgets:
            yield type(instance)(instance.universe, instance.sets, budget), f"ℓ is set to {budget}"
    elif isinstance(instance, GraphProblem | ColoredGraphProblem):
        graph = instance.graph
        if type(instance) is Clique and graph.order > 12:  # there, one edge seldom changes the answer
            yield from _other_sizes(instance)
        color = instance.colors() if isinstance(instance, ColoredGraphProblem) else {v: v for v in graph.vertices}
        pairs = _needed(instance, certificate) if is_yes else combinations(graph.vertices, 2)
        # An edge between well-connected vertices makes the nearest miss.
        for u, v in sorted(pairs, key=lambda pair: -min(len(graph.neighbors(v)) for v in pair)):
            if color[u] != color[v] and (
                is_yes or graph.has_edge(u, v) == isinstance(instance, MulticoloredIndependentSet)
            ):
                yield (
                    _toggled(instance, (u, v)),
                    f"the {fact(edge(u, v))} is {'removed' if graph.has_edge(u, v) else 'added'}",
                )
        if isinstance(instance, SizedGraphProblem):
            yield from _other_sizes(instance)
        changed, count = instance, 0
        while certificate is not None and (needed := _needed(changed, certificate)):
            changed, count = _toggled(changed, needed[0]), count + 1
            yield changed, f"{counted(count, 'edge')} that certificates rely on are changed"
            certificate = solve(changed, time_limit=deadline.remaining()).certificate


def _other_sizes(instance: SizedGraphProblem) -> Iterator[tuple[Problem, str]]:
    sizes = range(instance.least_size, instance.graph.order + instance.least_size + 2)
    for size in sorted(sizes, key=lambda size: abs(size - instance.size)):
        yield replace(instance, size=size), f"the size is set to {size}"


def _needed(instance: Problem, certificate: Any) -> list[Pair]:
    """The pairs of vertices that a certificate is about, for the toolkit's own problems."""
    if type(instance) is HamiltonianPath:
        return list(pairwise(certificate))
    if type(instance) is CliqueCover:
        return [pair for clique in certificate for pair in combinations(clique, 2)]
    return list(combinations(certificate, 2)) if type(instance).__module__ == Clique.__module__ else []


def _toggled(instance: Any, pair: Pair) -> Any:
    graph = instance.graph
    edges = [e for e in graph.edges if set(e) != set(pair)] if graph.has_edge(*pair) else [*graph.edges, pair]
    if isinstance(instance, ColoredGraphProblem):
        return type(instance)(instance.classes, edges)
    return replace(instance, graph=Graph(graph.vertices, edges))

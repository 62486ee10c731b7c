"""SAT encodings that are tuned to one problem. docs/internals.md says what each gains over the problem's model."""

from collections.abc import Callable
from itertools import combinations
from math import comb
from typing import Any, TypeAlias

from problems import (
    Clique,
    CliqueCover,
    ColoredGraphProblem,
    Graph,
    MulticoloredClique,
    MulticoloredIndependentSet,
    SetCover,
    Vertex,
)
from solvers.sat.formula import FALSE, Formula, Group

Decoder: TypeAlias = Callable[[set[int]], Any]  # from the true literals of a model to a certificate


def set_cover(formula: Formula, cover: SetCover) -> Decoder:
    """chosen[X]: X is in the cover. Each element has a chosen set that holds it, within the budget."""
    chosen = formula.group("chosen")
    covering: dict[Vertex, list[int]] = {u: [] for u in cover.universe}
    for X, elements in cover.sets.items():
        for u in elements:
            covering[u].append(chosen[X])
    for literals in covering.values():
        formula.add(literals or [FALSE])
    formula.at_most(list(chosen.values()), cover.budget)
    return chosen.true_in


def clique(formula: Formula, instance: Clique) -> Decoder:
    """chosen[v]: v is in the clique. At least ℓ are, and any two are adjacent."""
    chosen = formula.group("chosen")
    formula.tick(_non_edges(instance.graph))
    formula.at_least([chosen[v] for v in instance.graph.vertices], instance.size)
    _pairwise_adjacent(formula, instance.graph, chosen)
    return lambda model: chosen.true_in(model)[: instance.size]


def clique_cover(formula: Formula, instance: CliqueCover) -> Decoder:
    """together[e]: both ends of e are in one clique. This is transitive, and each vertex has c - 1 mates."""
    graph = instance.graph
    together = formula.group("together")
    mates: dict[Vertex, dict[Vertex, int]] = {v: {} for v in graph.vertices}
    for u, v in graph.edges:
        mates[u][v] = mates[v][u] = together[u, v]
    formula.tick(sum([comb(len(around), 2) for around in mates.values()]))
    for around in mates.values():
        formula.at_most(list(around.values()), instance.size - 1)
        formula.at_least(list(around.values()), instance.size - 1)
        for (u, with_u), (w, with_w) in combinations(around.items(), 2):
            formula.add([-with_u, -with_w, mates[u].get(w, FALSE)])
        formula.deadline.tick(0)  # these clauses were counted above

    def decode(model: set[int]) -> list[list[Vertex]]:
        have_an_earlier_mate = {v for _, v in together.true_in(model)}
        firsts = [v for v in graph.vertices if v not in have_an_earlier_mate]
        return [[v, *(u for u, literal in mates[v].items() if literal in model)] for v in firsts]

    return decode


def multicolored_clique(formula: Formula, instance: MulticoloredClique) -> Decoder:
    """chosen[v]: one per class, and any two are adjacent."""
    formula.tick(_non_edges(instance.graph))
    chosen = _one_per_class(formula, instance)
    _pairwise_adjacent(formula, instance.graph, chosen)
    return chosen.true_in


def multicolored_independent_set(formula: Formula, instance: MulticoloredIndependentSet) -> Decoder:
    """chosen[v]: one per class, and no edge has both ends chosen."""
    formula.tick(len(instance.graph.edges))
    chosen = _one_per_class(formula, instance)
    formula.clauses += [[-chosen[u], -chosen[v]] for u, v in instance.graph.edges]
    return chosen.true_in


def _one_per_class(formula: Formula, instance: ColoredGraphProblem) -> Group:
    chosen = formula.group("chosen")
    for members in instance.classes:
        literals = [chosen[v] for v in members]
        formula.add(literals or [FALSE])
        formula.at_most(literals, 1)
    return chosen


def _non_edges(graph: Graph) -> int:
    return comb(graph.order, 2) - len(graph.edges)


def _pairwise_adjacent(formula: Formula, graph: Graph, chosen: Group) -> None:
    for i, u in enumerate(graph.vertices):
        formula.deadline.tick(0)  # the callers have counted these clauses
        left_out = -chosen[u]
        neighbors = set(graph.neighbors(u))
        formula.clauses += [[left_out, -chosen[v]] for v in graph.vertices[:i] if v not in neighbors]


ENCODERS: dict[type, Callable[[Formula, Any], Decoder]] = {
    SetCover: set_cover,
    Clique: clique,
    CliqueCover: clique_cover,
    MulticoloredClique: multicolored_clique,
    MulticoloredIndependentSet: multicolored_independent_set,
}

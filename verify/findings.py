"""The gaps in two algorithms, found by comparing them as written with their definitions on the smallest instances."""

from collections.abc import Iterator, Mapping, Set
from functools import partial
from itertools import combinations, count, permutations, product
from typing import NamedTuple

from problems import MORAL, SKELETON, Instance, Solution, Vertex
from problems.bnsl.checker import directed_cycle
from problems.bnsl.measures import budget, superstructure_cover
from problems.bnsl.scores import EMPTY
from solvers.paper.color_coding import colored_optimum
from solvers.score_table import Table


class Gap(NamedTuple):
    instance: Instance
    colors: dict[Vertex, int]
    by_recurrence: Solution
    by_definition: Solution


def is_color_loyal(network: Solution, colors: Mapping[Vertex, int]) -> bool:
    """Definition 23: the colours can be ordered so that every arc leads to a later one."""
    earlier: dict[Vertex, set[Vertex]] = {}
    for v, parents in network.parents.items():
        earlier.setdefault(colors[v], set()).update(colors[u] for u in parents)
    return not directed_cycle(earlier)


def best_color_loyal(instance: Instance, colors: Mapping[Vertex, int], k: int) -> Solution:
    """The coloured problem, by trying every network of potential parent sets."""
    choices = product(*map(instance.potential_parents, instance.scores))
    networks = (Solution(dict(zip(instance.scores, choice, strict=True))) for choice in choices)
    return max((n for n in networks if is_color_loyal(n, colors) and len(n.edges(SKELETON)) <= k), key=instance.score)


def _with_single_parents(constraint: str, least_k: int) -> Iterator[Instance]:
    """All instances with scores 1 on single parents, by vertices, k and entries."""
    for n in count(1):
        names = "abcdefgh"[:n]
        arcs = list(permutations(names, 2))
        for k, size in product(range(least_k, n), range(len(arcs) + 1)):
            for chosen in combinations(arcs, size):
                scores = {v: {frozenset[Vertex](u): 1 for u, child in chosen if child == v} for v in names}
                yield Instance(dict(scores.items()), constraint.format(k))


def proposition_25_gap() -> Gap:
    """The first instance and colouring on which the recurrence and the definition differ."""
    for instance in _with_single_parents("skeleton:edgeless+{}e", 1):
        table, k = Table(instance), budget(instance)
        for coloring in product(range(2 * k), repeat=table.n):
            colors = {v: c + 1 for v, c in zip(instance.vertices, coloring, strict=True)}
            by_definition, (score, network) = best_color_loyal(instance, colors, k), colored_optimum(table, coloring, k)
            if score != instance.score(by_definition):
                return Gap(instance, colors, table.solution(network), by_definition)
    raise AssertionError("the instances never end")


def has_few_feedback_edges(network: Solution, k: int) -> bool:
    import networkx as nx

    moral: nx.Graph[Vertex] = nx.Graph([(u, v) for u, v in network.edges(MORAL)])
    return not directed_cycle(network.parents) and len(nx.cycle_basis(moral)) <= k


def by_feedback_sketch(instance: Instance, cover: Set[Vertex], *, is_careful: bool = False) -> Solution:
    """The sketch as written: try all parents of the cover, and all that have several. The rest take their best one.

    If `is_careful`, they go in turn, and pass over a parent that would break the constraint or close a cycle.
    """
    k, networks = budget(instance), []
    tried = {v: [P for P in instance.potential_parents(v) if v in cover or len(P) != 1] for v in instance.scores}
    for choice in product(*tried.values()):
        parents = dict(zip(tried, choice, strict=True))
        if has_few_feedback_edges(Solution(parents), k):
            for v in [v for v, P in parents.items() if v not in cover and not P]:
                singles = [P for P in instance.scores[v] if len(P) == 1]
                if is_careful:
                    singles = [P for P in singles if has_few_feedback_edges(Solution(parents | {v: P}), k)]
                parents[v] = max([EMPTY, *singles], key=partial(instance.local_score, v))
            networks.append(Solution(parents))
    return max(networks, key=instance.score)


def feedback_sketch_gap() -> tuple[Instance, Solution]:
    """The first instance on which the sketch gives what is no solution."""
    for instance in _with_single_parents("moral:forest+{}e", 0):
        network = by_feedback_sketch(instance, superstructure_cover(instance))
        if not has_few_feedback_edges(network, budget(instance)):
            return instance, network
    raise AssertionError("the instances never end")

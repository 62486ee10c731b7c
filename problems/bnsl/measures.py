"""The measures of a BNSL instance that the theorems make promises about, and by which a solver is chosen."""

from math import isqrt

from problems.bnsl.constraints import (
    COPARENT,
    EDGES,
    MORAL,
    SKELETON,
    ComponentOrder,
    Edgeless,
    Forest,
    GraphClass,
    MaxDegree,
    Treewidth,
)
from problems.bnsl.instance import Instance
from problems.bnsl.scores import EMPTY
from problems.vertices import Vertex, label


def largest_parent_set(instance: Instance) -> int:
    return max([len(parents) for listed in instance.scores.values() for parents in listed], default=0)


def most_potential_parent_sets(instance: Instance) -> int:
    """δ, which counts the empty set too."""
    return max((len(instance.potential_parents(v)) for v in instance.scores), default=0)


def entry_count(instance: Instance) -> int:
    return sum(map(len, instance.scores.values()))


def scores_are_binary(instance: Instance) -> bool:
    return all(score == 1 for listed in instance.scores.values() for score in listed.values())


def scores_are_equal(instance: Instance) -> bool:
    return len({score for listed in instance.scores.values() for score in listed.values()}) <= 1


def superstructure_cover(instance: Instance) -> set[Vertex]:
    """A minimal vertex cover. It lies within a maximal matching, so it has at most twice the least size."""
    neighbours: dict[Vertex, list[Vertex]] = {v: [] for v in instance.scores}
    for v, listed in instance.scores.items():
        for u in sorted(EMPTY.union(*listed), key=label):
            neighbours[u].append(v)
            neighbours[v].append(u)
    degree = {v: len(neighbours[v]) for v in neighbours}
    cover: set[Vertex] = set()
    for v in neighbours:
        if v not in cover:
            unmatched = [u for u in neighbours[v] if u not in cover]
            if unmatched:
                cover |= {v, max(unmatched, key=degree.__getitem__)}
    for v in sorted(neighbours, key=degree.__getitem__):
        if cover.issuperset(neighbours[v]):  # its edges are covered without it
            cover.discard(v)
    return cover


def shape(instance: Instance) -> str:
    return instance.constraint.shape if instance.constraint else "none"


def budget(instance: Instance) -> int:
    """k, which is 0 without a constraint."""
    return instance.constraint.k if instance.constraint else 0


def most_parents(instance: Instance) -> int:
    """A larger parent set breaks the constraint all by itself."""
    constraint = instance.constraint
    if constraint is None:
        return len(instance.scores)
    k = constraint.k
    if constraint.deletion == EDGES and constraint.graph_class == Edgeless():
        clique = (1 + isqrt(1 + 8 * k)) // 2  # the largest with at most k edges
        return {SKELETON: k, MORAL: clique - 1, COPARENT: clique}[constraint.graph]
    if constraint.graph == MORAL:  # a child and its parents are a clique, and a deletion shrinks that by at most 1
        return largest_clique(constraint.graph_class) + k - 1
    return len(instance.scores)


def largest_clique(graph_class: GraphClass) -> int:
    match graph_class:
        case MaxDegree(bound) | Treewidth(bound):
            return bound + 1
        case ComponentOrder(order):
            return order
        case Forest():
            return 2
        case Edgeless():
            return 1

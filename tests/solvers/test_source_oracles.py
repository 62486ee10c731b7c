"""Both oracles for the source problems against trying every candidate."""

from itertools import combinations, permutations, product

import pytest

import reductions
from problems import Clique, CliqueCover, HamiltonianPath, MulticoloredClique, SetCover
from solvers import solve
from tests.brute_force import subsets
from verify.instances.domain import Domain
from verify.instances.listing import blocks, instances


def by_enumeration(instance):
    if isinstance(instance, SetCover):
        covers = subsets(instance.sets, instance.budget)
        return any(set().union(*map(instance.sets.get, cover)) == set(instance.universe) for cover in covers)
    vertices, edges = instance.graph.vertices, set(map(frozenset, instance.graph.edges))

    def adjacent(group):
        return [frozenset(pair) in edges for pair in combinations(group, 2)]

    if isinstance(instance, Clique):
        return any(all(adjacent(group)) for group in combinations(vertices, instance.size))
    if isinstance(instance, HamiltonianPath):
        return any(all(all(adjacent(p[i : i + 2])) for i in range(len(p))) for p in permutations(vertices))
    if isinstance(instance, CliqueCover):
        cliques = [group for group in combinations(vertices, instance.size) if all(adjacent(group))]
        packings = combinations(cliques, len(vertices) // instance.size)
        return any(set().union(*packing) == set(vertices) for packing in packings)
    picks = map(adjacent, product(*instance.classes))
    return any(all(pick) if isinstance(instance, MulticoloredClique) else not any(pick) for pick in picks)


@pytest.mark.parametrize(
    ("name", "largest"),
    [
        ("set-cover", 4),
        ("clique", 6),
        ("hamiltonian-path", 6),
        ("clique-cover", 6),
        ("multicolored-clique", 4),
        ("multicolored-independent-set", 4),
    ],
)
def test_oracles_match_enumeration_on_all_tiny_instances(name, largest):
    reduction, answers = reductions.get(name), set()
    for size in range(largest + 1):
        for block in blocks(Domain.of(reduction), size, None):
            for instance in instances(Domain.of(reduction), block, None):
                answer = "yes" if by_enumeration(instance) else "no"
                assert solve(instance, "sat").status == solve(instance, "search").status == answer, instance
                answers.add(answer)
    assert answers == {"yes", "no"}

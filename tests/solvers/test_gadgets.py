"""The oracles finish on the images of textbook reductions. Steps are counted, not seconds."""

from itertools import combinations, permutations
from random import Random

import pytest

import reductions
from problems import (
    Digraph,
    DirectedHamiltonianPath,
    ExactCover,
    Formula,
    Graph,
    HamiltonianCycle,
    HamiltonianPath,
    Partition,
    Sat,
    VertexCover,
)
from solvers import solve
from solvers.runtime.progress import Deadline, StepLimit
from solvers.search import sources
from tests.brute_force import LONG
from tests.solvers.rounds import rounds

STEPS = 50_000


def vertex_cover(random):
    graph = Graph(range(7), random.sample(list(combinations(range(7), 2)), random.randint(6, 16)))
    return VertexCover(graph, random.randint(2, 5))


def satisfiability(random):
    clauses = [random.sample(range(1, 5), random.choice([1, 2, 3, 3])) for _ in range(8)]
    return Sat(Formula(4, [[x * random.choice([1, -1]) for x in clause] for clause in clauses]))


def exact_cover(random):
    return ExactCover(range(6), {X: random.sample(range(6), random.randint(1, 3)) for X in "ABCDEFG"})


def answers(instance):
    found = sources.decide(instance, StepLimit(Deadline(), STEPS))
    if found is not None:
        instance.check(found)
    return {"no" if found is None else "yes", solve(instance, "sat").status}


@pytest.mark.parametrize(
    ("make", "chain"),
    [
        (vertex_cover, "vertex-cover-to-hamiltonian-cycle"),
        (vertex_cover, "vertex-cover-to-feedback-arc-set"),
        (vertex_cover, "vertex-cover-to-dominating-set"),
        (satisfiability, "sat-to-directed-hamiltonian-path"),
        (satisfiability, "sat-to-directed-hamiltonian-path+directed-hamiltonian-path-to-hamiltonian-path"),
        (satisfiability, "sat-to-coloring"),
        (satisfiability, "sat-to-subset-sum+subset-sum-to-partition"),
        (satisfiability, "sat-to-exact-cover+exact-cover-to-clique-cover"),
        (exact_cover, "exact-cover-to-steiner-tree"),
    ],
)
@rounds(quick=1, full=3, long=30)
def test_images(make, chain, count):
    random, left = Random(0), dict.fromkeys(["yes", "no"], count)
    while any(left.values()):
        image = make(random)
        if left[answer := solve(image).status]:
            left[answer] -= 1
            for name in chain.split("+"):
                image = reductions.get(name).construct(image)
            assert answers(image) == {answer}


@pytest.mark.parametrize(("edges", "answer"), [("ab ac ad ae bc bd", "yes"), ("ab ac ad bc bd cd", "no")])
def test_hamiltonian_path_on_77_vertices(edges, answer):
    source = VertexCover(Graph("abcde", edges.split()), 2)
    graph = reductions.get("vertex-cover-to-hamiltonian-cycle").construct(source).graph
    v = graph.vertices[0]
    opened = [*graph.edges, ("start", v), ("end", "twin"), *(("twin", u) for u in graph.neighbors(v))]
    instance = HamiltonianPath(Graph([*graph.vertices, "start", "twin", "end"], opened))
    assert (instance.graph.order, answers(instance)) == (77, {answer})


def test_search_sees_a_pigeonhole():
    edges = [(u, v) for u in range(15) for v in range(15, 32)]
    for problem in (HamiltonianCycle, HamiltonianPath):
        assert sources.decide(problem(Graph(range(32), edges)), StepLimit(Deadline(), 1000)) is None


def test_an_odd_total_has_no_halves():
    assert answers(Partition([*range(1, 42)])) == {"no"}


def test_routes_in_graphs_too_large_for_brute_force():
    random, seen = Random(0), set()
    for _ in range(2000 if LONG else 100):
        n = random.randint(7, 14)
        graph = Graph(range(n), random.sample(list(combinations(range(n), 2)), random.randint(n + 2, 2 * n + 4)))
        digraph = Digraph(range(n), random.sample(list(permutations(range(n), 2)), random.randint(2 * n, 3 * n)))
        for instance in (HamiltonianCycle(graph), DirectedHamiltonianPath(digraph)):
            (answer,) = answers(instance)
            seen.add((instance.name, answer))
    assert len(seen) == 4

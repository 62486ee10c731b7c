"""Every solver against plain enumeration on tiny instances, and against the two oracles on larger ones."""

from dataclasses import replace
from random import Random

import networkx as nx
import pytest

from problems import Constraint, Instance
from solvers import solve
from tests.brute_force import CLASSES, LONG, optimum, random_instance, random_scores
from tests.solvers.planted import planted
from tests.solvers.rounds import rounds

SHAPES = {
    "subset-dp": [None],
    "vertex-cover": ["skeleton:edgeless+{}v", "moral:edgeless+{}v"],
    "dissociation": ["moral:degree-1+{}v"],
    "acyclic-dp": ["skeleton:edgeless+{}e"],
    "color-coding": ["skeleton:edgeless+{}e"],
    "color-coding-random": ["skeleton:edgeless+{}e"],
    "edge-enumeration": ["moral:edgeless+{}e"],
    "branching": ["moral:forest+0e"],
    "feedback-edges": ["moral:forest+{}e"],
}


def assert_finds(instance, solver, best):
    proves = solver != "color-coding-random"
    result = solve(instance, solver)
    assert (result.status, result.score) == ("optimal" if proves else "unknown", best), instance
    instance.check(result.certificate)
    assert solve(replace(instance, threshold=best), solver).status == "yes", instance
    assert solve(replace(instance, threshold=best + 1), solver).status == ("no" if proves else "unknown"), instance


@pytest.mark.parametrize("graph_class", CLASSES, ids=str)
@pytest.mark.parametrize("graph", ["skeleton", "moral", "coparent"])
@pytest.mark.parametrize("deletion", "ve")
@rounds(quick=2, full=6, long=60)
def test_general_solvers_match_enumeration_of_all_dags(graph, graph_class, deletion, count):
    random = Random(f"{graph}{graph_class}{deletion}")
    for i in range(count):
        scores = random_scores(random, random.choice([2, 3, 4, 4, 4]))
        instance = Instance(scores, Constraint(graph, graph_class, i % 3, deletion))
        best = optimum(instance)
        for solver in ("sat", "search", "ilp", "auto"):
            assert_finds(instance, solver, best)


@pytest.mark.parametrize("part", range(4))
@rounds(quick=4, full=75, long=1000)
def test_general_solvers_agree_on_larger_instances(part, count):
    random = Random(part)
    for _ in range(count):
        instance = random_instance(random, 7)
        best = solve(instance, "sat").score
        assert_finds(instance, "search", best)
        assert_finds(instance, "ilp", best)


@pytest.mark.parametrize("constraint", ["skeleton:forest+0v", "moral:forest+1v", "moral:forest+1e"])
def test_sat_allows_every_spanning_tree_of_a_complete_superstructure(constraint):
    for seed in range(40):
        tree = nx.bfs_tree(nx.random_labeled_tree(8, seed=seed), 0)
        scores = {v: {(u,): 2 if tree.has_edge(u, v) else 1 for u in tree if u != v} for v in range(8)}
        assert solve(Instance(scores, constraint, 14), "sat").status == "yes"


@pytest.mark.parametrize("solver", SHAPES)
@rounds(quick=35, full=150, long=2000)
def test_paper_algorithm_matches_both_oracles(solver, count):
    random, seen = Random(solver), set()
    for i in range(count):
        n = random.choice([0, 1, 2, 3, 4, 5, 6, 6, 7, 7, 7, 8] if i else [0])
        k = random.choice([0, 1, 1, 2, 2, 2, 3, 3, n, n * n])
        shape = random.choice(SHAPES[solver])
        instance = Instance(random_scores(random, n, acyclic=solver == "acyclic-dp"), shape and shape.format(k))
        best = solve(instance, "search").score
        assert solve(instance, "sat").score == best, instance
        assert_finds(instance, solver, best)
        features = {
            "n = 0": n == 0,
            "k = 0": k == 0 < n,
            "k ≥ n": k >= n > 3,
            "ties": any(len(set(f.values())) < len(f) for f in instance.scores.values()),
            "empty set scores": any(frozenset() in f for f in instance.scores.values()),
            "cyclic": not instance.has_acyclic_superstructure() or solver == "acyclic-dp",
        }
        seen |= {name for name, present in features.items() if present}
    assert seen == set(features)


@pytest.mark.parametrize("solver", [*SHAPES, "sat"])
@pytest.mark.parametrize("bits", [40, 70, 130])
def test_huge_scores_stay_exact(solver, bits):
    random = Random(bits)
    for _ in range(3 if solver == "sat" else 15):
        small = random_scores(random, 5, acyclic=solver == "acyclic-dp")
        scores = {v: {p: (s << bits) + random.randint(0, 3) for p, s in f.items()} for v, f in small.items()}
        shape = random.choice(SHAPES.get(solver, [None]))
        instance = Instance(scores, shape and shape.format(2))
        assert_finds(instance, solver, solve(instance, "search").score)


@pytest.mark.slow
@pytest.mark.parametrize("k", [1, 2, 3])
def test_the_prices_of_theorem_17_cut_off_no_optimum(k):
    """Dense scores, where ancestors are shared and partners form odd cycles. The incumbent is one point short."""
    for seed in range(150 if LONG else 4):
        instance = Instance(planted(9, seed, neighbours=4), f"moral:dissociation={k}")
        best = solve(instance, "search" if k == 1 else "ilp").score
        assert solve(replace(instance, threshold=best), "dissociation").status == "yes", seed
        assert solve(instance, "dissociation").score >= best

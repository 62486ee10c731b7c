"""The local search: its networks obey, its verdicts claim nothing, and its parts agree with plain definitions."""

from dataclasses import replace
from itertools import combinations
from random import Random

import networkx as nx
import pytest

from problems import Constraint, Instance, Solution, Treewidth
from problems.bnsl.checker import check_constraint
from solvers import solve
from solvers.local import candidates
from solvers.local.candidates import Candidates
from solvers.local.elimination import BoundedTreewidth
from solvers.local.network import Network
from solvers.local.orders import OrderSearch
from solvers.local.repair import RepairSearch
from tests.brute_force import CLASSES, LONG, random_constraint, random_scores
from tests.solvers.planted import planted


@pytest.mark.parametrize("graph_class", CLASSES, ids=str)
def test_it_proves_nothing_and_nearly_always_finds_the_optimum_of_small_instances(graph_class):
    random, hits = Random(str(graph_class)), []
    for _ in range(400 if LONG else 30):
        constraint = replace(random_constraint(random), graph_class=graph_class)
        instance = Instance(random_scores(random, random.randint(0, 7)), constraint)
        best, result = solve(instance, "search").score, solve(instance, "local")
        instance.check(result.certificate)
        assert (result.status, result.solver) == ("unknown", "local")
        assert result.score == instance.score(result.certificate) <= best <= result.bound
        assert solve(replace(instance, threshold=best + 1), "local").status == "unknown"
        assert solve(replace(instance, threshold=result.score), "local").status == "yes"
        hits.append(result.score == best)
    assert sum(hits) >= 0.8 * len(hits)


@pytest.mark.parametrize("constraint", [None, "moral:treewidth=2", "moral:vertex-cover=2", "skeleton:forest+3e"])
def test_a_seed_gives_the_same_networks(constraint):
    def trace(seed):
        scores = []
        result = solve(instance, "local", seed=seed, on_progress=lambda score, bound: scores.append(score))
        return scores, result.certificate

    instance = Instance(planted(9), constraint)
    assert (first := trace(1)) == trace(1)
    assert any(trace(seed) != first for seed in range(2, 6))


@pytest.mark.parametrize("constraint", [None, "moral:treewidth=2", "moral:dissociation=1"])
def test_scores_beyond_floating_point(constraint):
    scores = {v: {P: (s << 1100) + len(P) for P, s in f.items()} for v, f in planted(6).items()}
    instance = Instance(scores, constraint)
    assert solve(instance, "local").score == solve(instance, "search").score


def test_of_very_many_parent_sets_the_small_ones_are_kept_too(monkeypatch):
    monkeypatch.setattr(candidates, "_MOST", 0)
    scores = {v: {} for v in range(14)} | {"x": {P: len(P) for n in (1, 3) for P in combinations(range(14), n)}}
    sizes = [len(option.parents) for option in Candidates(Instance(scores), lambda: None).options[-1]]
    assert (sizes.count(3), sizes.count(1)) == (50, 14)


def test_in_an_order_each_vertex_has_its_best_earlier_parents():
    random = Random(0)
    for _ in range(40):
        listed = Candidates(Instance(random_scores(random, 9)), lambda: None)
        search = OrderSearch(listed, random)
        for temperature in (listed.unit, listed.unit // 10, 1):
            search.sweep(temperature)
            key = search.key
            fitting = [
                [o.gain for o in f if all(key[u] < key[v] for u in o.parents)] for v, f in enumerate(listed.options)
            ]
            assert [choice.gain for choice in search.choices()] == list(map(max, fitting))
            assert search.gain == sum(map(max, fitting))


def test_every_network_on_the_way_obeys_its_constraint():
    random = Random(0)
    for _ in range(1500 if LONG else 100):
        constraint = random_constraint(random)
        instance = Instance(random_scores(random, 10), constraint)
        listed = Candidates(instance, lambda: None)
        network, repair = Network(listed, constraint, random), RepairSearch(listed, random)
        for v in random.sample(range(10), constraint.k * (constraint.deletion == "v")):
            network.delete(v)
        for v in listed.choosers * 3:
            network = repair.changed(network, v, listed.unit)
            solution = listed.solution(network.choices, network.deleted, network.cut, network.graph.elimination_order())
            instance.check(solution)
            assert network.gain == sum(choice.gain for choice in network.choices)


@pytest.mark.parametrize("width", [1, 2, 3, 4])
def test_the_elimination_tree_follows_edges_that_come_and_go(width):
    random, edges = Random(width), set()
    graph, constraint = BoundedTreewidth(16, width, random), Constraint("skeleton", Treewidth(width))
    for _ in range(600):
        pair = tuple(sorted(random.sample(range(16), 2)))
        if pair in edges:
            graph.drop(*pair)
            edges.remove(pair)
        elif graph.keep([pair]):
            edges.add(pair)
        elif width == 1:  # here the heuristic is exact
            assert not nx.is_forest(nx.Graph([*edges, pair]))
        network = {v: [u for u, w in edges if w == v] for v in range(16)}
        check_constraint(set(range(16)), constraint, Solution(network, (), graph.elimination_order()))
        graph = graph.copy()
    assert len(edges) >= 8 * width

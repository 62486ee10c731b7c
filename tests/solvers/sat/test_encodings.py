"""The parts of the SAT encoding, each against its definition on every assignment of its inputs."""

from itertools import pairwise, permutations, product
from random import Random

import networkx as nx
import pytest
from pysat.solvers import Minisat22

from problems import (
    Constraint,
    MulticoloredIndependentSet,
    SetCover,
    Solution,
)
from problems.bnsl.checker import directed_cycle
from solvers.sat import acyclicity, binary, oracle
from solvers.sat.formula import TRUE, Formula
from solvers.sat.network import Choice, NetworkEncoding
from solvers.sat.routes import require_degree
from solvers.sat.sparsity import require_sparse
from solvers.sat.threshold import require_score
from tests.brute_force import is_dag, obeys, subsets
from tests.solvers.sat.assignments import assert_means, fresh_literals


def exactly(true, variables):
    return [x if key in true else -x for key, x in variables.items()]


@pytest.mark.parametrize("scores", [(0, 1), (0, 3), (0, 1, 2), (0, 2, 8, 10), range(40)])
def test_the_threshold_allows_exactly_the_choices_that_reach_it(scores):
    random = Random(0)
    for _ in range(60):
        formula = Formula()
        sizes = [random.randint(1, 3) for _ in range(random.randint(0, 5))]
        choices = [[(random.choice(scores), formula.fresh()) for _ in range(size)] for size in sizes]
        threshold = random.randint(0, sum(max(listed)[0] for listed in choices) + 1)
        require_score(formula, choices, threshold)
        with Minisat22(bootstrap_with=formula.clauses) as solver:
            for made in product(*choices):
                assert solver.solve([x for _, x in made]) == (sum(score for score, _ in made) >= threshold)


def test_a_proof_has_to_add_up_the_best_scores_that_miss_the_threshold():
    formula, circuit = Formula(for_proof=True), Formula(for_proof=True)
    require_score(formula, [[(3, TRUE)], [(5, TRUE)]], 9)
    circuit.add([binary.out_of_range(circuit, [3, 5], 9)])
    assert formula.clauses[-len(circuit.clauses) + 1 :] == circuit.clauses[1:]


@pytest.mark.parametrize("by_ranks", [False, True])
def test_acyclicity_allows_exactly_the_dags(by_ranks, monkeypatch):
    if by_ranks:
        monkeypatch.setattr(acyclicity, "_MOST_SHORTCUTS", 1)
        monkeypatch.setattr(acyclicity, "_SMALL_GRAPH", 0)
    random = Random(0)
    for count in (4, 8, 10, 12, 16, 20, 30):
        formula, arcs = Formula(), random.sample(list(permutations(range(6), 2)), count)
        acyclicity.forbid_cycles(formula, arcs, reaches := formula.group("reaches"))
        with Minisat22(bootstrap_with=formula.clauses) as solver:
            for _ in range(100):
                used = random.sample(arcs, random.randint(2, min(count, 8)))
                is_cyclic = bool(directed_cycle({v: {u for u, w in used if w == v} for v in range(6)}))
                assert solver.solve([reaches[arc] for arc in used if arc in reaches]) != is_cyclic


def test_no_cycle_is_lost_where_eliminating_a_vertex_gives_its_neighbours_more_arcs():
    formula, graph = Formula(), nx.petersen_graph().to_directed()
    acyclicity.forbid_cycles(formula, list(graph.edges), reaches := formula.group("reaches"))
    with Minisat22(bootstrap_with=formula.clauses) as solver:
        assert solver.solve([reaches[u, v] for u, v in graph.edges if u < v])
        for cycle in nx.simple_cycles(graph):
            assert not solver.solve([reaches[arc] for arc in pairwise([*cycle, cycle[0]])])


@pytest.mark.parametrize("threshold", [2, 3])
@pytest.mark.parametrize("constraint", [None, "skeleton:edges=2", "moral:edges=2", "coparent:edgeless"])
def test_a_choice_needs_its_guard_and_has_the_parents_that_are_switched_on(constraint, threshold):
    formula, constraint = Formula(), constraint and Constraint.parse(constraint)
    holds = {name: formula.fresh() for name in ("guard", "a", "b", "c")}
    choices = [
        [Choice(0, {}), Choice(1, {2: holds["c"]})],
        [Choice(0, {}), Choice(1, {}, (holds["guard"],))],
        [Choice(0, {}), Choice(1, {0: holds["a"], 1: holds["b"]})],
    ]
    encoding = NetworkEncoding(formula, "abc", choices, constraint, threshold)
    with Minisat22(bootstrap_with=formula.clauses) as solver:
        for present in subsets(holds):
            entries = {"a": present & {"c"}, "c": present & {"a", "b"}} | ({"b": set()} if "guard" in present else {})
            networks = [{v: entries[v] for v in scoring} for scoring in subsets(entries) if len(scoring) >= threshold]
            allowed = [
                Solution(parents).parents for parents in networks if is_dag(parents) and obeys(parents, constraint)
            ]
            assert solver.solve(exactly(present, holds)) == bool(allowed)
            if allowed:
                assert encoding.solution(set(solver.get_model())).parents in allowed


def test_of_several_choices_the_network_keeps_the_best():
    choices = [[Choice(0, {}), Choice(2, {1: TRUE}), Choice(1, {2: TRUE})], [Choice(0, {})], [Choice(0, {})]]
    encoding = NetworkEncoding(Formula(), "abc", choices, None, 0)
    assert encoding.solution({TRUE, *encoding.takes.values()}).parents == {"a": {"b"}}


@pytest.mark.parametrize("score", [-1, 0, 1])
def test_a_vertex_without_a_choice_adds_its_score(score):
    for threshold in (score, score + 1):
        NetworkEncoding(formula := Formula(), "a", [[Choice(score, {})]], None, threshold)
        assert_means(formula, [], lambda _: score >= threshold)  # noqa: B023


@pytest.mark.parametrize("instance", [SetCover("a", {}, 1), MulticoloredIndependentSet([[]])], ids=["cover", "class"])
def test_nothing_to_choose_from_is_a_clause_that_any_solver_can_load(instance):
    assert_means(oracle.encode(instance)[0], [], lambda _: False)


def test_a_formula_for_a_proof_fixes_no_root_of_a_forest():
    formula = Formula(for_proof=True)
    require_sparse(formula, {(0, 1): TRUE}, Constraint.parse("skeleton:forest+1e"))
    [root] = [group for group in formula.groups if group.name == "root"]
    assert_means(formula, root.values(), lambda true: true & set(root.values()))


def test_no_two_vertices_of_a_class_are_chosen():
    formula, _ = oracle.encode(MulticoloredIndependentSet(["ab"]))
    with Minisat22(bootstrap_with=formula.clauses) as solver:
        assert solver.solve([formula.groups[0]["a"]])
        assert not solver.solve(list(formula.groups[0].values()))


@pytest.mark.parametrize("degree", [1, 2])
@pytest.mark.parametrize("count", range(10))
def test_a_visited_vertex_has_its_degree_and_any_other_has_no_edge(count, degree):
    formula = Formula()
    is_visited, *edges = fresh_literals(formula, count + 1)
    require_degree(formula, edges, degree, is_visited)
    assert_means(
        formula, [is_visited, *edges], lambda true: len(true & set(edges)) == (degree if is_visited in true else 0)
    )

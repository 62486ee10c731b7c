"""The paper's structural statements, as properties of random DAGs and instances. docs/catalogue.md lists them."""

from dataclasses import replace
from itertools import combinations, product
from math import comb, factorial
from random import Random

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from problems import Constraint, Instance, Solution, make_nice, zero_empty_scores
from problems.base import objection
from problems.bnsl.measures import superstructure_cover
from solvers import solve
from solvers.paper.attic import best_attic
from solvers.paper.basement import Basement
from solvers.paper.color_coding import colored_optimum
from solvers.paper.perfect_hashing import hashed_family, perfect_family
from solvers.paper.vertex_cover import parents_of_Q
from solvers.runtime import progress
from solvers.score_table import Table, best_within, bits, mask_of
from tests.brute_force import all_dags, edges_of, is_dag, random_constraint, random_scores, subsets, treewidth
from verify.findings import (
    best_color_loyal,
    by_feedback_sketch,
    feedback_sketch_gap,
    has_few_feedback_edges,
    is_color_loyal,
    proposition_25_gap,
)

randoms = st.integers(0, 2**32).map(Random)


def random_dag(random, n):
    order, density = random.sample(range(n), n), random.choice([0.15, 0.3, 0.5])
    return {v: frozenset(u for u in order[:i] if random.random() < density) for i, v in enumerate(order)}


def numbered_instance(random, n, constraint=None):
    """Vertices 0, ..., n - 1, so that they are their own bits."""
    scores = random_scores(random, n).items()
    return Instance(
        {int(v[1:]): {frozenset(int(u[1:]) for u in P): s for P, s in f.items() if P} for v, f in scores}, constraint
    )


def arcs_of(parents):
    return {(u, v) for v in parents for u in parents[v]}


def parents_of(vertices, arcs):
    return {v: frozenset(u for u, head in arcs if head == v) for v in vertices}


def total(instance, parents, vertices):
    return sum(instance.local_score(v, parents[v]) for v in vertices)


def degrees_outside(parents, kind, S):
    edges = [e for e in edges_of(parents, kind) if not e & S]
    return {v: sum(v in e for e in edges) for v in parents if v not in S}


def minimal_deletion_set(random, parents, kind, degree):
    S = set(parents)
    for v in random.sample(sorted(S), len(S)):
        if max(degrees_outside(parents, kind, S - {v}).values()) <= degree:
            S.remove(v)
    return S


def ancestors_of(parents, S):
    network = Solution(parents).to_networkx(parents)
    return set().union(*(nx.ancestors(network, v) for v in S)) - S


def split(random, n, parts):
    places = [random.randrange(parts) for _ in range(n)]
    return [{v for v in range(n) if places[v] == part} for part in range(parts)]


def is_attic(parents, S, Q0, Q1):
    """Definition 10."""
    degree = degrees_outside(parents, "moral", S)
    return is_dag(parents) and all(degree[v] <= (v in Q1) for v in Q0 | Q1)


def is_basement(arcs, S, Q0, R):
    """Definition 11."""
    outside = [arc for arc in arcs if arc[0] not in S]
    is_placed = all(u != v and v in R and u in S | Q0 | R for u, v in arcs)
    return is_placed and all(sum(w in arc for arc in outside) <= 1 for w in Q0 | R)


def grown(random, candidates, is_allowed):
    arcs = set()
    for arc in random.sample(sorted(candidates), len(candidates)):
        if random.random() < 0.7 and is_allowed(arcs | {arc}):
            arcs.add(arc)
    return arcs


def networks_of(instance, vertices, allowed):
    """Every choice of potential parent sets within `allowed` for these vertices."""
    choices = product(*([P for P in instance.potential_parents(v) if allowed >= P] for v in vertices))
    return [dict(zip(vertices, choice, strict=True)) for choice in choices]


@given(randoms)
def test_proposition_1_a_solution_stays_one_when_made_nice(random):
    instance, parents = Instance(random_scores(random, 5)), random_dag(random, 5)
    parents = {f"v{v}": frozenset(f"v{u}" for u in P) for v, P in parents.items()}
    # A witness for this very network: the smallest k at which a solver can force all its arcs.
    forcing, constraint = {v: {P: 1} for v, P in parents.items()}, random_constraint(random)
    found = next(
        r
        for k in range(11)
        if (r := solve(Instance(forcing, c := replace(constraint, k=k), 5), "search")).status == "yes"
    )
    instance = Instance(instance.scores, c, instance.score(found.certificate))
    nice = make_nice(instance, found.certificate)
    instance.check(nice)
    assert all(instance.local_score(v, P) > instance.local_score(v, frozenset()) for v, P in nice.parents.items())


@given(randoms)
def test_proposition_2_keeps_the_nice_solutions(random):
    scores = {v: f | {frozenset(): random.randint(0, 2)} for v, f in random_scores(random, 3).items()}
    moved = sum(f[frozenset()] for f in scores.values())
    instance = Instance(scores, None, moved + random.randint(0, 3))
    shifted, reported = zero_empty_scores(instance)
    assert reported == moved
    assert not any(frozenset() in f for f in shifted.scores.values())
    for network in map(Solution, all_dags(instance.vertices)):
        before, after = (
            make_nice(i, network) == network and objection(i, network) is None for i in (instance, shifted)
        )
        assert before == after


@given(randoms)
def test_lemma_3_three_arc_sets_form_a_network(random):
    instance, (S, Q, R) = numbered_instance(random, 7), split(random, 7, 3)
    upper = grown(random, {*product(Q | S, S), *product(S, Q)}, lambda arcs: is_dag(parents_of(S | Q, arcs)))
    B1, B2 = {arc for arc in upper if arc[1] in S}, {arc for arc in upper if arc[1] in Q}
    B3 = grown(random, set(product(S, R)), lambda arcs: True)
    network = parents_of(range(7), B1 | B2 | B3)
    assert is_dag(network)
    assert not any(degrees_outside(network, "skeleton", S).values())
    parts = [total(instance, parents_of(part, B), part) for part, B in ((S, B1), (Q, B2), (R, B3))]
    assert instance.score(Solution(network)) == sum(parts)


@given(randoms)
def test_lemma_4_a_network_splits_into_three_arc_sets(random):
    network = random_dag(random, 8)
    S = minimal_deletion_set(random, network, "skeleton", 0)
    Q = {u for v in S for u in network[v]} - S
    parts = [arcs_of(network) & set(product(*ends)) for ends in ((Q | S, S), (S, Q), (S, set(network) - S - Q))]
    assert sorted(arc for part in parts for arc in part) == sorted(arcs_of(network))


@given(randoms)
def test_proposition_5_finds_the_best_parents_of_q(random):
    instance, network = numbered_instance(random, 6), random_dag(random, 6)
    S = set(random.sample(range(6), 3))
    B1, table = {v: network[v] for v in S}, Table(instance)
    Q = sorted(set().union(*B1.values()) - S)
    masks = {v: mask_of(P) for v, P in B1.items()}
    found = parents_of_Q(mask_of(S), masks, lambda w, allowed: best_within(table.options[w], allowed), lambda: None)
    B2 = {w: frozenset(bits(P)) for w, (_, P) in found.items()}
    assert is_dag(B1 | B2)
    assert total(instance, B2, Q) == max(total(instance, B, Q) for B in networks_of(instance, Q, S) if is_dag(B1 | B))


@given(randoms)
def test_proposition_9_a_dissociation_set_has_few_ancestors(random):
    network = random_dag(random, 10)
    S = minimal_deletion_set(random, network, "moral", 1)
    assert len(ancestors_of(network, S)) <= 2 * len(S)


def test_proposition_9_is_tight_and_fails_for_the_skeleton():
    star = {0: frozenset([1, 2, 3]), 1: frozenset(), 2: frozenset(), 3: frozenset()}
    assert max(degrees_outside(star, "skeleton", {0}).values()) == 0
    assert len(ancestors_of(star, {0})) == 3
    collider = star | {0: frozenset([1, 2])}
    assert max(degrees_outside(collider, "moral", {0}).values()) == 1
    assert len(ancestors_of(collider, {0})) == 2


@given(randoms)
def test_dissociation_number_k_gives_treewidth_at_most_k_plus_1(random):
    network = random_dag(random, 5)
    k = next(len(S) for S in subsets(network) if max(degrees_outside(network, "moral", S).values()) <= 1)
    graph = nx.Graph(map(tuple, edges_of(network, "moral")))
    graph.add_nodes_from(network)
    assert treewidth(graph) <= k + 1


@given(randoms)
def test_lemmas_12_and_14_an_attic_and_a_basement_form_a_network(random):
    instance, (S, Q0, Q1, R) = numbered_instance(random, 8), split(random, 8, 4)
    upper = S | Q0 | Q1
    attic = grown(
        random,
        {(u, v) for u in upper for v in upper if u != v},
        lambda arcs: is_attic(parents_of(upper, arcs), S, Q0, Q1),
    )
    basement = grown(random, set(product(range(8), R)), lambda arcs: is_basement(arcs, S, Q0, R))
    network = parents_of(range(8), attic | basement)
    Instance(instance.scores, f"moral:dissociation={len(S)}").check(Solution(network, S))
    parts = total(instance, parents_of(upper, attic), upper), total(instance, parents_of(R, basement), R)
    assert instance.score(Solution(network)) == sum(parts)


@given(randoms)
def test_lemma_13_a_network_splits_into_an_attic_and_a_basement(random):
    network = random_dag(random, 9)
    S = minimal_deletion_set(random, network, "moral", 1)
    Q = ancestors_of(network, S)
    attic = parents_of(S | Q, {(u, v) for u, v in arcs_of(network) if {u, v} <= S | Q})
    Q0 = {v for v, degree in degrees_outside(attic, "moral", S).items() if degree == 0}
    assert is_attic(attic, S, Q0, Q - Q0)
    assert is_basement(arcs_of(network) - arcs_of(attic), S, Q0, set(network) - S - Q)


@given(randoms)
def test_proposition_15_finds_an_optimal_attic(random):
    instance, (S, Q0, *rest) = numbered_instance(random, 5), split(random, 5, 4)
    Q1, upper = rest[0] | rest[1], range(5)
    score, masks = best_attic(Table(instance), *map(mask_of, (S, Q0, Q1)))
    assert is_attic({v: frozenset(bits(P)) for v, P in masks.items()}, S, Q0, Q1)
    attics = [A for A in networks_of(instance, upper, set(upper)) if is_attic(A, S, Q0, Q1)]
    assert score == max(total(instance, A, upper) for A in attics)


@given(randoms)
def test_proposition_16_finds_an_optimal_basement(random):
    instance, (S, Q0, Q1, *rest) = numbered_instance(random, 6), split(random, 6, 6)
    R = set().union(*rest)
    score, masks = Basement(Table(instance).options, mask_of(S)).best(mask_of(Q0), mask_of(Q1))
    found = {v: frozenset(bits(P)) for v, P in masks.items()}
    assert is_basement(arcs_of(found), S, Q0, R)
    basements = [A for A in networks_of(instance, sorted(R), S | Q0 | R) if is_basement(arcs_of(A), S, Q0, R)]
    assert score == total(instance, found, R) == max(total(instance, A, R) for A in basements)


@given(randoms)
def test_proposition_24_many_colorings_keep_a_yes_instance(random):
    n, k = random.randint(2, 5), random.randint(1, 2)
    network = solve(numbered_instance(random, n, f"skeleton:edges={k}"), "search").certificate
    loyal = sum(is_color_loyal(network, dict(enumerate(colors))) for colors in product(range(2 * k), repeat=n))
    assert loyal >= factorial(2 * k) * (2 * k) ** (n - 2 * k)


def test_proposition_25s_recurrence_does_not_solve_the_colored_problem():
    instance, colors = Instance({"a": {}, "b": {("a",): 1}, "c": {("a",): 1}}, "skeleton:edges=2"), [0, 1, 1]
    assert colored_optimum(Table(instance), colors, 2)[0] == 1
    assert instance.score(best_color_loyal(instance, dict(zip("abc", colors, strict=True)), 2)) == 2
    assert proposition_25_gap().instance == instance  # and no smaller instance of that kind shows it


@given(randoms)
def test_theorem_26_needs_only_what_the_recurrence_gives(random):
    """It never overshoots, and it is exact if the colouring is injective on an optimal network."""
    instance = numbered_instance(random, 6, "skeleton:edges=2")
    table, best, colors = Table(instance), solve(instance, "sat"), [random.randrange(4) for _ in range(6)]
    score, masks = colored_optimum(table, colors, 2)
    network = table.solution_deleting_all_edges(masks)
    instance.check(network)
    assert is_color_loyal(network, dict(enumerate(colors)))
    assert instance.score(network) == score <= best.score
    for color, v in zip(random.sample(range(4), 4), set().union(*best.certificate.edges("skeleton")), strict=False):
        colors[v] = color
    assert colored_optimum(table, colors, 2)[0] == best.score


def test_theorem_26_misses_no_more_often_than_the_error_bound_and_never_says_no():
    instance = Instance({0: {}, 1: {(0,): 1}, 2: {}, 3: {(2,): 1}, 4: {}, 5: {}}, "skeleton:edges=2", 2)
    statuses = [solve(instance, "color-coding-random", seed=seed, error=0.4).status for seed in range(300)]
    assert set(statuses) == {"yes", "unknown"}
    assert statuses.count("unknown") <= 0.4 * len(statuses)
    assert statuses[:20] == [solve(instance, "color-coding-random", seed=s, error=0.4).status for s in range(20)]


@pytest.mark.parametrize(
    ("family", "n", "q"),
    [
        *(
            (perfect_family, n, q)
            for n, q in [(0, 0), (5, 1), (4, 4), (9, 2), (10, 4), (20, 4), (12, 6), (12, 8), (640, 2)]
        ),
        *((hashed_family, n, q) for n, q in [(30, 2), (23, 3), (18, 4)]),
    ],
)
def test_corollary_27s_family_is_perfect(family, n, q):
    colorings = list(family(n, q))
    assert all(len(coloring) == n and set(coloring) <= set(range(q)) for coloring in colorings)
    covered = sum(any(len({c[v] for v in group}) == q for c in colorings) for group in combinations(range(n), q))
    assert covered == comb(n, q)


@pytest.mark.slow
def test_the_family_sizes_in_the_docs():
    sizes = {
        (n, q): len(list(perfect_family(n, q))) for n, q in [(10, 4), (20, 4), (70, 4), (100, 4), (20, 6), (20, 8)]
    }
    assert list(sizes.values()) == [16, 39, 94, 3000, 182, 647]


@given(randoms)
def test_proposition_30_a_moral_forest_is_a_branching(random):
    network = random_dag(random, 6)
    is_forest = (
        objection(Instance({v: {} for v in network}, Constraint.parse("moral:forest")), Solution(network)) is None
    )
    assert is_forest == all(len(P) <= 1 for P in network.values())


@given(randoms)
def test_feedback_sketch_each_further_parent_costs_a_feedback_edge(random):
    network = random_dag(random, 7)
    further = sum(len(P) - 1 for P in network.values() if P)
    assert further == 0 or not has_few_feedback_edges(Solution(network), further - 1)


def test_feedback_sketch_as_written_closes_a_cycle():
    instance, network = feedback_sketch_gap()
    assert instance == Instance({"a": {("b",): 1}, "b": {("a",): 1}}, "moral:forest+0e")
    assert (instance.score(network), solve(instance, "feedback-edges").score) == (2, 1)


def test_feedback_sketch_misses_the_optimum_even_if_it_avoids_cycles():
    """In either order of p and q, since the two halves mirror each other."""
    scores = {"c": {("p",): 9}, "d": {("q",): 9}, "e": {}, "p": {("d",): 3, ("e",): 2}, "q": {("c",): 3}}
    scores |= {"C": {("P",): 9}, "D": {("Q",): 9}, "E": {}, "Q": {("C",): 3}, "P": {("D",): 3, ("E",): 2}}
    for order in (list(scores), list(scores)[::-1]):
        instance = Instance({v: scores[v] for v in order}, "moral:forest+0e")
        careful = by_feedback_sketch(instance, set("cdeCDE"), is_careful=True)
        assert (instance.score(careful), solve(instance, "feedback-edges").score) == (44, 46)


@given(randoms)
def test_feedback_sketch_holds_if_no_outside_vertex_can_be_a_parent(random):
    instance = numbered_instance(random, 4, f"moral:forest+{random.randint(0, 3)}e")
    cover = {u for listed in instance.scores.values() for P in listed for u in P}
    assert instance.score(by_feedback_sketch(instance, cover)) == solve(instance, "sat").score


@given(randoms)
def test_the_superstructures_cover_is_at_most_twice_the_least(random):
    instance = numbered_instance(random, 7)
    arcs = [{u, v} for v, listed in instance.scores.items() for P in listed for u in P]
    least = min(len(S) for S in subsets(range(7)) if all(S & arc for arc in arcs))
    cover = superstructure_cover(instance)
    assert all(cover & arc for arc in arcs)
    assert len(cover) <= 2 * least


def test_feedback_edges_does_not_branch_on_vertices_without_children(monkeypatch):
    """200 of them would have 3^200 choices. Each could gain by two parents, so that the bound helps little."""
    scores = {"a": {("b",): 7}, "b": {("a",): 6}, "c": {}}
    scores |= {v: {("a",): 5, ("b",): 5, ("a", "c"): 6} for v in range(200)}
    ticks = []
    monkeypatch.setattr(progress.Deadline, "tick", lambda self, steps=1: ticks.append(steps))
    assert solve(Instance(scores, "moral:forest+1e"), "feedback-edges").score == 7 + 200 * 5 + 1
    assert len(ticks) < 200**2

"""Mutants of Theorems 19, 20 and 32, whose targets allow no deletion or have no constraint."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from typing import Any

from problems import (
    SKELETON,
    VERTICES,
    CliqueCover,
    ComponentOrder,
    Gadget,
    HamiltonianPath,
    Instance,
    MaxDegree,
    MulticoloredIndependentSet,
    Solution,
    Vertex,
)
from problems.bnsl.constraints import GraphClass
from problems.bnsl.measures import entry_count
from reductions import Rules, RuleScores, clique_cover
from reductions import multicolored_independent_set as independent_set
from verify.mutants.mutant import (
    Edit,
    asking,
    constraint_with,
    k_plus,
    mutant,
    only_entries,
    replacing,
    t_plus,
)


def _along_the_arcs(source: HamiltonianPath, solution: Solution) -> list[Vertex]:
    child = {u: v for v in source.graph.vertices for u in solution.parents[v]}
    path = [v for v in source.graph.vertices if not solution.parents[v]][:1]
    while path and path[-1] in child:
        path.append(child[path[-1]])
    return path


def _promise_of_a_dag(source: object, image: Instance) -> dict[str, bool]:
    return {"the superstructure is a DAG": image.has_acyclic_superstructure()}


HAMILTONIAN_PATH = [
    mutant(
        "hamiltonian-path~t-is-n",
        "t = n",
        "Some vertex of a DAG has no parent, so at most n - 1 score.",
        asking(lambda constraint, n: (constraint, n)),
    ),
    mutant(
        "hamiltonian-path~t-minus-1",
        "t = n - 2",
        "With n - 2 arcs, two disjoint paths are enough.",
        t_plus(-1),
    ),
    mutant(
        "hamiltonian-path~k-is-1",
        "k = 1",
        "One deleted vertex may have any degree, so a spider passes for a path.",
        k_plus(1),
    ),
    mutant(
        "hamiltonian-path~degree-3",
        "maximum degree 3",
        "The score only forces a spanning tree; degree 2 makes it a path.",
        constraint_with(graph_class=MaxDegree(3)),
    ),
    mutant(
        "hamiltonian-path~degree-1",
        "maximum degree 1",
        "The inner vertices of a path have two neighbours.",
        constraint_with(graph_class=MaxDegree(1)),
    ),
    mutant(
        "hamiltonian-path~one-direction",
        "an edge scores only from its earlier to its later end",
        "A path may run through an edge in either direction, so both ends need an entry.",
        replacing(step=lambda scores, u, v: scores.set(v, {u}, 1)),
    ),
    mutant(
        "hamiltonian-path~as-printed",
        "t = n - 1 even for n = 0",
        "The graph without vertices gives t = -1, which is no threshold.",
        asking(lambda constraint, n: (constraint, n - 1)),
        repair="Use t = 0 there: the empty graph has the empty path.",
    ),
    mutant(
        "hamiltonian-path~backward-along-arcs",
        "the backward map follows the arcs from the root",
        "The root may lie in the middle of the path, so the path is read from the skeleton.",
        backward=_along_the_arcs,
    ),
    mutant(
        "hamiltonian-path~forward-closes-cycle",
        "the forward map also joins the last vertex to the first",
        "A network must be acyclic, so the path stays open.",
        forward=lambda source, path: Solution({v: {u} - {v} for u, v in pairwise([*path, *path[:1]])}),
    ),
    mutant(
        "hamiltonian-path~promises-dag",
        "promises an acyclic superstructure",
        "Every edge gives two opposite arcs of the superstructure.",
        promises=_promise_of_a_dag,
    ),
]


def _stars(_: object) -> Rules:
    rules = Rules(CliqueCover)
    rules.for_each_star("size")(lambda scores, star: scores.set(star[0], star[1:], 1))
    rules.question(clique_cover.question)
    return rules.given(graph=SKELETON, deletion=VERTICES)


def _class_is(graph_class: Callable[[int], GraphClass]) -> Edit:
    return asking(lambda constraint, threshold, size: (replace(constraint, graph_class=graph_class(size)), threshold))


CLIQUE_COVER = [
    mutant(
        "clique-cover~rounded-down",
        "t = n/c rounded down",
        "If c does not divide n, rounding down lets the leftover vertices stay uncovered.",
        asking(lambda constraint, n, size: (constraint, n // size)),
    ),
    mutant(
        "clique-cover~as-printed",
        "t = n/c without rounding",
        "If c does not divide n, then n/c is no integer and so no threshold.",
        asking(lambda constraint, n, size: (constraint, Fraction(n, size) if n % size else n // size)),
        repair="Round n/c up. Rounding down is wrong.",
    ),
    mutant(
        "clique-cover~larger-components",
        "components of c + 1 vertices",
        "In a larger component two scoring cliques can overlap.",
        _class_is(lambda c: ComponentOrder(c + 1)),
    ),
    mutant(
        "clique-cover~smaller-components",
        "components of c - 1 vertices",
        "A scoring vertex and its parents are already c vertices.",
        _class_is(lambda c: ComponentOrder(c - 1)),
    ),
    mutant(
        "clique-cover~degree-bound",
        "degree at most c - 1 instead of small components",
        "In the skeleton, stars can share a leaf without raising any degree above c - 1.",
        _class_is(lambda c: MaxDegree(c - 1)),
    ),
    mutant("clique-cover~k-is-1", "k = 1", "Cliques can overlap in a deleted vertex.", k_plus(1)),
    mutant(
        "clique-cover~parents-need-not-be-adjacent",
        "any c - 1 neighbours score",
        "The network never looks at edges between the parents, so the entry itself must demand them.",
        _stars,
    ),
    mutant(
        "clique-cover~one-centre",
        "only the last vertex of a clique scores",
        "The forward direction may pick any vertex as the centre, and fewer entries cannot create a solution.",
        replacing(family=lambda scores, clique: scores.set(clique[-1], clique[:-1], 1)),
        equivalent=True,
    ),
    mutant(
        "clique-cover~backward-takes-all-families",
        "the backward map takes every vertex that has parents",
        "Arcs that score 0 may lie inside a clique, so only scoring parent sets count.",
        backward=lambda source, solution: [
            [v, *solution.parents[v]] for v in source.graph.vertices if solution.parents[v]
        ],
    ),
    mutant(
        "clique-cover~forward-outward-stars",
        "the forward map points the arcs away from the centre",
        "The centre scores for having parents, not children.",
        forward=lambda source, packing: Solution({v: {centre} for centre, *others in packing for v in others}),
    ),
    mutant(
        "clique-cover~promises-dag",
        "promises an acyclic superstructure",
        "Every vertex of a clique may be its centre, so the superstructure has cycles.",
        promises=_promise_of_a_dag,
    ),
]


def _all_that_match(source: MulticoloredIndependentSet, solution: Solution) -> list[Vertex]:
    choices = {v: independent_set.scoring_choice(source, v) for v in source.graph.vertices}
    return [v for v, (child, parents) in choices.items() if solution.parents[child] == parents]


X = Gadget("x")


def _choice_without_class(scores: RuleScores, v: Vertex, color: Any, colors: int) -> None:
    if color[v] != colors:
        scores.set(v, {X}, 1)
    else:
        scores.set(X, (), 1)


def _choice_without_x(scores: RuleScores, v: Vertex, classmates: Any, color: Any, colors: int) -> None:
    if color[v] != colors:
        scores.set(v, classmates, 1)
    else:
        scores.set(X, (), 1)


INDEPENDENT_SET = [
    mutant(
        "multicolored-independent-set~t-minus-1",
        "t = ℓ - 1",
        "Only t = ℓ makes every class choose.",
        t_plus(-1),
    ),
    mutant(
        "multicolored-independent-set~t-plus-1",
        "t = ℓ + 1",
        "At most one vertex per class can score.",
        t_plus(1),
    ),
    mutant(
        "multicolored-independent-set~no-class-parents",
        "the rest of C_i is not among the parents",
        "Without the cycle inside a class, one class can score twice and make up for another.",
        replacing(choice=_choice_without_class),
    ),
    mutant(
        "multicolored-independent-set~no-x-parent",
        "x is not among the parents",
        "The arc from x is what closes a cycle with a neighbour of the choice in C_ℓ.",
        replacing(choice=_choice_without_x),
    ),
    mutant(
        "multicolored-independent-set~no-neighbour-parents",
        "only x takes neighbours as parents",
        "Two adjacent choices must be each other's parents, or nothing forbids them.",
        replacing(neighbor=lambda v, u, color, colors: u if color[v] == colors else None),
    ),
    mutant(
        "multicolored-independent-set~empty-set-scores-0",
        "f_x(∅) = 0 always",
        "An isolated vertex of C_ℓ is chosen by giving x no parents, so the empty set has to score.",
        only_entries(lambda entry: bool(entry.parents)),
    ),
    mutant(
        "multicolored-independent-set~as-printed",
        "promises exactly |V| non-zero scores",
        "Twins in C_ℓ give x the same parent set, so |V| is only an upper bound.",
        promises=lambda source, image: {
            "there are exactly |V| non-zero scores": entry_count(image) == source.graph.order
        },
        repair="Read it as at most |V|.",
    ),
    mutant(
        "multicolored-independent-set~backward-takes-all-twins",
        "the backward map takes every match in C_ℓ",
        "Twins in C_ℓ match the same parent set of x, and only one may be chosen.",
        backward=_all_that_match,
    ),
    mutant(
        "multicolored-independent-set~forward-without-x",
        "the forward map gives x no parents",
        "x must take the neighbours of the choice in C_ℓ to score the last point.",
        forward=lambda source, chosen: Solution(
            {v: parents for v, parents in independent_set.forward(source, chosen).parents.items() if v != X}
        ),
    ),
]

"""What each lesson says. No text states a result about an example: those are computed."""

from contextlib import suppress
from inspect import isfunction
from typing import NamedTuple

import reductions
from bnsl_hardness.text.describe import titled
from problems import InputError, Problem, Sat, ThreeSat
from reductions import CLASSIC, Reduction, Rules
from reductions.catalog import family
from reductions.classic.clauses import clauses_of
from reductions.forecast import Forecast

_TIDYING = [reduction for reduction in CLASSIC if reduction.source is Sat and reduction.target is not ThreeSat]


class Script(NamedTuple):
    title: str
    claim: str
    gadgets: tuple[str, ...]
    forward: str
    backward: str
    puzzle: tuple[str, str] | None = None


SCRIPTS = {
    "set-cover": Script(
        "Set Cover, and few deleted vertices",
        "Learning a network whose graph has a vertex cover, or a dissociation set, of k vertices is W[2]-hard in k. "
        "So k will probably always stay in the exponent of the running time, even if no vertex has two parents.",
        (
            "Each set X becomes a vertex v_X. Each element becomes a vertex that scores 1 if its only parent is a "
            "set that contains it.",
            "The threshold is the number of elements, so every element must choose. Each chosen set is then the "
            "centre of a star, and k = ℓ deletions pay for ℓ stars.",
            "For the dissociation number, each set also gets a vertex w_X that scores 1 for the parent v_X, and the "
            "threshold grows by the number of sets. So even a star with one element needs a deletion.",
        ),
        "Each element takes one set of the cover as its parent. Deleting those sets breaks up all stars.",
        "Collect the sets that are parents of elements. Their stars are disjoint, so there are at most k of them.",
        (
            "Why does the same construction work for the skeleton and for the moral graph?",
            "A scoring vertex has one parent, so there are no two parents to marry, and the two graphs are equal.",
        ),
    ),
    "clique": Script(
        "Clique, and a small dissociation set",
        "Learning a network whose moral graph has a dissociation set of k vertices is W[1]-hard even in k + t "
        "together, although each vertex has just one parent set that scores.",
        (
            "Each edge e = {u, v} gets two new vertices, e_1 and e_2. The vertex e_1 scores 1 for the parents u, v "
            "and e_2.",
            "In the moral graph a gadget that scores is a clique of four, so two of its vertices must be deleted.",
            "The threshold t = C(ℓ, 2) asks for that many gadgets, and k = ℓ deletions serve them only if their edges "
            "form a clique.",
        ),
        "Switch on the gadgets of the clique's edges, and delete the clique. Only the edges between e_1 and e_2 "
        "remain.",
        "If e_1 or e_2 is deleted, exchange it for an end of e. That leaves at most ℓ vertices with C(ℓ, 2) edges: a "
        "clique.",
        (
            "Why can exchanging e_1 or e_2 for an end of e never hurt?",
            "Each of the two lies in one scoring gadget only, while an end of e lies in that gadget and perhaps in "
            "others.",
        ),
    ),
    "hamiltonian-path": Script(
        "Hamiltonian Path, and degree two",
        "Learning a network of maximum degree 2 is NP-hard with no deletion at all. "
        "So the polynomial algorithm for degree 1 and constant k cannot be stretched to degree 2, unless P = NP.",
        (
            "The vertices stay as they are. Each scores 1 for taking exactly one of its neighbours as its parent.",
            "The threshold n - 1 leaves one vertex without a parent, so the arcs form a spanning tree.",
            "A spanning tree of maximum degree 2 is a Hamiltonian path.",
        ),
        "Direct the path from one end to the other.",
        "Forget the directions. The root may sit in the middle of the path, but the skeleton is the path.",
        (
            "Why can no network score n, even if the graph has a Hamiltonian cycle?",
            "Then every vertex would have a parent, and following parents for ever must close a directed cycle.",
        ),
    ),
    "clique-cover": Script(
        "Clique Cover, and small components",
        "For every c ≥ 3, learning a network whose components have at most c vertices is NP-hard with no deletion at "
        "all. For c = 2 the problem is a matching problem.",
        (
            "The vertices stay as they are. Each scores 1 for c - 1 parents that form a clique together with it.",
            "A vertex that scores fills a whole component with its parents, so two scoring cliques cannot overlap.",
            "The threshold n/c, rounded up, asks for enough cliques to cover every vertex.",
        ),
        "In each clique, one vertex takes the others as its parents.",
        "Each vertex that scores forms a clique with its parents.",
        (
            "Why can two vertices of the same clique not both score with it?",
            "Each would be a parent of the other, which is a directed cycle.",
        ),
    ),
    "multicolored-clique": Script(
        "Multicolored Clique, and few moral edges",
        "Learning a network whose moral graph has at most k edges is W[1]-hard in k + t. "
        "The same bound on the skeleton is fixed-parameter tractable, so it is the moral edges that make it hard.",
        (
            "Each pair of colours i and j gets a vertex w_i,j that picks an edge between them: it scores 1 for the "
            "edge's two ends and x as parents.",
            "The central vertex x is married to every end that is picked, so its edges count the different ends.",
            "The threshold t = C(ℓ, 2) makes every pair pick. The budget k = 4·C(ℓ, 2) + ℓ pays for four edges per "
            "pair, and for only ℓ edges at x: one vertex per colour.",
        ),
        "Each w_i,j takes the clique's edge between its two colours.",
        "The neighbours of x in the moral graph are one vertex per colour, and every two of them were picked as an "
        "edge.",
        (
            "Which four edges does each pair of colours pay for?",
            "The three arcs into its vertex w, and the moral edge between the two ends that it picks.",
        ),
    ),
    "feedback-edge-set": Script(
        "From few edges to few cycles",
        "Learning a network whose moral graph becomes a forest after deleting k edges is W[1]-hard in k, "
        "although k = 0 is solved in polynomial time.",
        (
            "One new vertex x joins every potential parent set, the empty one too, and adds a bonus ℓ⁺ to its score. "
            "That is 1 more than the sum of all vertices' best scores.",
            "For n old vertices, the threshold grows by n·ℓ⁺. So x is a parent of every vertex, and its arcs are "
            "already a spanning tree.",
            "Each old edge now closes a cycle, so k stays: counting feedback edges is counting old edges.",
        ),
        "Give every vertex x as one more parent, and delete the old edges.",
        "Remove x. A connected graph on n + 1 vertices with k feedback edges has at most n + k edges, and n of them "
        "are at x.",
        (
            "Does adding x create a moral edge between two old vertices?",
            "No. That would need a new common child, and x is nobody's child.",
        ),
    ),
    "multicolored-independent-set": Script(
        "Independent sets, and no small kernel",
        "Even without a constraint, and with scores 0 and 1, an instance cannot always be shrunk in polynomial time "
        "to a size that is polynomial in its number of vertices, unless NP ⊆ coNP/poly.",
        (
            "A vertex outside the last class is picked by scoring 1. For that it takes as parents a new vertex x, the "
            "rest of its class, and its neighbours outside the last class.",
            "Two picks in one class, or two adjacent picks, would be each other's parents. Acyclicity forbids that.",
            "The last class may be huge, and gets no vertices. Instead x scores 1 for the neighbours of any one of "
            "them. The threshold t = ℓ asks for a pick in every class.",
        ),
        "Each picked vertex takes its scoring parent set, and x takes the neighbours of the pick in the last class.",
        "The vertices that score are the picks, and the parent set of x names the last one.",
        (
            "Why does it matter that the last class has no vertices in the network?",
            "The parameter is the number of vertices. The last class then only adds parent sets, and the theorem "
            "says that those cannot be compressed.",
        ),
    ),
    "embedding": Script(
        "Every constrained problem contains the plain one",
        "The kernel lower bound for plain BNSL carries over to every constrained problem of the paper.",
        ("The scores stay as they are, and k = n² is enough to delete everything.",),
        "Keep the network, and delete everything.",
        "Keep the network, and forget the deletions.",
    ),
    "set-cover-moral-edges": Script(
        "Set Cover, and few edges between co-parents",
        "This is an unpublished draft, not a theorem of the paper. It holds if k = ℓ counts only the edges between "
        "co-parents.",
        (
            "Each element scores 1 for two parents: a set that contains it, and a master vertex. So each set in use "
            "is married to the master once.",
        ),
        "Each element takes the master and one set of the cover.",
        "Collect the sets that are parents of elements.",
    ),
}


def script_for(reduction: Reduction) -> Script:
    """A classic reduction is explained by its docstrings, and so is a user's own."""
    if not set("+~:") & set(reduction.name) and family(reduction.name) in SCRIPTS:
        return SCRIPTS[family(reduction.name)]
    title = "A reduction, step by step"
    construction, forward, backward = map(explained, (reduction.construct, reduction.forward, reduction.backward))
    if any(reduction.name == classic.name for classic in CLASSIC):
        title = f"{titled(reduction.source)[0]} to {titled(reduction.target)[0]}"
    elif "+" in reduction.name or "~" in reduction.name:  # their docstrings are about other things
        construction, forward, backward = _of_the_steps(reduction.name), (), ()
    return Script(
        title,
        "The reduction claims that the target is a yes-instance exactly if the source is one.",
        construction,
        " ".join(forward) or "The forward map turns the certificate into a solution of the target.",
        " ".join(backward) or "The backward map turns a solution of the target into a certificate.",
    )


def _of_the_steps(name: str) -> tuple[str, ...]:
    with suppress(InputError):
        steps = [reductions.get(step) for step in name.split("+")]
        return tuple([f"Step {i}: {' '.join(script_for(step).gadgets)}" for i, step in enumerate(steps, 1)])
    return ()


def explained(function: object) -> tuple[str, ...]:
    """The paragraphs of its docstring."""
    if isinstance(function, Rules):
        return tuple([text for rule in function.declared for text in explained(rule.function)])
    function = function.construct if isinstance(function, Forecast) else function
    paragraphs = (function.__doc__ or "").split("\n\n") if isfunction(function) else []
    return tuple(filter(None, (" ".join(paragraph.replace("`", "").split()) for paragraph in paragraphs)))


def left_out(reduction: Reduction, source: Problem) -> list[str]:
    """What the reductions from SAT pass over, a sentence each."""
    if not isinstance(source, Sat) or not any(reduction.name.split("+")[0] == other.name for other in _TIDYING):
        return []
    kept, texts = clauses_of(source), []
    for j, clause in enumerate(source.formula.clauses, 1):
        if j not in kept:
            why = "always holds" if any(-literal in clause for literal in clause) else "repeats an earlier one"
            texts.append(f"Clause {j} {why}, so it gets no gadget and is not counted.")
        elif len(kept[j]) < len(clause):
            texts.append(f"Clause {j} repeats a literal, which counts once.")
    return texts

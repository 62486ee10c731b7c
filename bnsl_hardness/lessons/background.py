"""The pages beside the seven lessons: a primer, the algorithms, and the findings."""

from dataclasses import replace

import reductions
from bnsl_hardness.lessons.broken import counterexample_blocks
from bnsl_hardness.lessons.examples import example_for
from bnsl_hardness.lessons.page import Block, Cell, Facts, Figure, Figures, Page, Step, Table, Text, figure
from bnsl_hardness.lessons.scores import example_scores
from bnsl_hardness.text import describe
from problems import Instance, Solution
from solvers import solve
from verify import LAWS
from verify.findings import proposition_25_gap
from verify.mutants import MUTANTS


def primer() -> Page:
    scores = example_scores()
    best = solve(scores)
    collider = Solution({v: best.certificate.parents[v] for v in "cd"})
    skeleton, moral = example_scores("skeleton:edges=0"), example_scores("moral:edges=0")
    constrained = [_best_if(text) for text in ("skeleton:edgeless+1v", "moral:edgeless+1v")]
    reduction = reductions.get("clique")
    source = example_for(reduction)
    image = reduction(source)
    steps = [
        Step(
            "Local scores",
            Text(
                "Data tells how well each set of parents explains a variable. That number is a local score; a "
                "set that is not listed scores 0."
            ),
            Figures(
                figure("Who may be whose parent", scores),
                figure(f"The best network scores {best.score}", scores, best.certificate),
            ),
            Facts([("Scores", describe.in_full(scores))]),
            Text(
                "Bayesian network structure learning, BNSL, picks one parent set per vertex, without a directed "
                "cycle, for a total of at least t."
            ),
            Text(
                "The picture on the left is the superstructure: it has an arc to each vertex from every member of "
                "a parent set that scores. δ is the most parent sets that one vertex can choose from, with the "
                "empty one. A DAG is a directed graph without a cycle."
            ),
        ),
        Step(
            "Skeleton and moral graph",
            Text(
                "The skeleton forgets the directions of the arcs. The moral graph also marries any two parents "
                "of one child."
            ),
            Figures(
                figure(f"Skeleton: {len(collider.edges('skeleton'))} edges", skeleton, collider),
                figure(f"Moral graph: {len(collider.edges('moral'))} edges", moral, collider),
            ),
            Text(
                "Inference in a network is fast if its moral graph is close to a tree, so sparse networks are "
                "worth asking for."
            ),
        ),
        Step(
            "Sparsity constraints",
            Text(
                "A constraint says that deleting k vertices, or k edges, leaves a simple kind of graph. If no "
                "edge is left, the deleted vertices are a vertex cover. If every degree is at most 1, they are a "
                "dissociation set."
            ),
            Figures(*constrained),
        ),
        Step(
            "Parameterized reductions",
            Text(
                "A problem is in XP if it takes polynomial time for each constant k. It is fixed-parameter "
                "tractable, FPT, if moreover the degree of the polynomial does not depend on k."
            ),
            Figures(
                figure(f"Clique: {describe.caption(source)}", source),
                figure(f"BNSL: {describe.caption(image)}", image, None, source),
            ),
            Text(
                "A parameterized reduction translates instances in FPT time, keeps the answer, and bounds the "
                "new parameter by a function of the old one. An FPT algorithm for the target would then solve "
                "the source too. Clique is W[1]-hard and Set Cover is W[2]-hard, and neither is believed to be "
                "FPT."
            ),
        ),
        Step(
            "The laws",
            Text(
                "A certificate, or solution, shows that an instance is a yes. A reduction is right if it obeys "
                "these laws on every instance, and one instance that breaks a law is a counterexample."
            ),
            Facts([tuple(text.split(": ", 1)) for text in LAWS.values() if ": " in text]),  # type: ignore[misc]
        ),
    ]
    return Page("A primer", "Scores, graphs, constraints, reductions and their laws", steps)


def _best_if(constraint: str) -> Figure:
    instance = example_scores(constraint)
    best = solve(instance)
    return figure(describe.with_words(f"If {constraint}, the best score is {best.score}"), instance, best.certificate)


_ALGORITHMS = [
    (
        "vertex-cover",
        "Vertex cover",
        "skeleton:edgeless+1v",
        "vertex-cover",
        "Theorem 6. Guess the cover S and the parents of its members. Those parents choose their own parents in S by "
        "a dynamic programme over the subsets of S, and every other vertex simply takes its best parents in S. In "
        "the moral graph, for which Korhonen and Parviainen gave the first such algorithm, a member has at most one "
        "parent outside S.",
    ),
    (
        "few-arcs",
        "Few arcs",
        "skeleton:edgeless+3e",
        "color-coding",
        "Corollary 27. A network with k arcs touches at most 2k vertices. Colour the vertices with 2k colours in "
        "enough ways that these get different colours once. A dynamic programme then needs subsets of colours only, "
        "not of vertices.",
    ),
    (
        "few-moral-edges",
        "Few moral edges",
        "moral:edgeless+3e",
        "edge-enumeration",
        "Proposition 28. A moral graph with k edges has at most k arcs, so trying all such sets of arcs takes "
        "polynomial time for constant k.",
    ),
    (
        "branching",
        "Moral forest",
        "moral:forest+0e",
        "branching",
        "Proposition 30. Two parents would form a triangle with their child, so each vertex has at most one. That is "
        "an optimal branching.",
    ),
    (
        "hard-cases",
        "Treewidth and polytrees",
        "skeleton:treewidth-1+0v",
        "search",
        "Earlier work, which the paper cites, shows NP-hardness for a skeleton that is a forest and for a moral "
        "graph of treewidth 2. Those proofs are not part of this course. The general solvers handle both, in "
        "exponential time.",
    ),
]


def algorithms() -> Page:
    steps = []
    for anchor, title, constraint, solver, text in _ALGORITHMS:
        instance = example_scores(constraint)
        result = solve(instance, solver)
        pictures = [
            figure("The scores", instance),
            figure(describe.with_words(f"The best network if {constraint}"), instance, result.certificate),
        ]
        facts = [
            ("Scores", describe.in_full(replace(instance, constraint=None))),
            (f"Optimum, by --solver {solver}", str(result.score)),
        ]
        steps.append(Step(title, Text(text), Figures(*pictures), Facts(facts), anchor=anchor))
    return Page("The algorithms", "The positive results, each run on the primer's scores", steps)


def findings() -> Page:
    literal = {mutant.reduction.paper.capitalize(): mutant for mutant in MUTANTS if mutant.repair}
    overview: list[Block] = [
        Text(
            "Taken literally, some constructions stumble on degenerate inputs. The exhaustive search finds "
            "each case by itself. Each has a small repair, and no theorem's conclusion falls."
        ),
        Table(
            ["Where", "Taken literally", "Repair"],
            [[[Cell(where)], [Cell(m.change)], [Cell(m.repair)]] for where, m in literal.items()],
        ),
    ]
    steps = [Step("Overview", *overview)]
    for where, mutant in literal.items():
        literally, repair = Text(f"Taken literally: {mutant.change}."), Text(f"Repair: {mutant.repair}")
        steps.append(Step(where, literally, *counterexample_blocks(mutant), repair))
    gap = proposition_25_gap()
    instance: Instance = gap.instance
    pictures = [
        figure(f"The recurrence: {instance.score(gap.by_recurrence)}", instance, gap.by_recurrence),
        figure(f"Definition 23: {instance.score(gap.by_definition)}", instance, gap.by_definition),
    ]
    colors = ", ".join(f"{v}: {c}" for v, c in gap.colors.items())
    blocks: list[Block] = [
        Text("The recurrence gives parents to one vertex per colour, but Definition 23 allows several."),
        Figures(*pictures),
        Facts([("Instance", describe.in_full(instance)), ("Colours", colors)]),
        Text(
            "Theorem 26 is not affected: it needs only networks whose vertices all have different colours, and the "
            "recurrence finds those."
        ),
    ]
    return Page("Findings", "Where the text needs care", [*steps, Step("Proposition 25", *blocks)])

"""The course: its pages, and its index with the map and the complexity table."""

from collections.abc import Callable
from functools import partial

import reductions
from bnsl_hardness.lessons.attic import attic_and_basement
from bnsl_hardness.lessons.background import algorithms, findings, primer
from bnsl_hardness.lessons.examples import example_for
from bnsl_hardness.lessons.page import Block, Cell, Page, Step, Table, Text
from bnsl_hardness.lessons.route_map import STEPS, route_maps
from bnsl_hardness.lessons.walkthrough import walkthrough

_LESSONS = {name: name for name in STEPS} | {"set-cover-dissociation": "set-cover/diss-moral"}
_EARLIER = "algorithms.html#hard-cases"
_DEGREE_TWO = Cell("NP-hard for k = 0 (Thm 19)", "hamiltonian-path.html")
_COMPONENTS = Cell("NP-hard for k = 0 (Thm 20)", "clique-cover.html")
_RESULTS: list[tuple[str, list[Cell], list[Cell]]] = [
    (
        "Treewidth",
        [Cell("NP-hard for k = 1 (earlier work)", _EARLIER)],
        [Cell("NP-hard for k = 2 (earlier work)", _EARLIER)],
    ),
    (
        "Vertex cover number",
        [Cell("XP (Thm 6)", "algorithms.html#vertex-cover"), Cell("W[2]-hard (Thm 7)", "set-cover.html")],
        [
            Cell("XP (earlier work)", "algorithms.html#vertex-cover"),
            Cell("W[2]-hard (Cor 8)", "set-cover.html"),
        ],
    ),
    (
        "Dissociation number",
        [Cell("W[2]-hard (Thm 7)", "set-cover-dissociation.html")],
        [
            Cell("XP (Thm 17)", "attic-and-basement.html"),
            Cell("W[2]-hard (Cor 8)", "set-cover-dissociation.html"),
            Cell("W[1]-hard in k + t (Thm 18)", "clique.html"),
        ],
    ),
    ("Distance to degree 2", [_DEGREE_TWO], [_DEGREE_TWO]),
    ("Distance to components of c ≥ 3", [_COMPONENTS], [_COMPONENTS]),
    (
        "Number of edges",
        [
            Cell("FPT (Cor 27)", "algorithms.html#few-arcs"),
            Cell("no polynomial kernel (Cor 33)", "multicolored-independent-set.html"),
        ],
        [
            Cell("XP (Prop 28)", "algorithms.html#few-moral-edges"),
            Cell("W[1]-hard (Thm 29)", "multicolored-clique.html"),
        ],
    ),
    (
        "Feedback edge set",
        [Cell("NP-hard for k = 0 (earlier work)", _EARLIER)],
        [
            Cell("polynomial for k = 0 (Prop 30)", "algorithms.html#branching"),
            Cell("W[1]-hard (Thm 31)", "feedback-edge-set.html"),
        ],
    ),
]


def index() -> Page:
    also = [
        [
            [Cell("Attic and basement", "attic-and-basement.html")],
            [Cell("The paper's main algorithm, with its matching.")],
        ],
        [[Cell("Findings", "findings.html")], [Cell("Where the constructions, run as printed, need a repair.")]],
    ]
    to_the_theorems, *textbook = route_maps()
    blocks: list[Block] = [
        Text("If scores, moral graphs or W[1] are new to you, start with", Cell("the primer", "primer.html")),
        Text("Each arrow is a reduction, and each picture opens its lesson. The blue ones are the paper's theorems."),
        to_the_theorems,
        Text(
            "How hard is it to learn the best Bayesian network if k bounds one of its graphs? As in the paper's "
            "Table 1, with a link from each result to its lesson or its algorithm:"
        ),
        Table(
            ["Bounded by k", "Skeleton", "Moral graph"],
            [[[Cell(title)], skeleton, moral] for title, skeleton, moral in _RESULTS],
        ),
        Table(["More", ""], also),
        Text("The other textbook reductions. Where one is a local replacement, its lesson teaches the proof."),
        *textbook,
    ]
    subtitle = "After Grüttemeier and Komusiewicz, Learning Bayesian Networks Under Sparsity Constraints"
    return Page("Learning sparse Bayesian networks", subtitle, [Step("From SAT to the theorems", *blocks)])


def _lesson(name: str) -> Page:
    reduction = reductions.get(name)
    return walkthrough(reduction, example_for(reduction), seconds=600)


PAGES: dict[str, Callable[[], Page]] = {
    "primer": primer,
    **{page: partial(_lesson, name) for page, name in _LESSONS.items()},
    "attic-and-basement": attic_and_basement,
    "algorithms": algorithms,
    "findings": findings,
    "index": index,
}

"""The lesson on Theorem 17: a dissociation set splits a network into an attic and a basement."""

from itertools import combinations

import networkx as nx

from bnsl_hardness.drawing import layouts
from bnsl_hardness.drawing.of_instances import scene_of
from bnsl_hardness.drawing.routing import route
from bnsl_hardness.drawing.scene import Label, Link, LinkKind, Node, Scene
from bnsl_hardness.lessons.page import Facts, Figure, Figures, Page, Reveal, Step, Text
from bnsl_hardness.text import describe
from problems import Instance, Solution, Vertex
from problems.support.wording import braces
from solvers import solve
from solvers.paper.attic import best_attic
from solvers.paper.basement import Basement
from solvers.score_table import Table as ScoreTable
from solvers.score_table import bits, mask_of

_SCORES = {
    "a": {},
    "b": {"a": 2},
    "c": {},
    "r": {"c": 6},
    "s": {"abr": 12},
    "u": {"r": 4, "cr": 7, "rv": 8},
    "v": {"rs": 5, "rsw": 8},
    "w": {"s": 4, "sv": 6},
    "y": {"s": 5, "sw": 7},
}


def _floors(instance: Instance, network: Solution | None, floors: list[tuple[str, list[Vertex]]]) -> Scene:
    layout = layouts.Layout()
    for y, (title, members) in enumerate(floors):
        layout.add_box(Label(title), members, 125j * y, gap=70)
    return scene_of(instance, network, layout=layout)


def _matching(table: ScoreTable, basement: Basement, Q0: int, Q1: int, network: dict[int, int]) -> Scene:
    members = [v for v in basement.alone if not Q1 >> v & 1]
    layout = layouts.ring([table.vertices[v] for v in members])
    scene = Scene("The matching graph", [Node(Label.of(v), str(v), at) for v, at in layout.at.items()])
    for (u, w), (gain, child, parents) in basement.edges(Q0, Q1).items():
        i, j = members.index(u), members.index(w)
        kind: LinkKind = "matched" if network[child] == parents else "unused"
        scene.links.append(Link(i, j, kind, f"gain {gain}", weight=str(gain)))
    route(scene)
    return scene


def attic_and_basement() -> Page:
    instance = Instance({v: {frozenset(P): s for P, s in f.items()} for v, f in _SCORES.items()}, "moral:degree-1+2v")
    result, table, name = solve(instance, "dissociation"), ScoreTable(instance), instance.vertices
    network: Solution = result.certificate

    # Lemma 13: read Q, Q_0 and Q_1 off the optimal network.
    dag = network.to_networkx(name)
    ancestors = set().union(*(nx.ancestors(dag, v) for v in network.deleted)) - network.deleted
    upstairs = Solution({v: network.parents[v] for v in ancestors | network.deleted}).edges("moral")
    paired = {v for pair in combinations(ancestors, 2) if frozenset(pair) in upstairs for v in pair}
    S, Q0, Q1 = (mask_of(map(name.index, part)) for part in (network.deleted, ancestors - paired, paired))
    R = (1 << table.n) - 1 & ~(S | Q0 | Q1)

    def named(mask: int) -> list[Vertex]:
        return [name[v] for v in bits(mask)]

    def picture(caption: str, shown: Solution | None) -> Figure:
        floors = [("Q", named(Q0) + named(Q1)), ("S", named(S)), ("R", named(R))]
        return Figure(caption, _floors(instance, shown, floors), "")

    basement = Basement(table.options, S)
    (above, attic), (below, cellar) = best_attic(table, S, Q0, Q1), basement.best(Q0, Q1)
    alone = [f"{name[v]} takes {braces(named(P))} for {f}" for v, (f, P) in basement.alone.items() if R >> v & 1]
    sets = [(title, braces(named(part))) for title, part in (("S", S), ("Q₀", Q0), ("Q₁", Q1), ("R", R))]
    steps = [
        Step(
            "The idea",
            Text(
                "Deleting a dissociation set S from the moral graph leaves single vertices and single edges. "
                "Theorem 17 finds the best such network in polynomial time for each constant k."
            ),
            Figures(
                picture("The potential parents", None),
                picture(f"The best network for k = 2 scores {result.score}", network),
            ),
            Facts([("Scores", describe.in_full(instance))]),
        ),
        Step(
            "Few ancestors",
            Text(
                "Parents are married, and outside S no degree exceeds 1. So each member of S brings at most two "
                "ancestors from outside (Proposition 9), and all the ancestors Q can be guessed along with S. "
                "Those in Q_1 have a partner in Q; those in Q_0 are still free."
            ),
            Figures(picture("Q above S, and the rest R below", network)),
            Facts(sets),
        ),
        Step(
            "The attic",
            Text(
                "S and Q have at most 3k vertices. Guess the pairs in Q_1, keep the parent sets that respect "
                "them, and run the dynamic programme over subsets (Proposition 15)."
            ),
            Figures(picture(f"The best attic scores {above}", table.solution(attic, S))),
        ),
        Step(
            "The basement",
            Text(
                "A vertex of R may take any parents in S, and share one arc with a partner in R or Q_0. Start "
                "each with its best parents in S. An edge weighs what a partnership would add, and a maximum "
                "weight matching picks the partnerships (Proposition 16)."
            ),
            Figures(
                Figure("The matching", _matching(table, basement, Q0, Q1, cellar), ""),
                picture(f"The best basement scores {below}", table.solution(cellar, S)),
            ),
            Facts([("Without a partner", ", ".join(alone))]),
        ),
        Step(
            "Together",
            Text(
                "No arc leads from the basement back up, so the two parts cannot form a cycle (Lemma 12), and "
                "their scores add up (Lemma 14)."
            ),
            Figures(picture(f"{above} + {below} = {above + below}", table.solution(attic | cellar, S))),
            Facts([("The SAT oracle's optimum", str(solve(instance, "sat").score))]),
            Reveal(
                "Why does this not work for the skeleton?",
                [
                    Text(
                        "There the parents of a vertex are not married, so a member of S can have any number of "
                        "ancestors. The paper leaves that case open."
                    )
                ],
                is_answer=True,
            ),
        ),
    ]
    return Page("Attic and basement", "Theorem 17 · dissociation", steps)

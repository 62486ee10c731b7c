"""3-Satisfiability to 3-Coloring (after Garey, Johnson and Stockmeyer, 1976)."""

from itertools import combinations

from problems import Coloring, Gadget, ThreeSat
from reductions.classic.clauses import Clause
from reductions.reduction import Reduction
from reductions.rules import RuleGraph, Rules

PALETTE = TRUE, FALSE, BASE = Gadget("true"), Gadget("false"), Gadget("base")

rules = Rules(ThreeSat, to=Coloring)


@rules.once
def palette(graph: RuleGraph) -> None:
    """A triangle names the three colours: true, false and base."""
    for u, v in combinations(PALETTE, 2):
        graph.add_edge(u, v)


@rules.for_each_variable
def choice(graph: RuleGraph, x: int) -> None:
    """A variable's literals form a triangle with base, so one is true and the other false."""
    for u, v in combinations((x, -x, BASE), 2):
        graph.add_edge(u, v)


@rules.for_each_clause
def gates(graph: RuleGraph, clause: Clause, number: int) -> None:
    """A clause is two triangles in a row. If two corners see false, the third is false, and the last is true itself."""
    a, b, either, c, d = (Gadget(role, number) for role in ("a", "b", "or", "c", "d"))
    inputs = [(clause[0], a), (clause[1], b), (either, c), (clause[2], d)]
    for u, v in [*combinations((a, b, either), 2), *combinations((c, d, TRUE), 2), *inputs]:
        graph.add_edge(u, v)


@rules.question
def question() -> int:
    return 3


REDUCTION = Reduction("3-sat-to-coloring", ThreeSat, Coloring, rules, paper="after Garey, Johnson and Stockmeyer 1976")

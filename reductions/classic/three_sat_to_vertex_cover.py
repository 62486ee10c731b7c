"""3-Satisfiability to Vertex Cover (Garey and Johnson, "Computers and Intractability", 1979, Theorem 3.3)."""

from itertools import combinations

from problems import Gadget, ThreeSat, VertexCover
from reductions.classic.clauses import Clause
from reductions.reduction import Reduction
from reductions.rules import RuleGraph, Rules

rules = Rules(ThreeSat, to=VertexCover)


@rules.for_each_variable
def choice(graph: RuleGraph, x: int) -> None:
    """A variable's two literals are the ends of an edge, so a cover takes one of them."""
    graph.add_edge(x, -x)


@rules.for_each_clause
def triangle(graph: RuleGraph, clause: Clause, number: int) -> None:
    """A clause is a triangle, with an edge from each corner to one literal. A corner can stay out if that is in."""
    corners = [Gadget("c", number, i) for i in (1, 2, 3)]
    for u, v in [*combinations(corners, 2), *zip(corners, clause, strict=True)]:
        graph.add_edge(u, v)


@rules.question
def question(n: int, m: int) -> int:
    """The cover has room for one literal per variable, and two corners per clause."""
    return n + 2 * m


REDUCTION = Reduction("3-sat-to-vertex-cover", ThreeSat, VertexCover, rules, paper="Garey and Johnson 1979")

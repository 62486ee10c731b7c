"""Not-All-Equal 3-Satisfiability to Maximum Cut (folklore)."""

from itertools import combinations

from problems import MaxCut, NaeThreeSat
from reductions.classic.clauses import Clause
from reductions.reduction import Reduction
from reductions.rules import RuleGraph, Rules

rules = Rules(NaeThreeSat, to=MaxCut)


@rules.for_each_variable
def choice(graph: RuleGraph, x: int) -> None:
    """A variable's two literals are the ends of an edge, which is cut if they differ."""
    graph.add_edge(x, -x, weight=1)


@rules.for_each_clause
def triangle(graph: RuleGraph, clause: Clause) -> None:
    """A clause adds a triangle on its literals, of which two edges are cut unless all three are on one side.

    An edge that is added again gains weight. A literal that a clause repeats gets no loop.
    """
    for a, b in combinations(clause, 2):
        if a != b:
            graph.add_edge(a, b, weight=1)


@rules.question
def question(n: int, m: int) -> int:
    """The cut must weigh all that it can."""
    return n + 2 * m


REDUCTION = Reduction("nae-3-sat-to-max-cut", NaeThreeSat, MaxCut, rules, paper="folklore")

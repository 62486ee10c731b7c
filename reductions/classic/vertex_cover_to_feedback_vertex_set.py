"""Vertex Cover to Feedback Vertex Set (folklore)."""

from itertools import combinations

from problems import FeedbackVertexSet, Gadget, Vertex, VertexCover, edge
from reductions.reduction import Reduction
from reductions.rules import RuleGraph, Rules

rules = Rules(VertexCover, to=FeedbackVertexSet)


@rules.for_each_edge
def triangle(graph: RuleGraph, u: Vertex, v: Vertex) -> None:
    """Each edge becomes a triangle. Deleting its new corner breaks no cycle that deleting an end would leave."""
    for ends in combinations((u, v, Gadget("e", edge(u, v))), 2):
        graph.add_edge(*ends)


@rules.question
def question(size: int) -> int:
    return size


REDUCTION = Reduction("vertex-cover-to-feedback-vertex-set", VertexCover, FeedbackVertexSet, rules, paper="folklore")

"""Feedback Arc Set."""

from collections.abc import Collection
from dataclasses import dataclass
from itertools import pairwise
from typing import Annotated

from problems.base import Problem
from problems.bnsl.checker import directed_cycle
from problems.errors import InvalidCertificate
from problems.graph import Digraph
from problems.library.checks import Pair, check_at_most, distinct_edges
from problems.local import Local
from problems.shapes.parameter import Parameter
from problems.vertices import quoted


@dataclass(frozen=True)
class FeedbackArcSet(Problem):
    """Can at most k arcs be removed so that no directed cycle is left?

    k is `size`. A certificate lists the arcs.
    """

    graph: Digraph
    size: Annotated[int | None, Parameter(symbol="k", is_optional=True)]

    local = Local(values={True: 1, False: 0}, sites_are_edges=True, acyclic=False)  # the arcs that stay

    def objective_value(self, certificate: Collection[Pair]) -> int:
        return len(certificate)

    def check(self, certificate: Collection[Pair]) -> None:
        removed = set(distinct_edges(certificate, self.graph))
        check_at_most(removed, self.size, "arcs")
        parents = {v: {u for u in self.graph.predecessors(v) if (u, v) not in removed} for v in self.graph.vertices}
        if cycle := directed_cycle(parents):
            walk = [*cycle, cycle[0]]
            raise InvalidCertificate(f"the cycle {' → '.join(map(quoted, walk))} is left", at=pairwise(walk))

"""Steiner Tree."""

from collections.abc import Collection
from dataclasses import dataclass
from itertools import chain
from typing import Annotated

from problems.base import Problem
from problems.errors import InvalidCertificate
from problems.graph import Graph
from problems.library.checks import Pair, check_all_used, distinct_edges
from problems.model import Model, Subset
from problems.shapes.annotations import EdgeWeights, Terminals
from problems.shapes.parameter import Parameter


@dataclass(frozen=True)
class SteinerTree(Problem):
    """Does a tree of weight at most k, made of the graph's edges, hold all terminals?

    k is `size`, and `weights` maps each edge to its weight.
    A certificate lists the edges. With at most one terminal, none is needed.
    """

    graph: Graph
    weights: EdgeWeights
    terminals: Terminals
    size: Annotated[int | None, Parameter(symbol="k", is_optional=True)]

    def model(self, m: Model) -> Subset:
        tree = m.subset(self.graph.edges)
        m.minimize(tree.weight(self.weights), at_most=self.size)
        is_touched = {v: m.any(tree[u, v] for u in self.graph.neighbors(v)) for v in self.graph.vertices}
        is_in_tree = is_touched | dict.fromkeys(self.terminals, True)
        m.connected(self.graph, edges=tree, among=is_in_tree)
        m.acyclic(self.graph, edges=tree)
        return tree

    def objective_value(self, certificate: Collection[Pair]) -> int:
        return sum(self.weights[edge] for edge in distinct_edges(certificate, self.graph))

    def check(self, certificate: Collection[Pair]) -> None:
        edges = distinct_edges(certificate, self.graph)
        weight = self.objective_value(edges)
        if self.size is not None and weight > self.size:
            raise InvalidCertificate(f"the edges weigh {weight}, more than {self.size}")
        tree = Graph(dict.fromkeys(chain(self.terminals, *edges)), edges)
        queue = list(tree.vertices[:1])
        reached = set(queue)
        for u in queue:
            queue += [v for v in tree.neighbors(u) if v not in reached]
            reached.update(tree.neighbors(u))
        check_all_used(tree, reached, "is not connected to the rest of the tree")
        if edges and len(edges) >= tree.order:
            raise InvalidCertificate("the edges hold a cycle")

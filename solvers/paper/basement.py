"""Proposition 16: the best arcs into the vertices R below a dissociation set, by maximum weight matching."""

from collections.abc import Sequence
from typing import Any

import rustworkx

from solvers.score_table import NO_PARENTS, Option


class Basement:
    """The basements for one S and any Q_0 and Q_1.

    The paper's edge {v, v'} stands for v taking parents from S alone. Here every vertex starts with that score,
    and the other edges weigh what they add to it. So v' is not needed, nor an edge that adds nothing.
    """

    def __init__(self, options_of: Sequence[Sequence[Option]], S: int) -> None:
        self.alone: dict[int, Option] = {}
        self.with_partner: list[tuple[int, int, int, int]] = []  # gain, child, its parent outside S, parents
        for v, options in enumerate(options_of):
            if S >> v & 1:
                continue
            partnered: dict[int, Option] = {}
            self.alone[v] = NO_PARENTS
            for option in options:
                outside = option[1] & ~S
                if not outside:
                    self.alone[v] = option
                    break
                if outside.bit_count() == 1:
                    partnered.setdefault(outside.bit_length() - 1, option)
            gains = [(score - self.alone[v][0], v, w, parents) for w, (score, parents) in partnered.items()]
            self.with_partner += [arc for arc in gains if arc[0] > 0]
        self.with_partner.sort()

    def edges(self, Q0: int, Q1: int) -> dict[tuple[int, int], tuple[int, int, int]]:
        """The paper's edges X and Y, each with its weight, the end that becomes the child, and its parents."""
        Q = Q0 | Q1
        return {  # of the two directions of an edge, the better one comes last and stays
            (v, w) if v < w else (w, v): (gain, v, parents)
            for gain, v, w, parents in self.with_partner
            if not (Q >> v | Q1 >> w) & 1
        }

    def best(self, Q0: int, Q1: int) -> tuple[int, dict[int, int]]:
        """The score and the parent sets of an optimal basement."""
        Q, edges = Q0 | Q1, self.edges(Q0, Q1)
        score = sum([option[0] for v, option in self.alone.items() if not Q >> v & 1])
        network = {v: option[1] for v, option in self.alone.items() if not Q >> v & 1}
        for pair in _heaviest_matching([(u, v, gain) for (u, v), (gain, _, _) in edges.items()]):
            gain, v, network[v] = edges[min(pair), max(pair)]
            score += gain
        return score, network


def _heaviest_matching(edges: list[tuple[int, int, int]]) -> set[tuple[int, int]]:
    if edges and max([weight for _, _, weight in edges]) >= 2**120:  # too large for the compiled matching
        import networkx as nx

        exact: nx.Graph[int] = nx.Graph()
        exact.add_weighted_edges_from(edges)
        return set(nx.max_weight_matching(exact))
    graph: rustworkx.PyGraph[Any, int] = rustworkx.PyGraph()
    graph.extend_from_weighted_edge_list(edges)
    return rustworkx.max_weight_matching(graph, weight_fn=int)

"""Quick networks, so that the engine can prune and a time limit still leaves a useful answer."""

from collections.abc import Sequence

from problems import ComponentOrder, Edgeless, MaxDegree, Solution, Treewidth
from solvers.ilp.program import Program
from solvers.score_table import Table, best_within, bits


def round_to_dag(program: Program, point: Sequence[float]) -> dict[int, int]:
    """Without a constraint: place next the vertex that has most of its value on placed parents."""
    table, placed, network = program.table, 0, {}
    support = {v: [(point[x], P) for x, P in listed if point[x] > 1e-4] for v, listed in enumerate(program.of_vertex)}
    while support:
        v = min(support, key=lambda v: sum([value for value, parents in support[v] if parents & ~placed]))
        network[v] = best_within(table.options[v], placed)[1]
        placed |= 1 << v
        del support[v]
    return network


def greedy_branching(table: Table) -> tuple[int, Solution]:
    """A forest of single parents that lies in the constraint's class without any deletion."""
    constraint = table.instance.constraint
    graph_class = constraint.graph_class if constraint else None
    degree = graph_class.degree if isinstance(graph_class, MaxDegree) else table.n
    order = graph_class.order if isinstance(graph_class, ComponentOrder) else table.n
    if graph_class in (Edgeless(), Treewidth(0)):
        degree = 0
    arcs = [(f, v, P) for v, options in enumerate(table.options) for f, P in options if P.bit_count() == 1]
    tree, degrees = [1 << v for v in range(table.n)], [0] * table.n
    gain, network = 0, dict[int, int]()
    for score, v, parent in sorted(arcs, reverse=True):
        u = parent.bit_length() - 1
        merged = tree[u] | tree[v]
        if (
            v not in network
            and tree[u] != tree[v]
            and max(degrees[u], degrees[v]) < degree
            and merged.bit_count() <= order
        ):
            gain, network[v] = gain + score, parent
            degrees[u], degrees[v] = degrees[u] + 1, degrees[v] + 1
            for w in bits(merged):
                tree[w] = merged

    def depth(v: int) -> int:
        steps = 0
        while v in network:
            v, steps = network[v].bit_length() - 1, steps + 1
        return steps

    leaves_first = sorted(range(table.n), key=depth, reverse=True) if isinstance(graph_class, Treewidth) else None
    return gain, table.solution(network, order=leaves_first)

"""The complement of a graph, which turns cliques into independent sets."""

from itertools import combinations

from problems import Graph


def complement(graph: Graph) -> Graph:
    return Graph(graph.vertices, (pair for pair in combinations(graph.vertices, 2) if not graph.has_edge(*pair)))

"""3-SAT to Vertex Cover as rules, which are proved for every formula, and the same with one mistake.

bnsl prove examples/sat_to_vertex_cover.py:reduction --all-sizes
bnsl prove examples/sat_to_vertex_cover.py:too_generous --all-sizes
"""

from itertools import combinations

from problems import Gadget, ThreeSat, VertexCover
from reductions import Reduction, Rules

rules = Rules(ThreeSat, to=VertexCover)


@rules.for_each_variable
def choice(graph, x):
    graph.add_edge(x, -x)


@rules.for_each_clause
def triangle(graph, clause, number):
    corners = [Gadget("corner", number, i) for i in range(3)]
    for u, v in [*combinations(corners, 2), *zip(corners, clause, strict=True)]:
        graph.add_edge(u, v)


@rules.question
def question(n, m):
    return n + 2 * m


reduction = Reduction("textbook", ThreeSat, VertexCover, rules)
too_generous = Reduction("generous", ThreeSat, VertexCover, rules.replacing(question=lambda n, m: n + 2 * m + 1))

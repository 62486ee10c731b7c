"""Hamiltonian Cycle to Travelling Salesman (Garey and Johnson, 1979)."""

from collections.abc import Sequence

from problems import HamiltonianCycle, Tsp, Vertex
from problems.size_limits import require_within
from reductions.reduction import Reduction


def construct(source: HamiltonianCycle) -> Tsp:
    """Each of the n vertices is a city. Neighbours are 1 apart, and other vertices 2.

    The bound is n, so a tour keeps to the edges. Fewer than three vertices have no cycle, and get a fixed no-instance.
    """
    graph = source.graph
    if graph.order < 3:  # there is no cycle, though a salesman may go there and back
        return Tsp(((0, 1), (1, 0)), 1)
    require_within("construction", graph.order**2, "the number of distances")

    def distance(u: Vertex, v: Vertex) -> int:
        if u == v:
            return 0
        return 1 if graph.has_edge(u, v) else 2

    return Tsp(tuple(tuple(distance(u, v) for v in graph.vertices) for u in graph.vertices), graph.order)


def forward(source: HamiltonianCycle, cycle: Sequence[Vertex]) -> list[int]:
    """The cycle is the tour."""
    city = {v: i for i, v in enumerate(source.graph.vertices)}
    return [city[v] for v in cycle]


def backward(source: HamiltonianCycle, tour: Sequence[int]) -> list[Vertex]:
    """Each of the n steps has length 1, so it is an edge."""
    return [source.graph.vertices[city] for city in tour]


def promises(source: HamiltonianCycle, target: Tsp) -> dict[str, bool]:
    distances = target.distances
    return {
        "no distance exceeds 2": all(distance <= 2 for row in distances for distance in row),
        "the distances are symmetric": distances == tuple(zip(*distances, strict=True)),
    }


REDUCTION = Reduction(
    "hamiltonian-cycle-to-tsp", HamiltonianCycle, Tsp, construct, forward, backward, promises, "Garey and Johnson 1979"
)

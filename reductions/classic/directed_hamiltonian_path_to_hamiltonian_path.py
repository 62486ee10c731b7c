"""Directed Hamiltonian Path to Hamiltonian Path (after Karp, 1972, who states it for cycles)."""

from collections.abc import Sequence
from itertools import pairwise

from problems import DirectedHamiltonianPath, Gadget, Graph, HamiltonianPath, Vertex
from reductions.forecast import Counts, Forecast
from reductions.reduction import Reduction

START = [Gadget("start"), Gadget("s")]
END = [Gadget("t"), Gadget("end")]


def triple(v: Vertex) -> list[Gadget]:
    return [Gadget("in", v), Gadget("mid", v), Gadget("out", v)]


def construct(source: DirectedHamiltonianPath) -> HamiltonianPath:
    """Each vertex v becomes a path in_v, mid_v, out_v, and an arc from u to v an edge from out_u to in_v.

    A vertex s is adjacent to every in, and a vertex t to every out. Two pendant vertices, start at s and end at t,
    pin the ends down. A path that could end inside a triple could turn against the arcs.
    """
    graph = source.graph
    edges = [pair for v in graph.vertices for pair in pairwise([START[1], *triple(v), END[0]])]
    edges += [(Gadget("out", u), Gadget("in", v)) for u, v in graph.arcs]
    edges += [*pairwise(START), *pairwise(END)] if graph.vertices else pairwise(START + END)
    return HamiltonianPath(Graph(forward(source, graph.vertices), edges))


def counts(source: Counts) -> Counts:
    return Counts(3 * source.n + 4, 4 * source.n + source.m + 2)


def forward(source: DirectedHamiltonianPath, path: Sequence[Vertex]) -> list[Gadget]:
    return [*START, *(w for v in path for w in triple(v)), *END]


def backward(source: DirectedHamiltonianPath, path: Sequence[Gadget]) -> list[Vertex]:
    """The middle vertices, read from the start."""
    return [w.of[0] for w in (path if path[0] == START[0] else reversed(path)) if w.role == "mid"]


def promises(source: DirectedHamiltonianPath, target: HamiltonianPath) -> dict[str, bool]:
    return {"n = 3·|V| + 4": target.graph.order == 3 * source.graph.order + 4}


REDUCTION = Reduction(
    "directed-hamiltonian-path-to-hamiltonian-path",
    DirectedHamiltonianPath,
    HamiltonianPath,
    Forecast(construct, counts),
    forward,
    backward,
    promises,
    "after Karp 1972",
)

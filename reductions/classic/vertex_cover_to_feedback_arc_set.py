"""Vertex Cover to Feedback Arc Set (Karp, "Reducibility Among Combinatorial Problems", 1972)."""

from collections.abc import Collection, Sequence

from problems import Digraph, FeedbackArcSet, Gadget, Vertex, VertexCover
from reductions.forecast import Counts, Forecast
from reductions.reduction import Reduction


def inner_arc(v: Vertex) -> tuple[Gadget, Gadget]:
    return Gadget("in", v), Gadget("out", v)


def construct(source: VertexCover) -> FeedbackArcSet:
    """Each vertex becomes an arc, and each edge a cycle of length 4 through the arcs of its ends."""
    graph = source.graph
    inner = [inner_arc(v) for v in graph.vertices]
    outer = [(Gadget("out", u), Gadget("in", v)) for u, v in graph.arcs()]
    return FeedbackArcSet(Digraph([end for arc in inner for end in arc], inner + outer), source.size)


def counts(source: Counts) -> Counts:
    return Counts(2 * source.n, source.n + 2 * source.m, parameter=source.parameter)


def forward(source: VertexCover, cover: Collection[Vertex]) -> list[tuple[Gadget, Gadget]]:
    return [inner_arc(v) for v in cover]


def backward(source: VertexCover, arcs: Collection[Sequence[Gadget]]) -> list[Vertex]:
    """The vertices of the arcs' tails: every cycle that leaves out_v has passed the inner arc of v."""
    chosen = {tail.of[0] for tail, _ in arcs}
    return [v for v in source.graph.vertices if v in chosen]


def promises(source: VertexCover, target: FeedbackArcSet) -> dict[str, bool]:
    graph = source.graph
    return {
        "n = 2·|V|": target.graph.order == 2 * graph.order,
        "there are |V| + 2·|E| arcs": len(target.graph.arcs) == graph.order + 2 * len(graph.edges),
        "k stays the same": target.size == source.size,
    }


REDUCTION = Reduction(
    "vertex-cover-to-feedback-arc-set",
    VertexCover,
    FeedbackArcSet,
    Forecast(construct, counts),
    forward,
    backward,
    promises,
    "Karp 1972",
)

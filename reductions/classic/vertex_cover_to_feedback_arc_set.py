"""Vertex Cover to Feedback Arc Set (Karp, "Reducibility Among Combinatorial Problems", 1972)."""

from collections.abc import Collection, Sequence

from problems import FeedbackArcSet, Gadget, Vertex, VertexCover
from reductions.reduction import Reduction
from reductions.rules import RuleGraph, Rules


def inner_arc(v: Vertex) -> tuple[Gadget, Gadget]:
    return Gadget("in", v), Gadget("out", v)


rules = Rules(VertexCover, to=FeedbackArcSet, keep_vertices=False)


@rules.for_each_vertex
def split(graph: RuleGraph, v: Vertex) -> None:
    """Each vertex becomes an arc."""
    graph.add_edge(*inner_arc(v))


@rules.for_each_edge
def cycle(graph: RuleGraph, u: Vertex, v: Vertex) -> None:
    """Each edge becomes a cycle of length 4 through the arcs of its ends."""
    graph.add_edge(Gadget("out", u), Gadget("in", v))
    graph.add_edge(Gadget("out", v), Gadget("in", u))


@rules.question
def question(size: int) -> int:
    return size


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
    rules,
    forward,
    backward,
    promises,
    "Karp 1972",
)

"""Required arcs add nothing to BNSL: a bonus on the parent sets that hold them makes every solution take them."""

from problems import EDGES, Extension, Instance, Scores, Solution
from problems.bnsl.measures import entry_count
from problems.bnsl.partial_network import parents_in
from problems.bnsl.scores import EMPTY
from reductions.feedback_edge_set import bonus
from reductions.reduction import Reduction


def construct(source: Extension) -> Instance:
    """With R_v the required parents of v: if there are any, only R_v and its supersets score, and they earn ℓ⁺ more."""
    R, plus, scores = parents_in(source.required), bonus(source.plain), Scores(source.scores)
    for v, parents, score, _, _ in source.scores.entries:
        if parents >= R.get(v, EMPTY):
            scores.set(v, parents, score + plus if v in R else score)
    for v in R:
        if R[v] not in source.scores[v]:  # it scores 0, and may still be the only choice
            scores.set(v, R[v], plus)
    return Instance(scores, source.constraint, source.threshold + len(R) * plus)


def forward(source: Extension, solution: Solution) -> Solution:
    """A parent set that scores 0 earns no ℓ⁺, so it shrinks to R_v."""
    R = parents_in(source.required)
    parents = {v: P if P in source.scores[v] else R.get(v, P) for v, P in solution.parents.items()}
    deleted = solution.deleted
    if source.constraint and source.constraint.deletion == EDGES:
        deleted &= Solution(parents).edges(source.constraint.graph)
    return Solution(parents, deleted, solution.elimination_order)


def backward(source: Extension, solution: Solution) -> Solution:
    """Whatever misses one ℓ⁺ stays below t, so the network is the same."""
    return solution


def promises(source: Extension, target: Instance) -> dict[str, bool]:
    known = {*_superstructure(source.plain), *source.required}
    return {
        "the vertices and the constraint stay": (target.vertices, target.constraint)
        == (source.plain.vertices, source.constraint),
        "at most n more scores": entry_count(target) <= entry_count(source.plain) + len(source.scores),
        "the superstructure gains only required arcs": _superstructure(target) <= known,
    }


def _superstructure(instance: Instance) -> set[tuple[object, object]]:
    return {(u, v) for v, listed in instance.scores.items() for parents in listed for u in parents}


reduction = Reduction(
    "required-arcs",
    Extension,
    Instance,
    construct,
    forward,
    backward,
    promises,
    paper="For the paper's last question",
    why_not_local="ℓ⁺ depends on the whole instance, and t depends on ℓ⁺",
)

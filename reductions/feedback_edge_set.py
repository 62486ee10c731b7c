"""Theorem 31: from at most k edges in the moral graph to a feedback edge set of at most k edges."""

from problems import EDGES, MORAL, Constraint, Edgeless, Forest, Instance, Scores, Solution, fresh, make_nice
from problems.bnsl.measures import budget, largest_parent_set, shape
from problems.bnsl.scores import EMPTY
from reductions.forecast import Counts, Forecast
from reductions.reduction import Reduction


def bonus(source: Instance) -> int:
    """ℓ⁺: more than all vertices together can score."""
    return 1 + sum(max(listed.values(), default=0) for listed in source.scores.values())


def construct(source: Instance) -> Instance:
    """Every potential parent set earns ℓ⁺ more, but only together with the new vertex x."""
    assert source.constraint
    assert source.threshold is not None
    x, plus = fresh("x", source.scores), bonus(source)
    scores = Scores([*source.vertices, x])
    for v, parents, score, because, switched in source.entries:
        scores.set(v, parents | {x}, score + plus, because=because, switched=switched)
    for v in source.vertices:
        if EMPTY not in source.scores[v]:  # the empty set is a potential parent set even if it scores 0
            scores.set(v, {x}, plus)
    constraint = Constraint(MORAL, Forest(), source.constraint.k, EDGES)
    return Instance(scores, constraint, threshold=source.threshold + len(source.scores) * plus)


def counts(source: Counts) -> Counts:
    return Counts(source.n + 1, source.m + source.set_count, source.set_count)


def forward(source: Instance, solution: Solution) -> Solution:
    """Add x to every parent set. Deleting the old moral graph leaves the star around x."""
    # A parent set that scores 0 would lose its ℓ⁺, so Proposition 1 comes first.
    nice, x = make_nice(source, solution), fresh("x", source.scores)
    return Solution({v: nice.parents[v] | {x} for v in source.vertices}, deleted=nice.edges(MORAL))


def backward(source: Instance, solution: Solution) -> Solution:
    """Drop x. The feedback edge set is no guide: it may hold edges at x."""
    x = fresh("x", source.scores)
    parents = {v: solution.parents[v] - {x} for v in source.vertices}
    return Solution(parents, deleted=Solution(parents).edges(MORAL))


def promises(source: Instance, target: Instance) -> dict[str, bool]:
    stays_acyclic = target.has_acyclic_superstructure() or not source.has_acyclic_superstructure()
    return {
        "the constraint is moral:forest+ke": shape(target) == "moral:forest+ke",
        "n' = n + 1": len(target.scores) == len(source.scores) + 1,
        "k' = k": budget(target) == budget(source),
        "a DAG superstructure stays one": stays_acyclic,
        "parent sets grow by at most 1": largest_parent_set(target) <= largest_parent_set(source) + 1,
    }


VARIANTS = [
    Reduction(
        "feedback-edge-set",
        Instance,
        Instance,
        Forecast(construct, counts),
        forward,
        backward,
        promises,
        paper="Theorem 31",
        source_constraint=Constraint(MORAL, Edgeless(), deletion=EDGES),
        why_not_local="ℓ⁺ depends on the whole instance, and every score and t depend on ℓ⁺",
    )
]

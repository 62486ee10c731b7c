"""Why a BNSL no-instance is one: how close a lawful network comes, and what reaching t would break."""

from dataclasses import replace

from bnsl_hardness.lessons.page import Block, Facts, Figure, Figures, figure
from bnsl_hardness.text.describe import in_words
from problems import EDGES, Instance, Problem, Solution
from problems.base import objection
from problems.bnsl.measures import scores_are_equal
from problems.support.wording import counted
from solvers import solve
from solvers.runtime.progress import Deadline

_MOST_EXTRA_DELETIONS = 12


def shortfall(source: Problem, image: Instance, deadline: Deadline) -> list[Block]:
    t = image.threshold or 0
    best = solve(
        replace(image, threshold=None),
        "sat" if scores_are_equal(image) else "auto",
        time_limit=deadline.remaining(),
    )
    score = best.score or 0
    lawful = figure(
        f"The best lawful network{' found in time' * (best.status != 'optimal')}",
        image,
        best.certificate,
        source,
    )
    reason, unlawful = _reaching(source, image, best.certificate, deadline)
    facts = [("Best lawful score", f"{score}, which is {t - score} short of t = {t}"), ("Reaching t", reason)]
    return [Figures([figure("The source", source), lawful, *([unlawful] if unlawful else [])]), Facts(facts)]


def _reaching(source: Problem, image: Instance, lawful: Solution, deadline: Deadline) -> tuple[str, Figure | None]:
    t, constraint = image.threshold or 0, image.constraint
    most = sum(max(listed.values(), default=0) for listed in image.scores.values())
    if most < t:
        return f"is impossible: even the best parent sets of all vertices add up to only {most}", None
    free = solve(replace(image, constraint=None), time_limit=deadline.remaining())
    if free.status == "no":
        parents = dict(lawful.parents)
        for v, listed in image.scores.items():
            if listed and image.score(Solution(parents)) < t:
                parents[v] = max(listed, key=listed.__getitem__)
        cyclic = Solution(parents)
        return f"breaks acyclicity; for example, {objection(image, cyclic)}", figure(
            "Reaching t", image, cyclic, source
        )
    if constraint and free.status == "yes":
        for k in range(constraint.k + 1, constraint.k + 1 + _MOST_EXTRA_DELETIONS):
            relaxed = solve(replace(image, constraint=replace(constraint, k=k)), time_limit=deadline.remaining())
            if relaxed.status == "yes":
                deleted = counted(k, "edge") if constraint.deletion == EDGES else counted(k, "vertex", "vertices")
                reason = f"breaks the constraint that {in_words(constraint)}: it takes deleting {deleted}"
                return reason, figure("Reaching t", image, relaxed.certificate, source)
            if relaxed.status == "unknown":
                break
        return f"breaks the constraint that {in_words(constraint)}", figure(
            "Reaching t", image, free.certificate, source
        )
    return "was not worked out within the time limit", None

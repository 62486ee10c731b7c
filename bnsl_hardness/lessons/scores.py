"""What a lesson says and shows about local scores. `Telling` has the same methods for all other shapes."""

from dataclasses import replace
from typing import Any, cast

from bnsl_hardness.drawing.scene import Label
from bnsl_hardness.lessons.neighbours import Changes
from bnsl_hardness.lessons.page import Block, Entries, EntryRow, Facts, Figure, Figures, figure
from bnsl_hardness.parts import Part
from bnsl_hardness.provenance import Provenance
from bnsl_hardness.text import describe
from problems import EDGES, Instance, Problem, Solution
from problems.base import objection
from problems.bnsl.measures import scores_are_equal
from problems.bnsl.shape import parent_set
from problems.support.wording import counted
from problems.vertices import unique_names
from solvers import solve
from solvers.runtime.progress import Deadline
from verify import Verdict
from verify.instances.domain import Domain

MOST_ENTRIES = 40
_MOST_EXTRA_DELETIONS = 12


def example_scores(constraint: str | None = None, threshold: int | None = None) -> Instance:
    scores = {"a": {}, "b": {"a": 1}, "c": {"ab": 3, "b": 1}, "d": {"c": 2}}
    return Instance({v: {frozenset(P): s for P, s in f.items()} for v, f in scores.items()}, constraint, threshold)


class ScoresTelling:
    how_large = "How many vertices and score entries are there, and what are k and t?"

    def examples(self, domain: Domain) -> list[Instance]:
        def posed(k: int, threshold: int) -> Instance:
            return example_scores(str(replace(domain.constraint, k=k)) if domain.constraint else None, threshold)

        return [posed(k=4, threshold=6), posed(k=3, threshold=4)]

    def changes(self, domain: Domain, instance: Any, is_yes: bool, deadline: Deadline) -> Changes:
        """The scores stay, and the question changes."""
        optimum = solve(replace(instance, threshold=None), time_limit=deadline.remaining()).score or 0
        if instance.constraint and is_yes and instance.constraint.k:
            k = instance.constraint.k - 1
            yield replace(instance, constraint=replace(instance.constraint, k=k)), f"k is lowered to {k}"
        t = optimum + 1 if is_yes else optimum
        yield replace(instance, threshold=t), f"t is set to {t}"

    def target_question(self, problem: type[Problem]) -> list[Block]:
        return []  # the whole course is about it

    def beside_picture(self, instance: Problem) -> list[Block]:
        return [Facts([("Scores", describe.in_full(instance))])]

    def listings(self, side: str, instance: Any, provenance: Provenance | None) -> list[Block]:
        name = unique_names(instance.scores)
        rows = [
            EntryRow(
                Label.of(entry.child, name[entry.child]),
                [Label.of(u, name[u]) for u in instance.scores if u in entry.parents],
                entry.score,
                f"f({name[entry.child]} | {parent_set(instance, entry.parents, name)}) = {entry.score}",
                ", ".join(map(describe.fact, (*entry.because, *entry.switched.values()))),
                Part("scores", "entry", (entry.child, entry.parents)),
            )
            for entry in instance.entries[:MOST_ENTRIES]
        ]
        cut = f", the first {len(rows)} of {len(instance.entries):,}" if len(rows) < len(instance.entries) else ""
        return [Entries(f"{side} scores{cut}", rows, provenance)]

    def solved_source(self, source: Problem, certificate: Solution) -> Figure:
        return figure("A certificate", source, certificate, source)  # so the vertices stay where they were

    def solution_caption(self, image: Any) -> str:
        graph = image.constraint.graph if image.constraint else None
        endings = {"skeleton": ", whose arcs are its skeleton", None: ""}
        return "The network" + endings.get(graph, ", with its moral edges")

    def why_yes(self, image: Any, solution: Solution) -> list[Block]:
        facts = [("Score", f"{image.score(solution)}, and t = {image.threshold}")]
        if constraint := image.constraint:
            count, counts_edges = len(solution.deleted), describe.counts_edges(constraint)
            used = counted(count, "edge" if counts_edges else "deletion")
            if 0 < count <= 12 and not counts_edges:
                used += f" ({describe.deletions(image, solution)})"
            facts.append(("Budget", f"{used}, and k = {constraint.k}"))
        return [Facts(facts)]

    def why_no(self, verdict: Verdict, deadline: Deadline) -> list[Block]:
        """How close a lawful network comes, and what reaching t would break."""
        source, image = verdict.instance, cast(Instance, verdict.image)
        solver = "sat" if scores_are_equal(image) else "auto"
        best = solve(replace(image, threshold=None), solver, time_limit=deadline.remaining())
        caption = "The best lawful network" if best.status == "optimal" else "The best lawful network found in time"
        pictures = [figure("The source", source), figure(caption, image, best.certificate, source)]
        reason, unlawful = _reaching(image, best.certificate, deadline)
        if unlawful:
            pictures.append(figure("Reaching t", image, unlawful, source))
        score, t = best.score or 0, image.threshold or 0
        facts = [("Best lawful score", f"{score}, which is {t - score} short of t = {t}"), ("Reaching t", reason)]
        return [Figures(*pictures), Facts(facts)]

    def reason_for_no(self, instance: Any, deadline: Deadline) -> str | None:
        best = solve(replace(instance, threshold=None), time_limit=deadline.remaining())
        if best.status != "optimal":
            return None
        return f"the best lawful network scores {best.score}, which is less than t = {instance.threshold}"


def _reaching(image: Instance, lawful: Solution, deadline: Deadline) -> tuple[str, Solution | None]:
    """What reaching t takes, and a network that does so."""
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
        return f"breaks acyclicity; for example, {objection(image, cyclic)}", cyclic
    if constraint and free.status == "yes":
        for k in range(constraint.k + 1, constraint.k + 1 + _MOST_EXTRA_DELETIONS):
            relaxed = solve(replace(image, constraint=replace(constraint, k=k)), time_limit=deadline.remaining())
            if relaxed.status == "yes":
                deleted = counted(k, "edge") if constraint.deletion == EDGES else counted(k, "vertex", "vertices")
                reason = f"breaks the constraint that {describe.in_words(constraint)}: it takes deleting {deleted}"
                if describe.counts_edges(constraint):
                    reason = f"breaks the constraint: {describe.edge_count(constraint, k)}"
                return reason, relaxed.certificate
            if relaxed.status == "unknown":
                break
        return f"breaks the constraint that {describe.in_words(constraint)}", free.certificate
    return "was not worked out within the time limit", None

"""What a lesson says and shows about a problem, where that depends on its shape."""

from collections.abc import Iterable
from typing import Any

from bnsl_hardness.lessons.neighbours import Changes, edits
from bnsl_hardness.lessons.page import Block, Facts, Figure, Figures, Text, figure
from bnsl_hardness.lessons.reasons import reason_for_no
from bnsl_hardness.lessons.scores import ScoresTelling
from bnsl_hardness.provenance import Provenance
from bnsl_hardness.text import describe
from problems import Problem
from problems.bnsl.shape import ScoresShape
from problems.library import is_shipped_problem
from problems.shapes.by_shape import by_shape
from solvers.runtime.progress import Deadline
from verify import Verdict
from verify.instances.domain import Domain


class Telling:
    """For every shape whose picture shows all of an instance. One for another shape has the same methods."""

    how_large = "How large is the target?"

    def examples(self, domain: Domain) -> Iterable[Problem]:
        """Those of a base class are for another question."""
        is_own = is_shipped_problem(domain.problem) or isinstance(vars(domain.problem).get("examples"), classmethod)
        return domain.problem.examples() if is_own else ()

    def changes(self, domain: Domain, instance: Any, is_yes: bool, deadline: Deadline) -> Changes:
        return edits(domain, instance, deadline)

    def target_question(self, problem: type[Problem]) -> list[Block]:
        return [Text(describe.question(problem))]

    def beside_picture(self, instance: Problem) -> list[Block]:
        return []

    def listings(self, side: str, instance: Any, provenance: Provenance | None) -> list[Block]:
        """What stands below the picture of a construction, to be pointed at."""
        return []

    def solved_source(self, source: Problem, certificate: Any) -> Figure:
        return figure("A certificate", source, certificate)

    def solution_caption(self, image: Any) -> str:
        return "A certificate of the target"

    def why_yes(self, image: Any, solution: Any) -> list[Block]:
        return []

    def why_no(self, verdict: Verdict, deadline: Deadline) -> list[Block]:
        assert verdict.image
        source, image = verdict.instance, verdict.image
        pictures = [
            figure(f"Source: {describe.caption(source)}", source),
            figure(f"Target: {describe.caption(image)}", image, None, source),
        ]
        answers = [("Source", verdict.source), ("Target", verdict.target)]
        return [Figures(*pictures), Facts([*answers, because_no(verdict, deadline)])]

    def reason_for_no(self, instance: Any, deadline: Deadline) -> str | None:
        return reason_for_no(instance, deadline)


def because_no(verdict: Verdict, deadline: Deadline) -> tuple[str, str]:
    """A reason from the first side that has a short one."""
    for side, instance, answer in (("source", verdict.instance, "no"), ("target", verdict.image, verdict.target)):
        if instance and answer == "no" and (reason := telling(type(instance)).reason_for_no(instance, deadline)):
            return f"Because in the {side}", reason
    return "Because", "a solver has ruled out every certificate"


def telling(problem: type[Problem]) -> Telling | ScoresTelling:
    table: dict[type, Telling | ScoresTelling] = {ScoresShape: ScoresTelling()}
    return by_shape(problem, table, Telling(), alone=True)

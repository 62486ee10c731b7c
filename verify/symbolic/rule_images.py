"""The images of a universe's instances under rules, all at once. Nothing here is tested or sampled."""

from collections.abc import Set
from dataclasses import replace
from functools import partial
from itertools import pairwise

from problems import InputError, Instance, Vertex
from problems.bnsl.scores import ParentSet, ScoreTable
from problems.frozen import FrozenMap
from problems.vertices import Fact
from reductions import Reduction, Rules
from reductions.rules.declaring import Outline
from solvers.runtime.progress import Deadline
from verify.symbolic.images import ConstructionFailed, Images
from verify.symbolic.locality import parents_in
from verify.symbolic.universe import Universe


class RuleImages(Images):
    """Up to the names of vertices, and vertices that no entry mentions, these are the real images."""

    def __init__(self, reduction: Reduction, universe: Universe, deadline: Deadline) -> None:
        super().__init__(reduction, universe, deadline)
        outline = outline_of(reduction)
        # First without facts, so that a rule that fails on non-edges is not blamed on the instance that has none.
        self.call(reduction.construct, ())
        scores = self.call(outline.whole, universe.facts)  # the entries of every possible match
        asked = {name for rule in outline.questions for name in rule.asks(["m", "network_size"])}
        if "network_size" in asked and len(outline.common(universe.build(()))) < len(scores):
            raise InputError(
                f"{reduction.name} asks for the size of its network, and prove needs that to be the same "
                "whatever the edges or memberships are"
            )
        questions = self._questions(outline, len(universe.facts) if "m" in asked else 0)
        if len({question.constraint for question in questions}) > 1:
            raise InputError(
                f"prove lets only t depend on the number of edges or memberships, but in {reduction.name} k does"
            )
        self._thresholds = [question.threshold or 0 for question in questions]
        self.slope = _slope(reduction.name, self._thresholds)
        self.fullest = Instance(scores, questions[0].constraint, max(self._thresholds))

    def _questions(self, outline: Outline, most: int) -> list[Instance]:
        """The constraint and t for m = 0, 1, …, most. Of the facts, the question sees only their number m."""
        facts = self.universe.facts
        without_facts = self.universe.build(())
        questions = [self.attempt(partial(outline.question, without_facts, m), facts[:m]) for m in range(most + 1)]
        for m, question in enumerate(questions):
            if question.threshold is None:
                raise ConstructionFailed(self.universe.build(facts[:m]))
        return questions

    def of(self, present: Set[Fact]) -> Instance:
        self.deadline.tick()
        table: dict[Vertex, dict[ParentSet, int]] = {}
        for entry in self.fullest.entries:
            parents = parents_in(entry, present)
            if parents is not None:
                listed = table.setdefault(entry.child, {})
                listed[parents] = max(entry.score, listed.get(parents, 0))
        scores = ScoreTable({v: FrozenMap(table.get(v, ())) for v in self.fullest.scores})
        threshold = self._thresholds[len(present)] if self.slope else self.fullest.threshold
        return replace(self.fullest, scores=scores, threshold=threshold)


def outline_of(reduction: Reduction) -> Outline:
    assert isinstance(reduction.construct, Rules)
    return reduction.construct.outline()


def _slope(name: str, thresholds: list[int]) -> int:
    """The b for which t = max(a + b·m, 0), from the thresholds for m = 0, 1, 2, …. Raises InputError if none fits."""
    steps = [after - before for before, after in pairwise(thresholds)]
    slope = max(steps, key=abs, default=0)  # a step that meets the bound 0 is shorter
    descending = thresholds[::-1] if slope > 0 else thresholds
    if descending != [max(descending[0] - abs(slope) * i, 0) for i in range(len(thresholds))]:
        raise InputError(
            f"prove needs t = a + b·m, or its maximum with 0, where m is the number of edges or memberships; "
            f"for m = 0, 1, 2, … {name} has t = {', '.join(map(str, thresholds[:12]))}"
        )
    return slope

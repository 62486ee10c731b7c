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
from solvers.runtime.progress import Deadline
from verify.symbolic.images import Construction
from verify.symbolic.locality import parents_in
from verify.symbolic.universe import Universe


class RuleImages(Construction):
    """Up to the names of vertices, and vertices that no entry mentions, these are the real images."""

    def __init__(self, reduction: Reduction, universe: Universe, deadline: Deadline) -> None:
        super().__init__(reduction, universe, deadline)
        assert isinstance(reduction.construct, Rules)
        outline, facts = reduction.construct.outline(), universe.facts
        self.call(reduction.construct, ())  # a rule that fails on no non-edge here fails in the fullest instance
        scores = self.call(outline.whole, facts)
        blank, counts = universe.build(()), range(1 + len(facts) * any(rule.asks(["m"]) for rule in outline.questions))
        if any(rule.asks(["network_size"]) for rule in outline.questions) and len(outline.common(blank)) < len(scores):
            raise InputError(
                f"{reduction.name} asks for the size of its network, and prove needs that to be the same "
                "whatever the edges or memberships are"
            )
        questions = [self.attempt(partial(outline.question, blank, m), facts[:m]) for m in counts]
        for m, question in zip(counts, questions, strict=True):
            if question.threshold is None:
                raise self.failure(facts[:m])
        self._thresholds = [question.threshold or 0 for question in questions]
        self.slope = _slope(reduction.name, questions)
        self.fullest = Instance(scores, questions[0].constraint, max(self._thresholds))

    def checked(self, present: Set[Fact]) -> Instance:
        self.deadline.tick()
        table: dict[Vertex, dict[ParentSet, int]] = {}
        for entry in self.fullest.entries:
            if (parents := parents_in(entry, present)) is not None:
                listed = table.setdefault(entry.child, {})
                listed[parents] = max(entry.score, listed.get(parents, 0))
        scores = ScoreTable({v: FrozenMap(table.get(v, ())) for v in self.fullest.scores})
        return replace(self.fullest, scores=scores, threshold=self._thresholds[len(present) * bool(self.slope)])


def _slope(name: str, questions: list[Instance]) -> int:
    """What each fact adds to t. There is a question per number of facts."""
    if len({question.constraint for question in questions}) > 1:
        raise InputError(f"prove lets only t depend on the number of edges or memberships, but in {name} k does")
    thresholds = [question.threshold or 0 for question in questions]
    slope = max((after - before for before, after in pairwise(thresholds)), key=abs, default=0)
    descending = thresholds[::-1] if slope > 0 else thresholds
    if descending != [max(descending[0] - abs(slope) * i, 0) for i in range(len(thresholds))]:
        raise InputError(
            f"prove needs t = a + b·m, or its maximum with 0, where m is the number of edges or memberships; "
            f"for m = 0, 1, 2, … {name} has t = {', '.join(map(str, thresholds[:12]))}"
        )
    return slope

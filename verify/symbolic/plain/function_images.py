"""The real images under a plain function. None is handed out before the locality law is checked on it."""

from collections.abc import Set

from problems import Instance, Vertex
from problems.bnsl.scores import ParentSet
from problems.vertices import Fact, quoted
from reductions import Reduction
from solvers.runtime.progress import Deadline
from verify.symbolic.images import ConstructionFailed, Images
from verify.symbolic.locality import NotLocal, parents_in
from verify.symbolic.universe import Universe


class FunctionImages(Images):
    """The fullest image is that of the instance with every fact."""

    def __init__(self, reduction: Reduction, universe: Universe, deadline: Deadline) -> None:
        super().__init__(reduction, universe, deadline)
        facts = set(universe.facts)
        self.fullest = self._image(facts)
        for entry in self.fullest.entries:
            for fact in (*entry.because, *entry.switched.values()):
                if fact not in facts:
                    raise NotLocal(f"{reduction.name} gives {fact!r} as a reason, which is no edge(u, v) or Membership")

    def of(self, present: Set[Fact]) -> Instance:
        image = self._image(present)
        if fault := locality_fault(self.fullest, present, image):
            raise self.refusal(fault)
        return image

    def fault(self, present: Set[Fact]) -> str | None:
        return locality_fault(self.fullest, present, self._image(present))

    def refusal(self, fault: str) -> NotLocal:
        reason = f" ({self.reduction.why_not_local})" if self.reduction.why_not_local else ""
        return NotLocal(f"{self.reduction.name} breaks the locality law that prove rests on: {fault}{reason}")

    def _image(self, present: Set[Fact]) -> Instance:
        image = self.call(self.reduction.construct, present)
        if not isinstance(image, Instance) or image.threshold is None:
            raise ConstructionFailed(self.universe.build(present))
        return image


def predicted_scores(fullest: Instance, present: Set[Fact]) -> set[tuple[Vertex, ParentSet, int]]:
    found = ((entry, parents_in(entry, present)) for entry in fullest.entries)
    return {(entry.child, parents, entry.score) for entry, parents in found if parents is not None}


def locality_fault(fullest: Instance, present: Set[Fact], image: Instance) -> str | None:
    """How the image differs from what the fullest image predicts. Vertices without scores do not count."""
    if image.threshold != fullest.threshold:
        return f"t is {image.threshold} for one instance, but {fullest.threshold} for the fullest"
    if image.constraint != fullest.constraint:
        return f"the constraint is {image.constraint} for one instance, but {fullest.constraint} for the fullest"
    actual = {(v, parents, score) for v, listed in image.scores.items() for parents, score in listed.items()}
    predicted = predicted_scores(fullest, present)
    for entries, fault in (
        (predicted - actual, "is missing although the facts in its `because` hold"),
        (actual - predicted, "is not in the fullest image, or is there with other facts"),
    ):
        if entries:
            entry = min(f"f({quoted(v)} | {quoted(parents)}) = {score}" for v, parents, score in entries)
            return f"the entry {entry} {fault}"
    return None

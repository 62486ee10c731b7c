"""The real images of a universe's instances. None is handed out before the locality law is checked on it."""

from collections.abc import Callable, Collection, Set
from functools import partial
from typing import Any

from problems import Instance, Problem
from problems.vertices import Fact
from reductions import Reduction
from solvers.runtime.alarm import within
from solvers.runtime.progress import Deadline
from verify.laws.checking import NO_FAULT_OF_THE_CODE
from verify.symbolic.locality import NotLocal, locality_fault
from verify.symbolic.universe import Universe


class ConstructionFailed(Exception):
    """Carries the instance on which the construction raised an exception, or returned no question."""


class Construction:
    """Runs code of the user's on the instances of a universe."""

    def __init__(self, reduction: Reduction, universe: Universe, deadline: Deadline) -> None:
        self.reduction, self.universe, self.deadline = reduction, universe, deadline

    def call(self, construct: Callable[[Problem], Any], present: Collection[Fact]) -> Any:
        return self.attempt(partial(construct, self.universe.build(present)), present)

    def attempt(self, work: Callable[[], Any], present: Collection[Fact]) -> Any:
        """An exception is blamed on the instance with these facts."""
        self.deadline.tick()
        try:
            return within(self.deadline.remaining(), "construction", work)
        except NO_FAULT_OF_THE_CODE:
            raise
        except (Exception, SystemExit):
            raise self.failure(present) from None

    def failure(self, present: Collection[Fact]) -> ConstructionFailed:
        return ConstructionFailed(self.universe.build(present))


class Images(Construction):
    slope = 0

    def __init__(self, reduction: Reduction, universe: Universe, deadline: Deadline) -> None:
        super().__init__(reduction, universe, deadline)
        self.fullest = self._image(set(universe.facts))
        known = set(universe.facts)
        for entry in self.fullest.entries:
            for fact in (*entry.because, *entry.switched.values()):
                if fact not in known:
                    raise NotLocal(f"{reduction.name} gives {fact!r} as a reason, which is no edge(u, v) or Membership")

    def checked(self, present: Set[Fact]) -> Instance:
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
            raise self.failure(present)
        return image

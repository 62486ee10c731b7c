"""What a proof needs to know about a construction: the images of all instances of a universe."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Set
from functools import partial
from typing import TypeVar

from problems import Instance, Problem
from problems.vertices import Fact
from reductions import Reduction
from solvers.runtime.alarm import within
from solvers.runtime.progress import Deadline
from verify.laws.checking import NO_FAULT_OF_THE_CODE
from verify.symbolic.universe import Universe

T = TypeVar("T")


class ConstructionFailed(Exception):
    """Its argument is the instance on which the construction raised an exception, or returned no question."""


class Images(ABC):
    fullest: Instance  # has every entry of any image, with its reasons, and the largest t
    slope = 0  # what each fact adds to t

    def __init__(self, reduction: Reduction, universe: Universe, deadline: Deadline) -> None:
        self.reduction, self.universe, self.deadline = reduction, universe, deadline

    @abstractmethod
    def of(self, present: Set[Fact]) -> Instance:
        """The image of the instance with these facts. It is what the locality law makes of `fullest`."""

    def call(self, construct: Callable[[Problem], T], present: Collection[Fact]) -> T:
        """Runs the user's code on the instance with these facts."""
        return self.attempt(partial(construct, self.universe.build(present)), present)

    def attempt(self, work: Callable[[], T], present: Collection[Fact]) -> T:
        """Runs the user's code within the deadline. An exception is blamed on the instance with these facts."""
        self.deadline.tick()
        try:
            return within(self.deadline.remaining(), "construction", work)
        except NO_FAULT_OF_THE_CODE:
            raise
        except (Exception, SystemExit):
            raise ConstructionFailed(self.universe.build(present)) from None

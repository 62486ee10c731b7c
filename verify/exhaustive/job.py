"""What a worker does with one block of a search.

A block has one instance per isomorphism class. That is enough only if the construction ignores the order of the
vertices, so the first pass also probes for that. If the order matters, a second pass checks the other namings.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass
from random import Random
from typing import Literal, NamedTuple

from problems import Problem
from problems.shapes.anatomy import anatomy
from problems.shapes.isomorphism import FrameBlock, parent_count
from reductions import Reduction
from solvers.runtime.alarm import Stopped, within
from verify.instances.domain import Domain
from verify.instances.listing import Block, instances
from verify.instances.namings import form, namings
from verify.running.batches import Tally, Terms, load_oracles, tally
from verify.tracing.recording import Recorder

_FEW = 2  # namings of an instance


class Outcome(NamedTuple):
    counts: Tally
    order_matters: bool = False


@dataclass(frozen=True)
class Job:
    reduction: Reduction
    parameters: tuple[int, ...] | None
    terms: Terms
    probes: Literal["none", "few", "all"] = "none"
    """Among which of an instance's namings to look for one whose image is not isomorphic to its own."""
    renames: bool = False
    """Check the other namings, instead of one representative per class."""
    recorder: Recorder | None = None

    def __call__(self, block: Block) -> Outcome:
        listed = list(self._representatives(block))
        if self.renames:
            classes = self._classes(listed, block)
            (counts,) = tally([self.reduction], block.size, classes, self.terms, self._sieve(listed), self.recorder)
            return Outcome(counts)
        (counts,) = tally([self.reduction], block.size, listed, self.terms, recorder=self.recorder)
        return Outcome(counts, self.probes != "none" and counts.is_open and self._order_matters(listed, block))

    def _representatives(self, block: Block) -> Iterator[Problem]:
        return instances(Domain.of(self.reduction), block, self.parameters)

    def instances(self, block: Block) -> Iterator[Problem]:
        """In the order in which they are counted, so that a failure can be found again by its place."""
        listed = self._representatives(block)
        return self._classes(listed, block) if self.renames else listed

    def _classes(self, representatives: Iterable[Problem], block: Block) -> Iterator[Problem]:
        random = None if block.size <= anatomy(self.reduction.source).fully_renamed else Random(repr(block))
        return (member for instance in representatives for member in self._class(instance, random))

    def _class(self, instance: Problem, random: Random | None, *count: int) -> list[Problem]:
        """All namings, or with `random` a sample. A restriction may tell namings apart."""
        return [instance, *filter(Domain.of(self.reduction).holds, namings(instance, random, *count))]

    def _sieve(self, representatives: list[Problem]) -> Callable[[Problem], bool]:
        """Passes a naming unless an earlier one of its class, and so of its answer, had an isomorphic image."""
        representative_ids = set(map(id, representatives))
        seen: set[Hashable] = set()

        def has_new_image(instance: Problem) -> bool:
            starts_class = id(instance) in representative_ids  # the first pass has checked that one
            if starts_class:
                seen.clear()
            image = self._form(instance)
            is_new = image not in seen
            seen.add(image)
            return is_new and not starts_class

        return has_new_image

    def _order_matters(self, listed: list[Problem], block: Block) -> bool:
        random = None if self.probes == "all" else Random(repr(block))
        return any(
            len({self._form(other) for other in self._class(instance, random, _FEW)}) > 1
            for instance in listed
            if self.terms.deadline.remaining()
        )

    def _form(self, instance: Problem) -> Hashable:
        """The image, up to isomorphism."""
        try:
            return form(within(self.terms.allowance(), "construction", self.reduction.construct, instance))
        except (Exception, SystemExit, Stopped):  # equal to no other, so the laws get to see this instance
            return object()


def prepare(block: Block) -> None:
    """Fill the caches that a cluster's worker keeps between blocks."""
    load_oracles()
    match block.part:
        case (_, FrameBlock(frame)):
            parent_count(frame)

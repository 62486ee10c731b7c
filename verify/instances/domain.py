"""The instances that a check may use as sources: those that the problem admits and the reduction requires."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial

from problems import Constraint, InputError, LimitError, Problem
from problems.restrictions import Restrictions, admitted, unmet
from problems.shapes.anatomy import Anatomy, anatomy
from problems.shapes.shape import Carrier, Dependent, Fields
from reductions import Reduction
from solvers import solve


@dataclass(frozen=True)
class Domain:
    problem: type[Problem]
    restrictions: Restrictions
    constraint: Constraint | None = None
    """Of a BNSL source."""
    drawn_as: Carrier | None = None
    """Other settings for the random values of the first shape."""

    @staticmethod
    def of(reduction: Reduction) -> "Domain":
        restrictions = {**admitted(reduction.source), **reduction.requirements}
        return Domain(reduction.source, restrictions, reduction.source_constraint)

    @property
    def anatomy(self) -> Anatomy:
        return anatomy(self.problem)

    @property
    def parameters(self) -> list[Dependent]:
        """The numbers that a run varies last. A user who names values restricts the first."""
        own = [s for carrier in self.anatomy.carriers for s in carrier.question(self.constraint, self._optimum)]
        return [*own, *self.anatomy.parameters]

    @property
    def dependents(self) -> list[Dependent]:
        """All that a run varies after the carriers, in that order."""
        return [*self.anatomy.attached, *self.parameters]

    @property
    def asks_solver(self) -> bool:
        """Does making an instance take as long as solving it?"""
        return any(shape.asks_solver for shape in self.parameters)

    def _optimum(self, fields: Fields) -> int:
        return solve(self.anatomy.build(fields), "search").score or 0

    @property
    def is_listed(self) -> bool:
        """Do the instances come from the problem's own `instances`, and not from its shapes?"""
        return self.anatomy.lists_itself or self.anatomy.obstacle is not None

    @property
    def assumptions(self) -> list[str]:
        """How the sources fall short of all that the class can hold."""
        fixed = [] if self.is_listed else self.anatomy.fixed
        return [*self.restrictions, *(f"{field} has its default value" for field in fixed)]

    def holds(self, instance: Problem) -> bool:
        return unmet(self.restrictions, instance) is None

    def legal(self, build: Callable[[], Problem]) -> Problem | None:
        """None if the problem's class refuses the fields with an InputError, or a restriction does not hold."""
        try:
            instance = build()
        except LimitError:
            raise
        except InputError:
            return None
        return instance if self.holds(instance) else None

    def built(self, candidates: Iterable[Fields]) -> Iterator[Problem]:
        instances = (self.legal(partial(self.anatomy.build, fields)) for fields in candidates)
        return (instance for instance in instances if instance is not None)

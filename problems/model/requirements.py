"""A model as data, and the checker that it gives."""

from collections.abc import Iterable
from copy import copy
from itertools import chain
from typing import Any, Self

from problems.errors import InputError, InvalidCertificate
from problems.model.decisions import (
    Decision,
    Route,
    items_in,
)
from problems.model.expressions import (
    Condition,
    Flag,
    Integer,
    Values,
    any_of,
)
from problems.model.helpers import completed
from problems.model.intervals import Intervals
from problems.model.layout import decisions_in, read_certificate, write_certificate
from problems.model.objective import Objective
from problems.model.slips.advice import failing_line
from problems.model.subgraphs import Acyclic, Connected


class Requirements:
    """What the words of a `Model` have stated.

    An oracle reads `ranges`, `conditions`, `structures` and `routes`, and hands its values to `certificate`.
    """

    def __init__(self) -> None:
        self.variables: list[Flag | Integer] = []
        self.ranges: list[tuple[int, int]] = []
        """Per variable, its least and its largest value. No range is empty."""
        self.decisions: list[Decision] = []
        self.conditions: list[Condition] = []
        self.structures: list[Connected | Acyclic] = []
        self.objectives: list[Objective] = []
        self.helpers: list[Decision] = []
        self.returned: Any = None
        """The decisions, in the layout of a certificate."""
        self._condition_complaints: list[str | tuple[str, int]] = []
        """Per condition a text, or else the file and the line that require it."""
        self._structure_complaints: list[str] = []
        self._owners: list[Decision] = []
        """Per variable, its decision."""

    @property
    def routes(self) -> list[Route]:
        """The decisions that are paths or cycles."""
        return [decision for decision in self.decisions if isinstance(decision, Route)]

    @property
    def objective(self) -> Objective | None:
        """What there is to optimise. Two objectives that both have a bound are just two requirements."""
        return self.objectives[0] if len(self.objectives) == 1 else None

    def finish(self, returned: Any) -> None:
        """Take what `Problem.model` returned. It must hold every decision that is no helper."""
        if sorted(map(id, chain(decisions_in(returned), self.helpers))) != sorted(map(id, self.decisions)):
            raise InputError(
                "a model must return each of its decisions once; put several in a tuple or a dict, "
                "and give those that a certificate leaves out to m.helper instead"
            )
        if len(self.objectives) > 1 and any(objective.bound is None for objective in self.objectives):
            raise InputError("a model has only one objective; add the numbers up with weights, or require a bound")
        self.returned = returned

    def also_requiring(self, holds: Condition) -> Self:
        """A copy of the finished model with one more requirement."""
        stricter = copy(self)
        stricter.conditions = [*self.conditions, holds]
        stricter._condition_complaints = [*self._condition_complaints, "the further requirement fails"]
        return stricter

    def certificate(self, values: Iterable[int]) -> Any:
        """The certificate for a value of each variable."""
        return write_certificate(self.returned, Values(values))

    def values(self, certificate: Any) -> Values:
        """The value of each variable, with 0 for a helper's. Raises `InvalidCertificate` if the form is wrong."""
        values = Values([0] * len(self.variables))
        read_certificate(self.returned, certificate, values)
        return values

    def check(self, certificate: Any) -> None:
        """Raise `InvalidCertificate` unless the certificate meets every requirement."""
        values = self._with_helpers(certificate) if self.helpers else self.values(certificate)
        for number, required in enumerate(self.conditions):
            if not required.evaluate(values):
                raise self._rejection(number)
        for structure, complaint in zip(self.structures, self._structure_complaints, strict=True):
            if fault := structure.fault(values):
                raise InvalidCertificate(f"{complaint}: {fault}" if complaint else fault)

    def value(self, certificate: Any) -> int:
        """The objective's value for a valid certificate. The helpers take the values that are best for it."""
        objective = self.objective
        if objective is None:
            raise InputError("this model has no objective; m.minimize or m.maximize gives it one")
        if not self.helpers:
            return objective.number.evaluate(self.values(certificate))
        ranges = self._ranges_left(certificate)
        least = objective.least_cost(ranges)
        cost = objective.sign * objective.number.evaluate(self._with_helpers(certificate))
        while least < cost:
            middle = (least + cost) // 2
            if completed([*self.conditions, *self.structures, objective.costs_at_most(middle)], ranges) is None:
                least = middle + 1
            else:
                cost = middle
        return objective.sign * cost

    def differs_from(self, certificate: Any) -> Condition:
        """The condition that a solution has another certificate. The values of its helpers do not count."""
        ranges = zip(self.variables, self._ranges_left(certificate), strict=True)
        return any_of(_is_not(variable, low) for variable, (low, high) in ranges if low == high)

    def _ranges_left(self, certificate: Any) -> list[tuple[int, int]]:
        """A certificate narrows the range of each variable to a point, unless it is a helper's."""
        helpers = set(map(id, self.helpers))
        variables = zip(self._owners, self.ranges, self.values(certificate), strict=True)
        return [whole if id(owner) in helpers else (value, value) for owner, whole, value in variables]

    def _with_helpers(self, certificate: Any) -> Values:
        ranges = self._ranges_left(certificate)
        values = completed([*self.conditions, *self.structures], ranges)
        if values is not None:
            return values
        intervals = Intervals(ranges)
        for number, required in enumerate(self.conditions):
            if intervals.of(required) == (0, 0):  # it fails whatever the helpers are
                raise self._rejection(number)
        raise InvalidCertificate("no values of the helpers meet all requirements")

    def complaint(self, number: int) -> str:
        """What the checker says if this one of the `conditions` fails."""
        complaint = self._condition_complaints[number]
        return complaint if isinstance(complaint, str) else failing_line(*complaint)

    def _rejection(self, number: int) -> InvalidCertificate:
        return InvalidCertificate(self.complaint(number), at=items_in(self.conditions[number], self.decisions))


def _is_not(variable: Flag | Integer, value: int) -> Condition:
    if isinstance(variable, Flag):
        return ~variable if value else variable
    return variable != value

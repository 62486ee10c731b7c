"""What a reduction consists of, and how two of them compose."""

from __future__ import annotations

import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from problems import Constraint, InputError, Instance, Problem
from problems.library import is_shipped_problem
from problems.restrictions import Restrictions, require_admitted, text_of, unmet
from problems.support.display import Shown
from reductions.forecast import Counts, Forecast
from reductions.rules import Rules
from reductions.rules.declaring import Amendment


@dataclass(frozen=True, repr=False)
class Reduction(Shown):
    """A construction from one decision problem to another, with what its proof claims.

    construct(instance) gives the target instance. It is a function, or Rules.
    forward(instance, certificate) gives a certificate of the target.
    backward(instance, certificate of the target) gives a certificate of the source.
    promises(instance, target instance) gives the side conditions, each text with whether it holds.

    If the source is BNSL, `source_constraint` is the constraint that instances have, for any k.
    `requires` restricts the sources: a function that says whether one is allowed, or a dict from texts to such.
    `why_not_local` is what `prove` tells users about a construction that breaks its locality law.
    """

    name: str
    source: type[Problem]
    target: type[Problem]
    construct: Callable[[Any], Any]
    forward: Callable[[Any, Any], Any] | None = None
    backward: Callable[[Any, Any], Any] | None = None
    promises: Callable[[Any, Any], Mapping[str, bool]] | None = None
    paper: str = ""
    source_constraint: Constraint | None = None
    why_not_local: str = ""
    requires: Callable[[Any], object] | Restrictions | None = field(default=None, hash=False)

    def __post_init__(self) -> None:
        for side in (self.source, self.target):
            if not (isinstance(side, type) and issubclass(side, Problem)):
                raise InputError(f"a reduction's source and target are subclasses of Problem, not {side!r}")
        if isinstance(self.construct, Rules):
            if not issubclass(self.source, self.construct.problem):
                raise InputError(f"the rules start from {self.construct.problem.name}, not from {self.source.name}")
            self.construct.require_complete()
        if not (callable(self.requires) or isinstance(self.requires, Mapping | None)):
            raise InputError("`requires` is a function of the source, or a dict from texts to such functions")

    @property
    def requirements(self) -> Restrictions:
        if callable(self.requires):
            return {text_of(self.requires, "what the reduction's `requires` accepts"): self.requires}
        return self.requires or {}

    def __call__(self, instance: Problem) -> Any:
        """The target instance, after checking that this reduction applies."""
        self.require_applicable(instance)
        return self.construct(instance)

    def require_applicable(self, instance: Problem) -> None:
        if not isinstance(instance, self.source):
            found = getattr(instance, "name", type(instance).__name__)
            raise InputError(
                f"{self.name} starts from {self.source.name}, not from {found}{_namesake(found, self.source)}"
            )
        require_admitted(instance)
        if text := unmet(self.requirements, instance):
            raise InputError(f"{self.name} does not take this instance. It requires: {text}")
        if isinstance(instance, Instance):
            wanted, found = (c.shape if c else "none" for c in (self.source_constraint, instance.constraint))
            if wanted != found:
                raise InputError(f"{self.name} needs the constraint {wanted}, but the instance has {found}")
            if instance.threshold is None:
                raise InputError(f"{self.name} needs an instance with a threshold")

    def __add__(self, second: Reduction) -> Reduction:
        """This reduction followed by `second`, with both maps and both sets of promises."""
        if not issubclass(self.target, second.source):
            raise InputError(
                f"{self.name} ends in {self.target.name}, but {second.name} starts from {second.source.name}"
                + _namesake(self.target.name, second.source)
            )
        chain = _Chain(self, second)
        return Reduction(
            f"{self.name}+{second.name}",
            self.source,
            second.target,
            chain.as_rules() or chain.with_forecast(),
            chain.forward if self.forward and second.forward else None,
            chain.backward if self.backward and second.backward else None,
            chain.promises,
            ", then ".join(filter(None, (self.paper, second.paper))),
            self.source_constraint,
            self.why_not_local or second.why_not_local,
            self.requires,
        )


def _namesake(name: str, problem: type[Problem]) -> str:
    file = Path(getattr(sys.modules.get(problem.__module__), "__file__", None) or problem.__module__).name
    hint = f", which is another class of that name than the one in {file}; both sides must use the same class"
    return hint * (name == problem.name)


class Mismatch(InputError):
    """The first reduction of a chain builds instances that the second does not take."""


@dataclass(frozen=True)
class _Chain:
    first: Reduction
    second: Reduction
    _last: list[tuple[Problem, Any]] = field(default_factory=list, init=False, repr=False, compare=False)

    def __reduce__(self) -> tuple[Any, ...]:
        return _Chain, (self.first, self.second)

    def _middle(self, instance: Problem) -> Any:
        """The first step's image. The latest construction's is kept, as every map and promise needs it again."""
        for built_from, middle in self._last:
            if built_from is instance:
                return middle
        return self.first.construct(instance)

    def construct(self, instance: Problem) -> Any:
        middle = self.first.construct(instance)
        self._last[:] = [(instance, middle)]
        self._require_composable(middle)
        return self.second.construct(middle)

    def with_forecast(self) -> Callable[[Problem], Any]:
        """If both steps can tell their sizes, the chain is refused before it starts."""
        steps = (self.first, self.second)
        if all(is_shipped_problem(step.source) and isinstance(step.construct, Forecast | Rules) for step in steps):
            return Forecast(self.construct, self._counts)
        return self.construct

    def _counts(self, source: Any) -> Counts:
        assert isinstance(self.first.construct, Forecast | Rules)
        assert isinstance(self.second.construct, Forecast | Rules)
        middle = self.first.construct.counts(source)
        middle.require_within_limit()
        return self.second.construct.counts(middle)

    def as_rules(self) -> Rules | None:
        first, second = self.first.construct, self.second.construct
        if isinstance(first, Rules) and isinstance(second, Amendment) and not self.second.requirements:
            return first.chained(self._question)
        return None

    def _question(self, constraint: Any, threshold: int | None, network_size: int) -> tuple[Any, Any]:
        assert isinstance(self.second.construct, Amendment)
        self._require_composable(Instance({}, constraint, threshold))
        return self.second.construct.question(network_size, threshold)

    def _require_composable(self, middle: Problem) -> None:
        try:
            self.second.require_applicable(middle)
        except InputError as error:
            raise Mismatch(f"{self.first.name} and {self.second.name} do not compose: {error}") from None

    def forward(self, instance: Problem, certificate: Any) -> Any:
        assert self.first.forward
        assert self.second.forward
        return self.second.forward(self._middle(instance), self.first.forward(instance, certificate))

    def backward(self, instance: Problem, certificate: Any) -> Any:
        assert self.first.backward
        assert self.second.backward
        return self.first.backward(instance, self.second.backward(self._middle(instance), certificate))

    def promises(self, instance: Problem, target: Problem) -> dict[str, bool]:
        middle = self._middle(instance)
        return {
            f"{step.name}: {text}": holds
            for step, before, after in ((self.first, instance, middle), (self.second, middle, target))
            if step.promises
            for text, holds in step.promises(before, after).items()
        }

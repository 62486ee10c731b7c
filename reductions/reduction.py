"""What a reduction consists of, and how two of them compose."""

from __future__ import annotations

import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from problems import Constraint, InputError, Instance, Problem
from problems.errors import ParameterNeeded
from problems.library import is_shipped_problem
from problems.restrictions import Restrictions, require_admitted, text_of, unmet
from problems.shapes.anatomy import anatomy
from problems.support.display import Shown
from reductions.forecast import Counts, Forecast
from reductions.rules import Rules
from reductions.rules.declaring import Amendment
from reductions.rules.matches import has_unit_weights


@dataclass(frozen=True, repr=False)
class Reduction(Shown):
    """A construction from one decision problem to another, with what its proof claims.

    - `source` and `target` are subclasses of `Problem`.
    - `construct(instance)` gives the image, an instance of the target. It is a function, or `Rules`.
    - `forward(instance, certificate)` gives a certificate of the image.
    - `backward(instance, certificate of the image)` gives a certificate of the source.
    - `promises(instance, image)` gives the side conditions: a dict from each text to whether it holds.
    - `paper` says where the proof is.
    - `source_constraint`, for a BNSL source, is the constraint that instances have, for any k.
    - `why_not_local` is what `prove` tells users about a construction that breaks its locality law.
    - `requires` restricts the sources: a function that says whether one is allowed, or a dict from texts to such.
    - `optimum(instance, value)` claims the image's optimum, given the optimum of the source.

    `reduction(instance)` gives the image, and `first + second` is one reduction after the other.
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
    optimum: Callable[[Any, int], int] | None = None

    def __post_init__(self) -> None:
        for side in (self.source, self.target):
            if not (isinstance(side, type) and issubclass(side, Problem)):
                raise InputError(f"a reduction's source and target are subclasses of Problem, not {side!r}")
        if isinstance(self.construct, Rules):
            if not issubclass(self.source, self.construct.problem):
                raise InputError(f"the rules start from {self.construct.problem.name}, not from {self.source.name}")
            if not issubclass(self.construct.to, self.target):
                raise InputError(
                    f"the rules lead to {self.construct.to.name}; write Rules(..., to={self.target.__name__})"
                )
            self.construct.require_complete()
        if not (callable(self.requires) or isinstance(self.requires, Mapping | None)):
            raise InputError("`requires` is a function of the source, or a dict from texts to such functions")

    def __getstate__(self) -> dict[str, Any]:
        """Without a claim, the state is that of a release that had no `optimum`, so a checkpoint's digest stays."""
        return {name: value for name, value in vars(self).items() if name != "optimum" or value is not None}

    @property
    def requirements(self) -> Restrictions:
        """`requires` as a dict from texts to functions. Rules also require unit weights, as they cannot see any."""
        own = self.requires or {}
        if callable(own):
            own = {text_of(own, "what the reduction's `requires` accepts"): own}
        if isinstance(self.construct, Rules) and anatomy(self.source).attached:
            return {"every weight is 1": has_unit_weights, **own}
        return own

    def __call__(self, instance: Problem) -> Any:
        """The target instance, after checking that this reduction applies."""
        self.require_applicable(instance)
        return self.construct(instance)

    def require_applicable(self, instance: Problem) -> None:
        """Raise `InputError` unless `instance` is a source that this reduction takes."""
        if not isinstance(instance, self.source):
            found = getattr(instance, "name", type(instance).__name__)
            hint = _namesake(found, self.source)
            raise InputError(f"{self.name} starts from {self.source.name}, not from {found}{hint}")
        shapes = anatomy(type(instance))
        if shapes.asks_for_optimum(instance) and not self.optimum:
            needed = f"{self.name} needs the {shapes.parameter_field} of this {instance.name} instance"
            raise ParameterNeeded(f"{needed}; give it with --parameter")
        require_admitted(instance)
        if text := unmet(self.requirements, instance):
            raise InputError(f"{self.name} does not take this instance. It requires: {text}")
        for shape in shapes.carriers:
            if text := shape.lacks(instance, self.source_constraint):
                raise InputError(f"{self.name} needs {text}")

    def __add__(self, second: Reduction) -> Reduction:
        """This reduction followed by `second`, with both maps and both sets of promises."""
        if not issubclass(self.target, second.source):
            raise InputError(
                f"{self.name} ends in {self.target.name}, but {second.name} starts from {second.source.name}"
                + _namesake(self.target.name, second.source)
            )
        chain = _Chain(self, second)
        return Reduction(
            name=f"{self.name}+{second.name}",
            source=self.source,
            target=second.target,
            construct=chain.as_rules() or chain.with_forecast(),
            forward=chain.forward if self.forward and second.forward else None,
            backward=chain.backward if self.backward and second.backward else None,
            promises=chain.promises,
            paper=", then ".join(filter(None, (self.paper, second.paper))),
            source_constraint=self.source_constraint,
            why_not_local=self.why_not_local or second.why_not_local,
            requires=self.requirements if anatomy(self.source).attached and self.requirements else self.requires,
            optimum=chain.optimum if self.optimum and second.optimum else None,
        )


def _namesake(name: str, problem: type[Problem]) -> str:
    """The end of a message that would otherwise say "starts from clique, not from clique"."""
    if name != problem.name:
        return ""
    module = sys.modules.get(problem.__module__)
    file = Path(getattr(module, "__file__", None) or problem.__module__).name
    return f", which is another class of that name than the one in {file}; both sides must use the same class"


def _can_forecast(construct: object) -> bool:
    return isinstance(construct, Forecast) or (isinstance(construct, Rules) and construct.can_forecast)


class Mismatch(InputError):
    """The first reduction of a chain builds instances that the second does not take."""


@dataclass(frozen=True)
class _Chain:
    """The construction, the maps and the promises of `first + second`. The middle is the first one's image."""

    first: Reduction
    second: Reduction
    _last: list[tuple[Problem, Any]] = field(default_factory=list, init=False, repr=False, compare=False)

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickles and digests leave out the middle that is kept."""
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
        if all(is_shipped_problem(step.source) and _can_forecast(step.construct) for step in steps):
            return Forecast(self.construct, self._counts)
        return self.construct

    def _counts(self, source: Any) -> Counts:
        assert isinstance(self.first.construct, Forecast | Rules)
        assert isinstance(self.second.construct, Forecast | Rules)
        middle = self.first.construct.counts(source)
        middle.require_within_limit()
        return self.second.construct.counts(middle)

    def as_rules(self) -> Rules | None:
        """If the second step changes only the question, the chain is still rules, which `prove` can read."""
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

    def optimum(self, instance: Problem, value: int) -> int:
        assert self.first.optimum
        assert self.second.optimum
        return self.second.optimum(self._middle(instance), self.first.optimum(instance, value))

    def promises(self, instance: Problem, target: Problem) -> dict[str, bool]:
        middle = self._middle(instance)
        return _named_promises(self.first, instance, middle) | _named_promises(self.second, middle, target)


def _named_promises(step: Reduction, source: Problem, image: Problem) -> dict[str, bool]:
    promises = step.promises(source, image) if step.promises else {}
    return {f"{step.name}: {text}": holds for text, holds in promises.items()}

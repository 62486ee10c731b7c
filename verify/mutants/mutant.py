"""What a mutant is, and the edits that make one from a shipped reduction."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import reduce
from typing import Any, TypeAlias

import reductions
from problems import Entry, Instance, Scores
from reductions import Reduction, Rules
from reductions.catalog import family

Edit: TypeAlias = Callable[[Any], Any]
"""From a construction to a wrong one."""


@dataclass(frozen=True)
class Mutant:
    """A plausible mistake. `why` says why the changed part is needed, or why the change is harmless."""

    original: str
    reduction: Reduction
    change: str
    why: str
    equivalent: bool = False
    repair: str = ""
    """Set if the mutant is what the paper's text says, taken literally: what the toolkit does instead."""
    keeps_the_gadget: bool = False
    """It changes no score: only the constraint, the threshold, a map or a promise."""

    @property
    def name(self) -> str:
        """As in `clique~k-plus-1`."""
        return self.reduction.name


def mutant(
    name: str,
    change: str,
    why: str,
    *edits: Edit,
    equivalent: bool = False,
    repair: str = "",
    **parts: Any,
) -> Mutant:
    """`name` is `variant~slug`. `parts` replaces a map or the promises.

    An edited construction loses its maps and promises, unless `parts` gives them back. Otherwise a mere
    "k = ℓ" would kill it, and say nothing about whether the gadget still works.
    """
    base_name, slug = name.split("~")
    base = reductions.get(base_name)

    if edits:
        construct = reduce(lambda construct, edit: edit(construct), edits, base.construct)
        parts = {"construct": construct, "forward": None, "backward": None, "promises": None} | parts
    changed = replace(base, name=f"{family(base.name)}~{slug}", **parts)
    keeps_the_gadget = all(isinstance(edit, _Asking) for edit in edits)
    return Mutant(base.name, changed, change, why, equivalent, repair, keeps_the_gadget)


def replacing(**rules: Callable[..., Any]) -> Edit:
    return lambda construct: construct.replacing(**rules)


def each_image(change: Callable[[Any, Instance], Instance]) -> Edit:
    """`change` gets the source and its true image. The result is a plain function."""
    return lambda construct: lambda source: change(source, construct(source))


@dataclass(frozen=True)
class _Asking:
    question: Callable[..., tuple[Any, Any]]

    def __call__(self, construct: Any) -> Any:
        if isinstance(construct, Rules):
            return construct.amended(self.question)
        return each_image(self._change)(construct)

    def _change(self, source: Any, image: Instance) -> Instance:
        return Instance(image.scores, *self.question(constraint=image.constraint, threshold=image.threshold))


def asking(question: Callable[..., tuple[Any, Any]]) -> Edit:
    """`question` gets the true `constraint` and `threshold`. For rules, it may ask for sizes too."""
    return _Asking(question)


def t_plus(step: int) -> Edit:
    return asking(lambda constraint, threshold: (constraint, max(threshold + step, 0)))


def k_plus(step: int) -> Edit:
    return asking(lambda constraint, threshold: (replace(constraint, k=max(constraint.k + step, 0)), threshold))


def constraint_with(**changes: Any) -> Edit:
    return asking(lambda constraint, threshold: (replace(constraint, **changes), threshold))


def rebuilt(image: Instance, entries: Iterable[Entry]) -> Instance:
    scores = Scores(image.vertices)
    for v, parents, score, because, switched in entries:
        scores.set(v, parents, score, because=because, switched=switched)
    return replace(image, scores=scores.freeze())


def only_entries(keeps: Callable[[Entry], bool]) -> Edit:
    """No rule can say this: it would have to look at an entry after the facts have shaped it."""
    return each_image(lambda source, image: rebuilt(image, filter(keeps, image.entries)))

"""What a mutant is, and the edits that make one from a shipped reduction."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import reductions
from problems import Entry, Gadget, Instance, Scores, Vertex
from reductions import Reduction
from reductions.catalog import family

Edit: TypeAlias = Callable[[Any, Instance], Instance]
"""From the source instance and its true image to a wrong image."""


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

    @property
    def name(self) -> str:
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

    def construct(source: Any) -> Instance:
        image: Instance = base.construct(source)
        for edit in edits:
            image = edit(source, image)
        return image

    if edits:
        parts = {"construct": construct, "forward": None, "backward": None, "promises": None} | parts
    changed = replace(base, name=f"{family(base.name)}~{slug}", **parts)
    return Mutant(base.name, changed, change, why, equivalent, repair)


def t_is(value: Callable[[Any], Any]) -> Edit:
    return lambda source, image: replace(image, threshold=value(source))


def t_plus(step: int) -> Edit:
    return lambda source, image: replace(image, threshold=max((image.threshold or 0) + step, 0))


def constraint_with(changes: Callable[[Any], dict[str, Any]] = lambda source: {}, **fixed: Any) -> Edit:
    def edit(source: Any, image: Instance) -> Instance:
        assert image.constraint
        return replace(image, constraint=replace(image.constraint, **fixed, **changes(source)))

    return edit


def k_plus(step: int) -> Edit:
    def edit(source: Any, image: Instance) -> Instance:
        assert image.constraint
        return constraint_with(k=max(image.constraint.k + step, 0))(source, image)

    return edit


def rebuilt(image: Instance, entries: Iterable[Entry], vertices: Iterable[Vertex] | None = None) -> Instance:
    scores = Scores(image.vertices if vertices is None else vertices)
    for v, parents, score, because, switched in entries:
        scores.set(v, parents, score, because=because, switched=switched)
    return replace(image, scores=scores.freeze())


def each_entry(change: Callable[[Any, Entry], Entry | None]) -> Edit:
    """Rewrite every entry, or drop it by returning None."""
    return lambda source, image: rebuilt(image, filter(None, (change(source, entry) for entry in image.entries)))


def has_role(vertex: Vertex, role: str) -> bool:
    return isinstance(vertex, Gadget) and vertex.role == role


def without_role(role: str) -> Edit:
    """Remove the gadget vertices of one role, as children and as parents."""

    def edit(source: Any, image: Instance) -> Instance:
        gone = {v for v in image.scores if has_role(v, role)}
        entries = [entry._replace(parents=entry.parents - gone) for entry in image.entries if entry.child not in gone]
        return rebuilt(image, entries, [v for v in image.scores if v not in gone])

    return edit


def reversed_arc(entry: Entry) -> Entry:
    (parent,) = entry.parents
    return entry._replace(child=parent, parents=frozenset([entry.child]))

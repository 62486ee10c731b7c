"""Exactly which instances an exhaustive run has listed."""

from dataclasses import dataclass
from typing import Any

from problems import Problem
from problems.shapes.colored import MOST_COLORS
from verify.instances.domain import Domain


@dataclass
class Coverage:
    domain: Domain
    sizes: range
    """Every instance of these sizes held."""
    parameters: tuple[int, ...] | None = None
    """The values that the user has restricted the parameter to."""
    order_matters_from: int | None = None
    """The size at which the construction was seen to depend on the order of vertices."""
    tries_namings: bool = False
    renamed: int = 0
    """The further namings that were checked."""

    @property
    def problem(self) -> type[Problem]:
        return self.domain.problem

    def reach(self, size: int) -> None:
        """Record that all instances up to this size have held."""
        self.sizes = range(self.sizes.start, size + 1)

    @property
    def all_namings_at(self) -> list[int]:
        first = self.order_matters_from
        if first is None or not self.tries_namings:
            return []
        return [size for size in self.sizes if first <= size <= self.domain.anatomy.fully_renamed]

    @property
    def sizes_in_words(self) -> str:
        if not self.sizes:
            return "no size in full"
        return f"{_span(self.sizes)}, as the problem lists them" if self.domain.is_listed else _span(self.sizes)

    def __str__(self) -> str:
        if self.domain.is_listed or not self.sizes:
            return self.sizes_in_words
        return "; ".join((self.sizes_in_words, *self.limits(), self._namings()))

    def limits(self) -> list[str]:
        """How the listing falls short of all instances of these sizes."""
        if self.domain.is_listed or not self.sizes:
            return []
        texts = [shape.covers(self.sizes) for shape in self.domain.anatomy.carriers]
        texts += [shape.covers() for shape in self.domain.dependents]
        if self.parameters:
            # They restrict the first parameter, or else the number of colours, which is the first carrier's.
            place = len(texts) - len(self.domain.parameters) if self.domain.parameters else 0
            texts[place] = f"parameter {', '.join(map(str, self.parameters))} only"
        return [text for text in texts if text]

    @property
    def untried_negatives(self) -> list[str]:
        """The fields that may be negative, but are not `Signed`."""
        if self.domain.is_listed:
            return []
        return [name for shape in self.domain.anatomy.shapes for name in shape.untried_negatives()]

    def _namings(self) -> str:
        first = self.order_matters_from
        if first is None:
            return "one naming per isomorphism class"
        if not self.tries_namings or first not in self.sizes:
            return "only one naming per class, although the construction depends on the order of vertices"
        sampled = [size for size in self.sizes if size >= first and size not in self.all_namings_at]
        tried = []
        if self.all_namings_at:
            tried.append(f"all namings at {_span(self.all_namings_at)}")
        if sampled:
            tried.append(f"some namings at {_span(sampled)}")
        return f"the construction depends on the order of vertices, so {' and '.join(tried)} were tried"

    def _listed_parameters(self) -> list[int] | None:
        """None if the listing had every value that can matter."""
        if self.parameters:
            return list(self.parameters)
        is_colored = not self.domain.is_listed and self.domain.anatomy.is_colored
        return list(range(MOST_COLORS + 1)) if is_colored else None

    def to_json(self) -> dict[str, Any]:
        return {
            "sizes": list(self.sizes),
            "parameters": self._listed_parameters(),
            "limits": self.limits(),
            "untried_negatives": self.untried_negatives,
            "order_matters_from": self.order_matters_from,
            "all_namings_at": self.all_namings_at,
            "renamed": self.renamed,
            "text": str(self),
        }


def _span(sizes: range | list[int]) -> str:
    return f"size {sizes[0]}" if len(sizes) == 1 else f"sizes {sizes[0]} to {sizes[-1]}"

"""Exactly which instances an exhaustive run has listed."""

from dataclasses import dataclass
from typing import Any

from problems import Instance, Problem
from problems.shapes.colored import MOST_COLORS
from verify.instances.domain import Domain


@dataclass
class Coverage:
    domain: Domain
    sizes: range
    """Every instance of these sizes held."""
    parameters: tuple[int, ...] | None = None
    order_matters_from: int | None = None
    """The size at which the construction was seen to depend on the order of vertices."""
    tries_namings: bool = False
    renamed: int = 0
    """The further namings that were checked."""

    @property
    def problem(self) -> type[Problem]:
        return self.domain.problem

    def reach(self, size: int) -> None:
        self.sizes = range(self.sizes.start, size + 1)

    @property
    def all_namings_at(self) -> list[int]:
        first = self.order_matters_from
        if first is None or not self.tries_namings:
            return []
        return [size for size in self.sizes if first <= size <= self.domain.anatomy.fully_renamed]

    def __str__(self) -> str:
        if not self.sizes:
            return "no size in full"
        if self.domain.is_listed:
            return f"{_span(self.sizes)}, as the problem lists them"
        return "; ".join((_span(self.sizes), *self.limits(), self._namings()))

    def limits(self) -> list[str]:
        """How the listing falls short of all instances of these sizes."""
        if self.domain.is_listed or not self.sizes:
            return []
        chosen = self.parameters and f"parameter {', '.join(map(str, self.parameters))} only"
        if self.problem is Instance:
            scores = "scores 0 to 2" + ", and at size 3 none for the empty set" * (3 in self.sizes)
            return [scores, *[chosen or "every k"] * bool(self.domain.constraint), "t at the optimum and one above"]
        shapes = self.domain.anatomy
        texts = [shape.covers(self.sizes) for shape in shapes.carriers] + [s.covers() for s in shapes.dependents]
        if chosen:  # it stands for the first parameter, or else for the number of colours
            texts[-len(shapes.parameters)] = chosen
        return list(filter(None, texts))

    def _namings(self) -> str:
        first, full = self.order_matters_from, self.all_namings_at
        if first is None:
            return "one naming per isomorphism class"
        if not self.tries_namings or first not in self.sizes:
            return "only one naming per class, although the construction depends on the order of vertices"
        sampled = range(max(first, self.domain.anatomy.fully_renamed + 1), self.sizes.stop)
        tried = [f"all namings at {_span(full)}"] if full else []
        tried += [f"some namings at {_span(sampled)}"] if sampled else []
        return f"the construction depends on the order of vertices, so {' and '.join(tried)} were tried"

    def to_json(self) -> dict[str, Any]:
        is_colored = not self.domain.is_listed and self.domain.anatomy.is_colored
        return {
            "sizes": list(self.sizes),
            "parameters": list(self.parameters or range(MOST_COLORS + 1)) if self.parameters or is_colored else None,
            "limits": self.limits(),
            "order_matters_from": self.order_matters_from,
            "all_namings_at": self.all_namings_at,
            "renamed": self.renamed,
            "text": str(self),
        }


def _span(sizes: range | list[int]) -> str:
    return f"size {sizes[0]}" if len(sizes) == 1 else f"sizes {sizes[0]} to {sizes[-1]}"

"""Maximum Cut."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Annotated, Any, Self

from problems.base import Problem
from problems.errors import InvalidCertificate
from problems.graph import Graph
from problems.library.checks import distinct_members
from problems.local import Local
from problems.shapes.attached import WeightsShape
from problems.shapes.parameter import Parameter
from problems.vertices import Vertex


@dataclass(frozen=True)
class MaxCut(Problem):
    """Can the vertices be split into two sides so that the edges between them weigh at least k?

    k is `size`. Without `weights`, each edge weighs 1. A certificate lists one side.

    >>> MaxCut(Graph("abc", ["ab", "ac", "bc"]), size=2).check(["a"])
    """

    graph: Graph
    weights: Annotated[Mapping[Any, int], WeightsShape(sort="edge", is_optional=True)] = None  # type: ignore[assignment]
    size: Annotated[int | None, Parameter(symbol="k")] = None

    local = Local(values=[True, False], score=lambda u, v: u != v, maximize=True)

    def objective_value(self, certificate: Collection[Vertex]) -> int:
        side = set(distinct_members(certificate, self.graph, "vertex"))
        return sum(weight for (u, v), weight in self.weights.items() if (u in side) != (v in side))

    def check(self, certificate: Collection[Vertex]) -> None:
        weight = self.objective_value(certificate)
        if self.size is not None and weight < self.size:
            raise InvalidCertificate(f"the cut weighs {weight}, less than {self.size}")

    @classmethod
    def examples(cls) -> list[Self]:
        return [cls(Graph("abcd", ["ab", "ac", "bc", "cd"]), size=3), cls(Graph("abc", ["ab", "ac", "bc"]), size=3)]

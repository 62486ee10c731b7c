"""The size of an image before it is built, so that a whole chain can be refused before its first step."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import WRAPPER_ASSIGNMENTS
from math import gcd
from typing import Any, NamedTuple, TypeVar

from problems import Instance, Problem
from problems.base import ColoredGraphProblem, SetSystemProblem
from problems.shapes.anatomy import anatomy
from problems.size_limits import require_within

T = TypeVar("T")


class Counts(NamedTuple):
    """Of a graph, a set system or a BNSL instance. A forecast that cannot be exact errs low."""

    n: int
    """Vertices or elements."""
    m: int
    """Edges, arcs, memberships or parents."""
    set_count: int = 0
    """Sets or parent sets."""
    parameter: int = 0
    triangles: int = 0
    isolated: int = 0
    set_size_gcd: int = 0
    universal: int = 0
    """Vertices that are adjacent to all others, and so isolated in the complement."""

    def require_within_limit(self) -> None:
        require_within("construction", self.n + self.m + self.set_count, "the forecast size of the construction")


def measured(instance: Problem) -> Any:
    """What a forecast starts from: the Counts, or a formula as it is."""
    if isinstance(instance, Instance):
        parent_sets = [parents for listed in instance.scores.values() for parents in listed]
        return Counts(len(instance.scores), sum(map(len, parent_sets)), len(parent_sets))
    parameter = next((shape.of(instance) for shape in anatomy(type(instance)).parameters), 0)
    if isinstance(instance, SetSystemProblem):
        sizes = [len(members) for members in instance.sets.values()]
        return Counts(len(instance.universe), sum(sizes), len(sizes), parameter, set_size_gcd=gcd(*sizes))
    if isinstance(instance, ColoredGraphProblem):
        parameter = len(instance.classes)
    graph = getattr(instance, "graph", None)
    if graph is None:
        return instance
    degrees = Counter(v for ends in graph.edges for v in ends)
    isolated, universal = graph.order - len(degrees), sum(degrees[v] == graph.order - 1 for v in graph.vertices)
    return Counts(graph.order, len(graph.edges), parameter=parameter, isolated=isolated, universal=universal)


def freeing_on_failure(build: Callable[..., T], *arguments: Any) -> T:
    """If the memory runs out, lets go of what was built. Python crashes if it unwinds far with none left."""
    try:
        return build(*arguments)
    except MemoryError:
        pass  # its traceback holds on to the frames
    raise MemoryError


@dataclass(frozen=True)
class Forecast:
    """A construction that starts only if its image will be within the limit."""

    construct: Callable[[Any], Any]
    counts: Callable[[Any], Counts]
    """From the measured source to the image's."""

    def __post_init__(self) -> None:
        """What `update_wrapper` does, which cannot write to a frozen object."""
        vars(self)["__wrapped__"] = self.construct
        for name in WRAPPER_ASSIGNMENTS:
            if hasattr(self.construct, name):
                vars(self)[name] = getattr(self.construct, name)

    def __getstate__(self) -> dict[str, Any]:
        """Pickles need only the fields."""
        return {"construct": self.construct, "counts": self.counts}

    def __call__(self, instance: Problem) -> Any:
        self.counts(measured(instance)).require_within_limit()
        return freeing_on_failure(self.construct, instance)

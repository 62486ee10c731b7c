"""The size of an image before it is built, so that a whole chain can be refused before its first step."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import WRAPPER_ASSIGNMENTS
from math import gcd
from typing import Any, NamedTuple, TypeVar

from problems import Digraph, Graph, Problem
from problems.bnsl.shape import ScoresShape
from problems.shapes.anatomy import anatomy
from problems.shapes.graphs import GraphShape
from problems.shapes.set_system import SetSystemShape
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
    """What a forecast starts from: the Counts, or the instance itself if its shape has none, as with a formula."""
    shapes = anatomy(type(instance))
    parameter = shapes.parameter(instance) or 0
    match shapes.carriers:
        case [GraphShape() as shape, *_]:
            return _of_graph(shape.of(instance), parameter)
        case [SetSystemShape() as shape, *_]:
            sizes = [len(members) for members in shape.of(instance).values()]
            elements = len(shape.items(instance, "element"))
            return Counts(elements, sum(sizes), len(sizes), parameter, set_size_gcd=gcd(*sizes))
        case [ScoresShape() as shape, *_]:
            sizes = [len(parents) for listed in shape.of(instance).values() for parents in listed]
            return Counts(shape.size(instance), sum(sizes), len(sizes))
    return instance


def _of_graph(graph: Graph | Digraph, parameter: int) -> Counts:
    degrees = Counter(v for ends in graph.edges for v in ends)
    isolated = graph.order - len(degrees)
    universal = sum(degrees[v] == graph.order - 1 for v in graph.vertices)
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

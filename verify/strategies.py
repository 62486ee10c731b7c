"""Hypothesis strategies for instances of any problem.

Each takes `answer`: True gives only yes-instances, False only no-instances, and None about half of each.
Most instances lie at the boundary: one edit gives the other answer. Values shrink towards smaller sizes.

All integers drawn here are below 100. Hypothesis mixes larger constants from the loaded source files into its
draws, and a seed would then depend on what a process has imported.
"""

from collections.abc import Callable, Sequence
from itertools import combinations
from random import Random
from typing import Any, TypeVar

from hypothesis import reject
from hypothesis import strategies as st

from problems import (
    Clique,
    CliqueCover,
    ColoredGraphProblem,
    Constraint,
    Graph,
    HamiltonianPath,
    Instance,
    MulticoloredClique,
    MulticoloredIndependentSet,
    Problem,
    SetCover,
)
from problems.restrictions import admitted
from problems.shapes.colored import ColoredGraphShape
from problems.shapes.shape import letters
from reductions import Reduction
from verify.instances.boundary import Oracle, near_boundary, quick_answer, random_size
from verify.instances.domain import Domain
from verify.instances.listing import first_listed
from verify.running.batches import load_oracles

__all__ = [
    "bnsl_instances",
    "clique_covers",
    "cliques",
    "graphs",
    "hamiltonian_paths",
    "instances_of",
    "multicolored_cliques",
    "multicolored_independent_sets",
    "set_covers",
    "sources_of",
]

load_oracles()  # now, and not within the first example, which would miss Hypothesis's deadline

T = TypeVar("T")
P = TypeVar("P", bound=Problem)
_TWO_MARKS = st.integers(0, 24)  # each from 0 to 4; most of the time of drawing is per draw
_SEEDS = st.tuples(*[st.integers(0, 99)] * 4)
_TRIES = 40


def _any(instance: Problem) -> bool:
    return True


def _some(draw: st.DrawFn, items: Sequence[T]) -> list[T]:
    """A sparse, an even or a dense selection."""
    density = draw(st.integers(1, 4))
    marks = [mark for _ in items[::2] for mark in divmod(draw(_TWO_MARKS), 5)]
    return [item for item, mark in zip(items, marks, strict=False) if mark >= 5 - density]


@st.composite
def graphs(draw: st.DrawFn, *, min_vertices: int = 0, max_vertices: int = 7) -> Graph:
    """Graphs of every density, with `min_vertices` to `max_vertices` vertices."""
    vertices = letters(draw(st.integers(min_vertices, max_vertices)))
    return Graph(vertices, _some(draw, list(combinations(vertices, 2))))


@st.composite
def boundaries(
    draw: st.DrawFn,
    domain: Domain,
    oracle: Oracle,
    least: int,
    most: int,
    fits: Callable[[Any], bool] = _any,
    pairs: int = 1,
) -> list[Problem]:
    """Pairs of instances with different answers."""
    size, random = draw(st.integers(least, most)), Random(str(draw(_SEEDS)))
    return near_boundary(domain, size, oracle, random, lambda i: domain.anatomy.size(i) <= most and fits(i), pairs)


@st.composite
def _of_shapes(
    draw: st.DrawFn, domain: Domain, answer: bool | None, most: int | None, fits: Callable[[Any], bool] = _any
) -> Any:
    wanted = draw(st.booleans()) if answer is None else answer
    most = random_size(domain) if most is None else most
    drawn: list[Problem] = []
    for attempt in range(_TRIES):
        drawn += draw(boundaries(domain, _answer, min(attempt // 2, most), most, fits))
        for instance in (instance for instance in drawn[-2:] if _answer(instance) in (wanted, None)):
            return instance
        if drawn and answer is None and attempt > 2:
            return drawn[0]
    reject()


def _answer(instance: Problem) -> bool | None:
    try:
        return quick_answer(instance)
    except Exception:  # the laws meet it again, and report it with its instance
        return None


def _within(domain: Domain, answer: bool | None, max_size: int | None = None) -> st.SearchStrategy[Any]:
    if not domain.is_listed:
        return _of_shapes(domain, answer, max_size)
    listed = [i for size, i in first_listed(domain) if (max_size is None or size <= max_size) and domain.holds(i)]
    return one_of_many(listed).filter(lambda instance: answer is None or _answer(instance) in (answer, None))


def instances_of(problem: type[P], *, answer: bool | None = None, max_size: int | None = None) -> st.SearchStrategy[P]:
    """Instances up to `max_size` that `problem` admits, from its shapes or from its own list."""
    return _within(Domain(problem, admitted(problem)), answer, max_size)


def sources_of(reduction: Reduction, *, answer: bool | None = None) -> st.SearchStrategy[Any]:
    """Source instances that the reduction takes."""
    return _within(Domain.of(reduction), answer)


def set_covers(*, answer: bool | None = None, max_size: int = 6) -> st.SearchStrategy[SetCover]:
    """`SetCover` instances with up to `max_size` elements and sets."""
    return instances_of(SetCover, answer=answer, max_size=max_size)


def cliques(*, answer: bool | None = None, max_vertices: int = 7) -> st.SearchStrategy[Clique]:
    """`Clique` instances with up to `max_vertices` vertices."""
    return instances_of(Clique, answer=answer, max_size=max_vertices)


def hamiltonian_paths(*, answer: bool | None = None, max_vertices: int = 8) -> st.SearchStrategy[HamiltonianPath]:
    """`HamiltonianPath` instances with up to `max_vertices` vertices."""
    return instances_of(HamiltonianPath, answer=answer, max_size=max_vertices)


def clique_covers(*, answer: bool | None = None, max_vertices: int = 9) -> st.SearchStrategy[CliqueCover]:
    """`CliqueCover` instances with up to `max_vertices` vertices."""
    return instances_of(CliqueCover, answer=answer, max_size=max_vertices)


def multicolored_cliques(
    *, answer: bool | None = None, max_colors: int = 4, max_class_size: int = 3
) -> st.SearchStrategy[MulticoloredClique]:
    """`MulticoloredClique` instances with up to `max_colors` classes of up to `max_class_size` vertices."""
    return _multicolored(MulticoloredClique, answer, max_colors, max_class_size)


def multicolored_independent_sets(
    *, answer: bool | None = None, max_colors: int = 4, max_class_size: int = 3
) -> st.SearchStrategy[MulticoloredIndependentSet]:
    """`MulticoloredIndependentSet` instances with up to `max_colors` classes of up to `max_class_size` vertices."""
    return _multicolored(MulticoloredIndependentSet, answer, max_colors, max_class_size)


def _multicolored(problem: type[Problem], answer: bool | None, colors: int, class_size: int) -> st.SearchStrategy[Any]:
    shape = ColoredGraphShape("graph", colors=colors, class_size=class_size)

    def fits(instance: ColoredGraphProblem) -> bool:
        return len(instance.classes) <= colors and all(len(members) <= class_size for members in instance.classes)

    return _of_shapes(Domain(problem, {}, drawn_as=shape), answer, colors * class_size, fits)


@st.composite
def bnsl_instances(
    draw: st.DrawFn,
    *,
    constraint: Constraint | None = None,
    answer: bool | None = None,
    max_vertices: int = 5,
) -> Instance:
    """Scores up to 4, also for the empty set. The `constraint` gets a new k, and t is at or next to the optimum."""
    instance: Instance = draw(_of_shapes(Domain(Instance, {}, constraint), answer, max_vertices))
    return instance


@st.composite
def one_of_many(draw: st.DrawFn, items: Sequence[T]) -> T:
    return items[(64 * draw(st.integers(0, len(items) // 64)) + draw(st.integers(0, 63))) % len(items)]

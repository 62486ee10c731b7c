"""One graph per isomorphism class, in an order that does not depend on the library that compares them.

A frame gives the sizes of the colour classes, which isomorphisms keep. A plain graph has one class with edges
inside it; a set system has two without. A graph is a tuple of neighbour masks.

Each graph is a smaller one, its parent, plus a last vertex. Of the ways to remove such a vertex, only one parent
counts: the earliest among those that remove a vertex of lowest rank. So ranges of parents give disjoint graphs.
"""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import combinations
from typing import NamedTuple, TypeAlias

from problems.shapes.sketch import canonical_order
from problems.support.masks import bits

Masks: TypeAlias = tuple[int, ...]
_PARENTS_PER_BLOCK = 12  # checkpoints count blocks, so another value or order needs a new checkpoint version


class Frame(NamedTuple):
    sizes: tuple[int, ...]
    edges_inside: bool = False

    def parent(self) -> "Frame":
        sizes = [size for size in self.sizes if size]
        return Frame((*sizes[:-1], sizes[-1] - 1), self.edges_inside)

    def colors(self) -> list[int]:
        return [color for color, size in enumerate(self.sizes) for _ in range(size)]

    def possible_edges(self) -> list[tuple[int, int]]:
        color = self.colors()
        return [(u, v) for u, v in combinations(range(len(color)), 2) if self.edges_inside or color[u] != color[v]]


class FrameBlock(NamedTuple):
    frame: Frame
    start: int
    stop: int


def frame_blocks(frames: Iterable[Frame]) -> Iterator[FrameBlock]:
    for frame in frames:
        starts = range(0, parent_count(frame), _PARENTS_PER_BLOCK)
        yield from (FrameBlock(frame, start, start + _PARENTS_PER_BLOCK) for start in starts)


def edges_of(graph: Masks) -> list[tuple[int, int]]:
    return [(u, v) for v, mask in enumerate(graph) for u in bits(mask & (1 << v) - 1)]  # the bits below v


def parent_count(frame: Frame) -> int:
    return len(_classes(frame.parent())) if any(frame.sizes) else 1


def graphs(frame: Frame, start: int = 0, stop: int | None = None) -> Iterator[Masks]:
    """The graphs whose parents have the numbers from `start` to before `stop`.

    >>> sum(1 for _ in graphs(Frame((4,), edges_inside=True)))
    11
    """
    return (graph for _, graph in _children(frame, start, stop))


def _children(frame: Frame, start: int, stop: int | None) -> Iterator[tuple[int, Masks]]:
    """With their forms. The new vertex is tried with every mask of neighbours; its rivals are those of its colour."""
    colors = frame.colors()
    if not colors:
        yield 0, ()
        return
    parents, parent_colors = _classes(frame.parent()), frame.parent().colors()
    last = len(colors) - 1
    rivals = range(colors.index(colors[last]), last)
    for number, parent in list(parents.values())[start:stop]:
        degrees = [mask.bit_count() for mask in parent]
        most = min([degrees[v] for v in rivals], default=last) + 1
        siblings = set()
        for neighbors in range(1 << (last if frame.edges_inside else rivals.start)):
            degree = neighbors.bit_count()
            if degree > most or any(degrees[v] + (neighbors >> v & 1) < degree for v in rivals):
                continue
            graph = (*[mask | (neighbors >> v & 1) << last for v, mask in enumerate(parent)], neighbors)
            ranks = {v: _rank(graph, v) for v in (*rivals, last) if graph[v].bit_count() == degree}
            if ranks[last] > min(ranks.values()):
                continue
            ties = [v for v in ranks if v != last and ranks[v] == ranks[last]]
            if all(parents[_canonical(_removed(graph, v), parent_colors)][0] >= number for v in ties):
                form = _canonical(graph, colors)
                if form not in siblings:
                    siblings.add(form)
                    yield form, graph


@lru_cache(maxsize=64)
def _classes(frame: Frame) -> dict[int, tuple[int, Masks]]:
    """Per canonical form, the number of the class and its graph."""
    return {form: (number, graph) for number, (form, graph) in enumerate(_children(frame, 0, None))}


def _rank(graph: Masks, v: int) -> int:
    return sum([graph[u].bit_count() ** 2 for u in bits(graph[v])])


def _removed(graph: Masks, v: int) -> Masks:
    below = (1 << v) - 1  # these bits stay, and those above v move down by one
    return tuple([(mask & below) | (mask >> 1 & ~below) for u, mask in enumerate(graph) if u != v])


def _canonical(graph: Masks, colors: list[int]) -> int:
    """The adjacency matrix in the canonical order, as the bits of one number."""
    n = len(graph)
    place = {v: i for i, v in enumerate(canonical_order(edges_of(graph), colors))}  # classes keep their places
    return sum([1 << place[u] * n + place[v] for u, mask in enumerate(graph) for v in bits(mask)])

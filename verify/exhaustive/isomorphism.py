"""One graph per isomorphism class, in an order that does not depend on the library that compares them.

A shape gives the sizes of the colour classes, which isomorphisms keep. A plain graph has one class with edges
inside it; a set system has two without. A graph is a tuple of neighbour masks.

Each graph is a smaller one, its parent, plus a last vertex. Of the ways to remove such a vertex, only one parent
counts: the earliest among those that remove a vertex of lowest rank. So ranges of parents give disjoint graphs.
"""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from solvers.table import bits

Masks: TypeAlias = tuple[int, ...]


class Shape(NamedTuple):
    sizes: tuple[int, ...]
    edges_inside: bool = False

    def parent(self) -> "Shape":
        sizes = [size for size in self.sizes if size]
        return Shape((*sizes[:-1], sizes[-1] - 1), self.edges_inside)

    def colors(self) -> list[int]:
        return [color for color, size in enumerate(self.sizes) for _ in range(size)]


def edges_of(graph: Masks) -> list[tuple[int, int]]:
    return [(u, v) for v, mask in enumerate(graph) for u in bits(mask & (1 << v) - 1)]


def parent_count(shape: Shape) -> int:
    return len(_classes(shape.parent())) if any(shape.sizes) else 1


def graphs(shape: Shape, start: int = 0, stop: int | None = None) -> Iterator[Masks]:
    """The graphs whose parents have the numbers from `start` to before `stop`.

    >>> sum(1 for _ in graphs(Shape((4,), edges_inside=True)))
    11
    """
    return (graph for _, graph in _children(shape, start, stop))


def _children(shape: Shape, start: int, stop: int | None) -> Iterator[tuple[int, Masks]]:
    colors = shape.colors()
    if not colors:
        yield 0, ()
        return
    parents, parent_colors = _classes(shape.parent()), shape.parent().colors()
    last = len(colors) - 1
    rivals = range(colors.index(colors[last]), last)
    for number, parent in list(parents.values())[start:stop]:
        degrees = [mask.bit_count() for mask in parent]
        most = min([degrees[v] for v in rivals], default=last) + 1
        siblings = set()
        for neighbors in range(1 << (last if shape.edges_inside else rivals.start)):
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
def _classes(shape: Shape) -> dict[int, tuple[int, Masks]]:
    """Per canonical form, the number of the class and its graph."""
    return {form: (number, graph) for number, (form, graph) in enumerate(_children(shape, 0, None))}


def _rank(graph: Masks, v: int) -> int:
    return sum([graph[u].bit_count() ** 2 for u in bits(graph[v])])


def _removed(graph: Masks, v: int) -> Masks:
    return tuple([mask & (1 << v) - 1 | mask >> v + 1 << v for u, mask in enumerate(graph) if u != v])


def _canonical(graph: Masks, colors: list[int]) -> int:
    import igraph

    n = len(graph)
    if not n:
        return 0
    # The inverse of the canonical labelling: which vertex comes at each place. Classes keep their places.
    vertex_at = igraph.GraphBase(n, edges_of(graph)).canonical_permutation(color=colors)
    place = {v: i for i, v in enumerate(vertex_at)}
    return sum([1 << place[u] * n + place[v] for u, mask in enumerate(graph) for v in bits(mask)])

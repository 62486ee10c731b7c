"""The cliques of one size in a graph, refusing early when there are too many to build on."""

from collections.abc import Iterator

from problems import Graph, Vertex
from problems.size_limits import exceeded, limit

_UNITS_PER_STEP = 8  # makes the default limit about a second of searching


def cliques(graph: Graph, size: int) -> list[tuple[Vertex, ...]]:
    """All cliques of `size` ≥ 2 vertices. Each counts size² towards the construction limit, for its entries.

    >>> cliques(Graph("abcd", ["ab", "ac", "bc", "cd"]), 3)
    [('a', 'b', 'c')]
    """
    position = {v: i for i, v in enumerate(graph.vertices)}
    later: list[set[int]] = [set() for _ in graph.vertices]
    for u, v in graph.edges:  # u comes before v
        later[position[u]].add(position[v])

    # A dense graph can hide very many near-cliques and no clique, so the steps are limited too.
    room = limit("construction") - graph.order
    steps = limit("construction") // _UNITS_PER_STEP + graph.order + len(graph.edges)
    found: list[tuple[int, ...]] = []

    def extensions(clique: tuple[int, ...], common: set[int]) -> Iterator[tuple[tuple[int, ...], set[int]]]:
        """The clique with one more vertex, and the later vertices that are adjacent to all of that."""
        for i in sorted(common):
            yield (*clique, i), common & later[i]

    stack = [extensions((), set(range(graph.order)))]  # a depth-first search, too deep for recursion
    while stack:
        for clique, common in stack[-1]:
            steps -= 1
            if steps < 0:
                raise exceeded("construction", f"the work of listing the cliques of size {size}")
            if len(clique) == size - 1:
                room -= len(common) * size * size
                if room < 0:
                    raise exceeded("construction", f"the entries for the cliques of size {size}")
                found += [(*clique, i) for i in sorted(common)]
            elif len(clique) + len(common) >= size:
                stack.append(extensions(clique, common))
                break  # go deeper; this level resumes afterwards
        else:
            stack.pop()
    return [tuple([graph.vertices[i] for i in clique]) for clique in found]

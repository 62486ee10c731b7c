"""Every small table of local scores, up to the names of its vertices."""

from functools import cache
from itertools import combinations, permutations, product

from problems.bnsl.scores import Scores, ScoreTable
from problems.shapes.shape import letters


@cache
def small_tables(n: int, top: int = 2) -> list[ScoreTable]:
    """Scores 0 to `top`, lowest total first. From 3 vertices on, the empty set scores 0."""
    vertices = letters(n)
    slots = [
        (v, frozenset(parents))
        for v in vertices
        for size in range(0 if n < 3 else 1, n)
        for parents in combinations([u for u in vertices if u != v], size)
    ]
    renamings = [dict(zip(vertices, order, strict=True)) for order in permutations(vertices)]
    moves = [[slots.index((to[v], frozenset(to[u] for u in P))) for v, P in slots] for to in renamings]
    tables = []
    for values in sorted(product(range(top + 1), repeat=len(slots)), key=sum):
        if all(values <= tuple([values[i] for i in move]) for move in moves):  # the least stands for its class
            scores = Scores(vertices)
            for (v, parents), score in zip(slots, values, strict=True):
                scores.set(v, parents, score)
            tables.append(scores.freeze())
    return tables

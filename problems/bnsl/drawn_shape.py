"""Small score tables, and a shape that lists them and draws them at random without asking a solver."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from itertools import combinations, permutations, product
from random import Random
from typing import ClassVar

from problems.bnsl.constraints import (
    COPARENT,
    EDGES,
    MORAL,
    SKELETON,
    VERTICES,
    ComponentOrder,
    Constraint,
    Edgeless,
    Forest,
    GraphClass,
    MaxDegree,
    Treewidth,
)
from problems.bnsl.scores import ParentSet, ScoreTable, score_table
from problems.bnsl.shape import ScoresShape
from problems.shapes.shape import Fields, letters, some
from problems.vertices import Vertex

NumberedTable = tuple[tuple[int, tuple[int, ...], int], ...]
_LISTED_CONSTRAINTS = (Constraint.parse("skeleton:edges=1"), Constraint.parse("moral:vertex-cover=1"))
_CLASSES: tuple[GraphClass, ...] = (Edgeless(), MaxDegree(1), MaxDegree(2), ComponentOrder(3), Forest(), Treewidth(2))


@cache
def score_tables(n: int, top: int = 2) -> list[NumberedTable]:
    """Scores 0 to `top`, one table per renaming of the vertices. From 3 vertices on, the empty set scores 0."""
    slots = [
        (v, parents)
        for v in range(n)
        for size in range(0 if n < 3 else 1, n)
        for parents in combinations([u for u in range(n) if u != v], size)
    ]
    renamings = [
        [slots.index((to[v], tuple(sorted(to[u] for u in parents)))) for v, parents in slots]
        for to in permutations(range(n))
    ]
    tables = [
        scores
        for scores in product(range(top + 1), repeat=len(slots))
        if all(scores <= tuple([scores[i] for i in renaming]) for renaming in renamings)
    ]
    return [
        tuple((v, parents, score) for (v, parents), score in zip(slots, scores, strict=True) if score)
        for scores in sorted(tables, key=sum)
    ]


def lettered(table: NumberedTable, size: int) -> ScoreTable:
    names = letters(size)
    scores: dict[Vertex, dict[ParentSet, int]] = {v: {} for v in names}
    for v, parents, score in table:
        scores[names[v]][frozenset(names[u] for u in parents)] = score
    return score_table(scores)


@dataclass(frozen=True)
class DrawnScoresShape(ScoresShape):
    random_size: ClassVar[int] = 5

    @property
    def optional_keys(self) -> tuple[str, ...]:
        return ("constraint",)

    def classes(self, size: int) -> Sequence[Fields]:
        tables = (lettered(table, size) for table in score_tables(size, 2 if size < 3 else 1))
        constraints = [None] if size < 3 else [None, *_LISTED_CONSTRAINTS]
        return [{"scores": scores, "constraint": constraint} for scores in tables for constraint in constraints]

    def covers(self, sizes: range) -> str:
        at_3 = f"; at size 3, scores 0 or 1 on non-empty sets, also under {' or '.join(map(str, _LISTED_CONSTRAINTS))}"
        return "scores 0 to 2 without a constraint" + at_3 * (3 in sizes)

    def random(self, size: int, random: Random) -> Fields:
        names = letters(size)
        scores = score_table(
            {
                v: {frozenset(some([u for u in names if u != v], random)[:3]): random.randint(1, 4) for _ in "ab"}
                for v in names
            }
        )
        graph, deletion = random.choice([SKELETON, MORAL, MORAL, COPARENT]), random.choice([VERTICES, EDGES])
        constraint = Constraint(graph, random.choice(_CLASSES), random.randint(0, 3), deletion)
        return {"scores": scores, "constraint": constraint if random.random() < 0.7 else None}

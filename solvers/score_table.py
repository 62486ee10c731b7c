"""Local scores as bit masks, after Propositions 1 and 2 and without dominated parent sets."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from copy import copy
from dataclasses import replace
from typing import TypeAlias

from problems import Instance, Solution, edge, make_nice, zero_empty_scores
from problems.bnsl.constraints import EDGES, Constraint
from problems.bnsl.measures import most_parents
from problems.support.masks import bits as bits
from solvers.runtime import memory
from solvers.runtime.result import Unfit

Option: TypeAlias = tuple[int, int]
"""A score, and a parent set as a mask."""

NO_PARENTS: Option = (0, 0)


def require_room_for_masks(count: int, width: int) -> None:
    if not memory.fits(count * width // 8):
        raise Unfit(f"bit masks of {width:,} bits would need {memory.shortage()}; try sat")


def mask_of(members: Iterable[int]) -> int:
    return sum([1 << v for v in members])


def subsets(mask: int) -> Iterator[int]:
    """All subsets, each after its own subsets."""
    subset = 0
    while True:
        yield subset
        if subset == mask:
            return
        subset = (subset - mask) & mask


def best_within(options: Iterable[Option], allowed: int) -> Option:
    """The paper's f̂: the best of a vertex's sorted options that has only allowed parents."""
    barred = ~allowed
    for option in options:
        if not option[1] & barred:
            return option
    return NO_PARENTS


class Table:
    """Vertices are 0, ..., n - 1. `options[v]` lists v's non-empty potential parent sets, best first."""

    def __init__(self, instance: Instance, tick: Callable[[], None] = lambda: None) -> None:
        self.instance, self.vertices, self.n = instance, instance.vertices, len(instance.scores)
        require_room_for_masks(self.n + sum(map(len, instance.scores.values())), self.n)
        position = {v: i for i, v in enumerate(self.vertices)}
        self.options: list[list[Option]] = []
        for listed in zero_empty_scores(instance)[0].scores.values():
            tick()
            scores = {sum([1 << position[u] for u in parents]): score for parents, score in listed.items()}
            self.options.append(_undominated(scores, tick) if scores else [])

    def under(self, constraint: Constraint | None) -> "Table":
        other = copy(self)
        other.instance = replace(self.instance, constraint=constraint)
        return other

    def relaxed(self) -> "Table":
        """Without the constraint, and without the parent sets that it forbids all by themselves."""
        loose, largest = self.under(None), most_parents(self.instance)
        loose.options = [[option for option in listed if option[1].bit_count() <= largest] for listed in self.options]
        return loose

    def top(self, v: int) -> int:
        return self.options[v][0][0] if self.options[v] else 0

    def solution(
        self,
        parents: Mapping[int, int],
        deleted: int = 0,
        deleted_edges: Iterable[tuple[int, int]] = (),
        order: Sequence[int] | None = None,
    ) -> Solution:
        name = self.vertices
        gone = [*(name[v] for v in bits(deleted)), *(edge(name[u], name[v]) for u, v in deleted_edges)]
        network = {name[v]: [name[u] for u in bits(mask)] for v, mask in sorted(parents.items())}
        # Proposition 1 also drops deleted edges that the network does not have.
        return make_nice(self.instance, Solution(network, gone, None if order is None else [name[v] for v in order]))

    def solution_deleting_all_edges(self, parents: Mapping[int, int]) -> Solution:
        """The solution for edgeless+ke, where the witness is the graph itself."""
        constraint, network = self.constraint, self.solution(parents)
        assert constraint.deletion == EDGES
        return Solution(network.parents, network.edges(constraint.graph))

    @property
    def constraint(self) -> Constraint:
        assert self.instance.constraint
        return self.instance.constraint


def _undominated(scores: dict[int, int], tick: Callable[[], None]) -> list[Option]:
    """Drop a parent set if a subset scores as much. Every constraint is monotone, so the subset will do."""
    kept: list[Option] = []
    smallest = min(map(int.bit_count, scores))
    for loss, size, mask in sorted([(-score, mask.bit_count(), mask) for mask, score in scores.items()]):
        if size > smallest:
            tick()
            if 1 << size < len(kept):
                if any(scores.get(subset, 0) >= -loss for subset in subsets(mask) if subset != mask):
                    continue
            elif best_within(kept, mask) != NO_PARENTS:
                continue
        kept.append((-loss, mask))
    return kept

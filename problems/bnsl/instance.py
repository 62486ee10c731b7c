"""Bayesian Network Structure Learning, with or without a sparsity constraint (Section 2.2 of the paper)."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, ClassVar

from problems.base import Problem
from problems.bnsl.checker import check_constraint, check_network, directed_cycle
from problems.bnsl.constraints import Constraint
from problems.bnsl.network import Solution
from problems.bnsl.scores import EMPTY, Entry, ParentSet, Scores, ScoreTable, score_table
from problems.bnsl.shape import ScoresShape
from problems.errors import InputError, InvalidCertificate, require_natural
from problems.vertices import Vertex


@dataclass(frozen=True, init=False)
class Instance(Problem):
    """Does a DAG that obeys the constraint score at least t = `threshold`? Without t: what is the optimum?

    `scores` is a `Scores`, or a dict that gives each vertex v a dict from parent sets P to f_v(P). A set that is left
    out scores 0. `constraint` is a `Constraint`, its text, or `None`. A certificate is a `Solution`.

    >>> instance = Instance({"a": {}, "b": {("a",): 2}}, "moral:edgeless+1v", threshold=2)
    >>> instance.check(Solution({"b": {"a"}}, deleted={"a"}))
    """

    name: ClassVar[str] = "bnsl"
    scores: Annotated[ScoreTable, ScoresShape()]
    constraint: Constraint | None
    threshold: int | None

    def __init__(
        self,
        scores: Scores | Mapping[Vertex, Mapping[ParentSet, int]],
        constraint: Constraint | str | None = None,
        threshold: int | None = None,
    ) -> None:
        if threshold is not None:
            require_natural(threshold, "the threshold t")
        if isinstance(constraint, str):
            constraint = Constraint.parse(constraint)
        if not isinstance(constraint, Constraint | None):
            raise InputError(f"a constraint is a Constraint or its text, not {type(constraint).__name__}")
        object.__setattr__(self, "scores", score_table(scores))
        object.__setattr__(self, "constraint", constraint)
        object.__setattr__(self, "threshold", threshold)

    @property
    def vertices(self) -> tuple[Vertex, ...]:
        """The vertex set N, in the order of the scores."""
        return tuple(self.scores)

    @property
    def entries(self) -> tuple[Entry, ...]:
        """The non-zero scores as the construction set them, with their provenance."""
        return self.scores.entries

    def local_score(self, v: Vertex, parents: ParentSet) -> int:
        """f_v(P), for P = `parents`."""
        return self.scores[v].get(parents, 0)

    def score(self, solution: Solution) -> int:
        """The sum of f_v(P_v) over all vertices v, where P_v is the parent set of v in `solution`."""
        return sum([listed.get(solution.parents.get(v, EMPTY), 0) for v, listed in self.scores.items()])

    def potential_parents(self, v: Vertex) -> list[ParentSet]:
        """The empty set, and the parent sets of v that score more than 0."""
        return [EMPTY, *(parents for parents in self.scores[v] if parents)]

    def has_acyclic_superstructure(self) -> bool:
        """Is there no cycle among the arcs (u, v) for which u is in a potential parent set of v?"""
        superstructure = {v: EMPTY.union(*parent_sets) for v, parent_sets in self.scores.items()}
        return not directed_cycle(superstructure)

    def check(self, certificate: Solution) -> None:
        """Raise `InvalidCertificate` unless the network is a DAG, scores at least t, and obeys the constraint."""
        if not isinstance(certificate, Solution):
            raise InvalidCertificate(f"expected a Solution, not {type(certificate).__name__}")
        check_network(self.scores.keys(), certificate)
        if self.threshold is not None:
            score = self.score(certificate)
            if score < self.threshold:
                raise InvalidCertificate(f"the network scores {score}, less than t = {self.threshold}")
        check_constraint(self.scores.keys(), self.constraint, certificate)

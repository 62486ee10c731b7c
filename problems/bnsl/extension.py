"""BNSL with required arcs, which the paper's last question asks about."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import combinations, permutations, product
from typing import Annotated, ClassVar

from problems.base import Problem, objection
from problems.bnsl.checker import directed_cycle
from problems.bnsl.constraints import EDGES, Constraint, Treewidth
from problems.bnsl.drawn_shape import DrawnScoresShape
from problems.bnsl.instance import Instance
from problems.bnsl.network import Solution
from problems.bnsl.partial_network import Arc, parents_in
from problems.bnsl.scores import EMPTY, ParentSet, Scores, ScoreTable
from problems.errors import InputError, InvalidCertificate
from problems.shapes.annotations import Pairs
from problems.shapes.parameter import Parameter
from problems.vertices import Vertex, label, quoted


@dataclass(frozen=True, init=False)
class Extension(Problem):
    """Does a network that has all required arcs, and obeys the constraint, score at least t?

    >>> Extension({"a": {("b",): 5}, "b": {("a",): 3}}, None, 4, [("a", "b")]).solve() is None
    True
    """

    name: ClassVar[str] = "bnsl-extension"
    scores: Annotated[ScoreTable, DrawnScoresShape()]
    constraint: Constraint | None
    threshold: Annotated[int, Parameter(symbol="t")]
    required: Pairs

    def __init__(
        self,
        scores: Scores | Mapping[Vertex, Mapping[ParentSet, int]],
        constraint: Constraint | str | None,
        threshold: int,
        required: Iterable[Arc],
    ) -> None:
        if threshold is None:
            raise InputError(f"{self.name} needs a threshold")
        plain = Instance(scores, constraint, threshold)
        vars(self).update(vars(plain), required=required)
        self.__post_init__()
        if loops := [u for u, v in self.required if u == v]:
            raise InputError(f"vertex {quoted(loops[0])} is required to be its own parent")

    @property
    def plain(self) -> Instance:
        """The same question without the required arcs."""
        return Instance(self.scores, self.constraint, self.threshold)

    def check(self, certificate: Solution) -> None:
        self.plain.check(certificate)
        for u, v in self.required:
            if u not in certificate.parents[v]:
                raise InvalidCertificate(f"the required arc {quoted(u)} -> {quoted(v)} is missing", at=[(u, v)])

    def solve(self) -> Solution | None:
        """By plain enumeration, as a second opinion on small instances. `PartialNetwork` is for large ones."""
        plain, needed = self.plain, parents_in(self.required)
        choices = [{needed.get(v, EMPTY) | P: 0 for P in plain.potential_parents(v)} for v in plain.vertices]
        for choice in product(*choices):
            network = Solution(dict(zip(plain.vertices, choice, strict=True)))
            if plain.score(network) >= self.threshold and not directed_cycle(network.parents):
                for witnessed in self._witnessed(network):
                    if objection(self, witnessed) is None:
                        return witnessed
        return None

    def _witnessed(self, network: Solution) -> Iterator[Solution]:
        """With every largest set of deletions, and every elimination order if one is needed."""
        if not (constraint := self.constraint):
            yield network
            return
        pool = sorted(network.edges(constraint.graph), key=label) if constraint.deletion == EDGES else list(self.scores)
        for deleted in combinations(pool, min(constraint.k, len(pool))):
            for order in permutations(self.scores) if isinstance(constraint.graph_class, Treewidth) else [None]:
                yield replace(network, deleted=frozenset(deleted), elimination_order=order)


def as_bnsl(instance: Problem) -> Instance | None:
    """For a problem whose certificates are networks, the instance that they are networks of."""
    if isinstance(instance, Extension):
        return instance.plain
    return instance if isinstance(instance, Instance) else None

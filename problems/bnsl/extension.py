"""BNSL with required arcs, which the paper's last question asks about."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, permutations, product
from random import Random
from typing import Annotated, ClassVar, Self

from problems.base import Problem, objection
from problems.bnsl.checker import directed_cycle
from problems.bnsl.constraints import EDGES, Constraint, Treewidth
from problems.bnsl.instance import Instance
from problems.bnsl.network import Solution
from problems.bnsl.partial_network import Arc, parents_in
from problems.bnsl.scores import EMPTY, ParentSet, Scores, ScoreTable
from problems.bnsl.shape import ScoresShape
from problems.bnsl.small_tables import small_tables
from problems.errors import InputError, InvalidCertificate
from problems.shapes.annotations import Pairs
from problems.shapes.parameter import Parameter
from problems.shapes.shape import Carrier, Fields
from problems.vertices import Vertex, label, quoted

_LISTED_CONSTRAINTS = (Constraint.parse("skeleton:edges=1"), Constraint.parse("moral:vertex-cover=1"))
_CLASSES = ("edgeless", "degree-1", "degree-2", "coc-3", "forest", "treewidth-2")


@dataclass(frozen=True)
class ExtensionScoresShape(ScoresShape):
    """The threshold is a plain parameter here, and the constraint varies with the scores."""

    per_block: ClassVar[int] = Carrier.per_block
    question, lacks = Carrier.question, Carrier.lacks

    @property
    def optional_keys(self) -> tuple[str, ...]:
        return ("constraint",)

    def classes(self, size: int) -> Sequence[Fields]:
        tables = small_tables(size, 2 if size < 3 else 1)
        constraints = [None] if size < 3 else [None, *_LISTED_CONSTRAINTS]
        return [{"scores": scores, "constraint": constraint} for scores in tables for constraint in constraints]

    def covers(self, sizes: range) -> str:
        text = "scores 0 to 2 without a constraint"
        if 3 in sizes:
            constraints = " or ".join(map(str, _LISTED_CONSTRAINTS))
            text += f"; at size 3, scores 0 or 1 on non-empty sets, also under {constraints}"
        return text

    def random(self, size: int, random: Random) -> Fields:
        graph = random.choice(["skeleton", "moral", "moral", "coparent"])
        constraint = Constraint.parse(f"{graph}:{random.choice(_CLASSES)}+{random.randint(0, 3)}{random.choice('ve')}")
        return super().random(size, random) | {"constraint": constraint if random.random() < 0.7 else None}


@dataclass(frozen=True, init=False)
class Extension(Problem):
    """Does a network that has all required arcs, and obeys the constraint, score at least t?

    `scores`, `constraint` and `threshold` are as for an `Instance`. `required` has the arcs, as (parent, child).

    >>> Extension({"a": {("b",): 5}, "b": {("a",): 3}}, None, 4, [("a", "b")]).solve() is None
    True
    """

    name: ClassVar[str] = "bnsl-extension"
    scores: Annotated[ScoreTable, ExtensionScoresShape()]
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
        """Raise `InvalidCertificate` unless the network solves the `plain` instance and has every required arc."""
        self.plain.check(certificate)
        for u, v in self.required:
            if u not in certificate.parents[v]:
                raise InvalidCertificate(f"the required arc {quoted(u)} -> {quoted(v)} is missing", at=[(u, v)])

    def solve(self) -> Solution | None:
        """By plain enumeration, as a second opinion on small instances. `PartialNetwork` is for large ones."""
        plain = self.plain
        needed = parents_in(self.required)
        choices = [{needed.get(v, EMPTY) | P: 0 for P in plain.potential_parents(v)} for v in plain.vertices]
        for choice in product(*choices):
            network = Solution(dict(zip(plain.vertices, choice, strict=True)))
            if plain.score(network) >= self.threshold and not directed_cycle(network.parents):
                for witnessed in self._witnessed(network):
                    if objection(self, witnessed) is None:
                        return witnessed
        return None

    @classmethod
    def examples(cls) -> list[Self]:
        """Each has a constraint, so that a lesson shows how it carries over."""
        chain = Scores("abcd")
        for child, parents, score in (("a", "b", 3), ("b", "c", 2), ("c", "ad", 2), ("d", "a", 1)):
            chain.set(child, set(parents), score)
        return [
            cls(chain, "moral:forest+1e", 5, [("a", "c")]),
            cls({"a": {frozenset("b"): 2}, "b": {}, "c": {frozenset("b"): 1}}, "skeleton:edgeless+1v", 1, [("a", "b")]),
        ]

    def _witnessed(self, network: Solution) -> Iterator[Solution]:
        """With every largest set of deletions, and every elimination order if one is needed."""
        constraint = self.constraint
        if not constraint:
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

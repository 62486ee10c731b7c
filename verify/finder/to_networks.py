"""The search for a reduction from Clique and its kin to BNSL, with the cutoff lemma as the judge.

A candidate's k is the least that lets a bare clique score t. Sources that refuted earlier candidates weed out most.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import combinations
from math import comb, inf
from typing import Any

from problems import Constraint, InputError, Instance, LimitError, Problem
from problems.errors import require_natural
from problems.library import is_shipped_problem
from problems.shapes.anatomy import anatomy
from reductions import Reduction
from solvers import solve
from solvers.runtime.progress import Deadline, OutOfTime
from solvers.runtime.result import TooLarge
from verify.finder.network_gadgets import (
    EDGE,
    MOST_ENTRIES,
    ONCE,
    PAIR,
    VERTEX,
    Gadgets,
    Roles,
    candidates,
    network_text,
)
from verify.finder.writing import Find, loaded
from verify.sampling.run import verify
from verify.symbolic.run import prove
from verify.symbolic.universe import universe

_MOST_NEW_VERTICES, _LARGEST_ELL = 3, 4
_MEASURED = (2, 3, 4)  # the values of ℓ from which k is worked out
_LEAST_PROVED, _PROOF_SECONDS = 3, 120  # beyond this ℓ, a proof that takes longer is given up
_LOOK_SECONDS = 30
_CHUNK = 40  # candidates per task


class ToNetworks:
    obstacle = ""

    def __init__(self, source: Any, target: str, largest: int | None, most: int | None, deadline: Deadline) -> None:
        if not (isinstance(source, type) and is_shipped_problem(source) and getattr(source, "is_pairwise", False)):
            raise InputError("to BNSL, the finder starts from clique, independent-set or a multicoloured one")
        with_zero, replaced = re.subn(r"(?<=[+=])k(?=[ve]?$)", "0", "".join(target.lower().split()))
        if not replaced or ":degree=" in with_zero or ":treewidth=" in with_zero:
            raise InputError(f"write k for the number of deletions, as in moral:degree-1+kv, not {target[:60]!r}")
        try:
            self._constraint = Constraint.parse(with_zero)
        except InputError as error:
            raise InputError(str(error).replace(with_zero, target)) from None
        self._largest = _LARGEST_ELL if largest is None else largest
        require_natural(self._largest, "the largest ℓ", least=_LARGEST_ELL)
        self.most = _MOST_NEW_VERTICES if most is None else most
        if self.most > len(Roles._fields):
            raise InputError(f"to BNSL, the finder tries up to {len(Roles._fields)} new vertices")
        self.problems, self.target_name, self._deadline = [source], self._constraint.shape, deadline
        self._weeder = Weeder(source, self._constraint, deadline)
        self._pair_kind = "edge" if self._weeder.problem.facts_help else "non_edge"
        self._is_colored = anatomy(source).is_colored

    def among(self) -> list[str]:
        pair = self._pair_kind.replace("_", "-")
        return [
            f"one or two entries per {pair} and up to two per vertex, {MOST_ENTRIES} in all",
            f"each entry scores 1, those per {pair} name both ends, and no hub has parents",
            f"t counts up to all entries of C(ℓ, 2) {pair}s and of ℓ vertices, and k is as small as a yes allows",
            f"not refuted for any ℓ from 2 to {self._largest}",
        ]

    def tasks(self, size: int) -> list[Callable[[], Find | None]]:
        listed = candidates(size, is_colored=self._is_colored)
        return [partial(self._first_of, listed[start : start + _CHUNK]) for start in range(0, len(listed), _CHUNK)]

    def _first_of(self, chunk: Sequence[Gadgets]) -> Find | None:
        for gadgets in chunk:
            if (budget := self._weeder.budget(gadgets)) is not None:
                written = partial(network_text, self.problems[0], self._constraint, gadgets, budget)
                if largest := self._proved_up_to(written(least=2)):
                    least = 0 if all(self._holds(written(least=0), size) for size in (0, 1)) else 2
                    kinds = [self._pair_kind, "vertex", "once", "color_pair"]
                    counts = dict(zip(kinds[: 3 + self._is_colored], gadgets.roles, strict=False))
                    return Find(written(least=least), counts, range(least, largest + 1), self._given_up(largest))
        return None

    def _given_up(self, proved: int) -> str:
        reason = f"it needs more than {_PROOF_SECONDS} s, or more than the size limits allow"
        return f"the proof for ℓ = {proved + 1} was given up: {reason}" if proved < self._largest else ""

    def _proved_up_to(self, text: str) -> int:
        """The last ℓ that is asked for, or the last whose proof fits the limits. 0 if some ℓ refutes the rules."""
        if not all(self._weeder.keeps_a_yes(loaded(text, []), size) for size in range(2, self._largest + 1)):
            return 0
        for size in range(2, self._largest + 1):
            try:
                if not self._holds(text, size):
                    return 0
            except (LimitError, TooLarge, OutOfTime):
                self._deadline.tick()
                if size <= _LEAST_PROVED:
                    raise
                return 0 if self._fails_in_tests(text, range(size, self._largest + 1)) else size - 1
        return self._largest

    def _fails_in_tests(self, text: str, sizes: range) -> bool:
        """Where a proof is out of reach, a counterexample may not be."""
        parameter = anatomy(self.problems[0]).parameter
        unproved = replace(loaded(text, []), requires={"ℓ is unproved": lambda source: parameter(source) in sizes})
        failure = verify(unproved, time_limit=self._deadline.remaining()).failure
        self._deadline.tick()
        if failure and failure.law == "sound":
            self._weeder.refuting.insert(0, failure.instance)
        return bool(failure and failure.law in ("complete", "sound"))

    def _holds(self, text: str, size: int) -> bool:
        seconds = min(self._deadline.remaining(), _PROOF_SECONDS if size > _LEAST_PROVED else inf)
        proof = prove(loaded(text, []), parameter=size, all_sizes=True, time_limit=seconds)
        if proof.status == "unknown":
            raise OutOfTime
        if proof.failure and proof.failure.law == "sound" and size >= 2:
            self._weeder.refuting.insert(0, proof.failure.instance)
        return proof.status == "proved"


@dataclass
class Weeder:
    """For one source and one constraint. It keeps the sources that have refuted a candidate, the latest first."""

    problem: Any
    constraint: Constraint
    deadline: Deadline

    def __post_init__(self) -> None:
        self.refuting: list[Problem] = []
        self._bare_yes = cache(self._yes)

    def _yes(self, size: int) -> Problem:
        space = universe(self.problem, size, size)
        return space.build(space.helpful(set(space.facts)))

    def keeps_a_yes(self, reduction: Reduction, size: int) -> bool:
        """As far as a short look tells. Beyond the values of ℓ that were measured, k may be too small."""
        seconds = min(self.deadline.remaining(), _LOOK_SECONDS)
        return size <= max(_MEASURED) or solve(reduction(self._bare_yes(size)), time_limit=seconds).status != "no"

    def budget(self, gadgets: Gadgets) -> tuple[int, int, int] | None:
        """The factors of C(ℓ, 2) and of ℓ in k, and its constant. None if the candidate is out."""
        least: dict[int, int | None] = {}

        def k(size: int) -> int | None:
            if size not in least:
                least[size] = self._least_k(gadgets, size)
            return least[size]

        for place, source in enumerate(self.refuting):
            size = anatomy(self.problem).parameter(source) or 0
            if (own := k(size)) is None or self._is_a_yes(gadgets, source, own):
                self.refuting.insert(0, self.refuting.pop(place))
                return None
        two, three, four = (k(size) for size in _MEASURED)
        if two is None or three is None or four is None:
            return None
        per_pair = (four - three) - (three - two)
        per_member = three - two - 2 * per_pair
        return per_pair, per_member, two - per_pair - 2 * per_member

    def _least_k(self, gadgets: Gadgets, size: int) -> int | None:
        """None if no k is enough."""
        image = self._image(gadgets, self._bare_yes(size))
        free = self._solved(image)
        if free is None:
            return None
        low, high = 0, len(free.edges(self.constraint.graph))
        while low < high:
            middle = (low + high) // 2
            if self._solved(replace(image, constraint=replace(self.constraint, k=middle))) is None:
                low = middle + 1
            else:
                high = middle
        return low

    def _is_a_yes(self, gadgets: Gadgets, source: Problem, k: int) -> bool:
        return self._solved(replace(self._image(gadgets, source), constraint=replace(self.constraint, k=k))) is not None

    def _solved(self, image: Instance) -> Any:
        result = solve(image, "search" if image.constraint is None else "sat", time_limit=self.deadline.remaining())
        if result.status == "unknown":
            raise OutOfTime
        return result.certificate

    def _image(self, gadgets: Gadgets, source: Any) -> Instance:
        """Without a constraint. Only what scores is in it."""
        color = source.colors() if anatomy(self.problem).is_colored else dict.fromkeys(source.graph.vertices, 0)
        scores: dict[Any, dict[frozenset[Any], int]] = {}
        pairs = [
            pair for pair in combinations(source.graph.vertices, 2) if source.graph.has_edge(*pair) == source.facts_help
        ]
        pairs = [(u, v) for u, v in pairs if color[u] != color[v] or not color[u]]
        matches = [(gadgets.of_edge, u, v) for u, v in pairs] + [(gadgets.of_vertex, v, v) for v in color]
        for entries, u, v in matches:
            owner = {"u": u, "v": v} | {role: (role, u, v) for role in EDGE + VERTEX} | {role: (role,) for role in ONCE}
            owner |= {role: (role, color[u], color[v]) for role in PAIR}
            for child, parents in entries:
                scores.setdefault(owner[child], {})[frozenset(owner[parent] for parent in parents)] = 1
                scores |= {owner[parent]: {} for parent in parents if owner[parent] not in scores}
        size = anatomy(self.problem).parameter(source) or 0
        return Instance(scores, None, gadgets.per_pair * comb(size, 2) + gadgets.per_member * size)

"""The laws on one small instance. There is time here to try the maps on far more certificates than a run does."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cache, lru_cache
from itertools import chain, islice
from random import Random
from typing import Any, NamedTuple

from bnsl_hardness.play.answers import Side, mapped
from problems import EDGES, Instance, Problem, Solution
from problems.base import objection, small_model
from problems.bnsl.extension import as_bnsl
from problems.bnsl.scores import ParentSet
from problems.vertices import Edge, Vertex, label
from reductions import Reduction
from solvers.runtime.progress import Deadline, OutOfTime
from solvers.sat.questions import Questions
from verify import Verdict, check_laws

_MOST_CERTIFICATES, _MOVES, _LONGEST_DETOUR = 400, 4_000, 3
_SECONDS_PER_MAP = 1.5


class Checked(NamedTuple):
    verdict: Verdict
    tried: dict[str, int]
    """Per side, the number of different certificates that went through its map."""


def checked(reduction: Reduction, source: Problem, seconds: float) -> Checked:
    verdict = check_laws(reduction, source, time_limit=seconds, budget=1)
    tried: dict[str, int] = {}
    if verdict.status != "held" or verdict.source != "yes" or verdict.image is None:
        return Checked(verdict, tried)
    maps = [("source", "forward", source, verdict.image)]
    maps += [] if verdict.asks_for_optimum else [("target", "backward", verdict.image, source)]
    for side, law, owner, judge in maps:
        deadline = Deadline(min(seconds, _SECONDS_PER_MAP))
        for certificate in certificates(owner, deadline) if getattr(reduction, law) else ():
            found = mapped(reduction, law, source, certificate, judge, seconds)
            if found.fault:
                verdict.status, verdict.law, verdict.mapped_from = "counterexample", law, certificate
                verdict.message, verdict.traceback = found.fault, found.traceback
                return Checked(verdict, tried)
            if found.certificate is None:  # the map was stopped
                break
            tried[side] = tried.get(side, 0) + 1
    return Checked(verdict, tried)


def certificates(instance: Problem, deadline: Deadline) -> Iterator[Any]:
    """Different ones that the checker accepts, as far as the time lasts."""
    (first := Side(instance)).decide(deadline.remaining())
    if first.answer != "yes":
        return
    plain = as_bnsl(instance)
    others = (
        _networks(instance, plain, first.certificate, deadline)
        if plain
        else _of_the_model(instance, first.certificate, deadline)
    )
    with suppress(OutOfTime):
        yield from islice(chain([first.certificate], others), _MOST_CERTIFICATES)


def _of_the_model(instance: Problem, first: Any, deadline: Deadline) -> Iterator[Any]:
    if model := small_model(instance):
        with Questions(model, deadline) as questions:
            questions.require(model.differs_from(first))
            while (values := questions.solution()) is not None and deadline.remaining():
                questions.require(model.differs_from(certificate := model.certificate(values)))
                if objection(instance, certificate) is None:
                    yield certificate


def _networks(judge: Problem, plain: Instance, first: Solution, deadline: Deadline) -> Iterator[Solution]:
    """A random walk, which may pass through a few invalid networks on its way to the next valid one."""
    random, found, network, detour = Random(0), [first], first, 0
    moves, seen = _Moves(plain, random), {first}
    for _ in range(_MOVES if plain.scores else 0):
        if not deadline.remaining():
            return
        network, detour = moves.after(network), detour + 1
        if network in seen:
            detour = 0
        elif _is_within_bounds(plain, network) and objection(judge, network) is None:
            detour = 0
            seen.add(network)
            found.append(network)
            yield network
        elif detour == _LONGEST_DETOUR:
            network, detour = random.choice(found), 0


def _is_within_bounds(instance: Instance, network: Solution) -> bool:
    """Most moves fail here, which is far quicker than the checker."""
    if instance.constraint and len(network.deleted) > instance.constraint.k:
        return False
    return instance.threshold is None or instance.score(network) >= instance.threshold


class _Moves:
    """A vertex takes other parents, or something else is deleted."""

    def __init__(self, instance: Instance, random: Random) -> None:
        self._scores, self._constraint, self._random = instance.scores, instance.constraint, random
        self._vertices = list(instance.scores)
        # The walk meets the same edges again and again, and keeps coming back to the same networks.
        self._label = cache(label)
        self._edges = lru_cache(_MOST_CERTIFICATES)(self._edges_of)

    def after(self, network: Solution) -> Solution:
        constraint, random = self._constraint, self._random
        v, u = random.choice(self._vertices), random.choice(self._vertices)
        deletes_edges = constraint and constraint.deletion == EDGES
        if constraint and constraint.k and random.random() < 0.4:
            deletable = sorted(self._edges(network.parents), key=self._label) if deletes_edges else self._vertices
            before = sorted(network.deleted, key=self._label)
            restored = random.sample(before, min(len(before), random.randint(0, 1)))
            deleted = network.deleted.difference(restored).union(random.sample(deletable, min(len(deletable), 1)))
            return Solution(network.parents, deleted, network.elimination_order)
        toggled = (network.parents[v] ^ {u}) - {v}
        chosen = random.choice([*self._scores[v], frozenset(), toggled])
        if chosen == network.parents[v]:
            return network
        moved = Solution({**network.parents, v: chosen}, network.deleted, network.elimination_order)
        if not deletes_edges:
            return moved
        edges = self._edges(moved.parents)
        new = edges - self._edges(network.parents)  # these are deleted at once
        return replace(moved, deleted=(network.deleted & edges) | new)

    def _edges_of(self, parents: Mapping[Vertex, ParentSet]) -> set[Edge]:
        assert self._constraint
        return Solution(parents).edges(self._constraint.graph)

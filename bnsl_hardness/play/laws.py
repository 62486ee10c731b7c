"""The laws on one small instance. There is time here to try the maps on far more certificates than a run does."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice
from random import Random
from typing import Any, NamedTuple

from bnsl_hardness.play.answers import Side, mapped
from problems import EDGES, Instance, Problem, Solution
from problems.base import objection, small_model
from problems.bnsl.extension import as_bnsl
from problems.vertices import label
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
    seen = {_essence(first)}
    for _ in range(_MOVES if plain.scores else 0):
        if not deadline.remaining():
            return
        network, detour = _moved(plain, network, random), detour + 1
        if objection(judge, network) is None:
            detour = 0
            if _essence(network) not in seen:
                seen.add(_essence(network))
                found.append(network)
                yield network
        elif detour == _LONGEST_DETOUR:
            network, detour = random.choice(found), 0


def _essence(network: Solution) -> object:
    return frozenset((v, parents) for v, parents in network.parents.items() if parents), network.deleted


def _moved(instance: Instance, network: Solution, random: Random) -> Solution:
    """A vertex takes other parents, or something else is deleted."""
    vertices, constraint = list(instance.scores), instance.constraint
    parents, deleted = dict(network.parents), set(network.deleted)
    v, u = random.choice(vertices), random.choice(vertices)
    if constraint and constraint.k and random.random() < 0.4:
        deletable: list[Any] = (
            sorted(network.edges(constraint.graph), key=label) if constraint.deletion == EDGES else vertices
        )
        deleted -= set(random.sample(sorted(deleted, key=label), min(len(deleted), random.randint(0, 1))))
        deleted |= set(random.sample(deletable, min(len(deletable), 1)))
    else:
        toggled = (network.parents[v] ^ {u}) - {v}
        parents[v] = random.choice([*instance.scores[v], frozenset(), toggled])
    if constraint and constraint.deletion == EDGES:  # a new edge is deleted at once
        edges = Solution(parents).edges(constraint.graph)
        deleted = (deleted & edges) | (edges - network.edges(constraint.graph))
    return Solution(parents, deleted, network.elimination_order)

"""Runs the construction alone on many instances, and checks those on which it takes a rare way."""

from collections import Counter, deque
from collections.abc import Iterator, Sequence, Set
from functools import partial

from problems import Problem
from verify.climbing.probe import Probe
from verify.tracing.recording import Event, Recorder

_PER_WAY = 2
_PER_NEW_WAY = 10
_NEIGHBOURS = 15
_LARGEST_EDITED = 17


def steer(probe: Probe, candidates: Iterator[Problem], known: Set[Event], constants: Sequence[int]) -> None:
    """`known` has the ways that the small instances took. Around an instance with another, its edits are tried too."""
    jumps_of, random = partial(Recorder(probe.reduction).jumps_of, probe.reduction.construct), probe.random
    taken, waiting = Counter[Event](), deque[Problem]()

    def takes(ways: set[Event], instance: Problem) -> bool:
        return ways <= (probe.built(jumps_of, instance) or set())

    while instance := waiting.popleft() if waiting else next(candidates, None):
        for name in probe.sources.adjustable(instance) if constants and random.random() < 0.3 else ():
            instance = probe.sources.changed(instance, {name: random.choice(constants)}) or instance
        ways = probe.built(jumps_of, instance) or set()
        rare = {way for way in ways if taken[way] < (_PER_WAY if way in known else _PER_NEW_WAY)}
        if not rare:
            continue
        is_first = any(not taken[way] for way in rare - known)
        taken.update(rare)
        probe.check_at_boundary(instance, partial(takes, rare))
        if is_first and (size := probe.anatomy.size(instance)) <= _LARGEST_EDITED:
            steps = list(probe.anatomy.steps(instance, random))
            edited = (probe.sources.legal(step.take) for step in random.sample(steps, min(len(steps), _NEIGHBOURS)))
            waiting.extendleft(near for near in edited if near is not None and probe.anatomy.size(near) <= size)

"""Random instances of any problem, and walks from them to where the answer flips."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import groupby
from math import inf
from operator import attrgetter
from random import Random
from typing import NamedTuple, TypeAlias

from problems import InputError, Problem
from problems.shapes.anatomy import Step
from problems.shapes.shape import Fields
from solvers import solve
from solvers.interface import has_oracles, has_own_solver
from solvers.runtime import own
from solvers.runtime.progress import Deadline, OutOfTime
from verify.instances.domain import Domain

Oracle: TypeAlias = Callable[[Problem], bool | None]
"""None if it cannot tell."""

_QUICK = 0.05
_TRIES = 30
_LONGEST_WALK = 30
_RIVALS = 3  # kinds of edit that walk in turns


class Flip(NamedTuple):
    """Two instances that are one edit apart, and have different answers."""

    before: Problem
    after: Problem
    edits: list[str]
    """From the start to `after`."""


def quick_answer(instance: Problem, seconds: float | None = None) -> bool | None:
    """It only steers the drawing, so a user's checker, which could get stuck in this process, is left out."""
    if has_own_solver(instance) or not has_oracles(instance):
        try:
            return own.decide(instance, Deadline(seconds)) is not None
        except OutOfTime:
            return None
    # The search starts faster than sat.
    status = solve(instance, "search", time_limit=min(seconds or inf, _QUICK), optimize=False).status
    status = solve(instance, time_limit=seconds, optimize=False).status if status == "unknown" else status
    return {"yes": True, "no": False}.get(status)


def random_size(domain: Domain) -> int:
    """The size up to which instances are drawn, unless an answer is missing."""
    return domain.problem.random_size or min(shape.random_size for shape in domain.anatomy.carriers)


def random_instance(domain: Domain, size: int, random: Random, kept: Fields | None = None) -> Problem | None:
    """A restriction such as "cubic" is seldom met by chance. The special cases of the shape are tried then."""
    first = domain.drawn_as or domain.anatomy.carriers[0]
    candidates = (completed(domain, first.random(size, random), size, random) for _ in range(_TRIES))
    if (found := next(domain.built(fields | (kept or {}) for fields in candidates if fields), None)) is not None:
        return found
    special = list(first.structured(size, random))
    random.shuffle(special)
    found = next(domain.built(filter(None, (completed(domain, f, size, random) for f in special))), None)
    if found is None:
        return None
    for _ in range(size):
        steps = [step for step in domain.anatomy.steps(found, random) if not step.shrinks]
        found = next((i for i, _ in _taken(domain, steps, random) if domain.anatomy.size(i) == size), found)
    return found


def completed(domain: Domain, fields: Fields, size: int, random: Random) -> Fields | None:
    """Random values for all that follows the first shape. None if there is none, as for a terminal of no vertices."""
    anatomy = domain.anatomy
    with suppress(InputError):
        for carrier in anatomy.carriers[1:]:
            fields = fields | carrier.random(random.randint(0, size), random)
        for shape in domain.dependents:
            fields = fields | shape.random(anatomy.draft(fields), random)
        return fields
    return None


def flip(
    domain: Domain, start: Problem, oracle: Oracle, random: Random, fits: Callable[[Problem], bool]
) -> Flip | None:
    """Repeat one kind of edit until the answer changes. Nothing says which kind will do that, so several take turns."""
    answer = oracle(start)
    kinds = [list(steps) for _, steps in groupby(sorted(domain.anatomy.steps(start, random), key=_KIND), _KIND)]
    random.shuffle(kinds)

    def walk(steps: list[Step]) -> Iterator[Flip | None]:
        current, edits = start, []
        for _ in range(_LONGEST_WALK):
            following, text = next((pair for pair in _taken(domain, steps, random) if fits(pair[0])), (None, ""))
            if following is None or (found := oracle(following)) is None:
                return
            edits.append(text)
            yield Flip(current, following, edits) if found != answer else None
            current, steps = following, list(domain.anatomy.steps(following, random, steps[0].kind))

    for first in range(0, len(kinds) if answer is not None else 0, _RIVALS):
        walks = list(map(walk, kinds[first : first + _RIVALS]))
        while outcomes := [outcome for walker in walks for outcome in [next(walker, False)] if outcome is not False]:
            for outcome in outcomes:
                if isinstance(outcome, Flip):
                    return outcome
    return None


_KIND = attrgetter("kind")


def _taken(domain: Domain, steps: list[Step], random: Random) -> Iterator[tuple[Problem, str]]:
    for step in random.sample(steps, min(len(steps), _TRIES if domain.restrictions else _RIVALS)):
        if (instance := domain.legal(step.take)) is not None:
            yield instance, step.text


def near_boundary(
    domain: Domain, size: int, oracle: Oracle, random: Random, fits: Callable[[Problem], bool], pairs: int = 1
) -> list[Problem]:
    """Pairs of instances with different answers if walks find them, or one instance, or none.

    They stay close to the size. Later pairs keep the first one's size and parameters, as not all have both answers.
    """
    anatomy, found, kept = domain.anatomy, list[Problem](), Fields()

    def stays(instance: Problem) -> bool:
        return anatomy.size(instance) >= size - 1 and fits(instance)

    for _ in range(pairs):
        start = random_instance(domain, size, random, kept)
        if start is None or not fits(start):
            break
        if domain.asks_solver:  # the start is at the boundary already
            found.append(start)
            continue
        flipped = flip(domain, start, oracle, random, stays)
        if flipped is None:
            return found or [start]
        found += [start if random.random() < 0.2 else flipped.before, flipped.after]  # some lie further away
        yes = flipped.after if oracle(flipped.after) else flipped.before
        size = anatomy.size(yes)
        kept = {} if anatomy.attached else {shape.field: shape.of(yes) for shape in anatomy.parameters}
    return found

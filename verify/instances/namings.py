"""The other members of an instance's isomorphism class, and whether a construction tells them apart."""

from collections.abc import Hashable, Iterator, Sequence
from itertools import permutations, product
from random import Random
from typing import Any

from problems import Problem
from problems.shapes.anatomy import anatomy

_SAMPLED = 24


def namings(instance: Problem, random: Random | None = None, count: int = _SAMPLED) -> Iterator[Problem]:
    """The other instances on the same lists of names: all of them, or with `random` a sample."""
    shapes = anatomy(type(instance))
    groups = [members for _, _, members in shapes.groups(instance)]
    orders: Iterator[Sequence[Sequence[Any]]] = product(*map(permutations, groups))
    if random:
        orders = ([random.sample(group, len(group)) for group in groups] for _ in range(count))

    def facts(member: Problem) -> Hashable:
        """What tells namings apart. A user's instance as a whole may have no hash."""
        return tuple([shape.of(member) for shape in (*shapes.carriers, *shapes.attached)])

    seen = {facts(instance)}
    for order in orders:
        other = shapes.renamed(instance, order)
        if facts(other) not in seen:
            seen.add(facts(other))
            yield other


def form(image: Problem) -> Hashable:
    """Two instances with the same form differ at most in their names, so they have the same answer."""
    return anatomy(type(image)).form(image)

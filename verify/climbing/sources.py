"""Large source instances that are still easy to decide. None of this asks a solver."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import islice
from random import Random
from typing import Any, NamedTuple

from problems import Parameter, Problem, Vertex
from problems.shapes.anatomy import anatomy
from problems.shapes.families import CONNECTED_FAMILIES
from problems.shapes.shape import Fields
from verify.instances.boundary import completed, random_instance
from verify.instances.domain import Domain

_WAYS_PER_CORE = 4
_TRIES = 4


def numbered(sort: str, items: Sequence[Any]) -> list[Vertex]:
    """The names that files use. Letters would run into those of gadgets, such as s, t and a'."""
    prefix = "set " if sort == "set" else ""
    return [f"{prefix}{i + 1}" for i in range(len(items))]


class Recipe(NamedTuple):
    """An instance on its way from a worker. A user's class may not survive being pickled."""

    size: int
    fields: Fields
    place: int | None
    """Instead of the fields, for a problem that lists itself."""

    @staticmethod
    def of(instance: Problem, size: int = 0, place: int | None = None) -> "Recipe":
        if place is not None:
            return Recipe(size, {}, place)
        shapes = anatomy(type(instance))
        return Recipe(shapes.size(instance), {name: getattr(instance, name) for name in shapes.varied}, None)

    def instance(self, domain: Domain) -> Problem:
        if self.place is not None:
            return next(islice(domain.problem.instances(self.size), self.place, None))
        instance: Problem = domain.anatomy.build(self.fields)
        return instance


@dataclass(frozen=True)
class Sources:
    domain: Domain
    cores: Sequence[Problem]
    """Small instances of both answers, most of them one edit away from the other answer."""

    @property
    def has_numbers(self) -> bool:
        return not self.domain.is_listed and any(any(self.domain.anatomy.numbers(core)) for core in self.cores)

    def legal(self, build: Callable[[], Problem]) -> Problem | None:
        try:
            return self.domain.legal(build)
        except Exception:  # the problem or its precondition was not written for such an instance
            return None

    def built(self, candidates: Iterable[Fields | None]) -> Iterator[Problem]:
        instances = (self.legal(partial(self.domain.anatomy.build, fields)) for fields in candidates if fields)
        return (instance for instance in instances if instance is not None)

    def changed(self, instance: Problem, fields: Fields) -> Problem | None:
        return next(self.built([self.domain.anatomy.fields_of(instance) | fields]), None)

    def presented(self, instance: Problem, random: Random) -> Problem | None:
        """With numbers for names, and each sort of item in its order, reversed or shuffled."""
        shapes = self.domain.anatomy
        groups = [members for _, _, members in shapes.groups(instance)]
        orders = [
            random.choice([group, group[::-1], group[::-1], random.sample(group, len(group))]) for group in groups
        ]
        named = self.legal(lambda: shapes.relabelled(shapes.renamed(instance, orders), numbered))
        return named or self.legal(lambda: shapes.relabelled(instance, numbered))

    def adjustable(self, instance: Problem) -> dict[str, range]:
        """The fields that move the boundary between yes and no, each with the values that can matter."""
        return {shape.field: shape.values(instance) for shape in self.domain.parameters if isinstance(shape, Parameter)}

    def hidden(self, size: int, count: int, random: Random) -> list[Problem]:
        """Small instances inside large ones."""
        shapes, found = self.domain.anatomy, list[Problem]()
        cores = [core for core in self.cores if shapes.size(core) < size]
        for core in random.sample(cores, min(len(cores), count)):
            ways = list(self.built(shapes.hiding(core, size, random)))
            found += random.sample(ways, min(len(ways), _WAYS_PER_CORE))
            if len(found) >= count:
                break
        return found[:count]

    def whole(self, size: int, count: int, random: Random) -> list[Problem]:
        """Connected special cases, then random instances and the other special cases in turn."""
        domain = self.domain
        if domain.asks_solver:
            return []
        special = list(domain.anatomy.carriers[0].structured(size, random))
        first, rest = special[:CONNECTED_FAMILIES], special[CONNECTED_FAMILIES:]
        random.shuffle(first)
        random.shuffle(rest)
        found = list(islice(self.built(completed(domain, fields, size, random) for fields in first), 2 * count // 3))
        others = self.built(completed(domain, fields, size, random) for fields in rest)
        for _ in range(count):
            drawn = next(others, None), self.legal(partial(self._random, size, random))
            found += [instance for instance in drawn if instance is not None]
            if len(found) >= count or drawn == (None, None):
                break
        return found[:count]

    def _random(self, size: int, random: Random) -> Problem:
        instance = random_instance(self.domain, size, random)
        if instance is None:
            raise LookupError("no instance of this size was found")
        return instance

    def listed(self, size: int, most: int, count: int, random: Random) -> list[tuple[int, Problem]]:
        """Some of the first that the problem lists itself, each with its place."""
        try:
            first = enumerate(islice(self.domain.problem.instances(size), most))
            allowed = [(place, instance) for place, instance in first if self.domain.holds(instance)]
        except Exception:  # the problem was not written for this size
            return []
        return random.sample(allowed, min(count, len(allowed)))

    def with_magnitude(self, magnitude: int, count: int, random: Random) -> list[Problem]:
        """Small instances with numbers at, or next to, this one."""
        cores = [core for core in self.cores if any(self.domain.anatomy.numbers(core))]
        changes = [_one_number, _scaled, _total, _two_numbers, _nearly_scaled, _all_raised]
        candidates = (
            self._renumbered(
                random.choice(cores), changes[i % len(changes)], magnitude + (1, 0, 1, -1, 0)[i % 5], random
            )
            for i in range(_TRIES * count if cores else 0)
        )
        return list(islice(self.built(candidates), count))

    def with_one_large(self, magnitude: int) -> Iterator[Problem]:
        """The smallest instances, each with one number after the other made this large. All else stays."""
        shapes = self.domain.anatomy
        for core in sorted(self.cores, key=shapes.size):
            old = shapes.numbers(core)
            changed = ([*old[:i], _with_sign_of(old[i], magnitude), *old[i + 1 :]] for i in range(len(old)))
            yield from self.built(shapes.with_numbers(core, numbers) for numbers in changed)

    def _renumbered(self, core: Problem, change: "_Change", large: int, random: Random) -> Fields:
        shapes = self.domain.anatomy
        old = shapes.numbers(core)
        sizes, follow = change(list(map(abs, old)), large, random)
        fields = shapes.with_numbers(core, map(_with_sign_of, old, sizes))
        adjustable = list(self.adjustable(core))
        for field in adjustable:
            if len(adjustable) == 1 or random.random() < 0.75:  # one of several may count items, and not add them up
                fields[field] = _with_sign_of(fields[field], max(follow(abs(fields[field])), 0))
        return fields


def _with_sign_of(old: int, size: int) -> int:
    return -size if old < 0 else size


_Changed = tuple[list[int], Callable[[int], int]]
"""The new numbers, and what a sum of old ones may have become."""
_Change = Callable[[list[int], int, Random], _Changed]


def _raised(numbers: list[int], count: int, step: Callable[[int], int], random: Random) -> _Changed:
    places = random.sample(range(len(numbers)), min(count, len(numbers)))
    amount, in_the_sum = step(numbers[places[0]]), random.randint(0, len(places))
    raised = [max(number + amount, 0) if i in places else number for i, number in enumerate(numbers)]
    return raised, lambda total: total + in_the_sum * amount


def _one_number(numbers: list[int], large: int, random: Random) -> _Changed:
    return _raised(numbers, 1, lambda old: large - old, random)


def _two_numbers(numbers: list[int], large: int, random: Random) -> _Changed:
    return _raised(numbers, 2, lambda old: large - old, random)


def _total(numbers: list[int], large: int, random: Random) -> _Changed:
    return _raised(numbers, 1, lambda old: large - sum(numbers), random)


def _all_raised(numbers: list[int], large: int, random: Random) -> _Changed:
    return _raised(numbers, len(numbers), lambda old: large - max(numbers), random)


def _scaled(numbers: list[int], large: int, random: Random) -> _Changed:
    """Most problems keep their answer. The factor is odd, so that the last digits matter too."""
    factor = max(large // max(numbers) - 1, 1) | 1
    return [factor * number for number in numbers], lambda total: factor * total


def _nearly_scaled(numbers: list[int], large: int, random: Random) -> _Changed:
    scaled, follow = _scaled(numbers, large, random)
    return _raised(scaled, 1, lambda old: random.choice((-1, 1)), random)[0], follow

"""Tries hard to break the locality law before a proof rests on it."""

import json
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cache
from itertools import chain, compress, islice, product
from random import Random

from problems import InputError, Membership, edge
from problems.formats import to_json
from problems.shapes.families import families
from problems.shapes.isomorphism import Frame, Masks, edges_of, graphs
from problems.vertices import Fact
from reductions import Reduction
from solvers.runtime.progress import Deadline
from verify.laws.checking import LAWS
from verify.running.batches import Terms
from verify.symbolic.images import ConstructionFailed, Images
from verify.symbolic.locality import NotLocal
from verify.symbolic.plain.watch.branches import Watch
from verify.symbolic.universe import Universe, universe
from verify.tracing.never_ran import Gap

# Bounds on the number of facts.
_EVERY_INSTANCE = 10  # graphs of 5 vertices
_EVERY_SMALLER_CLASS = 16  # graphs of 6 vertices, and 4 sets over 4 elements
_EVERY_CLASS = 21  # graphs of 7 vertices
_EVERY_COUNT = 300
_TWO_NAMINGS = 1000

_SUSPECTS = 20
_SHOWN = 2000  # characters of an instance in a message


class Attack:
    def __init__(self, reduction: Reduction, deadline: Deadline) -> None:
        self._reduction, self._deadline = reduction, deadline
        self._watch = Watch(reduction.construct)
        self.tested = 0

    def run(self, images: Images, size: int, parameter: int | None) -> list[Gap]:
        """Raises NotLocal, or returns the branches that the instances of this size have left untested."""
        facts, watch = len(images.universe.facts), self._watch
        if refusal := self._refusal(images, self._watched(images, samples(images.universe))):
            raise refusal
        # With every instance tested, a branch that none took does not matter.
        untested, path = [] if facts <= _EVERY_INSTANCE else watch.untested(), watch.size_path()
        for smaller in self._smaller(size, parameter):
            with suppress(ConstructionFailed):  # a fault there is no fault of locality
                small = Images(self._reduction, smaller, self._deadline)
                if refusal := self._refusal(small, _classes(smaller)):
                    for present in _classes(smaller):
                        small.call(watch.run, present)
                    if watch.size_path() <= path:  # or it is a special case for small sizes, and not for this one
                        raise refusal
        return untested

    def _watched(self, images: Images, instances: Iterator[set[Fact]]) -> Iterator[set[Fact]]:
        is_watching = True
        for i, present in enumerate(instances, 1):
            if is_watching:
                images.call(self._watch.run, present)
            if is_watching and len(images.universe.facts) > _TWO_NAMINGS and i % 8 == 0:  # the probes are slow
                is_watching = bool(self._watch.untested())
            yield present

    def _smaller(self, size: int, parameter: int | None) -> Iterator[Universe]:
        for smaller in range(size):
            with suppress(InputError):  # it does not split into the classes
                space = universe(self._reduction.source, smaller, parameter)
                if len(space.facts) > _EVERY_SMALLER_CLASS:
                    return
                yield space

    def _refusal(self, images: Images, instances: Iterator[set[Fact]]) -> NotLocal | None:
        """Of the instances that break locality, it shows one that also breaks law 1 or 2, if an early one does."""

        def faults() -> Iterator[tuple[set[Fact], str]]:
            for present in instances:
                self.tested += 1
                if fault := images.fault(present):
                    yield present, fault

        bare = replace(self._reduction, forward=None, backward=None, promises=None)
        terms, texts = Terms(deadline=Deadline(min(self._deadline.remaining(), 10))), []
        for present, fault in islice(faults(), _SUSPECTS):
            instance = images.universe.build(present)
            verdict, shown = terms.check(bare, instance), json.dumps(to_json(instance))
            where = f"on {shown}" if len(shown) <= _SHOWN else f"on an instance with {len(present):,} facts"
            if verdict.status == "counterexample":
                return images.refusal(f"{fault}, {where}. That is also a counterexample to {LAWS[verdict.law or '']}")
            texts.append(f"{fault}, {where}")
            if not terms.deadline.remaining():
                break
        return images.refusal(texts[0]) if texts else None


def samples(space: Universe) -> Iterator[set[Fact]]:
    """Every instance if they are few. Otherwise some of every density, the structured ones, and every class."""
    facts, random = space.facts, Random(0)
    if (m := len(facts)) <= _EVERY_INSTANCE:
        return (set(compress(facts, chosen)) for chosen in product((False, True), repeat=m))
    counts = [m, 0, 1, 3, m // 8, m // 2, 3 * m // 4, m - 1, *(range(2, m) if m <= _EVERY_COUNT else ())]
    namings = [None, random] if m <= _TWO_NAMINGS else [None]
    return chain(
        (set(random.sample(facts, count)) for count in counts),
        (_named(space, edges, naming) for edges in families(_frame(space)) for naming in namings),
        _classes(space) if m <= _EVERY_CLASS else (),
    )


def _classes(space: Universe) -> Iterator[set[Fact]]:
    random = Random(0)
    return (_named(space, edges_of(graph), random) for graph in _representatives(_frame(space)))


@cache
def _representatives(frame: Frame) -> list[Masks]:
    return list(graphs(frame))


def _frame(space: Universe) -> Frame:
    return Frame(tuple(map(len, space.groups)), edges_inside=len(space.groups) == 1 and bool(space.facts))


def _named(space: Universe, edges: Iterable[tuple[int, int]], random: Random | None) -> set[Fact]:
    name = [v for group in space.groups for v in (random.sample(group, len(group)) if random else group)]
    fact = Membership if space.facts and isinstance(space.facts[0], Membership) else edge
    return {fact(name[u], name[v]) for u, v in edges}

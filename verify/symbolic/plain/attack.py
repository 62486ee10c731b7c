"""Checks the locality law on a plain function's images, and tries hard to break it. docs/proofs.md lists the tests."""

import json
from collections.abc import Iterable, Iterator, Set
from contextlib import suppress
from dataclasses import replace
from functools import cache
from itertools import islice
from random import Random
from typing import NamedTuple

from problems import InputError, Instance, Membership, Vertex, edge
from problems.bnsl.scores import ParentSet
from problems.formats import to_json
from problems.shapes.families import families
from problems.shapes.isomorphism import Frame, Masks, edges_of, graphs
from problems.vertices import Fact, quoted
from reductions import Reduction
from solvers.runtime.progress import Deadline
from verify.laws.checking import LAWS
from verify.running.batches import Terms
from verify.symbolic.images import ConstructionFailed, Images
from verify.symbolic.locality import NotLocal, parents_in
from verify.symbolic.plain.watch.branches import Watch
from verify.symbolic.proof import Proof
from verify.symbolic.universe import Universe, universe

_MOST_SUSPECTS = 20  # instances that break locality, among which to look for a counterexample
_SECONDS_FOR_SUSPECTS = 10
_MOST_SHOWN = 2000  # characters of an instance in a message


class FunctionImages(Images):
    """The real images, each checked against the locality law. The fullest is that of the instance with every fact."""

    def __init__(self, reduction: Reduction, universe: Universe, deadline: Deadline) -> None:
        super().__init__(reduction, universe, deadline)
        facts = set(universe.facts)
        self.fullest = self._image(facts)
        for entry in self.fullest.entries:
            for fact in (*entry.because, *entry.switched.values()):
                if fact not in facts:
                    raise NotLocal(f"{reduction.name} gives {fact!r} as a reason, which is no edge(u, v) or Membership")

    def of(self, present: Set[Fact]) -> Instance:
        image = self._image(present)
        if fault := locality_fault(self.fullest, present, image):
            raise self.refusal(fault)
        return image

    def fault(self, present: Set[Fact]) -> str | None:
        return locality_fault(self.fullest, present, self._image(present))

    def refusal(self, fault: str) -> NotLocal:
        reason = f" ({self.reduction.why_not_local})" if self.reduction.why_not_local else ""
        return NotLocal(f"{self.reduction.name} breaks the locality law that prove rests on: {fault}{reason}")

    def _image(self, present: Set[Fact]) -> Instance:
        image = self.call(self.reduction.construct, present)
        if not isinstance(image, Instance) or image.threshold is None:
            raise ConstructionFailed(self.universe.build(present))
        return image


def predicted_scores(fullest: Instance, present: Set[Fact]) -> set[tuple[Vertex, ParentSet, int]]:
    found = ((entry, parents_in(entry, present)) for entry in fullest.entries)
    return {(entry.child, parents, entry.score) for entry, parents in found if parents is not None}


def locality_fault(fullest: Instance, present: Set[Fact], image: Instance) -> str | None:
    """How the image differs from what the fullest image predicts. Vertices without scores do not count."""
    if image.threshold != fullest.threshold:
        return f"t is {image.threshold} for one instance, but {fullest.threshold} for the fullest"
    if image.constraint != fullest.constraint:
        return f"the constraint is {image.constraint} for one instance, but {fullest.constraint} for the fullest"
    actual = {(v, parents, score) for v, listed in image.scores.items() for parents, score in listed.items()}
    predicted = predicted_scores(fullest, present)
    for entries, fault in (
        (predicted - actual, "is missing although the facts in its `because` hold"),
        (actual - predicted, "is not in the fullest image, or is there with other facts"),
    ):
        if entries:
            entry = min(f"f({quoted(v)} | {quoted(parents)}) = {score}" for v, parents, score in entries)
            return f"the entry {entry} {fault}"
    return None


class Effort(NamedTuple):
    """Up to how many facts each kind of test is made."""

    every_instance: int = 10  # graphs of 5 vertices
    every_smaller_class: int = 16  # graphs of 6 vertices, and 4 sets over 4 elements
    every_class: int = 21  # graphs of 7 vertices
    every_count: int = 300
    thorough: int = 1000  # two namings of each family, and every sample is watched


_USUAL = Effort()


class Attack:
    """On the size and parameter of the proof, which is told how much was `tested`, and what stays `untested`."""

    def __init__(self, reduction: Reduction, deadline: Deadline, proof: Proof, effort: Effort = _USUAL) -> None:
        self._reduction, self._deadline, self._proof, self._effort = reduction, deadline, proof, effort
        self._watch = Watch(reduction.construct)

    def run(self, space: Universe) -> FunctionImages:
        """The images, once they have withstood the attack. Raises NotLocal."""
        images = FunctionImages(self._reduction, space, self._deadline)
        if refusal := self._refusal(images, self._watched_samples(images)):
            raise refusal
        is_exhaustive = len(space.facts) <= self._effort.every_instance
        untested = [] if is_exhaustive else self._watch.untested()  # a branch that no instance takes does not matter
        path = self._watch.size_path()
        for smaller in self._smaller_universes():
            with suppress(ConstructionFailed):  # that is no fault of locality
                self._test_smaller(FunctionImages(self._reduction, smaller, self._deadline), path)
        self._proof.untested = untested
        return images

    def _watched_samples(self, images: FunctionImages) -> Iterator[Set[Fact]]:
        """The probes are slow, so in a large universe the watch ends once no branch is left untested."""
        may_stop = len(images.universe.facts) > self._effort.thorough
        is_watching = True
        for count, present in enumerate(samples(images.universe, self._effort), 1):
            if is_watching:
                images.call(self._watch.run, present)
                if may_stop and count % 8 == 0:  # asking is slow too
                    is_watching = bool(self._watch.untested())
            yield present

    def _smaller_universes(self) -> Iterator[Universe]:
        for size in range(self._proof.size or 0):
            with suppress(InputError):  # it does not split into the classes
                space = universe(self._reduction.source, size, self._proof.parameter)
                if len(space.facts) > self._effort.every_smaller_class:
                    return
                yield space

    def _test_smaller(self, images: FunctionImages, path: Set[tuple[int, bool]]) -> None:
        """A fault at a smaller size counts, unless the code leaves the path that it takes for the size asked for."""
        if refusal := self._refusal(images, _one_per_class(images.universe)):
            for present in _one_per_class(images.universe):
                images.call(self._watch.run, present)
            if self._watch.size_path() <= path:
                raise refusal

    def _faults(self, images: FunctionImages, instances: Iterable[Set[Fact]]) -> Iterator[tuple[Set[Fact], str]]:
        for present in instances:
            self._proof.tested += 1
            if fault := images.fault(present):
                yield present, fault

    def _refusal(self, images: FunctionImages, instances: Iterable[Set[Fact]]) -> NotLocal | None:
        """Of the instances that break locality, it shows one that also breaks law 1 or 2, or else the first."""
        bare = replace(self._reduction, forward=None, backward=None, promises=None)
        terms = Terms(deadline=Deadline(min(self._deadline.remaining(), _SECONDS_FOR_SUSPECTS)))
        first = None
        for present, fault in islice(self._faults(images, instances), _MOST_SUSPECTS):
            instance = images.universe.build(present)
            shown = json.dumps(to_json(instance))
            if len(shown) > _MOST_SHOWN:
                shown = f"an instance with {len(present):,} facts"
            verdict = terms.check(bare, instance)
            if verdict.status == "counterexample":
                law = LAWS[verdict.law or ""]
                return images.refusal(f"{fault}, on {shown}. That is also a counterexample to {law}")
            if first is None:
                first = images.refusal(f"{fault}, on {shown}")
            if not terms.deadline.remaining():
                break
        return first


def samples(space: Universe, effort: Effort = _USUAL) -> Iterator[Set[Fact]]:
    """Every instance if they are few. Otherwise some of every density, the structured ones, and every class."""
    m = len(space.facts)
    if m <= effort.every_instance:
        yield from space.subsets()
        return
    random = Random(0)
    counts = [m, 0, 1, 3, m // 8, m // 2, 3 * m // 4, m - 1]  # the watch needs the fullest instance first
    if m <= effort.every_count:
        counts += range(2, m)
    for count in counts:
        yield set(random.sample(space.facts, count))
    for edges in families(_frame(space)):
        yield _named(space, edges)
        if m <= effort.thorough:
            yield _named(space, edges, random)
    if m <= effort.every_class:
        yield from _one_per_class(space)


def _one_per_class(space: Universe) -> Iterator[Set[Fact]]:
    """One instance of each isomorphism class, named at random."""
    random = Random(0)
    return (_named(space, edges_of(graph), random) for graph in _representatives(_frame(space)))


@cache
def _representatives(frame: Frame) -> list[Masks]:
    return list(graphs(frame))


def _frame(space: Universe) -> Frame:
    """An instance is a graph on the groups: a set system is bipartite, and a colour class has no edge inside."""
    return Frame(tuple(map(len, space.groups)), edges_inside=len(space.groups) == 1 and bool(space.facts))


def _named(space: Universe, edges: Iterable[tuple[int, int]], random: Random | None = None) -> set[Fact]:
    """The facts for these edges between numbers. With `random`, the names are shuffled within each group."""
    groups = [random.sample(group, len(group)) for group in space.groups] if random else space.groups
    name = [v for group in groups for v in group]
    fact = Membership if space.facts and isinstance(space.facts[0], Membership) else edge
    return {fact(name[u], name[v]) for u, v in edges}

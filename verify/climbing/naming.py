"""Does the image depend on what the vertices are called, or on their order? Where it does, the laws are tried."""

from collections.abc import Hashable, Iterator, Sequence
from functools import partial
from typing import Any

from problems import Problem, Vertex
from problems.shapes.anatomy import anatomy
from problems.vertices import quoted
from verify.climbing.probe import Probe
from verify.climbing.sources import numbered
from verify.instances.namings import form
from verify.tracing.recording import Recorder

NAMES = 12
"""With "1" to "12", text sorts otherwise than numbers, and two names side by side can be read in two ways."""
_GADGETS_TRIED = 6


def _harmless(sort: str, items: Sequence[Any]) -> list[Vertex]:
    """They sort as they are listed, and none is part of another."""
    return [f"{sort[0]}q{i:03}" for i in range(len(items))]


def _form(probe: Probe, instance: Problem) -> Hashable:
    image = probe.built(probe.reduction.construct, instance)
    return form(image) if isinstance(image, Problem) else None


def _depends_on_names(probe: Probe, instance: Problem) -> bool:
    harmless = probe.sources.legal(partial(probe.anatomy.relabelled, instance, _harmless))
    return harmless is not None and _form(probe, instance) != _form(probe, harmless)


def try_names(probe: Probe, candidates: Sequence[Problem]) -> None:
    """In a small instance, what the names do to the image is most likely to change the answer."""

    def shuffled(sort: str, items: Sequence[Any]) -> list[Vertex]:
        return probe.random.sample(numbered(sort, range(max(NAMES, len(items)))), len(items))

    depends = partial(_depends_on_names, probe)
    for candidate in candidates:
        instance = probe.sources.legal(partial(probe.anatomy.relabelled, candidate, shuffled))
        if instance is not None and depends(instance):
            probe.check_at_boundary(instance, depends)
            for smaller in _ever_smaller(probe, instance):
                if probe.anatomy.size(smaller) <= NAMES // 2:
                    probe.check_at_boundary(smaller, depends)


def _ever_smaller(probe: Probe, instance: Problem) -> Iterator[Problem]:
    """Each still depends on its names."""
    while True:
        steps = [step for step in probe.anatomy.steps(instance, probe.random) if step.shrinks]
        kinds = [step.kind for step in steps]  # whole vertices come first
        steps.sort(key=lambda step: (kinds.index(step.kind), probe.random.random()))
        edited = (probe.sources.legal(step.take) for step in steps)
        smaller = next((near for near in edited if near is not None and _depends_on_names(probe, near)), None)
        if smaller is None:
            return
        yield (instance := smaller)


def try_orders(probe: Probe, cores: Sequence[Problem]) -> None:
    """The cores have held. So does another order of one, if its image is the same up to isomorphism."""
    for core in cores:
        other = probe.sources.presented(core, probe.random)
        if other is not None and _form(probe, other) != _form(probe, core):
            probe.check(other)


def clashes(probe: Probe, cores: Sequence[Problem]) -> list[str]:
    """Gives an item of the source the name of a gadget. No law is tried on that, as it would be contrived."""
    recorder = Recorder(probe.reduction)
    for core in cores:
        image, old = probe.built(probe.reduction.construct, core), list(probe.anatomy.names(core))
        if not (old and isinstance(image, Problem)):
            continue
        new = [name for name in anatomy(type(image)).names(image) if isinstance(name, str) and name not in old]
        for name in probe.random.sample(new, min(len(new), _GADGETS_TRIED)):
            item = min(old, key=lambda item: str(item) in name)  # if possible, one that the gadget is not made of
            # The name may sort otherwise than the old one did, so one that sorts just like it is compared.
            clashing, like = (_renamed_form(probe, recorder, core, item, text) for text in (name, name + "\0"))
            if clashing != like:
                advice = "Gadget(role, *parts) makes names that no source has"
                return [f"a source that uses the name {quoted(name)} clashes with that gadget; {advice}"]
    probe.count_as_run(recorder)  # code that avoids clashes has done its job
    return []


def _renamed_form(probe: Probe, recorder: Recorder, source: Problem, old: Vertex, new: Vertex) -> Hashable:
    try:
        renamed = probe.anatomy.relabelled(source, lambda _, items: [new if item == old else item for item in items])
        return form(recorder.call(probe.reduction.construct, renamed)) if probe.sources.domain.holds(renamed) else None
    except Exception as error:
        return type(error).__name__

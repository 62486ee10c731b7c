"""What each part of a source became. That is found by experiment, so it works for any construction and any chain."""

from collections import defaultdict
from contextlib import suppress
from operator import ne

from bnsl_hardness.drawing.scene import Part
from bnsl_hardness.play.controls import Control, applied
from bnsl_hardness.play.parts import Carried, ends_of, part_id, parts_of
from problems import Problem
from problems.shapes.shape import NumberInput
from reductions import Reduction
from solvers.runtime.progress import Deadline

_NUMBERED = ("clause", "variable", "position")  # removing one of these renames those after it


def traces(
    reduction: Reduction, source: Problem, image: Problem, controls: list[Control], deadline: Deadline
) -> dict[str, list[str]]:
    """Per part of the source, those of the image that change when it is removed, negated or raised."""
    parts, found = parts_of(image), defaultdict[Part, set[Part]](set)
    for control in filter(_is_a_probe, controls):
        with suppress(Exception):  # the construction need not take this neighbour, and time may be up
            deadline.tick()
            value = str(control.change.value + 1) if isinstance(control.change, NumberInput) else None
            changed = _changed(parts, parts_of(reduction.construct(applied(source, control, value)[0])))
            # Of several edits, the one that disturbs least shows best what belongs to the part.
            found[control.on[0]] = min(filter(None, (changed, found[control.on[0]])), key=len, default=set())
    for part in [part for part in found if part.sort == "occurrence"]:
        for end in ends_of(part):
            found[end] |= found[part]
    by_item = {part[1:]: part for part in parts}
    for part in parts_of(source):
        if (twin := by_item.get(part[1:])) and part.sort == "vertex":  # it stands for itself, not for all its links
            linked = [found[link] for link in list(found) if part in ends_of(link) or link.sort == "entry"]
            found[part] = {twin} | {other for other in found[part].difference(*linked) if other.sort == "vertex"}
        elif twin and not found[part]:
            found[part] = {twin}
    return {part_id(part): sorted(map(part_id, changed)) for part, changed in found.items() if changed}


def _is_a_probe(control: Control) -> bool:
    if len(on := control.on) != 1:
        return False
    if on[0].sort in _NUMBERED:
        return isinstance(control.change, NumberInput)
    return control.gesture.takes_away


def _changed(parts: Carried, other: Carried) -> set[Part]:
    """What is gone. Failing that, what carries another number, and the ends of what is new."""
    if rows := [row for part, row in other.items() if part.sort == "position"]:  # their places may have shifted
        distance = {part: min(sum(map(ne, row, known)) for row in rows) for part, known in parts.items()}
        return {part for part, far in distance.items() if part.sort == "position" and far == max(1, *distance.values())}
    gone, new = parts.keys() - other.keys(), other.keys() - parts.keys()
    for entry in [part for part in gone if part.sort == "entry"]:
        v, parents = entry.item
        is_replaced = any(part.sort == "entry" and part.item[0] == v for part in new)
        gone |= {*ends_of(entry), *(Part(entry.field, "arc", (u, v)) for u in parents if not is_replaced)}
    ends = {end for part in new for end in ends_of(part) if end in parts}
    return gone or ends | {part for part in parts if parts[part] != other[part]}

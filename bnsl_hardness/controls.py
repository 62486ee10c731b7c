"""The edits and numbers that the page offers for an instance. They come from its shapes."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain, islice
from random import Random
from typing import Any, NamedTuple

from bnsl_hardness.parts import Part, ends_of, part_id, part_of, parts_of
from bnsl_hardness.provenance import Probe
from problems import InputError, Problem
from problems.formats.text.numerals import integer
from problems.shapes.anatomy import anatomy
from problems.shapes.formulas import FormulaShape
from problems.shapes.graphs import DigraphShape
from problems.shapes.shape import Edit, Gesture, Moved, NumberInput, Shape

_MOST = 10_000
_NUMBERED = ("clause", "variable", "position", "row", "column", "cell")  # removing one renames those after it


class Control(NamedTuple):
    shape: Shape
    gesture: Gesture
    change: Edit | NumberInput

    @property
    def on(self) -> list[Part]:
        return [part_of(self.shape, item) for item in self.gesture.on]

    @property
    def removes(self) -> bool:
        """Negating takes a literal away too, but leaves another in its place."""
        return self.gesture.takes_away and isinstance(self.change, Edit) and self.change.shrinks


def controls_of(instance: Problem, *, is_drawn: bool = True) -> list[Control]:
    """Without a picture nothing can be pointed at, so only the parameters are left."""

    def every() -> Iterator[Control]:
        for shape in shapes:
            yield from (
                Control(shape, number_input.gesture, number_input)
                for number_input in shape.number_inputs(instance)
                if is_drawn or not number_input.gesture.on
            )
        for shape in shapes if is_drawn else ():
            edits = chain(shape.edits(instance, Random(0)), shape.more_edits(instance))
            yield from (Control(shape, edit.gesture, edit) for edit in edits if edit.gesture)

    shapes = anatomy(type(instance)).in_order
    return list(islice(every(), _MOST))


def controls_json(controls: list[Control]) -> Iterator[dict[str, Any]]:
    """What removes a link is also offered for its two ends."""
    for number, control in enumerate(controls):
        gesture, on = control.gesture, control.on
        value = str(control.change.value) if isinstance(control.change, NumberInput) else None
        data = {"number": number, "label": gesture.label, "value": value, "ordered": gesture.is_ordered}
        yield data | {"on": list(map(part_id, on)), "removes": control.removes}
        if control.removes and len(ends := ends_of(on[0])) == 2:
            is_arc = isinstance(control.shape, DigraphShape)
            yield data | {"on": list(map(part_id, ends)), "label": "Remove the link", "ordered": is_arc}


def probes(instance: Problem, controls: list[Control]) -> Iterator[Probe]:
    """The edits that take away or raise one part, and rename no other."""
    edited = partial(anatomy(type(instance)).edited, instance)
    for control in controls:
        if len(control.on) != 1:
            continue
        part, change = control.on[0], control.change
        if part.sort in _NUMBERED and isinstance(change, NumberInput):
            yield part, partial(edited, control.shape, partial(change.fields, change.value + 1), {})
        elif part.sort not in _NUMBERED and isinstance(change, Edit) and control.gesture.takes_away:
            yield part, partial(edited, control.shape, change.fields, change.moved)


def applied(instance: Problem, control: Control, value: str | None) -> tuple[Problem, str, dict[str, str | None]]:
    """The new instance, the edit in words, and the new names of renumbered parts, or None for those that go."""
    shapes, change = anatomy(type(instance)), control.change
    edited: Callable[..., Problem] = partial(shapes.edited, instance, control.shape)
    if isinstance(change, NumberInput):
        if not re.fullmatch(r"\s*-?\d+\s*", value or ""):
            raise InputError(f"{change.gesture.label} must be a whole number")
        number = integer((value or "").strip(), change.gesture.label)
        return edited(partial(change.fields, number), {}), f"{change.gesture.label} is set to {number}", {}
    moved = dict(change.moved)
    if isinstance(control.shape, FormulaShape) and "variable" in moved:
        moved["variable"] = {s * old: new and s * new for old, new in moved["variable"].items() for s in (1, -1)}
    own = (part for part in parts_of(instance) if part.field == control.shape.field)
    renamed = {part_id(part): new and part_id(new) for part in own if (new := _moved(part, control, moved)) != part}
    return edited(change.fields, change.moved), change.text, renamed


def _moved(part: Part, control: Control, moved: Moved) -> Part | None:
    """An occurrence or a cell goes where its two ends go."""
    is_a_pair = part.sort in ("occurrence", "cell")
    ends = ends_of(part, control.shape) if is_a_pair else [part]
    new = tuple(moved.get(end.sort, {}).get(end.item, end.item) for end in ends)
    return None if None in new else part._replace(item=new if is_a_pair else new[0])


def numbered_parts(instance: Problem) -> list[str]:
    """In another instance, their names may mean other parts."""
    return [part_id(part) for part in parts_of(instance) if part.sort in (*_NUMBERED, "occurrence")]

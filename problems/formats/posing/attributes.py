"""Weights and terminals, from what a file says about its items."""

from typing import Any

from problems.errors import InputError
from problems.formats.readers.contents import Contents
from problems.formats.text.numerals import integer
from problems.shapes.anatomy import Anatomy
from problems.shapes.attached import Attached, PairsShape, TerminalShape, TerminalsShape, WeightsShape
from problems.shapes.shape import Draft, Fields
from problems.vertices import quoted

_WEIGHTS = ("weight", "cost", "length", "distance")
_ROLES = {"source": ("s",), "start": ("s",), "target": ("t",), "sink": ("t",), "end": ("t",)}  # DIMACS: `n 1 s`
_TRUTH = dict.fromkeys(("true", "yes", "1", "1.0"), True) | dict.fromkeys(("false", "no", "0", "0.0", ""), False)


def attribute_for(shape: Attached, parts: Anatomy, contents: Contents) -> str | None:
    """The one that is named like the field. A usual name will do if no other field could mean it."""
    own, present = shape.field.lower(), contents.attributes.get(shape.sort, {})
    is_alone = sum(type(other) is type(shape) and other.sort == shape.sort for other in parts.attached) == 1
    weights = (*_WEIGHTS, "value") if shape.sort == "edge" else _WEIGHTS
    usual: dict[type, tuple[str, ...]] = {
        WeightsShape: weights if is_alone else (),
        TerminalsShape: ("terminal", "t") if is_alone else (),
        TerminalShape: _ROLES.get(own, ()),
    }
    taken = {other.field.lower().removesuffix("s") for other in parts.attached if other is not shape}
    for names in ([own.removesuffix("s") or own], usual.get(type(shape), ())):
        found = [name for name in present if _stem(name) in names and _stem(name) not in taken]
        if len(found) > 1:
            choice = " or ".join(f"--field {shape.field}={name}" for name in found)
            how = choice if isinstance(shape, WeightsShape) else f"--field {shape.field}=..."
            raise InputError(f"both {quoted(found[0])} and {quoted(found[1])} may be the {shape.field}; pass {how}")
        if found and not isinstance(shape, PairsShape):
            return found[0]
    return None


def _stem(name: str) -> str:
    return name.lower().removesuffix("s") or name.lower()


def from_attribute(shape: Attached, instance: Draft, contents: Contents, name: str) -> Fields:
    present = contents.attributes.get(shape.sort, {})
    if name not in present:
        names = ", ".join(map(quoted, sorted(present))) or "none"
        raise InputError(f"there is no attribute {quoted(name)}; the file's {shape.sort} attributes are {names}")
    contents.extras.discard((shape.sort, name))
    said, listed = present[name], contents.listed(shape, instance)
    if isinstance(said, list):
        said = {place: text for place, text in enumerate(said) if text}
    for key in said.keys() - listed.keys():
        raise InputError(f"the unknown {shape.sort} {quoted(key)} has the attribute {quoted(name)}")
    if isinstance(shape, TerminalsShape):
        for v, text in ((v, text) for v, text in said.items() if text.lower() not in _TRUTH):
            raise InputError(f"{quoted(name)} of vertex {quoted(v)} must be true or false, not {text[:40]!r}")
        return shape.marking(instance, [(v,) for v, text in said.items() if _TRUTH[text.lower()]])
    assert isinstance(shape, WeightsShape)
    weights = []
    for key, items in listed.items():
        what = f"{shape.sort} {quoted(shape.text(items[0]))}"
        if key not in said:
            raise InputError(f"the {what} has no {name}; add it, or pass all with --field {shape.field}=3,1,2")
        weights.append(integer(said[key], f"the {name} of the {what}"))
    return in_file_order(shape, instance, contents, weights)


def in_file_order(shape: WeightsShape, instance: Draft, contents: Contents, weights: list[Any] | int) -> Fields:
    listed = contents.listed(shape, instance).values()
    numbers = weights if isinstance(weights, list) else [weights] * len(listed)
    if len(numbers) != len(listed):
        raise InputError(f"{shape.field} needs one number per {shape.sort}, so {len(listed)}, but has {len(numbers)}")
    weighted = [(item, number) for items, number in zip(listed, numbers, strict=True) for item in items]
    return shape.given(instance, weighted)

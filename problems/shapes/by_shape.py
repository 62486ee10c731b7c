"""How a layer finds what it has for a problem: in a table with one entry per class of shape."""

from collections.abc import Mapping
from typing import Any, TypeVar

from problems.shapes.anatomy import anatomy

T = TypeVar("T")


def by_shape(problem: type, table: Mapping[Any, T], default: T, *, alone: bool = False) -> T:
    """The entry for the problem's first shape that has one. With `alone`, the problem must have no other shape."""
    shapes = anatomy(problem).shapes
    if alone and len(shapes) > 1:
        return default
    return next((entry for shape in shapes for kind, entry in table.items() if isinstance(shape, kind)), default)

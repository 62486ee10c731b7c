"""The types with which a problem's fields name their shapes."""

import inspect
import sys
from collections.abc import Mapping
from dataclasses import replace
from typing import Annotated, Any, TypeAlias, get_args, get_origin, get_type_hints

from problems.formula import Formula
from problems.graph import Digraph, Graph
from problems.shapes.attached import PairsShape, TerminalShape, TerminalsShape, WeightsShape
from problems.shapes.formulas import FormulaShape
from problems.shapes.graphs import DigraphShape, GraphShape
from problems.shapes.numbers import NumbersShape
from problems.shapes.parameter import Parameter
from problems.shapes.shape import Shape
from problems.vertices import Vertex

Numbers: TypeAlias = Annotated[tuple[int, ...], NumbersShape()]
"""A list of integers, whose items are its positions."""
VertexWeights: TypeAlias = Annotated[Mapping[Vertex, int], WeightsShape(sort="vertex")]
"""A natural number for each vertex."""
EdgeWeights: TypeAlias = Annotated[Mapping[Any, int], WeightsShape(sort="edge")]
"""A natural number for each edge or arc."""
SetWeights: TypeAlias = Annotated[Mapping[Vertex, int], WeightsShape(sort="set")]
"""A natural number for each set."""
ElementWeights: TypeAlias = Annotated[Mapping[Vertex, int], WeightsShape(sort="element")]
"""A natural number for each element of the universe."""
VariableWeights: TypeAlias = Annotated[Mapping[int, int], WeightsShape(sort="variable")]
"""A natural number for each variable of the formula."""
ClauseWeights: TypeAlias = Annotated[Mapping[int, int], WeightsShape(sort="clause")]
"""A natural number for each clause, by its position."""
Terminal: TypeAlias = Annotated[Vertex, TerminalShape()]
"""One marked vertex."""
Terminals: TypeAlias = Annotated[tuple[Vertex, ...], TerminalsShape()]
"""Some marked vertices."""
Pairs: TypeAlias = Annotated[tuple[tuple[Vertex, Vertex], ...], PairsShape()]
"""Some pairs of vertices, which need not be edges."""

_BY_CLASS: dict[Any, Shape] = {Graph: GraphShape(), Digraph: DigraphShape(), Formula: FormulaShape()}


def annotation(problem: type, field: str) -> Any:
    """None if it is text that names something out of reach, such as a function's local class."""
    owner = next(base for base in problem.__mro__ if field in inspect.get_annotations(base))
    holder = type("Holder", (), {"__annotations__": {field: inspect.get_annotations(owner)[field]}})
    try:
        scope = vars(sys.modules[owner.__module__]) if owner.__module__ in sys.modules else {}
        return get_type_hints(holder, dict(scope), include_extras=True)[field]
    except (NameError, TypeError, AttributeError):
        return None


def declared_shape(hint: Any) -> Shape | None:
    """The shape that one of the toolkit's own types names."""
    if get_origin(hint) is Annotated:
        return next((item for item in get_args(hint)[1:] if isinstance(item, Shape)), None)
    return _BY_CLASS.get(hint) if isinstance(hint, type) else None


def inferred_shape(hint: Any, *, is_strict: bool) -> Shape | None:
    """The shape that Python's own types suggest: `int`, and a tuple of integers or of records of integers."""
    if hint is int:
        return Parameter(least=None, is_strict=is_strict)
    if get_origin(hint) is not tuple or get_args(hint)[1:] != (...,):
        return None
    item, numbers = get_args(hint)[0], NumbersShape(is_strict=is_strict)
    if item is int:
        return numbers
    if get_origin(item) is tuple and set(get_args(item)) == {int}:
        return replace(numbers, record=tuple, width=len(get_args(item)))
    columns = getattr(item, "_fields", ())
    if columns and all(annotation(item, column) is int for column in columns):
        return replace(numbers, record=item, width=len(columns))
    return None

"""The types with which a problem's fields name their shapes."""

import inspect
import sys
from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Annotated, Any, TypeAlias, get_args, get_origin, get_type_hints

from problems.formula import Formula
from problems.graph import Digraph, Graph
from problems.shapes.attached import ListedWeightsShape, PairsShape, TerminalShape, TerminalsShape, WeightsShape
from problems.shapes.formulas import FormulaShape
from problems.shapes.graphs import DigraphShape, GraphShape
from problems.shapes.matrices import MatrixShape, SquareMatrixShape
from problems.shapes.numbers import NumbersShape
from problems.shapes.parameter import Parameter
from problems.shapes.quadratic import QuadraticShape
from problems.shapes.shape import Shape
from problems.vertices import Vertex

if TYPE_CHECKING:
    from typing_extensions import TypeVar

    N = TypeVar("N", bound=int, default=int)
else:
    from typing import TypeVar

    N = TypeVar("N")  # a default needs Python 3.13

_SIGNED = "may be negative"

Signed: TypeAlias = Annotated[int, _SIGNED]
"""An integer for which runs also try negative values: alone, in a tuple or record, or as in `EdgeWeights[Signed]`."""
Numbers: TypeAlias = Annotated[tuple[N, ...], NumbersShape()]
"""A list of integers, whose items are its positions."""
Matrix: TypeAlias = Annotated[tuple[tuple[N, ...], ...], MatrixShape()]
"""Rows of natural numbers, all of one length."""
SquareMatrix: TypeAlias = Annotated[tuple[tuple[N, ...], ...], SquareMatrixShape()]
"""A natural number for each ordered pair of positions."""
QuadraticTerms: TypeAlias = Annotated[Mapping[tuple[Any, Any], int], QuadraticShape()]
"""A coefficient of any sign for some pairs of variables, as in `Qubo`."""
PositionWeights: TypeAlias = Annotated[tuple[N, ...], ListedWeightsShape(sort="position")]
"""A natural number for each position of a list or a square matrix."""
RowWeights: TypeAlias = Annotated[tuple[N, ...], ListedWeightsShape(sort="row")]
"""A natural number for each row of a `Matrix`."""
ColumnWeights: TypeAlias = Annotated[tuple[N, ...], ListedWeightsShape(sort="column")]
"""A natural number for each column of a `Matrix`."""
VertexWeights: TypeAlias = Annotated[Mapping[Vertex, N], WeightsShape(sort="vertex")]
"""A natural number for each vertex."""
EdgeWeights: TypeAlias = Annotated[Mapping[Any, N], WeightsShape(sort="edge")]
"""A natural number for each edge or arc."""
SetWeights: TypeAlias = Annotated[Mapping[Vertex, N], WeightsShape(sort="set")]
"""A natural number for each set."""
ElementWeights: TypeAlias = Annotated[Mapping[Vertex, N], WeightsShape(sort="element")]
"""A natural number for each element of the universe."""
VariableWeights: TypeAlias = Annotated[Mapping[int, N], WeightsShape(sort="variable")]
"""A natural number for each variable of the formula."""
ClauseWeights: TypeAlias = Annotated[Mapping[int, N], WeightsShape(sort="clause")]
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
    shape = _BY_CLASS.get(hint) if isinstance(hint, type) else None
    if get_origin(hint) is Annotated:
        shape = next((item for item in get_args(hint)[1:] if isinstance(item, Shape)), None)
    if not _has_signed(hint):
        return shape
    if shape is None:
        return inferred_shape(hint, is_strict=True)
    if isinstance(shape, Parameter) and shape.least == 0:
        shape = replace(shape, least=None)
    return replace(shape, is_signed=True)


def _has_signed(hint: Any) -> bool:
    return (isinstance(hint, str) and hint == _SIGNED) or any(map(_has_signed, get_args(hint)))


def inferred_shape(hint: Any, *, is_strict: bool) -> Shape | None:
    """The shape that Python's own types suggest: `int`, and a tuple of integers or of records of integers."""
    if hint in (int, Signed):
        return Parameter(least=None, is_strict=is_strict, is_signed=hint == Signed)
    if hint == Signed | None:
        return Parameter(least=None, is_signed=True, is_optional=True)
    if get_origin(hint) is not tuple or get_args(hint)[1:] != (...,):
        return None
    item = get_args(hint)[0]
    if item in (int, Signed):
        return NumbersShape(is_strict=is_strict, is_signed=item == Signed)
    if get_origin(item) is tuple:
        record, columns = tuple, get_args(item)
    else:
        record, columns = item, tuple(annotation(item, column) for column in getattr(item, "_fields", ()))
    if not columns or any(column not in (int, Signed) for column in columns):
        return None
    signed = tuple(j for j, column in enumerate(columns) if column == Signed)
    return NumbersShape(is_strict=is_strict, record=record, width=len(columns), signed_columns=signed)

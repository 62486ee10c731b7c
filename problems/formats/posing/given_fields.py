"""The values of `--field NAME=VALUE`, in the form that they have in JSON."""

import json
import re
from collections.abc import Sequence
from typing import Any

from problems.errors import InputError
from problems.formats.readers.contents import Request
from problems.formats.text.lists import words
from problems.formats.text.numerals import integer, is_decimal
from problems.graph import positions
from problems.shapes.anatomy import Anatomy
from problems.shapes.attached import PairsShape, TerminalShape, TerminalsShape, WeightsShape
from problems.shapes.json_values import at
from problems.shapes.matrices import MatrixShape
from problems.shapes.numbers import NumbersShape
from problems.shapes.parameter import Parameter
from problems.shapes.shape import Shape, plain


def settable(parts: Anatomy) -> dict[str, Shape]:
    lists = [shape for shape in parts.carriers if isinstance(shape, NumbersShape | MatrixShape)]
    return {shape.field: shape for shape in (*lists, *parts.dependents, *parts.unknown)}


def given_fields(parts: Anatomy, request: Request) -> dict[str, Any]:
    """With the parameter. Weights may also be one number for all, or the name of an attribute."""
    shapes, values = settable(parts), {}
    for name, value in request.fields.items():
        if name not in shapes:
            raise InputError(f"--field {name}: the fields to give for {parts.name} are {', '.join(shapes) or 'none'}")
        with at(f"--field {name}"):
            values[name] = _parsed(shapes[name], value.strip()) if isinstance(value, str) else plain(value)
    if request.parameter is not None:
        if not parts.parameter_field:
            request.note("ignored --parameter, which this problem does not have")
        elif values.setdefault(parts.parameter_field, request.parameter) != request.parameter:
            raise InputError(f"--parameter and --field {parts.parameter_field} give different values")
    return values


def _parsed(shape: Shape, text: str) -> Any:
    if isinstance(shape, TerminalShape):
        return text
    if isinstance(shape, Parameter):
        return integer(text, "a number")
    if type(shape) is Shape or text.startswith(("[", "{")):
        try:
            return json.loads(text)
        except (ValueError, RecursionError):
            if text.startswith(("[", "{")):
                raise InputError(f"{text[:40]!r} starts like JSON, but is none") from None
            return {"True": True, "False": False}.get(text, text)
    items = words(text, commas=True)
    if isinstance(shape, PairsShape):
        return [item.split(":") for item in items]
    if isinstance(shape, TerminalsShape):
        return items
    if isinstance(shape, MatrixShape) or (isinstance(shape, NumbersShape) and shape.record):
        return [[integer(word, "a number") for word in item.split(":")] for item in items]
    if isinstance(shape, WeightsShape) and ":" in text:
        pairs = [item.rpartition(":") for item in items]
        positions((name for name, _, _ in pairs), "the name")
        return {name: integer(weight, "a weight") for name, _, weight in pairs}
    if isinstance(shape, WeightsShape) and (is_decimal(text) or re.match(r"[^\W\d]", text)):
        return integer(text, "a weight") if is_decimal(text) else text
    return [integer(item, "a number") for item in items]


def missing(parts: Anatomy, shapes: Sequence[Shape]) -> str:
    names, flags = " and ".join(shape.field for shape in shapes), " and ".join(_flag(parts, shape) for shape in shapes)
    them = "it" if len(shapes) == 1 and not names.endswith("s") else "them"
    return f"the file does not hold the {names} that {parts.name} asks for; give {them} with {flags}"


def _flag(parts: Anatomy, shape: Shape) -> str:
    if shape.field == parts.parameter_field:
        return "--parameter"
    if isinstance(shape, WeightsShape):
        return f"--field {shape.field}=3,1,2 (a number for each {shape.sort}, in the file's order)"
    if isinstance(shape, NumbersShape):
        return f"--field {shape.field}={','.join(':'.join(digit * shape.width) for digit in '312')}"
    if isinstance(shape, MatrixShape):
        return f"--field {shape.field}=0:1,2:0 (row by row)"
    examples = {TerminalShape: "a", TerminalsShape: "a,b,c", PairsShape: "a:b,c:d", Parameter: "N"}
    return f"--field {shape.field}={examples.get(type(shape), 'VALUE')}"

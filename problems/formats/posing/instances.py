"""From what a file holds to an instance. The problem's shapes say which fields there are to fill."""

from typing import Any

from problems.base import Problem
from problems.bnsl.real_scores import RealScores
from problems.errors import InputError, ParameterNeeded, WrongProblem
from problems.formats.posing.attributes import attribute_for, from_attribute, in_file_order
from problems.formats.posing.given_fields import given_fields, missing, settable
from problems.formats.readers.contents import Contents, Request
from problems.formats.readers.graphs.builder import GraphData
from problems.formats.readers.json_instances import from_json, stated_problem
from problems.library import PROBLEMS
from problems.restrictions import require_admitted
from problems.shapes.anatomy import Anatomy, anatomy
from problems.shapes.attached import Attached, WeightsShape
from problems.shapes.graphs import GraphShape
from problems.shapes.shape import Draft, Fields, Shape
from problems.vertices import quoted


def pose(item: Any, request: Request) -> Any:
    if isinstance(item, RealScores):
        if request.problem and request.problem is not PROBLEMS["bnsl"]:
            raise _wrong("local scores", PROBLEMS["bnsl"], request.problem)
        given_fields(anatomy(PROBLEMS["bnsl"]), request)  # there are none, which it says
        return item
    if not isinstance(item, Contents):
        return _from_json(item, request)
    usual = PROBLEMS.get(item.usual_problem)
    if problem := request.problem or usual:
        parts = anatomy(problem)
        if not any(isinstance(shape, item.shape) for shape in parts.carriers):
            raise _wrong(item.shape.noun, usual, problem)
        instance = parts.build(_fields(parts, item, request))
        require_admitted(instance)
        return instance
    if not isinstance(item, GraphData):
        raise InputError(f"the file holds {item.shape.noun}; say what to ask with --problem")
    if request.parameter is not None:
        request.note("ignored --parameter, which this problem does not have")
    _note_extras(item.extras, item, request)
    return item.fill(GraphShape("graph"), request)["graph"]


def _wrong(holds: str, found: type[Problem] | None, needed: type[Problem]) -> WrongProblem:
    return WrongProblem(f"the file holds {holds}, but an instance of {needed.name} is needed", found)


def _from_json(data: dict[str, Any], request: Request) -> Problem:
    problem = stated_problem(data, request.problem)
    if request.problem and not issubclass(problem, request.problem):
        raise _wrong(f"an instance of {problem.name}", problem, request.problem)
    parts = anatomy(problem)
    data = data | given_fields(parts, request)
    try:
        return from_json(data, request.problem)
    except InputError as error:
        if parts.parameter_field and parts.parameter_field not in data and not parts.bounds:
            raise ParameterNeeded(str(error)) from None
        raise


def _fields(parts: Anatomy, contents: Contents, request: Request) -> Fields:
    given, extras = given_fields(parts, request), set(contents.extras)
    carrier = next(shape for shape in parts.carriers if isinstance(shape, contents.shape))
    if carrier.field in given:
        raise InputError(f"--field {carrier.field}: the file holds these")
    others = [shape for shape in parts.in_order if shape is not carrier]
    for shape in (shape for shape in others if shape.field not in settable(parts)):
        raise InputError(f"{parts.name} also has the field {shape.field}, so give the whole instance as JSON")
    fields = contents.fill(carrier, request)
    attached = [shape for shape in parts.attached if shape.carrier is carrier and shape.field not in given]
    attributes = {shape.field: name for shape in attached if (name := attribute_for(shape, parts, contents))}
    present = [shape for shape in others if shape.field in given or shape.field in attributes]
    fields |= {shape.field: None for shape in parts.bounds}
    if absent := [
        shape for shape in others if shape not in (*present, *parts.bounds) and not parts.has_default(shape.field)
    ]:
        kind = ParameterNeeded if any(shape.field == parts.parameter_field for shape in absent) else InputError
        raise kind(missing(parts, absent) + _other_attributes(absent, contents))
    for shape in present:
        instance = parts.draft(fields)
        if isinstance(shape, Attached) and shape.field in attributes:
            fields |= from_attribute(shape, instance, contents, attributes[shape.field])
        else:
            fields |= _given(shape, instance, contents, given[shape.field])
    _note_extras(extras, contents, request)
    return fields


def _given(shape: Shape, instance: Draft, contents: Contents, value: Any) -> Fields:
    if isinstance(shape, WeightsShape):
        if isinstance(value, str):
            return from_attribute(shape, instance, contents, value)
        if not isinstance(value, dict):
            return in_file_order(shape, instance, contents, value)
        keys: dict[str, Any] = {str(item): item for item in shape.items(instance)}
        if shape.sort == "edge":
            keys = {f"{u}-{v}": (u, v) for e in shape.items(instance) for u, v in (e, e[::-1])}
        return shape.given(instance, [(keys.get(key, key), weight) for key, weight in value.items()])
    return shape.from_json({shape.field: value}, instance)


def _other_attributes(absent: list[Shape], contents: Contents) -> str:
    for shape in (shape for shape in absent if isinstance(shape, WeightsShape)):
        if names := sorted(contents.attributes.get(shape.sort, {})):
            return f". Or name an attribute ({', '.join(map(quoted, names))}), as in --field {shape.field}={names[0]}"
    return ""


def _note_extras(before: set[tuple[str, str]], contents: Contents, request: Request) -> None:
    if contents.extras == before != set():
        request.note("ignored the weights and other extra fields")
    elif contents.extras:
        request.note(f"ignored {', '.join(f'the {sort} field {name!r}' for sort, name in sorted(contents.extras))}")

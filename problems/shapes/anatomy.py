"""The shapes of one problem, and what follows from them for its instances."""

import dataclasses
import inspect
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import cache, partial
from random import Random
from types import SimpleNamespace
from typing import Any, NamedTuple, TypeVar

from problems.errors import InputError
from problems.shapes import json_values
from problems.shapes.annotations import annotation, declared_shape, inferred_shape
from problems.shapes.attached import Attached
from problems.shapes.colored import ColoredGraphShape
from problems.shapes.parameter import Parameter, is_local_bound
from problems.shapes.shape import Carrier, Dependent, Draft, Fields, Moved, Shape
from problems.shapes.sketch import Sketch
from problems.support.reachable import names_used
from problems.vertices import Vertex

T = TypeVar("T")


def per_class(function: Callable[[Any], T]) -> Callable[[type], T]:
    return cache(function)


class Step(NamedTuple):
    """An edit of a whole instance. `take` raises InputError if no such instance exists."""

    kind: tuple[str, str]
    text: str
    shrinks: bool
    take: Callable[[], Any]


class Anatomy:
    """Does to a whole instance what each shape does to its field: JSON, text, edits, namings and measures."""

    def __init__(self, problem: type) -> None:
        self.problem, self.name = problem, problem.name  # type: ignore[attr-defined]
        self.lists_itself = sum("instances" in vars(base) for base in problem.__mro__) > 1
        self._fields = [f for f in dataclasses.fields(problem) if f.init] if dataclasses.is_dataclass(problem) else []
        self._require_fields_declared()
        found = [self._shape_of(field).bound(problem, field.name) for field in self._fields]
        owned = {field for shape in found for field in shape.fields if field != shape.field}
        found = [shape for shape in found if shape.field not in owned]
        found = [s.followed_by(found[i + 1 :]) if isinstance(s, Carrier) else s for i, s in enumerate(found)]
        self.carriers = [shape for shape in found if isinstance(shape, Carrier)]
        self.attached = [self._attached(shape, found) for shape in found if isinstance(shape, Attached)]
        self.unknown = [shape for shape in found if type(shape) is Shape]
        others = [*self.carriers, *self.attached]
        self.parameters = [shape.among(others) for shape in found if isinstance(shape, Parameter)]
        self.parameters.sort(key=lambda shape: not shape.is_optional)  # --parameter means the first
        self.bounds = [shape for shape in self.parameters if shape.is_optional]
        """The parameters that bound the objective, and may be None."""
        self.dependents: list[Dependent] = [*self.attached, *self.parameters]
        self.in_order: list[Shape] = [*self.carriers, *self.dependents, *self.unknown]
        """Each shape after those that it refers to."""
        self.shapes = sorted(self.in_order, key=lambda shape: [other.field for other in found].index(shape.field))
        keys = [shape.keys for shape in self.shapes]
        self._nested = {s.field for i, s in enumerate(self.shapes) if any(set(s.keys) & set(k) for k in keys[:i])}
        """A second graph, say, whose keys are taken. JSON has it as an object of its own."""
        if takes_a_model(problem):
            self._require_free_names()

    def _require_free_names(self) -> None:
        for shape in self.shapes:
            others = {key for other in self.shapes if other is not shape for key in other.keys}
            if shape.field in ("problem", "version", "name") or (shape.field in self._nested & others):
                raise InputError(
                    f"rename the field {shape.field} of {self.problem.__name__}: JSON has that key already"
                )

    def _require_fields_declared(self) -> None:
        known = {field.name for field in dataclasses.fields(self.problem)} if self._fields else set()
        for field in inspect.get_annotations(self.problem).keys() - known - vars(self.problem).keys():
            if takes_a_model(self.problem) or (self._fields and declared_shape(annotation(self.problem, field))):
                name = self.problem.__name__
                raise InputError(f"{name} has the field {field}, so write @dataclass(frozen=True) above the class")

    def _shape_of(self, field: dataclasses.Field[Any]) -> Shape:
        hint = annotation(self.problem, field.name)
        if declared := declared_shape(hint):
            return declared
        if hint in (int, int | None) and is_local_bound(self.problem, field.name):
            return Parameter(least=None)
        if field.name == "size" and hint == int | None and _names_an_objective(self.problem) and not self.lists_itself:
            return Parameter(least=None, is_optional=True)
        is_left_alone = self.lists_itself or (_has_default(field) and not takes_a_model(self.problem))
        return (not is_left_alone and inferred_shape(hint, is_strict=takes_a_model(self.problem))) or Shape()

    def _attached(self, shape: Attached, found: list[Shape]) -> Attached:
        for earlier in reversed(found[: found.index(shape)]):
            if isinstance(earlier, Carrier) and shape.sort in earlier.sorts:
                return shape.on(earlier)
        raise InputError(
            f"the field {shape.field} of {self.problem.__name__} needs an earlier one with some {shape.sort}"
        )

    @property
    def obstacle(self) -> str | None:
        """Why instances cannot be made from the shapes."""
        for shape in (shape for shape in self.unknown if shape.field not in self.fixed):
            return f"the type of its field {shape.field} is no shape"
        return None if self.carriers else "it has no dataclass field with a graph, sets, a formula or numbers"

    @property
    def fixed(self) -> list[str]:
        """The fields that keep their default in every instance that is made from the shapes."""
        defaults = [field.name for field in self._fields if _has_default(field)]
        return [shape.field for shape in self.unknown if shape.field in defaults]

    @property
    def varied(self) -> list[str]:
        """The fields whose values come from the shapes."""
        return [field for shape in (*self.carriers, *self.dependents) for field in shape.fields]

    def has_default(self, name: str) -> bool:
        return any(field.name == name and _has_default(field) for field in self._fields)

    def draft(self, fields: Fields) -> Draft:
        return SimpleNamespace(**{"name": self.name} | fields)

    def build(self, fields: Fields) -> Any:
        given = fields | {key: value for shape in self.carriers for key, value in shape.arguments(fields).items()}
        present = [field for field in self._fields if field.name in given]
        if len(present) < len(self._fields) or any(field.kw_only for field in present):
            return self.problem(**given)
        return self.problem(*[given[field.name] for field in present])  # its own __init__ may have other names

    def fields_of(self, instance: Draft) -> Fields:
        return {field.name: getattr(instance, field.name) for field in self._fields}

    @property
    def is_colored(self) -> bool:
        return any(isinstance(shape, ColoredGraphShape) for shape in self.carriers[:1])

    def size(self, instance: Draft) -> int:
        return max((shape.size(instance) for shape in self.carriers), default=0)

    def degree(self, instance: Draft) -> int | None:
        return max((degree for shape in self.carriers if (degree := shape.degree(instance)) is not None), default=None)

    def parameter(self, instance: Draft) -> int | None:
        """The number of colours, a constraint's k, or the first parameter."""
        return next((value for shape in self.in_order if (value := shape.parameter(instance)) is not None), None)

    def numbers(self, instance: Draft) -> list[int]:
        return [number for shape in self.in_order for number in shape.numbers(instance)]

    # JSON and text

    def names(self, instance: Draft) -> dict[Vertex, str]:
        return {item: name for shape in self.carriers for item, name in shape.names(instance).items()}

    def to_json(self, instance: Draft) -> dict[str, Any]:
        self._require_dataclass()
        data: dict[str, Any] = {}
        for shape in self.shapes:
            data |= {shape.field: shape.to_json(instance)} if shape.field in self._nested else shape.to_json(instance)
        return data

    def from_json(self, data: dict[str, Any], parameter: int | None = None) -> Any:
        self._require_dataclass()
        number = self.parameter_field
        data = data | ({number: parameter} if number and parameter is not None else {})
        keys = [key for shape in self.shapes for key in ([shape.field] if shape.field in self._nested else shape.keys)]
        optional = [key for shape in self.shapes for key in shape.optional_keys]
        json_values.require_keys(data, keys, optional, number, [shape.field for shape in self.dependents])
        fields: Fields = {}
        for shape in self.in_order:
            own = json_values.typed(data[shape.field], dict, shape.field) if shape.field in self._nested else data
            if own is not data:
                json_values.require_keys(own, shape.keys)
            fields |= shape.from_json(own, self.draft(fields))
        return self.build(fields)

    @property
    def parameter_field(self) -> str:
        """The field that --parameter sets, if there is one."""
        named = (shape for shape in self.unknown if shape.field == "size")
        return next((shape.field for shape in (*self.bounds, *self.parameters, *named)), "")

    def asks_for_optimum(self, instance: Draft) -> bool:
        """Is the bound on its objective left out?"""
        return any(shape.of(instance) is None for shape in self.bounds)

    def without_bounds(self, instance: Draft) -> Any:
        """The instance that asks for the optimum of this one."""
        if not self.bounds:
            return instance
        return self.build(self.fields_of(instance) | {shape.field: None for shape in self.bounds})

    def _require_dataclass(self) -> None:
        if not dataclasses.is_dataclass(self.problem):
            raise InputError(f"{self.problem.__name__} must be a dataclass to be read or written")

    def summary(self, instance: Draft) -> str:
        """The sizes and the parameters."""
        return ", ".join(text for shape in self.shapes for text in shape.summary(instance)) or repr(instance)[:200]

    def contents(self, instance: Draft, most: int = 30) -> str:
        """A small instance in full."""
        weighted = {shape.carrier.field for shape in self.attached if shape.sort == "edge"}
        texts = []
        for shape in self.shapes:
            parts = shape.contents(instance, most)
            text = "; ".join(parts[:-1] if shape.field in weighted else parts)  # the weights list the edges
            texts.append(f"{shape.field}: {text}" if shape.field in self._nested else text)
        return "; ".join(filter(None, texts)) or self.summary(instance)

    # Other instances

    def steps(self, instance: Draft, random: Random, kind: tuple[str, str] | None = None) -> Iterator[Step]:
        for shape in (shape for shape in self.in_order if kind is None or shape.field == kind[0]):
            for edit in (edit for edit in shape.edits(instance, random) if kind is None or edit.kind == kind[1]):
                take = partial(self.edited, instance, shape, edit.fields, edit.moved)
                yield Step((shape.field, edit.kind), edit.text, edit.shrinks, take)

    def edited(self, instance: Draft, shape: Shape, change: Callable[[], Fields], moved: Moved) -> Any:
        return self.build(self._refitted(instance, self.fields_of(instance) | change(), {shape.field: moved}))

    def _refitted(self, instance: Draft, fields: Fields, moved: dict[str, Moved]) -> Fields:
        for shape in self.attached:
            if shape.carrier.field in moved:
                fields |= shape.carried(instance, self.draft(fields), moved[shape.carrier.field])
        return fields

    def with_numbers(self, instance: Draft, numbers: Iterable[int]) -> Fields:
        """`numbers` has one for each of the instance's."""
        fields, rest = self.fields_of(instance), iter(numbers)
        for shape in self.in_order:
            fields |= shape.with_numbers(instance, rest)
        return fields

    def hiding(self, instance: Draft, size: int, random: Random) -> Iterator[Fields]:
        """Easy instances of this size that hold the given one."""
        for shape in self.carriers:
            for larger in shape.hiding(instance, size, random):
                yield self._refitted(instance, self.fields_of(instance) | larger, {shape.field: {}})

    @property
    def fully_renamed(self) -> int:
        """Up to this size, all namings of an instance can be tried."""
        return min((shape.fully_renamed for shape in self.carriers), default=0) // max(len(self.carriers), 1)

    def groups(self, instance: Draft) -> list[tuple[Carrier, str, Sequence[Any]]]:
        return [(shape, sort, members) for shape in self.carriers for sort, members in shape.groups(instance)]

    def renamed(self, instance: Draft, orders: Iterable[Sequence[Any]]) -> Any:
        """`orders` has a permutation of each of the `groups`."""
        moved: dict[str, Any] = {shape.field: {sort: {} for sort in shape.sorts} for shape in self.carriers}
        for (shape, sort, members), order in zip(self.groups(instance), orders, strict=True):
            moved[shape.field][sort].update(zip(members, order, strict=True))
        fields = self.fields_of(instance)
        for shape in self.carriers:
            fields |= shape.renamed(instance, moved[shape.field])
        return self.build(self._refitted(instance, fields, moved))

    def relabelled(self, instance: Draft, names: Callable[[str, Sequence[Any]], Sequence[Vertex]]) -> Any:
        """`names(sort, items)` gives the new names of these items."""
        fields, moved = self.fields_of(instance), dict[str, Any]()
        for shape in self.carriers:
            listed = {sort: shape.items(instance, sort) for sort in shape.named_sorts}
            moved[shape.field] = {sort: dict(zip(old, names(sort, old), strict=True)) for sort, old in listed.items()}
            fields |= shape.relabelled(instance, moved[shape.field])
        return self.build(self._refitted(instance, fields, moved))

    def form(self, instance: Draft, shapes: Iterable[Shape] | None = None) -> Hashable:
        """Two instances with the same form differ at most in their names, so they have the same answer."""
        sketch = Sketch()
        for shape in self.in_order if shapes is None else shapes:
            shape.sketch(instance, sketch)
        if shapes is None:
            known = {field.name for field in self._fields}
            sketch.note(tuple([item for item in getattr(instance, "__dict__", {}).items() if item[0] not in known]))
        return self.problem, sketch.form()


@per_class
def anatomy(problem: type) -> Anatomy:
    return Anatomy(problem)


def _names_an_objective(problem: Any) -> bool:
    """Without one, a `size` that may be None means something else, and is left alone."""
    return takes_a_model(problem) and not {"minimize", "maximize"}.isdisjoint(names_used(problem.model.__code__))


def _has_default(field: dataclasses.Field[Any]) -> bool:
    return field.default is not dataclasses.MISSING or field.default_factory is not dataclasses.MISSING


@per_class
def takes_a_model(problem: type) -> bool:
    """A class that states its own `check` may ask another question than the `model` that it inherits."""
    for base in problem.__mro__:
        if inspect.isfunction(model := vars(base).get("model")) and base.__module__ != "problems.base":
            return len(inspect.signature(model).parameters) == 2
        if "check" in vars(base):
            break
    return False

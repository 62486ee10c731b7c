"""What a reader finds in a file, and what the caller asks of it."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from problems.base import Problem
from problems.errors import InputError
from problems.shapes.attached import Attached
from problems.shapes.shape import Carrier, Draft, Fields


class ClassesNeeded(InputError):
    """A graph has no colour classes. A caller without the flag `--classes` says its own `remedy`."""

    remedy = "pass --classes FILE or"
    attributes = ""

    def __str__(self) -> str:
        return f"{self.args[0]}: {self.remedy} --class-attribute NAME (the node attributes are {self.attributes})"


@dataclass(frozen=True)
class Request:
    """The arguments of `read` that complete a file to an instance."""

    problem: type[Problem] | None
    parameter: int | None
    fields: Mapping[str, Any]
    colors: list[dict[str, str]] | None
    """The readings of the file of classes."""
    class_attribute: str | None
    unit_costs: bool
    note: Callable[[str], None]


@dataclass(kw_only=True)
class Contents:
    """A graph, sets, a formula or numbers, without a question."""

    shape: type[Carrier]
    usual_problem: str = ""
    """The question that goes without saying."""
    value: Any = None
    """If it is ready to be the carrier's field."""
    attributes: dict[str, dict[str, Any]] = field(default_factory=lambda: defaultdict(dict))
    """By the sort of item and the attribute: a text per key, or a list of texts in which the empty one is none."""
    extras: set[tuple[str, str]] = field(default_factory=set)
    """The sorts and names of what must not be ignored without a note."""

    def fill(self, shape: Any, request: Request) -> Fields:
        """The fields of a carrier of this kind."""
        return {shape.field: self.value}

    def essence(self, wanted: str | None) -> object:
        """Two readings of a file agree if this is equal."""
        return self

    def listed(self, shape: Attached, instance: Draft) -> dict[Any, list[Any]]:
        """The keys of the attributes in the order of the file, each with the items that it stands for."""
        return {item: [item] for item in shape.items(instance)}

"""Reads a certificate that was typed as JSON."""

import json
from collections.abc import Collection, Mapping, Sequence
from itertools import repeat
from typing import Any

from problems import EDGES, Choice, InputError, Instance, Problem, Route, Solution, Subset, Vertex
from problems.bnsl.extension import as_bnsl
from problems.model.decisions import Amount, Decision, Items
from problems.shapes import json_values
from problems.shapes.anatomy import anatomy
from problems.shapes.shape import plain
from problems.vertices import quoted

UNREADABLE = "the certificate cannot be read"
_CONTAINERS = (list, tuple, set, frozenset)


def from_text(instance: Problem, decisions: Sequence[Decision], text: str) -> Any:
    """Names become what they stand for."""
    named: dict[str, Any] = {name: v for v, name in anatomy(type(instance)).names(instance).items()}
    for decision in (decision for decision in decisions if isinstance(decision, Subset | Choice)):
        named |= {name: item for item in decision.items.listed if isinstance(name := plain(item), str)} | named

    def item(value: Any, is_key: bool = False) -> Any:
        if isinstance(value, dict):
            return {item(key, True): item(part) for key, part in value.items()}
        if isinstance(value, str):
            return named.get(value, int(value) if is_key and value.removeprefix("-").isdecimal() else value)
        return [item(part) for part in value] if isinstance(value, list) else value

    try:
        data = json.loads(text)
        return _network(bnsl, data, named) if (bnsl := as_bnsl(instance)) else item(data)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{UNREADABLE}: {error}") from None


def in_form(certificate: Any, form: Any) -> Any:
    """With the containers that a solver would use, since a map may count on them.

    `form` is what the model returns, or a solver's certificate. A checker may take a dict for its keys, or a text
    for its letters, so those are refused where a list is due.
    """
    if isinstance(form, Mapping | Choice) and not isinstance(certificate, dict):
        raise InputError(f'{UNREADABLE}: it must be an object, as in {{"name": value}}')
    is_list = isinstance(form, (*_CONTAINERS, Decision)) and not isinstance(form, Choice | Amount)
    if is_list and not isinstance(certificate, list):
        raise InputError(f"{UNREADABLE}: it must be a list in square brackets")
    return _fitted(certificate, form)


def _fitted(value: Any, form: Any) -> Any:
    if isinstance(value, dict) and isinstance(form, Mapping):
        return {key: _fitted(part, form.get(key)) for key, part in value.items()}
    if not isinstance(value, list):
        return value
    if isinstance(form, Subset | Route):
        items = (form.visits if isinstance(form, Route) else form).items
        return [_as_listed(x, items) for x in value]
    for kind in (kind for kind in _CONTAINERS if isinstance(form, kind)):
        forms = form if len(form) == len(value) else repeat(next(iter(form), None))
        return kind(map(_fitted, value, forms))
    return value


def _as_listed(item: Any, items: Items) -> Any:
    """A name that is a number may come without its quotes. What is unknown is left for the checker."""
    for spelling in (item, str(item)):
        if (place := items.find(spelling)) is not None:
            return items.listed[place]
    return item


def _network(instance: Instance, data: Any, named: dict[str, Vertex]) -> Solution:
    def vertices(names: Collection[str]) -> list[Vertex]:
        if unknown := [name for name in names if name not in named]:
            raise InputError(f"{quoted(unknown[0])} is no vertex")
        return [named[name] for name in names]

    json_values.require_keys(json_values.typed(data, dict, "a network"), [], ["parents", "deleted"])
    given, deleted = json_values.typed(data.get("parents", {}), dict, "parents"), data.get("deleted", [])
    listed = [vertices(json_values.names(names, f"parents.{quoted(v)}")) for v, names in given.items()]
    parents = dict(zip(vertices(given), listed, strict=True))
    if instance.constraint and instance.constraint.deletion == EDGES:
        return Solution(parents, [frozenset(vertices(ends)) for ends in json_values.pairs(deleted, "deleted")])
    return Solution(parents, vertices(json_values.names(deleted, "deleted")))

"""Reads a certificate that was typed as JSON."""

from collections.abc import Mapping, Sequence
from itertools import repeat
from typing import Any

from problems import Assignment, Choice, InputError, Problem, Route, Subset
from problems.model.decisions import Amount, Decision, Items
from problems.shapes.anatomy import anatomy
from problems.shapes.shape import plain

UNREADABLE = "the certificate cannot be read"
_CONTAINERS = (list, tuple, set, frozenset)


def with_items(instance: Problem, decisions: Sequence[Decision], data: Any) -> Any:
    """Names become what they stand for."""
    named: dict[str, Any] = {name: v for v, name in anatomy(type(instance)).names(instance).items()}
    for decision in (decision for decision in decisions if isinstance(decision, Subset | Choice)):
        named |= {name: item for item in decision.items.listed if isinstance(name := plain(item), str)} | named

    for assignment in (decision for decision in decisions if isinstance(decision, Assignment)):
        for x in range(1, len(assignment.flags) + 1):  # as the picture spells them
            named |= {f"{sign}x{mark}{x}": -x if sign else x for sign in ("", "¬", "-") for mark in ("", "_")}

    def item(value: Any, is_key: bool = False) -> Any:
        if isinstance(value, dict):
            return {item(key, True): item(part) for key, part in value.items()}
        if isinstance(value, str):
            return named.get(value, int(value) if is_key and value.removeprefix("-").isdecimal() else value)
        return [item(part) for part in value] if isinstance(value, list) else value

    return item(data)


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

"""The strict reading of JSON values that all shapes share."""

import json
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import Any

from problems.errors import InputError
from problems.shapes.integers import whole
from problems.size_limits import require_within

_KINDS = {dict: "an object", list: "a list", int: "an integer"}


@contextmanager
def at(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise type(error)(f"{place}: {error}") from None


def require_keys(
    data: Collection[str],
    needed: Collection[str],
    optional: Collection[str] = (),
    parameter: str = "",
    settable: Collection[str] = (),
) -> None:
    """An unknown key is refused, because a misspelt `threshold` would silently change the question."""
    for key in data:
        if key not in (*needed, *optional, "version", "problem"):
            raise InputError(f"unknown key {key[:40]!r}; the keys here are {', '.join([*needed, *optional])}")
    for key in needed:
        if key not in data:
            flag = "--parameter" if key == parameter else f"--field {key}=VALUE"
            hint = f"; {flag} can set it" if key == parameter or key in settable else ""
            raise InputError(f"the key {key!r} is missing{hint}")


def typed(value: Any, kind: type, place: str) -> Any:
    if not isinstance(value, kind) or isinstance(value, bool):
        raise InputError(f"{place} must be {_KINDS[kind]}, not {json.dumps(value)[:40]}")
    return value


def integer(value: Any, place: str) -> int:
    """A larger float may differ from the digits in the file."""
    if isinstance(value, float) and abs(value) < 2**53:
        return whole(value, place)
    return int(typed(value, int, place))


def integers(value: Any, place: str) -> tuple[int, ...]:
    return tuple([integer(item, f"{place}[{i}]") for i, item in enumerate(typed(value, list, place))])


def name(value: Any, place: str) -> str:
    if type(value) not in (str, int):
        raise InputError(f"{place}: a name is a string or an integer, not {json.dumps(value)[:40]}")
    return str(value)


def names(value: Any, place: str) -> list[str]:
    require_within("vertices", len(typed(value, list, place)), f"the length of {place}")
    return [item if type(item) is str else name(item, f"{place}[{i}]") for i, item in enumerate(value)]


def lists(value: Any, place: str) -> list[list[str]]:
    return [names(item, f"{place}[{i}]") for i, item in enumerate(typed(value, list, place))]


def pairs(value: Any, place: str, what: str = "an edge") -> list[tuple[str, str]]:
    listed = lists(value, place)
    require_within("edges", len(listed), f"the number of {place}")
    for i, ends in enumerate(listed):
        if len(ends) != 2:
            raise InputError(f"{place}[{i}]: {what} has two ends, not {len(ends)}")
    return [(u, v) for u, v in listed]

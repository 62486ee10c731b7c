"""Notices when a rule changes something that it can read: its closure, its globals, and what those hold.

Each mutable object that the rule reaches is read before the call and after it. Only the user's code is followed.
"""

import sys
from collections import deque
from collections.abc import Callable, Hashable, Iterator, Mapping
from functools import partial
from operator import length_hint
from random import Random
from types import BuiltinMethodType, FunctionType, MethodType, ModuleType, SimpleNamespace
from typing import Any, NamedTuple

from problems.support.reachable import contents, is_cached_function, names_used, origin, walk

_UNSET = object()
_PLAIN = int | float | str | None
_MACHINERY = ("reductions.rules", "reductions.reduction")


class _Reached(NamedTuple):
    item: Any
    variable: str
    """The last one on the way to the item. A message names it."""
    names: frozenset[str] = frozenset()
    """Those that the last function on the way uses. Of a module, only these attributes are watched."""

    def identity(self) -> Hashable:
        """A module is entered again for a function that uses other names."""
        return (id(self.item), self.names) if isinstance(self.item, ModuleType) else id(self.item)


class State:
    """All that a function can read, as it is now."""

    def __init__(self, function: Callable[..., object], constants: Mapping[str, object]) -> None:
        self._watched: list[tuple[str, Callable[[], list[object]], list[object]]] = []
        self._package = _package(getattr(function, "func", function))
        roots = [_Reached(function, "its own attributes"), *(_Reached(item, name) for name, item in constants.items())]
        walk(reversed(roots), lambda reached: reversed(list(self._enter(*reached))), _Reached.identity)

    def change(self) -> str | None:
        """The variable under which something has changed since."""
        for variable, read, before in self._watched:
            now = read()
            if len(now) != len(before) or not all(map(_is_same, now, before)):
                return variable
        return None

    def _enter(self, item: Any, variable: str, names: frozenset[str]) -> Iterator[_Reached]:
        """Watch what can change in the item itself, and give what it leads to."""
        if isinstance(item, ModuleType):
            yield from self._watch_globals(vars(item), f"{variable}.", names)
            return
        is_followed = self._is_followed(item)
        if isinstance(item, FunctionType) and is_followed:
            yield from self._enter_function(item)
        elif read := _reader(item):
            yield from self._watch(read, variable, names)
        else:
            yield from (_Reached(part, variable, names) for part in _fixed_parts(item))
        if is_followed or isinstance(item, SimpleNamespace):
            yield from self._watch(partial(self._attributes, item), variable, names)
        if is_cached_function(item):  # its cache may fill, as that changes no answer
            yield _Reached(item.__wrapped__, variable, names)

    def _enter_function(self, function: FunctionType) -> Iterator[_Reached]:
        names = frozenset(names_used(function.__code__))
        yield from self._watch_globals(function.__globals__, "", names)
        for variable, cell in zip(function.__code__.co_freevars, function.__closure__ or (), strict=True):
            yield from self._watch(partial(contents, cell), variable, names)
        yield _Reached((function.__defaults__, function.__kwdefaults__), "a default argument", names)

    def _watch_globals(self, namespace: dict[str, object], prefix: str, names: frozenset[str]) -> Iterator[_Reached]:
        """A global that appears is a change. Not so under a module's `prefix`, as a module may load a name late."""
        for name in sorted(names & namespace.keys() if prefix else names):
            yield from self._watch(partial(_global, namespace, name), prefix + name, names)

    def _watch(self, read: Callable[[], list[object]], variable: str, names: frozenset[str]) -> list[_Reached]:
        held = read()
        self._watched.append((variable, read, held))
        return [_Reached(item, variable, names) for item in held if not isinstance(item, _PLAIN)]

    def _attributes(self, item: object) -> list[object]:
        """Also those that it inherits, except for the slots of a library's class, which may be filled late."""
        values = [value for name, value in getattr(item, "__dict__", {}).items() if not name.startswith("__")]
        if isinstance(item, type):
            return [*values, *item.__bases__]
        slots = [
            name for base in filter(self._is_followed, type(item).__mro__) for name in vars(base).get("__slots__", ())
        ]
        return [*values, *(getattr(item, name, _UNSET) for name in slots), type(item)]

    def _is_followed(self, item: object) -> bool:
        """The rule's own package is, wherever it lies. Python, libraries and what reductions are made of are not."""
        if str(getattr(item, "__module__", "")).startswith(_MACHINERY):
            return False
        package = _package(item)
        if package == self._package:
            return True
        namespace = getattr(sys.modules.get(package), "__dict__", {"__name__": package})
        return origin(namespace) in ("user", "toolkit") and package not in ("problems", "reductions")


def _package(item: object) -> str:
    return str(getattr(item, "__module__", None) or type(item).__module__).partition(".")[0]


def _is_same(now: object, before: object) -> bool:
    """A user's `==` is never called. Numbers and texts may have been made anew by the reading."""
    return now is before or (type(now) in (int, str) and now == before)


def _global(namespace: dict[str, object], name: str) -> list[object]:
    return [namespace.get(name, _UNSET)]


def _reader(item: object) -> Callable[[], list[object]] | None:
    """For Python's own mutable objects, a function that lists what the item holds at the moment."""
    if isinstance(item, dict):
        return lambda: [*item, *item.values()]
    if isinstance(item, list | set | deque | bytearray):
        return lambda: list(item)
    if isinstance(item, Iterator):
        return partial(_position, item)
    if isinstance(item, Random):
        return lambda: [hash(item.getstate())]
    return None


def _position(iterator: Iterator[object]) -> list[object]:
    """How far it has got: `count` shows that in its text, a list's iterator in its length, a generator in its frame."""
    position: list[object] = [repr(iterator), length_hint(iterator)]
    if frame := getattr(iterator, "gi_frame", None):
        position += [frame.f_lasti, *frame.f_locals.values()]
    return position


def _fixed_parts(item: object) -> list[object]:
    if isinstance(item, partial):
        return [item.func, item.args, item.keywords]
    if isinstance(item, MethodType | BuiltinMethodType):
        return [item.__self__, getattr(item, "__func__", None)]
    return list(item) if isinstance(item, tuple | frozenset) else []

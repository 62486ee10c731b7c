"""Each entry of a table is a case of its own. This keeps track of the entries that no lookup has asked for."""

import ast
from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import Any, TypeAlias

LOOKUP_METHODS = {"get", "setdefault", "pop", "__getitem__", "index", "count", "__contains__"}
_BY_POSITION = {"pop", "__getitem__"}  # on a sequence, these take an index and not a member

_Path: TypeAlias = tuple[Hashable, ...]
"""The keys that lead from an outer table to one of its rows."""


def key_of(site: ast.AST, parent: ast.AST) -> ast.expr | None:
    """What a lookup asks for. None for a method that is handed on, as in `map(table.get, keys)`."""
    match site, parent:
        case (ast.Compare(key) | ast.Subscript(_, key) | ast.Call(_, [_, key, *_]), _):  # in, [] and getattr
            return key
        case _, ast.Call(method, [key, *_]) if method is site:
            return key
    return None


@dataclass
class _Table:
    latest: object = None  # the object whose entries were listed last
    entries: set[Hashable] = field(default_factory=set)
    asked: set[Hashable] = field(default_factory=set)


class Tables:
    """A table is known by the site of its lookup and its path, since each run may build it anew."""

    def __init__(self) -> None:
        self._sites = defaultdict[int, defaultdict[_Path, _Table]](lambda: defaultdict(_Table))
        self._rows: dict[int, tuple[object, _Path]] = {}  # by id, what this run's lookups gave: perhaps tables again
        self._asked_in_first_run: dict[int, int] | None = None

    def look_up(self, site: int, table: Any, method: str, *arguments: Any) -> Any:
        """Stands for `table.method(*arguments)`."""
        path = self.note(site, table, arguments[0], method in _BY_POSITION) if arguments else ()
        value = table[arguments[0]] if method == "__getitem__" else getattr(table, method)(*arguments)
        self._rows.setdefault(id(value), (value, path))  # keeping the value keeps its id taken
        return value

    def note(self, site: int, table: object, key: object, by_position: bool = False) -> _Path:
        """Records that the table was asked for the key. Returns the path of that entry."""
        _, path = self._rows.get(id(table), (None, ()))
        known = self._sites[site][path]
        if table is not known.latest:
            known.latest = table
            known.entries.update(_entries(table, key, by_position))
        key = _hashable(key)
        known.asked.add(key)
        return (*path, key)

    def end_run(self) -> None:
        self._rows.clear()
        if self._asked_in_first_run is None:
            self._asked_in_first_run = {site: self._keys_asked(site) for site in self._sites}

    def unasked(self) -> Iterator[tuple[int, Hashable]]:
        """Per site, one entry that was never asked for. The first run is that of the fullest instance.

        If it asked for several keys and no later run for another, they are its edges or their ends, as in `color[v]`.
        """
        in_first_run = self._asked_in_first_run or {}
        for site, tables in self._sites.items():
            if self._keys_asked(site) > 1 and self._keys_asked(site) == in_first_run.get(site):
                continue
            if left := [entry for table in tables.values() for entry in table.entries - table.asked]:
                yield site, min(left, key=repr)

    def _keys_asked(self, site: int) -> int:
        return sum(len(table.asked) for table in self._sites[site].values())


def _entries(table: object, key: object, by_position: bool) -> Iterable[Hashable]:
    """All that a lookup like this one could ask the table for."""
    if not isinstance(table, Collection) or isinstance(table, range):  # `in range(…)` is a comparison
        return ()
    shape = getattr(table, "shape", None) if by_position else None
    if shape:  # an array of NumPy's, which takes a tuple of indices too
        return product(*map(range, shape[: len(key)])) if isinstance(key, tuple) else range(len(table))
    return range(len(table)) if by_position and isinstance(table, Sequence) else map(_hashable, table)


def _hashable(key: object) -> Hashable:
    try:
        hash(key)
    except TypeError:
        if isinstance(key, set):
            return frozenset(key)
        return tuple(map(_hashable, key)) if isinstance(key, list | tuple) else repr(key)
    return key

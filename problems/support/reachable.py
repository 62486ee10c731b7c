"""Walks through all that a user's object can reach, and tells the user's code from everyone else's.

The guard against rules that keep state watches what this walk meets, and a checkpoint's digest hashes it.
"""

import gc
import sys
import sysconfig
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from functools import cache
from math import inf
from pathlib import Path
from types import CellType, CodeType
from typing import Literal, TypeAlias, TypeVar

T = TypeVar("T")
Origin: TypeAlias = Literal["python", "toolkit", "library", "user"]

_ROOT = Path(__file__).resolve().parents[2]
_TOOLKIT = [_ROOT / name for name in ("problems", "reductions", "solvers", "verify", "bnsl_hardness", "bnsl_guard")]


@cache
def origin_of_file(file: str) -> Origin:
    if file.startswith("<"):  # no real file: the code is built into Python, or was typed in
        return "python" if file.startswith("<frozen ") else "user"
    path = Path(file).resolve()
    if any(map(path.is_relative_to, _TOOLKIT)):
        return "toolkit"
    if {"site-packages", "dist-packages"} & set(path.parts):
        return "library"
    return "python" if path.is_relative_to(Path(sysconfig.get_path("stdlib")).resolve()) else "user"


def is_users_file(file: str) -> bool:
    return origin_of_file(file) == "user"


def origin(namespace: Mapping[str, object]) -> Origin:
    """Whose module has these globals."""
    if isinstance(file := namespace.get("__file__"), str):
        return origin_of_file(file)
    package = str(namespace.get("__name__")).partition(".")[0]
    return "python" if package in sys.stdlib_module_names else "user"


def walk(
    roots: Iterable[T], enter: Callable[[T], Iterable[T]], identity: Callable[[T], Hashable] = id, depth: float = inf
) -> None:
    """Enter each item once, depth first. Raises RecursionError below `depth`.

    `enter(item)` gives what the item leads to. If it is a generator, it goes on once its last part has been walked.
    """
    met: dict[Hashable, T] = {}  # holding an item keeps its id from being used again
    path = [iter(roots)]
    while path:
        if len(path) > depth:
            raise RecursionError
        for item in path[-1]:
            key = identity(item)
            if key not in met:
                met[key] = item
                path.append(iter(enter(item)))
                break
        else:
            path.pop()


def codes_within(code: CodeType) -> Iterator[CodeType]:
    """The code, and that of the functions and comprehensions inside it."""
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from codes_within(constant)


def names_used(code: CodeType) -> list[str]:
    """The globals and attributes that the code mentions. Python keeps both in one list."""
    return [name for inner in codes_within(code) for name in inner.co_names]


def contents(cell: CellType) -> list[object]:
    """The value of a closure's variable, or nothing if it has none yet."""
    return gc.get_referents(cell)


def is_cached_function(item: object) -> bool:
    return hasattr(type(item), "cache_clear")

"""Finds the user's functions that a class leads to, and swaps in their guarded code for a while.

A copy is made only from a text that still compiles to the function's own code.
"""

import __future__

import ast
import dis
import gc
import linecache
import operator
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache, lru_cache
from types import CodeType, FunctionType, ModuleType
from typing import TypeGuard

from problems.model.guards.rewriting import Guarding
from problems.support.reachable import codes_within, is_users_file, names_used


@contextmanager
def guarded_copies(problem: type) -> Iterator[None]:
    if not _reachable(problem).is_current():
        _reachable.cache_clear()
    swaps = _reachable(problem).swaps
    try:
        for function, _, copy in swaps:
            function.__code__ = copy
        yield
    finally:
        for function, own, _ in swaps:
            function.__code__ = own


class _Reachable:
    """A breadth-first search through the objects that a class refers to."""

    def __init__(self, problem: type) -> None:
        self.swaps: list[tuple[FunctionType, CodeType, CodeType]] = []
        """Each of the user's functions that has something to guard, with its own code and the copy."""
        self._watched: list[tuple[object, list[object]]] = []
        """The user's functions and what holds them, each with its bindings."""
        waiting: list[object] = [problem]
        seen = {id(problem)}
        for thing in waiting:
            if _is_users_function(thing):
                copy = _guarded_code(thing)
                if copy != thing.__code__:
                    self.swaps.append((thing, thing.__code__, copy))
            onward = _referents(thing)
            if _is_users_function(thing) or any(map(_is_users_function, onward)):
                self._watched.append((thing, _bindings(thing)))
            for other in onward:
                if id(other) not in seen:
                    seen.add(id(other))
                    waiting.append(other)

    def is_current(self) -> bool:
        """A notebook may have defined or reloaded a function since the search."""
        for thing, before in self._watched:
            now = _bindings(thing)
            if len(now) != len(before) or not all(map(operator.is_, now, before)):
                return False
        return True


_reachable = lru_cache(maxsize=256)(_Reachable)


def _is_users_function(thing: object) -> TypeGuard[FunctionType]:
    return type(thing) is FunctionType and is_users_file(thing.__code__.co_filename)


def _bindings(thing: object) -> list[object]:
    """The referents to watch. The data in a holder of functions is left out, as a cache's changes all the time."""
    if _is_users_function(thing):
        return _referents(thing)
    return list(filter(callable, _referents(thing)))


def _referents(thing: object) -> list[object]:
    """Where the search goes on: into no module but the user's, and only to the globals that a function names."""
    if type(thing) is ModuleType and not is_users_file(vars(thing).get("__file__") or "<frozen >"):
        return []
    if type(thing) is not FunctionType:
        return list(filter(gc.is_tracked, gc.get_referents(thing)))  # an untracked object holds no function
    if thing.__module__ == "typing":  # its caches lead from any annotation to every other
        return []
    found: list[object] = [thing.__closure__, thing.__defaults__, thing.__kwdefaults__]
    if _is_users_function(thing):
        found += map(thing.__globals__.get, names_used(thing.__code__))
    return [thing.__code__, *filter(gc.is_tracked, found)]


def _guarded_code(function: FunctionType) -> CodeType:
    """The function's own code if there is no text for it."""
    code = function.__code__
    file = code.co_filename
    linecache.checkcache(file)
    text = "".join(linecache.getlines(file, function.__globals__))
    flags = code.co_flags & __future__.annotations.compiler_flag  # a notebook's cell inherits this
    pytest_rewriting = function.__globals__.get("@pytest_ar")  # pytest leaves it where it has rewritten the asserts
    copies = _copies_in(text, file, flags, pytest_rewriting)
    if code not in copies:
        _warn_once_of_inversion(code)
    return copies.get(code, code)


@cache
def _warn_once_of_inversion(code: CodeType) -> None:
    if any(step.opname == "UNARY_INVERT" for part in codes_within(code) for step in dis.get_instructions(part)):
        message = (
            f"the source text of {code.co_qualname} is missing or has changed, so its ~ is not checked. "
            "On a plain Python value, write `not`: ~True is -2"
        )
        warnings.warn_explicit(message, UserWarning, code.co_filename, code.co_firstlineno)


@lru_cache(maxsize=32)
def _copies_in(text: str, file: str, flags: int, pytest_rewriting: ModuleType | None) -> dict[CodeType, CodeType]:
    """Per function in the text, from its code to the copy. A copy that is in place already stays."""

    def parsed() -> ast.Module:
        tree = ast.parse(text)
        if pytest_rewriting:
            pytest_rewriting.rewrite_asserts(tree, text.encode(), file)
        return tree

    def compiled(statements: list[ast.stmt]) -> Iterator[CodeType]:
        return codes_within(compile(ast.Module(statements, []), file, "exec", flags, dont_inherit=True))

    copies: dict[CodeType, CodeType] = {}
    with suppress(Exception), warnings.catch_warnings(action="ignore"):  # the text may have become anything
        plain = parsed().body
        guarded = Guarding().visit(parsed()).body
        # Python compiles a file as a whole, but a notebook's cell statement by statement.
        copies |= dict(zip(compiled(plain), compiled(guarded), strict=True))
        for statement, guarded_statement in zip(plain, guarded, strict=True):
            copies |= dict(zip(compiled([statement]), compiled([guarded_statement]), strict=True))
    return {copy: copy for copy in copies.values()} | copies

"""Runs the user's functions that a class leads to as rewritten copies.

A copy is made only from a text that still compiles to the function's own code.
"""

import __future__

import ast
import dis
import gc
import linecache
import operator
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache, lru_cache
from types import CodeType, FunctionType, ModuleType
from typing import Any

from problems.model.blame import is_users_file

Rewriter = Callable[[], ast.NodeTransformer]


@contextmanager
def rewritten(problem: type, rewriter: Rewriter) -> Iterator[None]:
    if not _found(problem, rewriter).is_current():
        _found.cache_clear()
    copies = _found(problem, rewriter).copies
    try:
        for function, _, copy in copies:
            function.__code__ = copy
        yield
    finally:
        for function, own, _ in copies:
            function.__code__ = own


class _Found:
    """Each of the user's functions that the class leads to, with its own code and the copy."""

    def __init__(self, problem: type, rewriter: Rewriter) -> None:
        self.copies: list[tuple[FunctionType, CodeType, CodeType]] = []
        self._watched: list[tuple[Any, list[Any]]] = []
        waiting: list[Any] = [problem]
        seen = {id(problem)}
        for thing in waiting:
            if _is_users(thing) and (copy := _copy(thing, rewriter)) != thing.__code__:
                self.copies.append((thing, thing.__code__, copy))
            onward = _leads_to(thing)
            if _is_users(thing) or any(map(_is_users, onward)):
                self._watched.append((thing, _bindings(thing)))
            for other in onward:
                if id(other) not in seen:
                    seen.add(id(other))
                    waiting.append(other)

    def is_current(self) -> bool:
        """A notebook may have defined or reloaded a function since."""
        pairs = ((_bindings(thing), before) for thing, before in self._watched)
        return all(len(now) == len(before) and all(map(operator.is_, now, before)) for now, before in pairs)


_found = lru_cache(maxsize=256)(_Found)


def _is_users(thing: object) -> bool:
    return type(thing) is FunctionType and is_users_file(thing.__code__.co_filename)


def _bindings(thing: Any) -> list[Any]:
    """The data in a holder of functions is left out, as a cache's changes all the time."""
    return [other for other in _leads_to(thing) if _is_users(thing) or callable(other)]


def _leads_to(thing: Any) -> list[Any]:
    if type(thing) is ModuleType and not is_users_file(vars(thing).get("__file__") or "<frozen >"):
        return []
    if type(thing) is not FunctionType:
        return list(filter(gc.is_tracked, gc.get_referents(thing)))
    found = [thing.__closure__, thing.__defaults__, thing.__kwdefaults__]
    if _is_users(thing):
        found += [thing.__globals__.get(name) for code in _nested(thing.__code__) for name in code.co_names]
    return [thing.__code__, *filter(gc.is_tracked, found)]


def _copy(function: FunctionType, rewriter: Rewriter) -> CodeType:
    """The function's own code if there is no text for it."""
    code, file = function.__code__, function.__code__.co_filename
    linecache.checkcache(file)
    text = "".join(linecache.getlines(file, function.__globals__))
    flags = code.co_flags & __future__.annotations.compiler_flag  # a notebook's cell inherits this
    copies = _copies_in(text, file, flags, function.__globals__.get("@pytest_ar"), rewriter)
    if code not in copies:
        _warn_once_of_inversion(code)
    return copies.get(code, code)


@cache
def _warn_once_of_inversion(code: CodeType) -> None:
    if any(step.opname == "UNARY_INVERT" for part in _nested(code) for step in dis.get_instructions(part)):
        message = (
            f"the source text of {code.co_qualname} is missing or has changed, so its ~ is not checked. "
            "On a plain Python value, write `not`: ~True is -2"
        )
        warnings.warn_explicit(message, UserWarning, code.co_filename, code.co_firstlineno)


@lru_cache(maxsize=32)
def _copies_in(text: str, file: str, flags: int, pytest_rewriting: Any, rewriter: Rewriter) -> dict[CodeType, CodeType]:
    """Per function in the text, from its code to the copy. A copy that is in place already stays."""

    def parsed() -> ast.Module:
        tree = ast.parse(text)
        if pytest_rewriting:
            pytest_rewriting.rewrite_asserts(tree, text.encode(), file)
        return tree

    def compiled(statements: list[ast.stmt]) -> Iterator[CodeType]:
        return _nested(compile(ast.Module(statements, []), file, "exec", flags, dont_inherit=True))

    copies: dict[CodeType, CodeType] = {}
    with suppress(Exception), warnings.catch_warnings(action="ignore"):  # the text may have become anything
        plain, changed = parsed().body, rewriter().visit(parsed()).body
        # Python compiles a file as a whole, but a notebook's cell statement by statement.
        for part in (slice(None), *(slice(i, i + 1) for i in range(len(plain)))):
            copies |= dict(zip(compiled(plain[part]), compiled(changed[part]), strict=True))
    return {copy: copy for copy in copies.values()} | copies


def _nested(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _nested(constant)

"""Catches the two slips that no unknown gets to see: ~ on a plain Python value, and a condition that is dropped.

While a model is built, its author's functions run as copies in which `~x` reads `inverted(x)`, and a value `x` that
nothing uses reads `dropped(x)`. A copy is made only from a text that still compiles to the function's own code.
"""

import ast
import inspect
import linecache
import warnings
from collections.abc import Iterator
from contextlib import suppress
from contextvars import ContextVar
from functools import cached_property, lru_cache
from types import CodeType, FunctionType, GeneratorType, ModuleType
from typing import Any, NoReturn

from problems.errors import InputError
from problems.model.blame import is_users_file
from problems.model.expressions import Condition
from problems.model.words import REQUIREMENTS, Model

_building: ContextVar[Model | None] = ContextVar("building", default=None)
_PLAIN = (bool, int)
_WRITE_NOT = "write `not x` for a plain Python value, or -x for the opposite of a literal"


def run_guarded(instance: Any, model: Model) -> Any:
    """What `instance.model(model)` returns."""
    problem: type = type(instance)
    # A notebook may have reloaded a function since its copy was made.
    copies = [(function, own, copy) for function, own, copy in _copies(problem) if function.__code__ is own]
    token = _building.set(model)
    try:
        for function, _, copy in copies:
            function.__code__ = copy
        return instance.model(model)
    finally:
        for function, own, _ in copies:
            function.__code__ = own
        _building.reset(token)


class _Complement(int):
    """~n for a plain integer. It may be a mask or an index, but no truth value, weight or literal."""

    def _refuse(self, *others: object) -> NoReturn:
        raise InputError(f"~ turns the integer {~self} into {self}; {_WRITE_NOT}")

    __bool__ = __int__ = __abs__ = __mul__ = __rmul__ = _refuse


def inverted(operand: Any) -> Any:
    if type(operand) not in _PLAIN or _building.get() is None:
        return ~operand
    if isinstance(operand, bool):
        raise InputError(f"~ turns Python's {operand} into the number {-1 - operand}; write `not` instead")
    return _Complement(~operand)


def dropped(value: Any) -> Any:
    if (model := _building.get()) is None:
        return value
    if isinstance(value, GeneratorType | map):
        raise InputError("nothing runs this generator; write a for loop")
    for part in value[:1] if isinstance(value, list | tuple) else [value]:
        if isinstance(part, Condition) and not any(part is known for known in reversed(model.conditions)):
            raise InputError("this condition is built, but never required; write m.require(condition)")
    return value


class _Guarding(ast.NodeTransformer):
    def __init__(self) -> None:
        self._used: set[str] | None = None
        """The names that the outermost function around this place reads, or shares with its module."""

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        outer = self._used
        self._used = _used_names(node) if outer is None else outer
        self.generic_visit(node)
        self._used = outer
        return node

    def visit_UnaryOp(self, node: ast.UnaryOp) -> ast.AST:
        self.generic_visit(node)
        return _call("inverted", node.operand, node) if isinstance(node.op, ast.Invert) else node

    def visit_Expr(self, node: ast.Expr) -> ast.AST:
        self.generic_visit(node)
        match node.value:
            case ast.Constant():
                pass
            case ast.Call(func=ast.Attribute(attr=method)) if method in (*REQUIREMENTS, "append", "pop", "setdefault"):
                pass  # called for their effect
            case _:
                node.value = _call("dropped", node.value, node)
        return node

    def visit_Assign(self, node: ast.Assign) -> ast.AST:
        self.generic_visit(node)
        match node.targets:
            case [ast.Name(id=name)] if self._used is not None and name not in self._used and name != "_":
                node.value = _call("dropped", node.value, node)
        return node


def _used_names(function: ast.FunctionDef) -> set[str]:
    names = set()
    for node in ast.walk(function):
        if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load):
            names.add(node.id)
        elif isinstance(node, ast.Global):
            names.update(node.names)
    return names


def _call(guard: str, argument: ast.expr, place: ast.AST) -> ast.Call:
    """The call imports its guard, so that the user's module needs no further name."""
    function = ast.parse(f"__import__('problems').model.guards.{guard}", mode="eval").body
    for node in ast.walk(function):
        ast.copy_location(node, place)
    return ast.copy_location(ast.Call(function, [argument], []), place)


@lru_cache(maxsize=256)
def _copies(problem: type) -> list[tuple[FunctionType, CodeType, CodeType]]:
    """Each of the user's functions that the class leads to, with its own code and the guarded copy."""
    copies: list[tuple[FunctionType, CodeType, CodeType]] = []
    waiting: list[Any] = [problem]
    seen = {id(problem)}
    for thing in waiting:
        if isinstance(thing, FunctionType) and is_users_file(file := thing.__code__.co_filename):
            linecache.checkcache(file)
            text = "".join(linecache.getlines(file, thing.__globals__))
            if copy := _guarded_code(text, file).get(thing.__code__):
                copies.append((thing, thing.__code__, copy))
        for other in _leads_to(thing):
            if id(other) not in seen:
                seen.add(id(other))
                waiting.append(other)
    return copies


def _leads_to(thing: Any) -> list[Any]:
    match thing:
        case FunctionType() if is_users_file(thing.__code__.co_filename):
            names = {name for code in _nested(thing.__code__) for name in code.co_names}
            found = [thing.__globals__.get(name) for name in names]
            for cell in thing.__closure__ or ():
                with suppress(ValueError):  # the cell is empty
                    found.append(cell.cell_contents)
            return found
        case ModuleType():
            return [*vars(thing).values()] if is_users_file(vars(thing).get("__file__") or "<frozen >") else []
        case type():
            return [*vars(thing).values(), *thing.__bases__]
        case property():
            return [thing.fget]
        case cached_property():
            return [thing.func]
        case staticmethod() | classmethod():
            return [thing.__func__]
    return [type(thing), inspect.getattr_static(thing, "__wrapped__", None)]


@lru_cache(maxsize=32)
def _guarded_code(text: str, file: str) -> dict[CodeType, CodeType]:
    """Per function in the text, from its code to the guarded copy."""
    copies: dict[CodeType, CodeType] = {}
    with suppress(SyntaxError, ValueError, RecursionError), warnings.catch_warnings(action="ignore"):
        plain = ast.parse(text).body
        guarded = _Guarding().visit(ast.parse(text)).body
        # Python compiles a file as a whole, but a notebook's cell statement by statement.
        for part in (slice(None), *(slice(i, i + 1) for i in range(len(plain)))):
            copies |= dict(zip(_compiled(plain[part], file), _compiled(guarded[part], file), strict=True))
    return copies


def _compiled(statements: list[ast.stmt], file: str) -> Iterator[CodeType]:
    return _nested(compile(ast.Module(statements, []), file, "exec", dont_inherit=True))


def _nested(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _nested(constant)

"""Catches the slips that no unknown gets to see, such as ~ on a plain Python value, or a condition that is dropped.

While a model is built, its author's functions run as copies that pass such values through the guards here.
A copy is made only from a text that still compiles to the function's own code. No right model needs a guard.
"""

import ast
import gc
import linecache
import warnings
import weakref
from collections.abc import Iterator, KeysView
from contextlib import suppress
from contextvars import ContextVar
from functools import lru_cache
from numbers import Integral
from types import CodeType, FunctionType, GeneratorType, ModuleType
from typing import Any, NoReturn

from problems.errors import InputError
from problems.model.blame import is_users_file
from problems.model.expressions import Condition, Flag, Text, Unknown
from problems.model.words import Model

_building: ContextVar[Model | None] = ContextVar("building", default=None)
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
    if _building.get() is None:
        return ~operand
    if isinstance(operand, bool):
        raise InputError(f"~ turns Python's {operand} into the number {-1 - operand}; write `not` instead")
    result = ~operand
    return _Complement(result) if isinstance(result, Integral) and result < 0 else result


def asked(thing: Any) -> Any:
    """Guards what `in`, `len` or `get` asks, and an f-string that is compared."""
    if isinstance(thing, str) and Text.MARK in thing:
        Text(thing).refuse()
    if isinstance(thing, (dict, set, KeysView)) and _has_unknown(next(iter(thing), None)):
        raise InputError(
            "which values these keys have, and how many, is not known yet: "
            "loop over the dict, as in m.any(x == v for x in table)"
        )
    return thing


def _has_unknown(key: object) -> bool:
    return any(map(_has_unknown, key)) if isinstance(key, tuple) else isinstance(key, Unknown)


def progress() -> int | None:
    model = _building.get()
    return None if model is None else len(model.conditions) + len(model.structures)


def dropped(before: int | None, box: list[Any], is_call: bool) -> None:
    """Guards a statement's value. It comes in a box, so that taking it out shows whether anything else holds it."""
    value = box.pop()
    if before is None or before != progress():  # the statement has required something
        return
    if isinstance(value, GeneratorType | map):
        raise InputError("nothing runs this generator; write a for loop")
    if isinstance(value, list | tuple) and value:
        value = value[0]
    if not isinstance(value, Condition):
        return
    may_be_stored = is_call and not isinstance(value, Flag)
    stored = weakref.ref(value)
    del value
    if not may_be_stored or stored() is None:
        raise InputError("this condition is built, but never required; write m.require(condition)")


class _Guarding(ast.NodeTransformer):
    def visit_UnaryOp(self, node: ast.UnaryOp) -> ast.AST:
        self.generic_visit(node)
        return _call("inverted", node, node.operand) if _is_inverted(node) else node

    def visit_BinOp(self, node: ast.BinOp) -> ast.AST:
        if not isinstance(node.op, ast.BitAnd) or _is_inverted(node.left) == _is_inverted(node.right):
            return self.generic_visit(node)
        # `a & ~b` is right even for Python's truth values, so this ~ stays as it is.
        if _is_inverted(node.left):
            self.generic_visit(node.left)
            node.right = self.visit(node.right)
        else:
            node.left = self.visit(node.left)
            self.generic_visit(node.right)
        return node

    def visit_Compare(self, node: ast.Compare) -> ast.AST:
        self.generic_visit(node)
        if isinstance(node.left, ast.JoinedStr):
            node.left = _call("asked", node, node.left)
        if isinstance(node.ops[-1], ast.In | ast.NotIn) or isinstance(node.comparators[-1], ast.JoinedStr):
            node.comparators[-1] = _call("asked", node, node.comparators[-1])
        return node

    def visit_Call(self, node: ast.Call) -> ast.AST:
        self.generic_visit(node)
        match node:
            case ast.Call(func=ast.Name(id="len"), args=[argument]):
                node.args = [_call("asked", node, argument)]
            case ast.Call(func=ast.Attribute(attr="get") as method):
                method.value = _call("asked", node, method.value)
        return node

    def visit_Expr(self, node: ast.Expr) -> ast.AST:
        self.generic_visit(node)
        match node.value:
            case ast.Constant() | ast.NamedExpr() | ast.Call(func=ast.Name(id="next")):
                pass
            case ast.Call(func=ast.Attribute(attr="require" | "append" | "pop" | "popleft" | "setdefault")):
                pass  # called for their effect
            case value:
                box, is_call = ast.List([value], ast.Load()), ast.Constant(isinstance(value, ast.Call))
                node.value = _call("dropped", node, _call("progress", node), box, is_call)
        return node


def _is_inverted(node: ast.AST) -> bool:
    return isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.Invert)


def _call(guard: str, place: ast.AST, *arguments: ast.expr) -> ast.Call:
    """The call imports its guard, so that the user's module needs no further name."""
    function = ast.parse(f"__import__('problems').model.guards.{guard}", mode="eval").body
    for node in ast.walk(function):
        ast.copy_location(node, place)
    return ast.copy_location(ast.Call(function, list(arguments), []), place)


@lru_cache(maxsize=256)
def _copies(problem: type) -> list[tuple[FunctionType, CodeType, CodeType]]:
    """Each of the user's functions that the class leads to, with its own code and the guarded copy."""
    copies: list[tuple[FunctionType, CodeType, CodeType]] = []
    waiting: list[Any] = [problem]
    seen = {id(problem)}
    for thing in waiting:
        if type(thing) is FunctionType and is_users_file(file := thing.__code__.co_filename):
            linecache.checkcache(file)
            text = "".join(linecache.getlines(file, thing.__globals__))
            if copy := _guarded_code(text, file).get(thing.__code__):
                copies.append((thing, thing.__code__, copy))
        for other in _leads_to(thing):
            if gc.is_tracked(other) and id(other) not in seen:
                seen.add(id(other))
                waiting.append(other)
    return copies


def _leads_to(thing: Any) -> list[Any]:
    if type(thing) is FunctionType:
        found = [thing.__closure__, thing.__defaults__, thing.__kwdefaults__]
        if is_users_file(thing.__code__.co_filename):
            found += [thing.__globals__.get(name) for code in _nested(thing.__code__) for name in code.co_names]
        return found
    if type(thing) is ModuleType and not is_users_file(vars(thing).get("__file__") or "<frozen >"):
        return []
    return gc.get_referents(thing)


@lru_cache(maxsize=32)
def _guarded_code(text: str, file: str) -> dict[CodeType, CodeType]:
    """Per function in the text, from its code to the guarded copy."""
    copies: dict[CodeType, CodeType] = {}
    with suppress(SyntaxError, ValueError, RecursionError), warnings.catch_warnings(action="ignore"):
        plain = ast.parse(text).body
        guarded = ast.fix_missing_locations(_Guarding().visit(ast.parse(text))).body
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

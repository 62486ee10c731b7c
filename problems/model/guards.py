"""Catches the slips that no unknown gets to see, such as ~ on a plain Python value, or a condition that is dropped.

While a model is built, its author's functions run as copies that pass such values through the guards here.
"""

import ast
import sys
import weakref
from collections.abc import KeysView
from contextvars import ContextVar
from itertools import starmap
from numbers import Integral
from types import GeneratorType, TracebackType
from typing import Any, NoReturn

from problems.errors import InputError
from problems.model.copies import rewritten
from problems.model.expressions import Condition, Flag, Text, Unknown, refusal, refusals, variables_in
from problems.model.words import Model

_building: ContextVar[Model | None] = ContextVar("building", default=None)
_dropped_flags: ContextVar[dict[int, InputError]] = ContextVar("dropped_flags")
_NEVER_REQUIRED = "this condition is built, but never required; write m.require(condition)"
_WRITE_NOT = "write `not x` for a plain Python value, or -x for the opposite of a literal"


def run_guarded(instance: Any, model: Model) -> Any:
    """What `instance.model(model)` returns. Raises the first refusal, even if the model has caught it."""
    outer_model, outer_refusals = _building.set(model), refusals.set([])
    outer_flags = _dropped_flags.set({})
    try:
        with rewritten(type(instance), _Guarding):
            returned = instance.model(model)
        if caught := refusals.get():
            raise caught[0]
        _require_used(_dropped_flags.get(), model)
        return returned
    finally:
        _building.reset(outer_model)
        refusals.reset(outer_refusals)
        _dropped_flags.reset(outer_flags)


def _require_used(flags: dict[int, InputError], model: Model) -> None:
    if flags and not model.structures:
        used = set(map(id, variables_in(model.conditions)))
        for unused in (flag for flag in flags if flag not in used):
            raise flags[unused]


class _Complement(int):
    """~n for a plain integer. It may be a mask or an index, but no truth value, weight or literal."""

    def _refuse(self, *others: object) -> NoReturn:
        raise refusal(f"~ turns the integer {~self} into {self}; {_WRITE_NOT}")

    __bool__ = __int__ = __abs__ = __mul__ = __rmul__ = _refuse


def inverted(operand: Any) -> Any:
    if _building.get() is None:
        return ~operand
    if isinstance(operand, bool):
        raise refusal(f"~ turns Python's {operand} into the number {-1 - operand}; write `not` instead")
    result = ~operand
    return _Complement(result) if isinstance(result, Integral) and result < 0 else result


def asked(thing: Any) -> Any:
    """Guards what `in`, `len` or `get` asks, and an f-string that is compared."""
    if isinstance(thing, str) and Text.MARK in thing:
        Text(thing).refuse()
    if isinstance(thing, (dict, set, KeysView)) and _has_unknown(next(iter(thing), None)):
        raise refusal(
            "which values these keys have, and how many, is not known yet: "
            "loop over the dict, as in m.any(x == v for x in table)"
        )
    return thing


def _has_unknown(key: object) -> bool:
    return any(map(_has_unknown, key)) if isinstance(key, tuple) else isinstance(key, Unknown)


def gathered(receiver: object, members: list[Any]) -> Any:
    """Stands for the set in `m.any({a, b})`, where it does not matter which members are equal."""
    return members if isinstance(receiver, Model) else set(members)


def progress() -> int | None:
    model = _building.get()
    return None if model is None else len(model.conditions) + len(model.structures)


def dropped(before: int | None, box: list[Any], is_call: bool) -> None:
    """Guards a statement's value. It comes in a box, so that taking it out shows whether anything else holds it."""
    value = box.pop()
    if before is None or before != progress():  # the statement has required something
        return
    if isinstance(value, GeneratorType | map | filter | starmap):
        raise refusal("nothing runs this generator; write a for loop")
    if isinstance(value, dict) and not is_call:
        value = list(value.values())
    if isinstance(value, list | tuple) and value:
        value = value[0]
    if not isinstance(value, Condition):
        return
    stored = weakref.ref(value)
    del value
    if not is_call or stored() is None:  # a helper may have stored it
        raise refusal(_NEVER_REQUIRED)
    if isinstance(flag := stored(), Flag):  # the model holds every one of these, so only its end can tell
        caller = sys._getframe(1)
        place = TracebackType(None, caller, caller.f_lasti, caller.f_lineno)
        _dropped_flags.get()[id(flag)] = InputError(_NEVER_REQUIRED).with_traceback(place)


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
            case ast.Call(func=ast.Attribute(ast.Name() as receiver, "any" | "all"), args=[ast.Set(members)]):
                node.args = [_call("gathered", node, receiver, ast.List(members, ast.Load()))]
            case ast.Call(func=ast.Attribute(ast.Name() as receiver, "any" | "all"), args=[ast.SetComp(member, loops)]):
                node.args = [_call("gathered", node, receiver, ast.ListComp(member, loops))]
        return node

    def visit_Try(self, node: ast.Try) -> ast.AST:
        match node.body:
            case [ast.Expr(ast.Subscript()) as probe]:  # it only asks whether there is such an item
                node.body = []
                self.generic_visit(node)
                node.body = [probe]
                return node
        return self.generic_visit(node)

    def visit_Expr(self, node: ast.Expr) -> ast.AST:
        self.generic_visit(node)
        node.value = _unless_dropped(node.value)
        return node


def _unless_dropped(value: ast.expr) -> ast.expr:
    match value:
        case ast.Constant() | ast.NamedExpr() | ast.Starred() | ast.Call(func=ast.Name(id="next")):
            return value
        case ast.Call(func=ast.Attribute(attr="require" | "append" | "pop" | "popleft" | "setdefault")):
            return value  # called for their effect
        case ast.Tuple() | ast.List():
            value.elts = [_unless_dropped(part) for part in value.elts]
            return value
    box, is_call = ast.List([value], ast.Load()), ast.Constant(isinstance(value, ast.Call))
    return _call("dropped", value, _call("progress", value), box, is_call)


def _is_inverted(node: ast.AST) -> bool:
    return isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.Invert)


def _call(guard: str, place: ast.AST, *arguments: ast.expr) -> ast.Call:
    """The call imports its guard, so that the user's module needs no further name."""
    function = ast.parse(f"__import__('problems').model.guards.{guard}", mode="eval").body
    for node in ast.walk(function):
        ast.copy_location(node, place)
    return ast.fix_missing_locations(ast.copy_location(ast.Call(function, list(arguments), []), place))

"""Makes `assert verify(wrong)` fail under pytest, while `if report:` stays true for every report.

Python asks `__bool__` in both cases, so the caller's source text tells them apart.
"""

import ast
import dis
import linecache
import sys
import warnings
from collections.abc import Iterator
from functools import lru_cache
from inspect import getframeinfo
from types import FrameType
from typing import Any, Literal, Self, TypeAlias

Role: TypeAlias = Literal["required", "weighed", "unjudged"]
"""The assertion needs this value to be true; or it matters, as under `or` and `not`; or it is only looked at."""


class Assertable:
    status: Any
    _is_a_result = False
    """`assert report.failure` asks whether there is one, so only what a public function returns is judged."""

    def as_result(self) -> Self:
        self._is_a_result = True
        return self

    def objection(self) -> str:
        """Why an assertion of this result fails."""
        return repr(self)

    def __bool__(self) -> bool:
        __tracebackhide__ = True
        if not self._is_a_result or self.status in ("held", "proved"):
            return True
        role = _role_of(self, sys._getframe(1))
        if role == "unjudged":
            return True
        if "_pytest" not in sys.modules:
            warnings.warn("outside pytest, every result is true; assert its status instead", stacklevel=2)
            return True
        if role == "required":
            raise AssertionError(self.objection())
        return False


def _role_of(result: Assertable, frame: FrameType) -> Role:
    """pytest blurs the columns within an assertion, so each part that could be this result gets a say."""
    code = frame.f_code
    if code.co_name == "assertTrue":
        return "required"
    statement = _assertion_at(frame)
    if statement is None or (code.co_name.startswith("<") and code.co_name != "<module>"):  # such as a comprehension
        return "unjudged"
    is_in_a_call = "CALL" in dis.opname[code.co_code[frame.f_lasti]]
    parts = [(part, role) for part, role in _tested(statement.test, "required") if _is_all_or_any(part) == is_in_a_call]
    variables = {**frame.f_globals, **frame.f_locals}
    named = {role for part, role in parts if isinstance(part, ast.Name) and variables.get(part.id) is result}
    roles = named or {role for part, role in parts if not isinstance(part, ast.Name | ast.Compare | ast.Constant)}
    if not roles or "unjudged" in roles:
        return "unjudged"
    return "weighed" if "weighed" in roles else "required"


def _tested(node: ast.AST, role: Role) -> Iterator[tuple[ast.AST, Role]]:
    """The parts of an expression whose truth Python may ask for."""
    weighed: Role = "unjudged" if role == "unjudged" else "weighed"
    match node:
        case ast.UnaryOp(ast.Not(), operand):
            yield from _tested(operand, weighed)
        case ast.BoolOp(ast.Or(), values):
            for value in values:
                yield from _tested(value, role if value is values[-1] else weighed)
        case ast.BoolOp(ast.And(), values):
            for i, value in enumerate(values):
                yield from _tested(value, "unjudged" if _is_a_guard(value, values[i + 1 :]) else role)
        case ast.IfExp(test, body, orelse):
            yield from (*_names_tested(test), *_tested(body, role), *_tested(orelse, role))
        case ast.Attribute(value=ast.BoolOp() | ast.IfExp() as inner):  # as in (verify(r) or other).failure
            yield from _tested(inner, "unjudged")
        case _:
            yield node, weighed if isinstance(node, ast.Call) and ast.unparse(node.func) == "any" else role
            for part in () if _is_all_or_any(node) else ast.walk(node):
                if isinstance(part, ast.BoolOp | ast.IfExp):
                    yield from _names_tested(part)
                elif isinstance(part, ast.comprehension):  # from Python 3.12 on, it has no frame of its own
                    yield from (name for test in part.ifs for name in _names_tested(test))


def _names_tested(node: ast.AST) -> Iterator[tuple[ast.AST, Role]]:
    """In an argument or a condition. Only a name can be known to be the result, so nothing else has a say."""
    return ((part, role) for part, role in _tested(node, "unjudged") if isinstance(part, ast.Name))


def _is_all_or_any(node: ast.AST) -> bool:
    return isinstance(node, ast.Call) and ast.unparse(node.func) in ("all", "any")


def _is_a_guard(value: ast.expr, later: list[ast.expr]) -> bool:
    """As in `report and report.failure`."""
    reads = (node for part in later for node in ast.walk(part) if isinstance(node, ast.Attribute))
    return any(ast.unparse(read.value) == ast.unparse(value) for read in reads)


def _assertion_at(frame: FrameType) -> ast.Assert | None:
    positions = getframeinfo(frame, context=0).positions
    place = frame.f_lineno, (positions and positions.col_offset) or 0
    for statement in _assertions("".join(linecache.getlines(frame.f_code.co_filename, frame.f_globals))):
        if (statement.lineno, statement.col_offset) <= place <= (statement.end_lineno, statement.end_col_offset):
            return statement
    return None


@lru_cache(maxsize=16)
def _assertions(text: str) -> list[ast.Assert]:
    try:
        return [node for node in ast.walk(ast.parse(text)) if isinstance(node, ast.Assert)]
    except SyntaxError:  # the file has been edited since it was loaded
        return []

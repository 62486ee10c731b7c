"""Makes `assert verify(wrong)` fail under pytest, while `if report:` stays true for every report.

Python asks `__bool__` in both cases, so the caller's source text tells them apart.
"""

import ast
import dis
import linecache
import sys
import warnings
from functools import lru_cache
from types import FrameType
from typing import Any, Self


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
        claim = _claim_at(sys._getframe(1)) if self._is_a_result and self.status not in ("held", "proved") else None
        if claim is None:
            return True
        if "_pytest" not in sys.modules:
            warnings.warn("outside pytest, every result is true; assert its status instead", stacklevel=2)
            return True
        if claim:
            raise AssertionError(self.objection())
        return False


def _claim_at(frame: FrameType) -> bool | None:
    """True for `assert result`, False for `assert not result`, and None anywhere else."""
    text = "".join(linecache.getlines(frame.f_code.co_filename, frame.f_globals))
    is_in_a_call = "CALL" in dis.opname[frame.f_code.co_code[frame.f_lasti]]
    for statement in _assertions(text):
        if statement.lineno <= frame.f_lineno <= (statement.end_lineno or 0):
            return _claim_of(statement.test, is_in_a_call)
    return None


def _claim_of(test: ast.expr, is_in_a_call: bool) -> bool | None:
    match test:
        case ast.UnaryOp(ast.Not(), operand):
            claim = _claim_of(operand, is_in_a_call)
            return None if claim is None else not claim
        case ast.Call(ast.Name("all")):
            return True
        case _ if is_in_a_call:  # such as bool(result)
            return None
        case ast.Call() | ast.Name() | ast.Attribute() | ast.Subscript() | ast.NamedExpr():
            return True
        case ast.BoolOp(ast.And(), values) if all(isinstance(value, ast.Call) for value in values):
            return True  # unlike `report and report.failure`, where the first is a guard
    return None


@lru_cache(maxsize=16)
def _assertions(text: str) -> list[ast.Assert]:
    try:
        return [node for node in ast.walk(ast.parse(text)) if isinstance(node, ast.Assert)]
    except SyntaxError:  # the file has been edited since it was loaded
        return []

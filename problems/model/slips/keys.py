"""Tells a dict that only labels unknowns, as `{x: 1}` does, from a lookup by an unknown's value, as in `{0: 1}[x]`.

Both ask for the unknown's hash and nothing else, so the difference is read from the instruction that asks.
Unlike the guards, this needs no source text.
"""

import dis
import inspect
from collections import ChainMap
from functools import lru_cache
from types import CodeType, FrameType

_Place = tuple[int, int]
"""A line and a column."""


def is_labelling(frame: FrameType, unknown: type) -> bool:
    """Does the frame build a dict, subscript one whose keys are of this class, or call a cached function?"""
    if str(frame.f_globals.get("__name__")).startswith("problems.model."):  # its keys are items and values
        return False
    operation, names = _instruction(frame.f_code, frame.f_lasti)
    if operation in ("BUILD_MAP", "MAP_ADD") or names == ["dict", "fromkeys"]:
        return True
    if not names:
        return False
    subject: object = ChainMap(frame.f_locals, frame.f_globals, frame.f_builtins).get(names[0])
    for name in names[1:]:
        subject = inspect.getattr_static(subject, name, None)
    if type(subject) is dict:  # a Counter or a defaultdict would answer for any key
        is_subscript = operation.endswith("SUBSCR") or operation == "BINARY_OP"
        return is_subscript and (not subject or isinstance(next(iter(subject)), unknown))
    return subject is dict or hasattr(type(subject), "cache_info")


@lru_cache(maxsize=256)
def _instruction(code: CodeType, offset: int) -> tuple[str, list[str]]:
    """Its name, and ["a", "b"] if it belongs to `a.b[...]` or `a.b(...)`. No names if that is less simple."""
    *earlier, current = [step for step in dis.get_instructions(code) if step.offset <= offset]
    names = []
    for step in earlier:
        if _is_head(step, current) and step.opname not in ("PUSH_NULL", "EXTENDED_ARG"):
            if not step.opname.startswith("LOAD_") or step.opname == "LOAD_CONST":
                return current.opname, []
            names.append(step.argval[0] if isinstance(step.argval, tuple) else step.argval)
    # Python 3.13 may load the first name in one instruction with the value before it, at that value's position.
    before = [step for step in earlier if _start(step) < _start(current)]
    if before and before[-1].opname.count("_FAST") == 2:
        names.insert(0, before[-1].argval[1])
    return current.opname, names


def _is_head(part: dis.Instruction, whole: dis.Instruction) -> bool:
    """Does the text of `part` begin that of `whole`, as `a.b` begins `a.b[x]`?"""
    return _start(part) == _start(whole) < _end(part) < _end(whole)


def _start(step: dis.Instruction) -> _Place:
    return (step.positions.lineno or 0, step.positions.col_offset or 0) if step.positions else (0, 0)


def _end(step: dis.Instruction) -> _Place:
    return (step.positions.end_lineno or 0, step.positions.end_col_offset or 0) if step.positions else (0, 0)

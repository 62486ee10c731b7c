"""Builds a user's model under guard, and has the guards that the rewritten code calls."""

import sys
import weakref
from collections.abc import Callable, KeysView
from contextvars import ContextVar
from itertools import starmap
from numbers import Integral
from types import GeneratorType, TracebackType
from typing import Any, NoReturn

from problems.errors import InputError
from problems.model.expressions import Condition, Flag, Part, variables_in
from problems.model.guards.copies import guarded_copies
from problems.model.slips.unknown import Text, Unknown, refusal, refusals
from problems.model.words import Model

_building: ContextVar[Model | None] = ContextVar("building", default=None)
_dropped_flags: ContextVar[dict[int, InputError]] = ContextVar("dropped_flags")
"""By the id of a flag that a call has dropped, the error to raise unless some requirement reads it."""
_NEVER_REQUIRED = "this condition is built, but never required; write m.require(condition)"
_WRITE_NOT = "write `not x` for a plain Python value, or -x for the opposite of a literal"


def run_guarded(problem: type, write: Callable[[Model], object], model: Model) -> object:
    """What `write(model)`, a method of the problem, returns. Raises the first refusal, even one that it has caught."""
    outer_model = _building.set(model)
    outer_refusals = refusals.set([])
    outer_flags = _dropped_flags.set({})
    try:
        with guarded_copies(problem):
            returned = write(model)
        if caught := refusals.get():
            raise caught[0]
        _refuse_unused(_dropped_flags.get(), model)
        return returned
    finally:
        _building.reset(outer_model)
        refusals.reset(outer_refusals)
        _dropped_flags.reset(outer_flags)


def _refuse_unused(dropped_flags: dict[int, InputError], model: Model) -> None:
    if dropped_flags and not model.structures and not model.objectives:
        used = set(map(id, variables_in(model.conditions)))
        for flag, error in dropped_flags.items():
            if flag not in used:
                raise error


def refuse_unreadable(model: Model) -> None:
    """An oracle would take another model's variable for the one here with its index, or run out of stack."""
    conditions: list[Part] = list(model.conditions)
    for structure in model.structures:
        conditions += structure.conditions
    for objective in model.objectives:
        conditions += [part for _, part in objective.number.terms]
    deepest = sys.getrecursionlimit() // 2  # a level takes 2 calls or more
    for variable in variables_in(conditions, deepest):
        if variable.index >= len(model.variables) or model.variables[variable.index] is not variable:
            raise InputError(
                "this model uses an unknown of another one; `model` runs many times, so keep no unknown "
                "in a cache, an attribute or a global variable"
            )


class _Complement(int):
    """~n for a plain integer. It may be a mask or an index, but no truth value, weight or literal."""

    def _refuse(self, *others: object) -> NoReturn:
        raise refusal(f"~ turns the integer {~self} into {self}; {_WRITE_NOT}")

    __bool__ = __int__ = __abs__ = __mul__ = __rmul__ = _refuse


def inverted(operand: Any) -> object:
    """Stands for `~operand`."""
    if _building.get() is None:
        return ~operand
    if isinstance(operand, bool):
        raise refusal(f"~ turns Python's {operand} into the number {-1 - operand}; write `not` instead")
    result = ~operand
    return _Complement(result) if isinstance(result, Integral) and result < 0 else result


def asked(thing: object) -> object:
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


def gathered(receiver: object, members: list[object]) -> object:
    """Stands for the set in `m.any({a, b})`, where it does not matter which members are equal."""
    return members if isinstance(receiver, Model) else set(members)


def requirement_count() -> int | None:
    """None if no model is being built."""
    model = _building.get()
    return None if model is None else len(model.conditions) + len(model.structures) + len(model.objectives)


def dropped(count_before: int | None, box: list[object], is_call: bool) -> None:
    """Guards a statement's value. It comes in a box, so that taking it out shows whether anything else holds it."""
    value = box.pop()
    if count_before is None or count_before != requirement_count():  # the statement has required something
        return
    if isinstance(value, GeneratorType | map | filter | starmap):
        raise refusal("nothing runs this generator; write a for loop")
    if isinstance(value, dict) and not is_call:
        value = list(value.values())
    if isinstance(value, list | tuple) and value:
        value = value[0]
    if not isinstance(value, Condition):
        return
    reference = weakref.ref(value)
    del value
    stored = reference()  # None, unless the function that was called has stored it
    if not is_call or stored is None:
        raise refusal(_NEVER_REQUIRED)
    if isinstance(stored, Flag):  # the model stores every one of these, so only its end can tell
        caller = sys._getframe(1)
        place = TracebackType(None, caller, caller.f_lasti, caller.f_lineno)
        _dropped_flags.get()[id(stored)] = InputError(_NEVER_REQUIRED).with_traceback(place)

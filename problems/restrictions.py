"""Preconditions: what a problem admits, and what a reduction requires. Each has a text for reports to quote."""

import inspect
from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

from problems.base import Problem
from problems.errors import InputError
from problems.shapes.anatomy import per_class

Restrictions: TypeAlias = Mapping[str, Callable[[Any], object]]


def text_of(test: Callable[[Any], object], otherwise: str) -> str:
    """The first line of a function's docstring, or its name if that says anything."""
    docstring = (test.__doc__ or "").strip() if inspect.isfunction(test) else ""
    if docstring:
        return docstring.splitlines()[0].rstrip(".")
    name = getattr(test, "__name__", "<lambda>")
    return otherwise if name in ("<lambda>", "admits", "requires") else name


@per_class
def admitted(problem: type[Problem]) -> Restrictions:
    """Those of the base classes hold too, and come first."""
    found: dict[str, Callable[[Any], object]] = {}
    for base in reversed(problem.__mro__):
        test = vars(base).get("admits")
        if base is not Problem and inspect.isfunction(test) and len(inspect.signature(test).parameters) == 1:
            default = f"what {base.__name__}.admits accepts"
            text = text_of(test, default)
            found[default if text in found else text] = test
    return found


def unmet(restrictions: Restrictions, instance: Problem) -> str | None:
    """The text of the first restriction that the instance breaks."""
    for text, test in restrictions.items():
        try:
            holds = test(instance)
        except (MemoryError, ImportError):
            raise
        except Exception as error:
            raise InputError(f"the precondition '{text}' raised {type(error).__name__}: {error}") from error
        if holds is None:
            raise InputError(f"a precondition must return True or False, but returned None: {text}")
        if not holds:
            return text
    return None


def require_admitted(instance: Problem) -> None:
    if text := unmet(admitted(type(instance)), instance):
        raise InputError(f"{instance.name} does not admit this instance. It asks for: {text}")

"""The errors a user can meet. Each message is one line that names the cause."""

from collections.abc import Iterable
from contextlib import suppress
from typing import Any


class InputError(ValueError):
    """An instance, a file or an argument is malformed."""


class LimitError(InputError):
    """An input or a construction is larger than the limits in force."""


class ModelError(InputError):
    """A problem's own `model` or `check` is at fault, and neither a solver nor a reduction."""

    @staticmethod
    def also(kind: type[BaseException], message: str) -> "ModelError":
        """A `ModelError` with this message, which `except kind` catches too."""
        if not issubclass(kind, InvalidCertificate | StopIteration | SystemExit):  # these would pass for an answer
            with suppress(TypeError):  # Python cannot join every two classes
                both: type[ModelError] = type("ModelError", (ModelError, kind), {"__init__": BaseException.__init__})
                return both(message)
        return ModelError(message)

    def __str__(self) -> str:
        return BaseException.__str__(self)  # as a KeyError, it would be put in quotes

    def __reduce__(self) -> tuple[Any, ...]:
        """Another process need not know the user's own classes."""
        built_in = next(kind for kind in type(self).__bases__[-1].__mro__ if kind.__module__ == "builtins")
        return ModelError.also, (built_in, str(self))


class ParameterNeeded(InputError):
    """The problem has a parameter, and neither the file nor the caller gives it."""


class WrongProblem(InputError):
    """A file is sound, but is not about the problem that is needed. `found` is its own problem, if it has one."""

    def __init__(self, message: str, found: Any = None) -> None:
        super().__init__(message)
        self.found = found


class InvalidCertificate(ValueError):
    """A certificate does not show that its instance is a yes-instance.

    `at` is where a picture marks the fault: vertices, edges or arcs as pairs, and other items as in ("clause", 0).
    """

    def __init__(self, *message: object, at: Iterable[Any] = ()) -> None:
        super().__init__(*message)
        self.at = tuple(at)


def require_natural(value: object, what: str, *, least: int = 0) -> None:
    if isinstance(value, bool) or not isinstance(value, int):
        raise InputError(f"{what} must be an integer, not {str(value)[:40]!r}")
    if value < least:
        bound = "must not be negative" if least == 0 else f"must be at least {least}"
        raise InputError(f"{what} {bound}, but is {value}")

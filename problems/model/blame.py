"""Turns an exception in a problem's own code into a ModelError that says where it is, and what to write instead."""

import inspect
import linecache
import re
import reprlib
import traceback
from collections.abc import Callable

from problems.errors import LimitError, ModelError
from problems.model import decisions, expressions
from problems.model.slips.unknown import Required
from problems.model.words import Model
from problems.support.reachable import is_users_file

_NO_MISTAKE = (LimitError, MemoryError, ModelError)
_BRIEFLY = reprlib.Repr()
_BRIEFLY.maxother = 200


def blame(error: BaseException, instance: object, method: Callable[..., object]) -> None:
    """Raises a ModelError for what `method` has raised, unless that is no mistake of the problem's author."""
    calls = [(frame.f_code, line) for frame, line in traceback.walk_tb(error.__traceback__)]
    is_from_tick = any(code is Model._grow.__code__ for code, _ in calls) and not isinstance(error, RecursionError)
    if is_from_tick or isinstance(error, _NO_MISTAKE):
        return
    places = [(code.co_filename, line) for code, line in calls if is_users_file(code.co_filename)]
    if not places and method.__module__.startswith("problems."):  # the toolkit's own fault
        return
    # Methods that `dataclass` writes have no text. Their caller tells more.
    places = [place for place in places if linecache.getline(*place)] or places
    file, line = places[-1] if places else definition_of(method)
    mistake = located(_cause(error), file, line, instance, type(error))
    vars(mistake).update(vars(error))
    raise mistake from error


def definition_of(method: Callable[..., object]) -> tuple[str, int]:
    code = inspect.unwrap(method).__code__
    return code.co_filename, code.co_firstlineno


def located(cause: str, file: str, line: int, instance: object, kind: type[BaseException]) -> ModelError:
    """A ModelError that quotes the line and the instance, and is also an exception of this kind."""
    place = f"{file}, line {line}"
    if text := linecache.getline(file, line).strip():
        place += f", `{text}`"
    message = f"{place}: {cause.rstrip('.')}. The instance is {_BRIEFLY.repr(instance)}"
    return ModelError.also(kind, " ".join(message.splitlines()))


def _cause(error: BaseException) -> str:
    if type(error).__module__ == ModelError.__module__:  # the toolkit's errors word their own advice
        return str(error)
    cause = f"{type(error).__name__}: {error}"
    if isinstance(error, TypeError | AttributeError):
        # Python refuses whatever operation a class does not define, and its message names that class.
        kinds = vars(expressions) | vars(decisions) | {"Model": Model, "Required": Required}
        for word in re.findall(r"\w+", str(error)):
            if usage := getattr(kinds.get(word), "usage", None):
                return f"{cause}. Here {word} is {usage}"
    return cause

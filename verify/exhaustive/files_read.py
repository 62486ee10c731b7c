"""The user's files that a run depends on: loaded modules, and whatever it or one of its forks opens for reading."""

import io
import os
import sys
import tempfile
from contextlib import suppress
from functools import cache
from importlib.util import source_from_cache
from types import ModuleType
from typing import Any, Self

from problems.support.reachable import origin_of_file

_listening: list["FilesRead"] = []


class FilesRead:
    """Forks append to a log that they inherit, since they do not share memory."""

    def __init__(self, is_wanted: bool) -> None:
        self._is_wanted, self._logged, self._position = is_wanted, set[str](), 0

    def __enter__(self) -> Self:
        self._log = tempfile.TemporaryFile("a+b", buffering=0) if self._is_wanted else io.BytesIO()
        if self._is_wanted:
            _install_hook()
            _listening.append(self)
            for module in list(sys.modules.values()):
                self.note(vars(module).get("__file__") if type(module) is ModuleType else None)
        return self

    def __exit__(self, *_: object) -> None:
        if self._is_wanted:
            _listening.remove(self)
        self._log.close()

    def note(self, file: object) -> None:
        if (
            isinstance(file, str | bytes | os.PathLike)
            and (path := os.path.abspath(os.fsdecode(file))) not in self._logged
        ):
            self._logged.add(path)
            self._log.write(os.fsencode(path) + b"\0")

    def so_far(self) -> list[str]:
        """Those that are new since the last call. One that has gone again was temporary."""
        self._log.seek(self._position)
        *paths, unfinished = (data := self._log.read()).split(b"\0")
        self._position += len(data) - len(unfinished)
        files = [_source_of(os.fsdecode(path)) for path in paths if not path.startswith((b"/proc/", b"/sys/"))]
        return [file for file in files if origin_of_file(file) == "user" and os.path.isfile(file)]


def _source_of(file: str) -> str:
    with suppress(ValueError):
        return source_from_cache(file)
    return file


@cache
def _install_hook() -> None:
    """Python cannot remove it again."""

    def hook(event: str, arguments: tuple[Any, ...]) -> None:
        if event == "open" and _listening and not arguments[2] & (os.O_WRONLY | os.O_RDWR):
            _listening[-1].note(arguments[0])

    sys.addaudithook(hook)

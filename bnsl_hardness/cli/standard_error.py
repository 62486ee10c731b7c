"""Standard error carries only remarks, so trouble with it must not cost a verdict or change the exit status."""

import io
import os
import sys
from contextlib import suppress
from typing import Any


class _Lossy(io.FileIO):
    """Drops what cannot be written."""

    def write(self, data: Any) -> int:
        text = bytes(data)
        with suppress(OSError):
            while text:
                text = text[os.write(self.fileno(), text) :]
        return len(data)


def make_harmless() -> None:
    try:
        os.fstat(2)
    except OSError:  # it is closed, so the next file to be opened would take its place
        os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
        os.set_inheritable(2, True)
    encoding = getattr(sys.stderr, "encoding", None)
    stream = io.BufferedWriter(_Lossy(2, "w", closefd=False))
    sys.stderr = io.TextIOWrapper(stream, encoding, errors="backslashreplace", line_buffering=True)
    sys.unraisablehook = _report_unless_out_of_memory


def _report_unless_out_of_memory(event: "sys.UnraisableHookArgs") -> None:
    """Generators that are closed while the memory is full would each print a piece of a traceback."""
    if not isinstance(event.exc_value, MemoryError):
        sys.__unraisablehook__(event)

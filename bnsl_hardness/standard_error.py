"""Standard error carries only remarks, so trouble with it must not cost a verdict or change the exit status."""

import io
import os
import re
import sys
from contextlib import suppress
from typing import Any

# Python writes this itself if the memory is too full even to call the hook below, and breaks off anywhere after it.
_DEBRIS = re.compile(rb"Exception ignored [a-z ]*sys\.unraisablehook")


class _Lossy(io.FileIO):
    """Drops what cannot be written, and Python's debris up to the toolkit's next message."""

    _is_in_debris = False

    def write(self, data: Any) -> int:
        text = bytes(data)
        if self._is_in_debris or _DEBRIS.search(text):
            _, start, message = text.partition(b"bnsl: ")
            text = start + message
            self._is_in_debris = not text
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

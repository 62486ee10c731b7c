"""A child's side of the connection. One that is no fork runs this as a script, which imports none of the toolkit."""

import multiprocessing.connection
import sys
import traceback
from collections.abc import Callable
from contextlib import suppress
from typing import Any, NoReturn

import cloudpickle


def serve(function: Callable[[Any], Any], connection: multiprocessing.connection.Connection) -> NoReturn:
    """Answer each request with what the function returns or raises, until the connection fails."""
    while True:
        request = connection.recv()
        try:
            answer = cloudpickle.dumps(function(request))
        except (Exception, SystemExit) as error:
            error.add_note("In a worker process:\n" + "".join(traceback.format_tb(error.__traceback__)))
            answer = cloudpickle.dumps(error)
        flush()
        connection.send_bytes(answer)


def flush() -> None:
    """Text that waits in a buffer would be written twice after a fork, or never after a kill."""
    for stream in (sys.stdout, sys.stderr):
        with suppress(OSError, ValueError, AttributeError):
            stream.flush()


if __name__ == "__main__":
    if sys.platform == "win32":
        to_parent = multiprocessing.connection.PipeConnection(int(sys.argv[1]))
    else:
        to_parent = multiprocessing.connection.Connection(int(sys.argv[1]))
    with suppress(EOFError, OSError):
        serve(cloudpickle.loads(to_parent.recv()), to_parent)

"""A process that answers requests, and can be killed whatever it is doing.

As a rule it is a fork. That inherits its function, so closures and classes of any kind work, and only requests and
answers are pickled. A new interpreter needs a function that can be pickled, but works on every system.
"""

import atexit
import faulthandler
import gc
import io
import mmap
import os
import re
import select
import signal
import struct
import subprocess
import sys
import threading
import time
import warnings
import weakref
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from math import inf
from multiprocessing.connection import Connection, Pipe
from typing import Any, NoReturn, TypeAlias

import cloudpickle

from problems.support.reachable import is_users_file
from solvers.runtime import serving
from solvers.runtime.progress import Deadline

CAN_FORK = hasattr(os, "fork")

Stack: TypeAlias = tuple[tuple[str, int], ...]
"""Files and lines, the innermost first."""

_PROMISE = struct.Struct("d64p")
_PLACE = struct.Struct("q")  # follows the promise
_GRACE = 2.0  # seconds past a promise after which a child counts as stuck
_LONGEST_WAIT = 3600.0  # seconds, since the system cannot wait for any number of them
_lifelines: set[int] = set()  # to each child, a pipe whose closing ends it
_board: mmap.mmap | None = None  # in a child, the memory that it shares with its parent


class Died(Exception):
    """The child ended without an answer."""

    was_killed = False
    """By SIGKILL, which is what the system sends when the memory runs out."""


def users_line(stack: Stack) -> str:
    """The innermost place in a file of the user's, or nothing."""
    return next((f"{file}, line {line}" for file, line in stack if is_users_file(file) and file != "<string>"), "")


def would_lose_a_pool() -> bool:
    """A fork keeps no thread but its own, so code that relies on a running pool would wait for ever."""
    others = [thread for thread in threading.enumerate() if thread is not threading.current_thread()]
    return any(
        "ThreadPoolExecutor" in thread.name or "_handle_tasks" in thread.name or "Executor" in type(thread).__name__
        for thread in others
    )


def promise(end: float = inf, what: str = "") -> None:
    """Tell the parent, if this is a child, by when this code will have ended."""
    if _board is not None:
        _board[: _PROMISE.size] = _PROMISE.pack(end, what.encode())


def tell_place(place: int) -> None:
    """Tell the parent, if this is a child, which of its inputs it is working on."""
    if _board is not None:
        _PLACE.pack_into(_board, _PROMISE.size, place)


def cap_memory(more: int) -> None:
    """If this is a child on Linux, let it take only so many bytes beyond what it has now."""
    if _board is not None and sys.platform == "linux":
        import resource

        with suppress(OSError), open("/proc/self/statm") as pages:
            cap = int(pages.read().split()[0]) * mmap.PAGESIZE + more
            soft, hard = resource.getrlimit(resource.RLIMIT_AS)
            if soft == resource.RLIM_INFINITY or cap < soft:
                resource.setrlimit(resource.RLIMIT_AS, (cap, hard))


@contextmanager
def cleaning_up() -> Iterator[None]:
    """In a child, which will be killed: does for the block's own objects what Python would do at exit."""
    atexit._clear()  # those are the parent's
    try:
        yield
    finally:
        atexit._run_exitfuncs()
        for item in gc.get_objects():  # the inherited ones are frozen, and not among these
            with suppress(Exception):
                if issubclass(type(item), io.IOBase):
                    item.flush()
                elif type(item) is weakref.finalize and item.atexit:
                    item()


class Child:
    """A fork or, with `afresh`, a new interpreter. Only a fork has promises, a place and a stack to ask about."""

    def __init__(self, function: Callable[[Any], Any], *, afresh: bool = False) -> None:
        self.connection, theirs = Pipe()
        self._pid: int | None = None
        self._interpreter: subprocess.Popen[bytes] | None = None
        with theirs:
            if afresh:
                self._interpreter = _new_interpreter(theirs.fileno())
            else:
                self._fork(function, theirs)
        if afresh:
            self.ask(cloudpickle.dumps(function))

    def _fork(self, function: Callable[[Any], Any], theirs: Connection) -> None:
        self._board = mmap.mmap(-1, _PROMISE.size + _PLACE.size)
        _PROMISE.pack_into(self._board, 0, inf, b"")
        their_lifeline, self._lifeline = os.pipe()
        _lifelines.add(self._lifeline)
        self._stacks, their_stacks = os.pipe()
        serving.flush()
        parent = os.getpid()
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT, signal.SIGALRM})
        try:
            with warnings.catch_warnings(action="ignore", category=DeprecationWarning):  # about a progress bar's thread
                self._pid = os.fork()
            if not self._pid:
                faulthandler.register(signal.SIGUSR2, their_stacks, all_threads=False)
                self._serve(function, theirs, partial(_end_with, parent, their_lifeline), mask)
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        os.close(their_lifeline)
        os.close(their_stacks)

    def ask(self, request: Any) -> None:
        with suppress(ConnectionError):  # `answer` will say that it died
            self.connection.send(request)

    def answers_by(self, deadline: Deadline) -> bool:
        """Wait until `answer` would return at once. False if the deadline comes first."""
        while not self.connection.poll(min(deadline.remaining(), _LONGEST_WAIT)):
            if not deadline.remaining():
                return False
        return True

    def answer(self) -> Any:
        """What the function returned, or the exception that it raised. Raises Died."""
        try:
            return self.connection.recv()
        except (EOFError, ConnectionError):
            code = self.kill()
            death = Died(f"by {signal.Signals(-code).name}" if code < 0 else f"with exit status {code}")
            death.was_killed = code < 0 and -code == signal.SIGKILL
            raise death from None

    def stuck_in(self) -> str | None:
        """The code that has broken its promise, if any has."""
        end, what = _PROMISE.unpack_from(written := self._board[:])
        is_overdue = time.monotonic() > end + _GRACE and written == self._board[:]  # and not read in mid-write
        return str(what.decode()) if is_overdue and what else None

    @property
    def place(self) -> int:
        return int(_PLACE.unpack_from(self._board, _PROMISE.size)[0])

    def stack(self) -> Stack:
        """Where it stands. Unlike a handler in Python, faulthandler also answers from within a call into C."""
        assert self._pid
        os.kill(self._pid, signal.SIGUSR2)
        text = b""
        while select.select([self._stacks], [], [], 0.05 if text else 1)[0] and (part := os.read(self._stacks, 2**16)):
            text += part
        found = re.findall(rb'File "(.*)", line (\d+)', text)
        return tuple((file.decode("unicode_escape"), int(line)) for file, line in found)

    def interrupt(self) -> None:
        """For a function that listens for Ctrl-C."""
        if self._pid:
            os.kill(self._pid, signal.SIGINT)

    def kill(self) -> int:
        """End it, with the programs that it started. Returns its exit code."""
        pid, self._pid = self._pid, None
        self.connection.close()
        if self._interpreter:
            self._interpreter.kill()
            return self._interpreter.wait()
        if pid:
            _lifelines.discard(self._lifeline)
            os.close(self._lifeline)
            os.close(self._stacks)
            for kill in (os.kill, os.killpg):
                with suppress(ProcessLookupError, PermissionError):
                    kill(pid, signal.SIGKILL)
            with suppress(ChildProcessError):
                return os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])
        return 0

    def _serve(
        self, function: Callable[[Any], Any], connection: Connection, follow: Callable[[], None], mask: Any
    ) -> NoReturn:
        global _board
        try:
            _board = self._board
            self.connection.close()
            os.setpgid(0, 0)
            for number in (signal.SIGINT, signal.SIGTTOU):  # the terminal talks to the parent
                signal.signal(number, signal.SIG_IGN)
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
            while _lifelines:
                os.close(_lifelines.pop())
            follow()
            gc.freeze()  # a collection would touch, and so copy, all inherited memory
            gc.set_threshold(20_000)  # a formula is many small lists that die together
            serving.serve(function, connection)
        finally:
            os._exit(0)


def _new_interpreter(connection: int) -> subprocess.Popen[bytes]:
    """It inherits this end of the connection, and stops when it finds the other end closed."""
    command = [sys.executable, "-P", serving.__file__, str(connection)]
    if sys.platform == "win32":
        os.set_handle_inheritable(connection, True)
        return subprocess.Popen(command, stdout=subprocess.DEVNULL, close_fds=False)
    # In a session of its own, it does not get the terminal's Ctrl-C.
    return subprocess.Popen(command, stdout=subprocess.DEVNULL, pass_fds=[connection], start_new_session=True)


def _end_with(parent: int, lifeline: int) -> None:
    """When the parent has gone, end this process group, which holds the programs that the child has started."""

    def watch() -> None:
        os.read(lifeline, 1)
        os.killpg(0, signal.SIGKILL)

    if sys.platform == "linux":  # unlike a thread, the kernel also ends code that holds the interpreter
        import fcntl

        fcntl.fcntl(lifeline, fcntl.F_SETOWN, -os.getpid())
        fcntl.fcntl(lifeline, fcntl.F_SETSIG, signal.SIGKILL)
        fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)
    if sys.platform != "linux" or os.getppid() != parent:
        threading.Thread(target=watch, daemon=True).start()

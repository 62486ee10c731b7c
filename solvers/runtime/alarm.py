"""Stops Python code where it stands. One long call into C ignores that; only a `Child` can be stopped there."""

import signal
import sys
import threading
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from time import monotonic
from types import FrameType
from typing import Any, TypeVar

from solvers.runtime import child

T = TypeVar("T")
_SOONEST = 0.05
_AGAIN = 0.3  # seconds until the alarm repeats, in case the code has swallowed it
_PATIENCE = 5  # seconds for which an import may overrun
_NEVER = 1e8


class Stopped(BaseException):
    """The time is up. It is no Exception, so that the stopped code does not catch it by accident."""

    def __init__(self, what: str, stack: child.Stack = ()) -> None:
        super().__init__(what)
        self.what, self.stack = what, stack


@dataclass(slots=True)
class _Call:
    end: float
    what: str
    stack: child.Stack = ()
    """Where the code stood when the alarm first rang."""


@dataclass(slots=True)
class _State:
    is_listening: bool = False
    call: _Call | None = None


_state = _State()


def can_ring() -> bool:
    return hasattr(signal, "setitimer") and threading.current_thread() is threading.main_thread()


def within(seconds: float, what: str, function: Callable[..., T], *arguments: Any) -> T:
    """Call the function, and raise Stopped(what) if it takes longer."""
    if seconds > _NEVER or not can_ring():
        return function(*arguments)
    if not _state.is_listening:
        with listening():
            return within(seconds, what, function, *arguments)
    outer, call, tracer = _state.call, _Call(monotonic() + seconds, what), sys.gettrace()
    try:
        _watch(call)
        return function(*arguments)
    finally:
        _state.call = None
        _watch(outer)
        if call.stack:  # what the code returned or raised after catching the alarm does not count
            sys.settrace(tracer)
            raise Stopped(what, call.stack) from None


@contextmanager
def listening() -> Iterator[None]:
    """Makes many calls of `within` cheap. An alarm that someone else had set goes on afterwards."""
    if _state.is_listening or not can_ring():
        yield
        return
    start, (earlier, interval) = monotonic(), signal.setitimer(signal.ITIMER_REAL, 0)
    handler, _state.is_listening = signal.signal(signal.SIGALRM, _ring), True
    try:
        yield
    finally:
        _state.is_listening = False
        signal.signal(signal.SIGALRM, signal.SIG_DFL if handler is None else handler)
        if earlier:
            signal.setitimer(signal.ITIMER_REAL, max(earlier - (monotonic() - start), _SOONEST), interval)


def _watch(call: _Call | None) -> None:
    signal.setitimer(signal.ITIMER_REAL, max(call.end - monotonic(), _SOONEST) if call else 0, _AGAIN)
    child.promise(*((call.end, call.what) if call else ()))
    _state.call = call


def _is_delicate(frame: FrameType | None) -> bool:
    """A stopped import leaves a library half loaded, and the garbage collector prints what its callbacks raise."""
    while frame and frame.f_code is not within.__code__:
        if frame.f_code.co_name in ("_find_and_load", "gc_callback"):
            return True
        frame = frame.f_back
    return False


def _ring(number: int, frame: FrameType | None) -> None:
    if not (call := _state.call) or (monotonic() < call.end + _PATIENCE and _is_delicate(frame)):
        return

    def stop_again(frame: FrameType, event: str, _: object) -> Any:
        if event == "line":
            raise Stopped(call.what)
        return stop_again

    if call.stack:  # the code has caught it before, so its handler is stopped too
        sys.settrace(lambda *_: None)
        while frame and frame.f_code is not within.__code__:
            frame.f_trace, frame = stop_again, frame.f_back
    else:
        call.stack = tuple((caller.f_code.co_filename, line) for caller, line in traceback.walk_stack(frame))
    raise Stopped(call.what)

"""Records which instructions of a user's code run, and which way each conditional jump goes."""

import dis
import sys
from bisect import bisect_left
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import partial
from types import CodeType, FrameType
from typing import Any, NamedTuple

from problems.support.reachable import is_users_file
from reductions import Reduction
from verify.loading.shipped import is_shipped
from verify.loading.user_code import UserCode

ENTERED, RAN, JUMPED, FELL_THROUGH, GAVE_UP = "entered", "ran", "jumped", "fell through", "gave up"
_MOST_LINES = 200_000  # of one call; tracing takes ten times as long, and must not make slow code run out of time


class Event(NamedTuple):
    """Something that happened at a stretch of source text. Lines and columns are as in `ast`."""

    file: str
    what: str
    line: int
    column: int = 0
    end_line: int = 0
    end_column: int = 0


def entering(code: CodeType) -> Event:
    return Event(code.co_filename, f"{ENTERED} {code.co_name}", code.co_firstlineno)


@contextmanager
def tracing(on_call: Callable[[FrameType, str, Any], Any]) -> Iterator[None]:
    before, report = sys.gettrace(), sys.unraisablehook

    def report_errors(event: "sys.UnraisableHookArgs") -> None:
        """A stop that falls into the closing of a generator is swallowed, and is nothing to print."""
        if isinstance(event.exc_value, Exception):
            report(event)

    sys.unraisablehook = report_errors
    sys._getframe().f_trace_opcodes = True  # Python 3.12 sends no opcode events unless some frame has asked before
    sys.settrace(on_call)
    try:
        yield
    finally:
        sys.settrace(before)
        sys.unraisablehook = report


class _Code:
    """The instructions of one function, and the steps between them that were seen."""

    def __init__(self, code: CodeType) -> None:
        self.code = code
        self.steps: set[tuple[int, int]] = set()
        self.events = {entering(code)}
        self._instructions = [i for i in dis.get_instructions(code) if i.opname != "EXTENDED_ARG"]
        offsets = [instruction.offset for instruction in self._instructions]
        self._place = {offset: bisect_left(offsets, offset) for offset in range(0, offsets[-1] + 1, 2)}
        """An instruction with prefixes is reported at the offset of the first."""
        self._read: set[tuple[int, int]] = set()
        start = [instruction.opname for instruction in self._instructions].index("RESUME")
        self._awaited = {event for place in range(start + 1, len(self._instructions)) for event in self._at(place)}

    def _at(self, place: int) -> list[Event]:
        """All that can happen at an instruction. A jump is put down to the value that it tests."""
        if "_IF_" in self._instructions[place].opname:
            return self._spanning(place - 1, JUMPED) + self._spanning(place - 1, FELL_THROUGH)
        if self._instructions[place].opname == "JUMP_BACKWARD":  # it may have the position of code that was skipped
            return []
        return self._spanning(place, RAN)

    def _spanning(self, place: int, what: str) -> list[Event]:
        line, end_line, column, end_column = self._instructions[place].positions or (None,) * 4
        if line is None or end_line is None or column is None or end_column is None:
            return []
        return [Event(self.code.co_filename, what, line, column, end_line, end_column)]

    def read_steps(self) -> bool:
        """Returns whether there were new ones."""
        if len(self.steps) == len(self._read):
            return False
        for offset_before, offset in self.steps - self._read:
            before, place = self._place.get(offset_before), self._place[offset]
            self.events.update(event for event in self._at(place) if event.what == RAN)
            if before is not None and before != place and "_IF_" in self._instructions[before].opname:
                way = JUMPED if place == self._place[self._instructions[before].argval] else FELL_THROUGH
                self.events.update(self._spanning(before - 1, way))
        self._read |= self.steps
        return True

    @property
    def is_exhausted(self) -> bool:
        return self._awaited <= self.events

    def forget(self) -> None:
        self.steps, self._read, self.events = set(), set(), set()


class Recorder:
    """For one reduction. Code that has shown all it can do is left to run at full speed."""

    def __init__(self, reduction: Reduction) -> None:
        code = UserCode((reduction.construct, reduction.forward, reduction.backward))
        self._files = {getattr(module, "__file__", None) for module in code.modules.values()}
        """The user's code may be installed as a package."""
        self._is_shipped, self._lines_left = is_shipped(reduction), 0
        self._codes: list[_Code] = []
        self._watched: dict[int, tuple[CodeType, _Code | None]] = {}

    def traced(self, reduction: Reduction) -> Reduction:
        if self._is_shipped:
            return reduction
        return replace(
            reduction,
            construct=partial(self.call, reduction.construct),
            forward=reduction.forward and partial(self.call, reduction.forward),
            backward=reduction.backward and partial(self.call, reduction.backward),
        )

    def call(self, function: Callable[..., Any], *arguments: Any) -> Any:
        self._read_steps()
        self._lines_left = _MOST_LINES
        if sys.gettrace() is None:
            with tracing(self._on_call):
                return function(*arguments)
        result = function(*arguments)  # a debugger or a coverage tool is at work, and gets a call of its own
        with suppress(Exception), tracing(self._on_call):
            function(*arguments)
        return result

    def _read_steps(self) -> None:
        for watched in self._codes:
            if watched.read_steps() and watched.is_exhausted:
                self._watched[id(watched.code)] = watched.code, None

    def events(self) -> set[Event]:
        """All so far."""
        self._read_steps()
        return {event for watched in self._codes for event in watched.events}

    def jumps_of(self, function: Callable[..., Any], *arguments: Any) -> set[Event]:
        """The ways that one call takes. All earlier events are forgotten."""
        for watched in self._codes:
            watched.forget()
            self._watched[id(watched.code)] = watched.code, watched
        self.call(function, *arguments)
        return {event for event in self.events() if event.what in (JUMPED, FELL_THROUGH)}

    def _on_call(self, frame: FrameType, event: str, argument: object) -> Any:
        code = frame.f_code
        if id(code) not in self._watched:
            self._watched[id(code)] = code, None  # keeping the code keeps its id taken
            is_generated = code.co_filename == "<string>"  # as a dataclass's methods are
            if code.co_filename in self._files or (is_users_file(code.co_filename) and not is_generated):
                self._codes.append(_Code(code))
                self._watched[id(code)] = code, self._codes[-1]
        watched = self._watched[id(code)][1]
        if watched is None:
            return None
        add, before = watched.steps.add, -1

        def on_step(frame: FrameType, event: str, argument: object) -> Any:
            nonlocal before
            if event == "opcode":
                add((before, before := frame.f_lasti))
            elif self._lines_left:
                self._lines_left -= 1
            else:
                watched.events.add(Event(code.co_filename, GAVE_UP, 0))
                sys.settrace(None)
            return on_step

        frame.f_trace = on_step  # Python 3.13 heeds the next line only for a frame that has its tracer
        frame.f_trace_opcodes = True
        return on_step

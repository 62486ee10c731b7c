"""Runs tasks in forked processes, so that a slow one can be ended and a user's file is loaded afresh after a change."""

import asyncio
import os
import socket
import stat
import sys
from collections.abc import Awaitable, Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from bnsl_hardness.play.board import Message, said
from bnsl_hardness.play.requests import Request
from bnsl_hardness.play.tasks import Tasks
from solvers.runtime.child import Child, Died

_AT_ONCE, _MOST_IDLE = 16, 4  # they share the cores, so that an easy instance waits for no hard one
_GRACE = 0.2  # seconds in which a cancelled task may finish its step, which saves its worker


class Workers:
    def __init__(self, tasks: Tasks) -> None:
        self.tasks, self.version = tasks, 0
        self._idle: list[Child] = []
        self._room, self._retiring = asyncio.Semaphore(_AT_ONCE), set[asyncio.Task[None]]()
        self._imported: set[Path] = set()
        self._stamps = self._look()

    def _look(self) -> dict[Path, tuple[int, int]]:
        stamps = {}
        for path in self._imported.union(*(folder.glob("*.py") for folder in self.tasks.folders)):
            with suppress(OSError):  # an editor may be replacing it
                stamps[path] = (found := path.stat()).st_mtime_ns, found.st_size
        return stamps

    def refresh(self) -> int:
        """The number of times that the user's files have changed."""
        if (stamps := self._look()) != self._stamps:
            self._stamps, self.version = stamps, self.version + 1
            while self._idle:
                self._idle.pop().kill()
        return self.version

    async def run(self, request: Request, send: Callable[[Message], Awaitable[None]]) -> None:
        async with self._room:
            version, patience = self.refresh(), 3 * self.tasks.seconds + 5
            worker, asked, is_busy = self._idle.pop() if self._idle else Child(_Worker(self.tasks).step), request, False
            try:
                while True:
                    worker.ask(asked)
                    is_busy = True
                    (message, imported), is_busy = await _answer(worker, patience), False
                    if not self._imported.issuperset(imported):
                        self._imported.update(imported)
                        self._stamps = self._look() | self._stamps
                    if message is None:
                        return
                    await send(message)
                    asked = {}
            except (TimeoutError, Died) as end:
                why = f"the worker ended {end}" if isinstance(end, Died) else f"it was stopped after {patience:g} s"
                worker.kill()
                await send(said("error", f"There is no result: {why}."))
            finally:
                self._retiring.add(task := asyncio.create_task(self._retire(worker, version, is_busy)))
                task.add_done_callback(self._retiring.discard)

    async def _retire(self, worker: Child, version: int, is_busy: bool) -> None:
        with suppress(TimeoutError, Died, OSError):
            if is_busy:
                await _answer(worker, _GRACE)
            if version == self.version and len(self._idle) < _MOST_IDLE and not worker.connection.closed:
                self._idle.append(worker)
                return
        worker.kill()


async def _answer(worker: Child, seconds: float) -> Any:
    loop, ready, fileno = asyncio.get_running_loop(), asyncio.Event(), worker.connection.fileno()
    loop.add_reader(fileno, ready.set)
    try:
        async with asyncio.timeout(seconds):
            await ready.wait()
    finally:
        loop.remove_reader(fileno)
    if isinstance(answer := worker.answer(), BaseException):
        raise Died(f"with {type(answer).__name__}: {answer}")
    return answer


class _Worker:
    """The child's side. A request starts a task, and an empty one asks for its next message."""

    def __init__(self, tasks: Tasks) -> None:
        self.tasks, self.files = tasks, set[str]()
        self.messages: Iterator[Message] | None = None

    def step(self, request: Request) -> tuple[Message | None, list[Path]]:
        if self.messages is None:
            _let_go_of_the_network()
            sys.dont_write_bytecode = True  # a cached module would hide a quick second edit
            if self.tasks.folders:
                sys.addaudithook(self._note)
        if request or self.messages is None:
            self.messages = self.tasks.run(request)
        message, files = next(self.messages, None), [Path(file).absolute() for file in self.files]
        self.files.clear()
        own = (file for file in files if any(map(file.is_relative_to, self.tasks.folders)))
        return message, [file for file in own if file.suffix == ".py" and "site-packages" not in file.parts]

    def _note(self, event: str, arguments: tuple[Any, ...]) -> None:
        """A module whose import fails is not among the loaded ones, and must be watched all the more."""
        if event in ("compile", "exec"):
            self.files.add(str(arguments[1] if event == "compile" else getattr(arguments[0], "co_filename", "")))


def _let_go_of_the_network() -> None:
    """Or a connection that the server closes would stay open here."""
    nothing = os.open(os.devnull, os.O_RDWR)
    for number in map(int, os.listdir("/dev/fd")):
        with suppress(OSError):
            if stat.S_ISSOCK(os.fstat(number).st_mode):
                with socket.socket(fileno=os.dup(number)) as inherited:
                    if inherited.family == socket.AF_INET and number > 2:
                        os.dup2(nothing, number)

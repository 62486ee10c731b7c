"""Runs tasks in forked processes, and hands out their results in order."""

from collections.abc import Callable, Generator, Sequence
from multiprocessing.connection import wait
from typing import Any, NamedTuple, TypeVar

from problems import InputError
from solvers.runtime.child import CAN_FORK, Child, Died, Stack
from solvers.runtime.own import one_helper

Task = TypeVar("Task")
_POLL = 0.25  # seconds between two looks for a stuck process


class WorkersLost(InputError):
    """A worker process died, or a cluster lost its scheduler or has no worker that can do the job."""


class Stuck(NamedTuple):
    """Instead of a task's result: this code ignored its time limit, so its process was killed."""

    what: str
    stack: Stack = ()
    place: int | None = None
    """Of the instance, among the task's."""


def in_order(
    function: Callable[[Task], Any],
    tasks: Sequence[Task],
    jobs: int | None,
    is_wanted: Callable[[Task], bool],
    early: int = 0,
) -> Generator[tuple[Task, Any], None, None]:
    """Each task that is still wanted at its turn, with its result. Without `jobs` they run in this process.

    A task that is unwanted once must stay so. Then the results do not depend on the number of processes.
    The last `early` tasks are long ones, and start first.
    """
    if jobs is None or not CAN_FORK:
        yield from ((task, function(task)) for task in tasks if is_wanted(task))
        return
    pool = _Pool(function, tasks, jobs, is_wanted, early)
    try:
        for turn, task in enumerate(tasks):
            while is_wanted(task) and turn not in pool.results:
                pool.hand_out()
                pool.collect()
            if is_wanted(task):
                pool.hand_out()  # so that no process is idle while the caller works
                if isinstance(result := pool.results.pop(turn), BaseException):
                    raise result
                yield task, result
    finally:
        for child in (*pool.idle, *pool.busy):
            child.kill()


class _Pool:
    def __init__(
        self,
        function: Callable[[Any], Any],
        tasks: Sequence[Any],
        jobs: int,
        is_wanted: Callable[[Any], bool],
        early: int,
    ) -> None:
        self._function, self._tasks, self._jobs, self._is_wanted = function, tasks, jobs, is_wanted
        turns = sorted(range(len(tasks)), key=lambda turn: turn < len(tasks) - early)
        self._waiting = (turn for turn in turns if is_wanted(tasks[turn]))
        self.idle: list[Child] = []
        self.busy: dict[Child, int] = {}
        self.results: dict[int, Any] = {}

    def _run(self, turn: int) -> Any:
        with one_helper():
            return self._function(self._tasks[turn])

    def hand_out(self) -> None:
        for child in [child for child, turn in self.busy.items() if not self._is_wanted(self._tasks[turn])]:
            child.kill()
            del self.busy[child]
        while len(self.busy) < self._jobs and (turn := next(self._waiting, None)) is not None:
            child = self.idle.pop() if self.idle else Child(self._run)
            self.busy[child] = turn
            child.ask(turn)

    def collect(self) -> None:
        ready = wait([child.connection for child in self.busy], _POLL)
        for child, turn in list(self.busy.items()):
            if child.connection in ready:
                try:
                    self.results[turn] = child.answer()
                    self.idle.append(child)
                except Died as death:
                    self.results[turn] = WorkersLost(f"a worker process ended {death}")
            elif what := child.stuck_in():
                self.results[turn] = Stuck(what, child.stack(), child.place)
                child.kill()
            else:
                continue
            del self.busy[child]

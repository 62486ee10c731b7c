"""Solvers in processes of their own, which share one incumbent. The parent can end them at any moment."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from multiprocessing.connection import Connection, Pipe, wait
from typing import Any, NamedTuple, TypeAlias

from problems import EDGES, Instance, Solution, edge
from solvers.runtime.child import Child, Died
from solvers.runtime.progress import Deadline, Incumbent, OutOfTime, Reached, WithChore

Job: TypeAlias = Callable[[Incumbent], Any]
_INTERVAL = 0.05  # seconds between two looks at the others
_Packed: TypeAlias = tuple[dict[int, list[int]], list[Any], list[int] | None]


class _Report(NamedTuple):
    gain: int
    network: _Packed | None
    finder: str
    bound: int
    prover: str
    shown_bound: int
    nearly_best: tuple[int, int] | None


class _Process(NamedTuple):
    child: Child
    reports: Connection


class ParallelSolvers:
    """Each job gets a copy of the incumbent. It reports to the parent's, and hears the gain and the bound in return."""

    def __init__(self, instance: Instance, best: Incumbent) -> None:
        self.instance, self.best, self.deadline = instance, best, best.deadline
        self._processes: list[_Process] = []

    def run_here(self, job: Job, helper: Job, delay: float) -> Any:
        """Run the job in this process. If it takes longer than the delay, the helper starts beside it."""
        waiting = [helper]

        def chore() -> None:
            if waiting:
                self._start(waiting.pop())
            self._listen(0)

        with self._ending(), self.best.turn_of(self.best.solver, WithChore(self.deadline, chore, delay, _INTERVAL)):
            return job(self.best)

    def run_apart(self, job: Job, helper: Job | None = None) -> Any:
        """For a job that may not look at the clock often enough."""
        with self._ending():
            self.deadline.tick()
            lead = self._start(job)
            if helper:
                self._start(helper)
            while (answer := self._listen(min(self.deadline.remaining(), 1), lead)) is None:
                self.deadline.tick()
            self.best.tolerance = answer[1]
            return answer[0]

    @contextmanager
    def _ending(self) -> Iterator[None]:
        try:
            yield
        except (OutOfTime, KeyboardInterrupt) as stop:
            if isinstance(stop, OutOfTime):  # Ctrl-C may have come in the middle of a report
                self._listen(0)
            raise
        finally:
            for process in self._processes:
                process.child.kill()
                process.reports.close()

    def _start(self, job: Job) -> _Process:
        ours, theirs = Pipe()
        self._processes.append(
            process := _Process(
                Child(lambda _: _Worker(self.instance, self.best, theirs).run(job, self.deadline)), ours
            )
        )
        theirs.close()
        process.child.ask(None)
        return process

    def _listen(self, seconds: float, lead: _Process | None = None) -> tuple[Any, int] | None:
        """Take in all reports. Returns the lead's answer and tolerance, once it has them."""
        if self._processes:
            wait([end for process in self._processes for end in (process.reports, process.child.connection)], seconds)
        for process in list(self._processes):
            has_ended = process.child.connection.poll()
            with suppress(EOFError, ConnectionError):
                while process.reports.poll():
                    self._merge(process.reports.recv())
                    process.reports.send((self.best.gain, self.best.bound))
            if has_ended and (answer := self._answer(process, is_lead=process is lead)):
                return answer
        return None

    def _answer(self, process: _Process, *, is_lead: bool) -> tuple[Any, int] | None:
        try:
            answer = process.child.answer()
        except Died as death:
            answer = death
        self._processes.remove(process)
        process.child.kill()
        process.reports.close()
        if isinstance(answer, Died | MemoryError | OutOfTime) and not is_lead:
            return None
        if isinstance(answer, BaseException):
            raise answer
        return answer if is_lead else None

    def _merge(self, report: _Report) -> None:
        best = self.best
        best.nearly_best = report.nearly_best or best.nearly_best
        if report.network:
            with best.turn_of(report.finder):
                best.offer(report.gain, partial(_unpacked, self.instance, report.network))
        with best.turn_of(report.prover):
            best.tighten(report.bound)
        best.estimate(report.shown_bound)
        best.stop_if_settled()


class _Worker:
    """The child's side."""

    def __init__(self, instance: Instance, best: Incumbent, connection: Connection) -> None:
        self.instance, self.best, self.connection = instance, best, connection
        self._sent, self._place = best.network, {name: v for v, name in enumerate(instance.vertices)}

    def run(self, job: Job, deadline: Deadline) -> tuple[Any, int]:
        best, answer = self.best, None
        best.on_progress, best.deadline = self._report, WithChore(deadline, self._report, 0, 4 * _INTERVAL)
        with suppress(Reached):  # the parent sees that from the report
            answer = job(best)
        self._report()
        return answer, best.tolerance

    def _report(self, *_: int) -> None:
        best, network = self.best, None
        if best.network and best.network is not self._sent:
            network, self._sent = self._packed(best.network()), best.network
        self.connection.send(
            _Report(best.gain, network, best.finder, best.bound, best.prover, best.shown_bound, best.nearly_best)
        )
        while self.connection.poll():
            gain, bound = self.connection.recv()
            best.gain, best.to_beat, best.bound = max(best.gain, gain), max(best.to_beat, gain), min(best.bound, bound)

    def _packed(self, solution: Solution) -> _Packed:
        """By numbers, since a name need not survive pickling."""
        place, order = self._place, solution.elimination_order
        parents = {place[v]: [place[u] for u in members] for v, members in solution.parents.items()}
        gone: Any = solution.deleted
        deleted = [[place[v] for v in x] if _deletes_edges(self.instance) else place[x] for x in gone]
        return parents, deleted, None if order is None else [place[v] for v in order]


def _unpacked(instance: Instance, packed: _Packed) -> Solution:
    name, (parents, deleted, order) = instance.vertices, packed
    return Solution(
        {name[v]: [name[u] for u in members] for v, members in parents.items()},
        [edge(name[x[0]], name[x[1]]) if _deletes_edges(instance) else name[x] for x in deleted],
        None if order is None else [name[v] for v in order],
    )


def _deletes_edges(instance: Instance) -> bool:
    return bool(instance.constraint and instance.constraint.deletion == EDGES)

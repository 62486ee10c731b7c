"""Where blocks are checked: in this process, in local processes, or on a Dask cluster."""

import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from functools import cached_property
from typing import Any, Self, TypeVar

from problems import InputError
from problems.errors import require_natural

T = TypeVar("T")


def all_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Workers:
    """Use it in a `with` block, and pass it to any number of searches.

    Local processes are spawned, so a script that uses more than one job needs an `if __name__ == "__main__"`.
    """

    def __init__(self, jobs: int | None = None, scheduler: str | None = None) -> None:
        self.jobs = all_cores() if jobs is None else jobs
        require_natural(self.jobs, "the number of jobs", least=1)
        self._client = _connect(scheduler) if scheduler else None

    @property
    def is_local(self) -> bool:
        return self._client is None

    @cached_property
    def _pool(self) -> ProcessPoolExecutor:
        return ProcessPoolExecutor(self.jobs, multiprocessing.get_context("spawn"), _follow_parent)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._client:
            self._client.close()
        if "_pool" in vars(self):
            self._pool.shutdown(cancel_futures=True)

    def map(self, function: Callable[[Any], T], tasks: Iterable[Any]) -> Iterator[T]:
        """The results in the order of the tasks. Only a few are pending at a time, so memory stays flat."""
        pending: deque[Any] = deque()
        try:
            for task in tasks:
                if self._client:
                    pending.append(self._client.submit(function, task, pure=False))
                else:
                    pending.append(self._pool.submit(function, task))
                if len(pending) >= 8 * max(self.jobs, sum(self._client.nthreads().values()) if self._client else 0):
                    yield pending.popleft().result()
            while pending:
                yield pending.popleft().result()
        except BrokenProcessPool:
            raise InputError("a worker process died; with --resume, running again continues from here") from None
        finally:
            for future in pending:
                future.cancel()


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask: install bnsl-hardness with its extra, [cluster]") from None
    try:
        return Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None


def _follow_parent() -> None:
    """The parent handles Ctrl-C, and a worker must not outlive a parent that was killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def exit_with_parent() -> None:
        parent = multiprocessing.parent_process()
        assert parent
        parent.join()
        os._exit(1)

    threading.Thread(target=exit_with_parent, daemon=True).start()

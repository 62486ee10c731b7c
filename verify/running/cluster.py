"""Runs tasks on a Dask cluster. The user's code is sent along, since the workers may not have it."""

import io
import sys
from collections import deque
from collections.abc import Callable, Generator, Sequence
from contextlib import suppress
from functools import cache, lru_cache, partial
from time import monotonic
from types import ModuleType
from typing import Any

import cloudpickle

from problems import InputError
from solvers.runtime.progress import Deadline
from verify.loading.user_code import UserCode
from verify.running.pool import Task, WorkersLost, in_order

_CONNECTING = 10  # seconds
_AHEAD = 8  # pending tasks per thread, so that memory stays flat


class Cluster:
    def __init__(self, address: str, wait: float) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise InputError("--scheduler needs Dask: install bnsl-hardness with its extra, [cluster]") from None
        self._address, self._wait = address, wait
        try:
            self._client = Client(address, timeout=_CONNECTING, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None

    def close(self) -> None:
        with suppress(OSError, TimeoutError):
            self._client.close(timeout=2)

    def in_order(
        self,
        function: Callable[[Task], Any],
        tasks: Sequence[Task],
        is_wanted: Callable[[Task], bool],
        prepare: Callable[[Task], object],
        deadline: Deadline,
    ) -> Generator[tuple[Task, Any], None, None]:
        """As `workers.in_order`. `prepare` fills the caches that a worker keeps between tasks. Raises OutOfTime."""
        remote = partial(_run, _packed(function), prepare)
        waiting, pending = filter(is_wanted, tasks), deque[tuple[Task, Any]]()
        try:
            while True:
                room = _AHEAD * max(self._threads(), 1) - len(pending)
                for _, task in zip(range(room), waiting, strict=False):
                    pending.append((task, self._ask(self._client.submit, remote, task, pure=False)))
                if not pending:
                    return
                task, future = pending.popleft()
                if is_wanted(task):
                    yield task, self._result(future, deadline)
        finally:
            with suppress(WorkersLost):
                self._ask(self._client.cancel, [future for _, future in pending])

    def _result(self, future: Any, deadline: Deadline) -> Any:
        staffed = monotonic()
        while (answer := self._ask(_within_a_second, future)) is None:
            deadline.tick()
            if self._threads():
                staffed = monotonic()
            elif monotonic() - staffed > self._wait:
                raise WorkersLost(f"the cluster at {self._address} has had no worker for {self._wait:g} s (see --wait)")
        if isinstance(answer[0], ImportError):
            raise WorkersLost(f"a worker of the cluster lacks a library: {answer[0]}")
        if isinstance(answer[0], BaseException):
            raise answer[0]
        return answer[0]

    def _threads(self) -> int:
        return sum(self._ask(self._client.nthreads).values())

    def _ask(self, request: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
        """A task returns its own exception, so one that is raised here comes from the cluster."""
        from asyncio import CancelledError

        try:
            if self._client.status != "running":
                raise ConnectionError
            return request(*arguments, **options)
        except (Exception, CancelledError) as error:
            if isinstance(error, OSError) or self._client.status != "running":
                raise WorkersLost(f"the Dask scheduler at {self._address} was lost") from None
            raise WorkersLost(f"the cluster at {self._address} failed: {type(error).__name__}: {error}") from None


def _within_a_second(future: Any) -> tuple[Any] | None:
    with suppress(TimeoutError):
        return (future.result(timeout=1),)
    return None


class _Pickler(cloudpickle.Pickler):  # type: ignore[misc]
    def reducer_override(self, item: Any) -> Any:
        """A cached function would be sent as its name, which the worker does not know."""
        if isinstance(item, type(cache(int))) and item.__module__ in cloudpickle.list_registry_pickle_by_value():
            return _cached, (item.__wrapped__, item.cache_parameters())
        return super().reducer_override(item)


def _cached(function: Callable[..., Any], parameters: dict[str, Any]) -> Any:
    return lru_cache(**parameters)(function)


def _packed(function: Callable[[Any], Any]) -> bytes:
    code = UserCode(function)
    sent = [module for name, module in code.modules.items() if name not in cloudpickle.list_registry_pickle_by_value()]
    for module in sent:
        cloudpickle.register_pickle_by_value(module)
    try:
        _Pickler(stream := io.BytesIO()).dump((function, code.imported_late))
        return stream.getvalue()
    except (TypeError, cloudpickle.pickle.PicklingError) as error:
        raise InputError(f"the reduction cannot be sent to the cluster: {error}") from None
    finally:
        for module in sent:
            cloudpickle.unregister_pickle_by_value(module)


def _run(packed: bytes, prepare: Callable[[Any], object], task: Any) -> Any:
    """In a process of its own, where the user's code can be stopped and leaves no module behind."""

    def unpack_and_run(task: Any) -> Any:
        modules: dict[str, ModuleType]
        function, modules = cloudpickle.loads(packed)
        sys.modules.update(modules)
        return function(task)

    try:
        prepare(task)
        ((_, result),) = in_order(unpack_and_run, [task], 1, lambda task: True)
    except (Exception, SystemExit) as error:
        return error
    return result

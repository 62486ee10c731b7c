"""Loads the reductions of several names, so that no file can stop the others."""

import os
from math import inf

import reductions
from problems import InputError
from reductions import Reduction
from solvers.progress import Deadline
from solvers.stopping.alarm import Stopped, within
from solvers.stopping.child import CAN_FORK
from verify import Report, Workers, WorkersLost
from verify.batches import local_jobs
from verify.names import own_files, resolve
from verify.pool import Stuck, in_order
from verify.user_code import users_line

_LOADING_SECONDS = 20.0  # for one file, unless there is a time limit


def each_named(names: tuple[str, ...], deadline: Deadline) -> list[Reduction | Report]:
    """All variants of the names, or every shipped reduction. A file that cannot be loaded gets a report instead."""
    found: dict[str, Reduction | Report] = {}
    has_limit = deadline.remaining() < inf
    seconds = max(deadline.remaining() / (len(names) or 1) / 2, 1) if has_limit else _LOADING_SECONDS
    for name in names:
        try:
            if own_files(name) and (has_limit or len(names) > 1):
                _try_elsewhere(name, seconds)
            found |= {reduction.name: reduction for reduction in resolved(name, seconds)}
        except InputError as error:
            if not own_files(name):
                raise
            found[name] = Report(name, error=str(error))
    return list(found.values()) or list(reductions.ALL)


def resolved(name: str, seconds: float) -> list[Reduction]:
    try:
        return within(seconds, "loading", resolve, name)
    except Stopped as stopped:
        raise _too_slow(name, users_line(stopped.stack), seconds) from None


def _too_slow(name: str, place: str, seconds: float) -> InputError:
    return InputError(f"{place or name}: stopped at the time limit, after loading for {seconds:.3g} s")


def _try_elsewhere(name: str, seconds: float) -> None:
    """In a process that may hang in C, or crash. What it prints is dropped, as the real loading prints it again."""

    def load(name: str) -> None:
        for descriptor in (1, 2):
            os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)
        resolved(name, seconds)

    if CAN_FORK and (jobs := local_jobs(Workers(1))):
        try:
            ((_, outcome),) = in_order(load, [name], jobs, lambda _: True)
        except WorkersLost as loss:
            raise InputError(f"{name}: while the file was loaded, {loss}") from None
        if isinstance(outcome, Stuck):
            raise _too_slow(name, users_line(outcome.stack), seconds)

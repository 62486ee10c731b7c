"""Where instances are checked: in this process, in local processes, or on a Dask cluster."""

import os
from typing import Self

from problems.errors import require_natural

WAIT_FOR_WORKERS = 20.0


def all_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Workers:
    """Where `verify` and `search` check instances. Use it in a `with` block, and pass it to any number of runs.

    `jobs` local processes, by default one per core, are forked for each step, so they have your code as it is then.
    `scheduler` is the address of a Dask cluster for `search`, which may be without workers for `wait` seconds.
    """

    def __init__(
        self, jobs: int | None = None, scheduler: str | None = None, *, wait: float = WAIT_FOR_WORKERS
    ) -> None:
        self.jobs = all_cores() if jobs is None else jobs
        require_natural(self.jobs, "the number of jobs", least=1)
        self.cluster = None
        if scheduler:
            from verify.running.cluster import Cluster

            self.cluster = Cluster(scheduler, wait)

    @property
    def is_local(self) -> bool:
        """Is there no cluster?"""
        return self.cluster is None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self.cluster:
            self.cluster.close()

"""How much memory a solver may plan with: the `memory` limit, or less if the process cannot get that much."""

import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from problems.size_limits import limit

_TRIFLE = 200_000_000  # bytes that are not worth asking the system about
_PROC, _CGROUPS = Path("/proc"), Path("/sys/fs/cgroup")


def fits(size: int) -> bool:
    return size <= limit("memory") and (size <= _TRIFLE or size <= available())


def available(most: int | None = None) -> int:
    """In bytes, up to the `memory` limit unless another is given."""
    return max(min([most or limit("memory"), *_left_by_the_system()]), 0)


def shortage() -> str:
    """The end of a sentence that says what is too large."""
    if (room := available()) < limit("memory"):
        return f"more than the {room:,} bytes of memory that are free"
    return f"more than the memory limit of {room:,} bytes (raise it with --limit memory=N)"


def _left_by_the_system() -> Iterator[int]:
    """What the machine, `ulimit` and a container each leave, as far as this system tells."""
    used = _sizes(_PROC / "self/status")
    if free := _sizes(_PROC / "meminfo").get("MemAvailable"):
        yield free
    with suppress(AttributeError, ValueError, OSError):
        yield os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    with suppress(ImportError):
        import resource

        for kind, counted in ((resource.RLIMIT_AS, "VmSize"), (resource.RLIMIT_DATA, "VmData")):
            if (most := resource.getrlimit(kind)[0]) != resource.RLIM_INFINITY:
                yield most - used.get(counted, 0)
    for file in _cgroup_limits():
        if (text := _read(file).strip()).isdigit():
            yield int(text) - used.get("VmRSS", 0)


def _cgroup_limits() -> Iterator[Path]:
    """The files that may limit this process's control group or one above it, in versions 2 and 1."""
    for line in _read(_PROC / "self/cgroup").splitlines():
        _, controllers, path = line.split(":", 2)
        group = Path(path.lstrip("/"))
        for folder in (group, *group.parents):
            if not controllers:
                yield _CGROUPS / folder / "memory.max"
            elif "memory" in controllers.split(","):
                yield _CGROUPS / "memory" / folder / "memory.limit_in_bytes"


def _sizes(file: Path) -> dict[str, int]:
    lines = (line.split() for line in _read(file).splitlines() if line.endswith(" kB"))
    return {words[0].rstrip(":"): int(words[-2]) * 1024 for words in lines if words[-2].isdigit()}


def _read(file: Path) -> str:
    try:
        return file.read_text(errors="replace")
    except OSError:
        return ""

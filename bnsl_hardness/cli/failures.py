"""What `bnsl` says about an error that no command expected."""

import errno
import os
import sys
import traceback

from bnsl_hardness.cli.exit_status import BAD_INPUT, BAD_INSTALLATION, PIPE_CLOSED, UNEXPECTED

_SHORT_OF_MEMORY = ("failed to map segment", "can't start new thread", "Cannot allocate memory", "bad_alloc")
_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EROFS)


def reported(error: BaseException) -> int:
    """Print the cause, and return the exit status. Raises MemoryError if that is what lies behind it."""
    causes: list[BaseException] = [error]
    while (earlier := causes[-1].__cause__ or causes[-1].__context__) and earlier not in causes:
        causes.append(earlier)
    if any(isinstance(cause, MemoryError) or any(sign in str(cause) for sign in _SHORT_OF_MEMORY) for cause in causes):
        raise MemoryError
    if isinstance(error, OSError) and (error.errno == errno.EPIPE or _is_about_the_disk(error)):
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # or Python tries again at exit
        if error.errno == errno.EPIPE:  # the reader, such as `head`, has all it wants
            return PIPE_CLOSED
        return _error(f"cannot write {error.filename or 'the output or a temporary file'}: {error.strerror}", BAD_INPUT)
    if fault := outdated_libraries():
        return _error(fault, BAD_INSTALLATION)
    if isinstance(error, ImportError):
        return _error(f"a library cannot be loaded: {error}", BAD_INSTALLATION)
    traceback.print_exception(error)
    return _error(f"an unexpected {type(error).__name__} left no verdict; the traceback shows where", UNEXPECTED)


def _is_about_the_disk(error: OSError) -> bool:
    return error.errno in _NO_ROOM or "No usable temporary directory" in str(error)


def outdated_libraries() -> str | None:
    """Asked only after something went wrong, as reading the versions takes a while."""
    from importlib.metadata import PackageNotFoundError, requires, version

    try:
        from packaging.requirements import Requirement

        needed = [Requirement(line) for line in requires("bnsl-hardness") or ()]
    except ImportError:  # as in a checkout that is not installed
        return None
    faults = []
    for need in (need for need in needed if not need.marker):
        try:
            if not need.specifier.contains(found := version(need.name), prereleases=True):
                faults.append(f"{need.name} {found} is installed, but the toolkit needs {need}")
        except PackageNotFoundError:
            faults.append(f"{need.name} is not installed, but the toolkit needs {need}")
    return "; ".join(faults) or None


def _error(text: str, status: int) -> int:
    print(f"bnsl: error: {ascii(text)[1:-1] if not text.isprintable() else text}", file=sys.stderr, flush=True)
    return status

"""The `bnsl` program. It imports next to nothing before it can handle Ctrl-C and errors."""

import os
import sys

from bnsl_hardness.cli.exit_status import INTERRUPTED, UNEXPECTED, UNKNOWN

# Bytes under which the libraries cannot all be loaded. Some then crash, or exit with 1, instead of raising an error.
_LEAST_MEMORY = (("RLIMIT_AS", "-v", 300_000 * 1024), ("RLIMIT_DATA", "-d", 200_000 * 1024))


def main() -> None:
    interrupts: list[int] = []
    try:
        status = _run(interrupts)
    except KeyboardInterrupt:
        status = _last_words("note: stopped by Ctrl-C", INTERRUPTED)
    except MemoryError:
        status = _last_words("error: the machine ran out of memory, so the answer is unknown", UNKNOWN)
    except BaseException:  # Python itself would exit with 1
        status = _last_words("error: an unexpected error left no verdict", UNEXPECTED)
    sys.exit(status)


def _run(interrupts: list[int]) -> int:
    import gc
    import io
    import signal

    from bnsl_hardness.cli import standard_error

    def on_ctrl_c(number: int, frame: object) -> None:
        interrupts.append(number)
        raise KeyboardInterrupt

    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, on_ctrl_c)
    # Each thread of NumPy's BLAS reserves memory, and it exits with 1 if that fails. Nothing here gains by them.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(20_000)  # as in the workers: a formula is many small lists that die together
    standard_error.make_harmless()
    if isinstance(sys.stdout, io.TextIOWrapper):  # a terminal without ℓ must not cause a traceback
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        if {"--help", "-h", "--version"}.isdisjoint(sys.argv) and (shortage := _claim_memory()):
            return _last_words(f"error: {shortage}, so the answer is unknown", UNKNOWN)
        from bnsl_guard import put_toolkit_first
        from bnsl_hardness.cli.program import run

        put_toolkit_first()
        status = run(sys.argv[1:])
    except (Exception, SystemExit) as error:
        if not interrupts:
            from bnsl_hardness.cli.failures import reported

            return reported(error)
        raise KeyboardInterrupt from None
    # A library may have turned Ctrl-C into an error of its own, or swallowed it.
    return INTERRUPTED if interrupts else status


def _claim_memory() -> str | None:
    """Under a `ulimit`, says why it is too tight, or lets BLAS take its buffer before an instance fills the room."""
    if sys.platform == "win32":
        return None
    import resource

    is_limited = False
    for kind, flag, least in _LEAST_MEMORY:
        if (most := resource.getrlimit(getattr(resource, kind))[0]) != resource.RLIM_INFINITY:
            if most < least:
                return f"too little memory: ulimit {flag} is {most // 1024}, but bnsl needs at least {least // 1024}"
            is_limited = True
    if is_limited:
        import numpy

        numpy.ones((200, 200)) @ numpy.ones((200, 200))  # a smaller product needs no buffer
    return None


def _last_words(text: str, status: int) -> int:
    try:
        os.write(2, f"bnsl: {text}\n".encode())
    except OSError:
        return status
    return status


if __name__ == "__main__":
    main()

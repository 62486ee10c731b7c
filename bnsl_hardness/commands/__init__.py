"""Runs a command, and turns whatever goes wrong into one line and an exit status."""

import os
import sys
import tempfile
from collections.abc import Iterable
from decimal import Decimal
from importlib import import_module
from types import SimpleNamespace
from typing import Any

from bnsl_hardness.terminal import note
from problems import InputError, limits
from problems.formats.text import is_decimal
from solvers import SolverFault

BAD_INPUT, INTERRUPTED = 2, 130
_EXIT_STATUS = {"solver-fault": 4, "counterexample": 1, "survived": 1, "unknown": 3}  # the worst first


def exit_status(statuses: Iterable[str]) -> int:
    present = set(statuses)
    return next((code for status, code in _EXIT_STATUS.items() if status in present), 0)


def run(command: str, options: dict[str, Any]) -> int:
    """Each command is a module here with a function `run(options)`."""
    try:
        with limits(**dict(map(_limit, options.get("limit_", ())))), tempfile.TemporaryDirectory() as scratch:
            # Hypothesis would otherwise keep its caches in the working folder.
            os.environ.setdefault("HYPOTHESIS_STORAGE_DIRECTORY", scratch)
            status: int = import_module(f"{__name__}.{command}").run(SimpleNamespace(**options))
            return status
    except InputError as error:
        note(str(error), "error")
        return BAD_INPUT
    except MemoryError:
        note("the machine ran out of memory, so the answer is unknown", "error")
        return _EXIT_STATUS["unknown"]
    except SolverFault as fault:
        note(str(fault), "solver fault")
        return _EXIT_STATUS["solver-fault"]
    except KeyboardInterrupt:
        note("stopped by Ctrl-C")
        return INTERRUPTED
    except BrokenPipeError:  # the reader, such as `head`, has all it wants
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141


def _limit(text: str) -> tuple[str, int]:
    name, _, value = text.partition("=")
    value = value.replace("_", "").replace(",", "")
    if not is_decimal(value) or abs(Decimal(value).adjusted()) > 30:
        raise InputError(f"write --limit NAME=N, such as construction=1e8, not {text!r}")
    return name, int(Decimal(value))

"""Runs a command, and turns the errors that it expects into one line and an exit status."""

import gc
import os
import tempfile
from collections.abc import Iterable
from contextlib import AbstractContextManager, nullcontext
from decimal import Decimal
from importlib import import_module
from types import SimpleNamespace
from typing import Any

from bnsl_hardness.cli.exit_status import BAD_INPUT, COUNTEREXAMPLE, INTERRUPTED, SOLVER_FAULT, UNKNOWN
from bnsl_hardness.text.terminal import note, results_apart
from problems import InputError, limits
from problems.formats.text.numerals import is_decimal
from solvers import SolverFault

# The worst first. A mutant that survived is one whose counterexample is still missing.
_EXIT_STATUS = {
    "error": BAD_INPUT,
    "solver-fault": SOLVER_FAULT,
    "counterexample": COUNTEREXAMPLE,
    "unknown": UNKNOWN,
    "survived": UNKNOWN,
}


def exit_status(statuses: Iterable[str]) -> int:
    present = set(statuses)
    return next((code for status, code in _EXIT_STATUS.items() if status in present), 0)


def run(command: str, options: dict[str, Any]) -> int:
    """Each command is a module here with a function `run(options)`."""
    is_for_programs = options.get("as_json") or command == "reduce"
    with _scratch_folder() as scratch, results_apart(also_from_programs=bool(is_for_programs)):
        # Hypothesis would otherwise keep its caches in the working folder.
        os.environ.setdefault("HYPOTHESIS_STORAGE_DIRECTORY", scratch)
        try:
            with limits(**dict(map(_limit, options.get("limit_", ())))):
                status: int = import_module(f"{__name__}.{command}").run(SimpleNamespace(**options))
                return status
        except InputError as error:
            note(str(error), "error")
            return BAD_INPUT
        except SolverFault as fault:
            note(str(fault), "solver fault")
            return SOLVER_FAULT
        except KeyboardInterrupt:
            note("stopped by Ctrl-C")
            return INTERRUPTED
        except MemoryError:
            pass  # nothing can be said before its frames have let go of the memory
        gc.collect()
        note("the machine ran out of memory, so the answer is unknown", "error")
        return UNKNOWN


def _scratch_folder() -> AbstractContextManager[str]:
    try:
        return tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
    except OSError:
        return nullcontext(os.devnull)  # nothing can be made in there, and Hypothesis then does without its caches


def _limit(text: str) -> tuple[str, int]:
    name, _, value = text.partition("=")
    value = value.replace("_", "").replace(",", "")
    if not is_decimal(value) or abs(Decimal(value).adjusted()) > 30:
        raise InputError(f"write --limit NAME=N, such as construction=1e8, not {text!r}")
    return name, int(Decimal(value))

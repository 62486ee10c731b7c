"""From a name on the command line to reductions: shipped ones, mutants, and objects in a user's file."""

import hashlib
import sys
import traceback
from dataclasses import replace
from functools import cache
from itertools import takewhile
from pathlib import Path
from types import ModuleType
from typing import Any

import reductions
from problems import InputError
from reductions import Reduction
from reductions.catalog import chains
from solvers.runtime.progress import Deadline
from verify.loading.siblings import refuse_import_of_a_namesake
from verify.loading.user_code import is_loading
from verify.symbolic.local import with_maps

_MODULE_PREFIX = "bnsl_user_"
_MAPS_SECONDS = 20


def resolve(name: str, *, derives_maps: Deadline | None = None, parameter: int | None = None) -> list[Reduction]:
    """All reductions that `name`, `name/variant`, `name~mutant`, `file.py:object` or a chain stands for.

    `file.py` alone is `file.py:reduction`.

    With `derives_maps`, a step without maps gets those of its proof, if that is found within a quarter of this time.
    From a problem with colours, that needs their number, the `parameter`.
    """

    def mapped(step: str) -> list[Reduction]:
        assert derives_maps
        seconds = min(derives_maps.remaining() / 4, _MAPS_SECONDS)
        first = parameter if step == _steps(name)[0] else None
        return [with_maps(found, parameter=first, time_limit=seconds) for found in _step(step)]

    return chains(_steps(name), mapped if derives_maps else _step)


def own_files(name: str) -> list[Path]:
    """The files that `resolve` would run."""
    return [Path(_file_and_object(step)[0]) for step in _steps(name) if ".py" in step]


def _steps(name: str) -> list[str]:
    path, attribute = _file_and_object(name)
    return [name] if path.endswith(".py") and Path(path).is_file() and "+" not in attribute else name.split("+")


def _file_and_object(name: str) -> tuple[str, str]:
    path, colon, attribute = name.rpartition(":")
    return (path, attribute) if colon and path.endswith(".py") else (name, "")


def _step(name: str) -> list[Reduction]:
    if ".py" in name:
        return [replace(load_object(name, Reduction), name=name)]
    if "~" in name:
        from verify.mutants import select

        return [mutant.reduction for mutant in select([name])]
    return reductions.variants(name)


def load_object(name: str, kind: type) -> Any:
    """The object or subclass of this kind that `file.py:name` stands for."""
    path, attribute = _file_and_object(name)
    if not Path(path).is_file():
        raise InputError(f"{path}: there is no such file")
    members = vars(_load(Path(path).resolve())).items()
    fitting = {key: v for key, v in members if isinstance(v, kind) or (isinstance(v, type) and kind in v.__mro__[1:])}
    attribute = attribute or ("reduction" if kind is Reduction else "")
    if attribute == "reduction" and not fitting:
        raise InputError(f"{path} defines no reduction; end it with reduction = Reduction(...)")
    if attribute not in fitting:
        present = ", ".join(fitting) or "none"
        raise InputError(f"write {path}:NAME, where NAME is a {kind.__name__} in that file (it has: {present})")
    return fitting[attribute]


@cache
def _load(path: Path) -> ModuleType:
    refuse_import_of_a_namesake(path)
    name = _MODULE_PREFIX + hashlib.sha256(bytes(path)).hexdigest()[:12]
    module = sys.modules[name] = ModuleType(name)
    module.__file__ = str(path)
    packages = list(takewhile(lambda folder: (folder / "__init__.py").is_file(), path.parents))
    module.__package__ = ".".join(folder.name for folder in reversed(packages))
    # For its own helper modules, wherever pytest would find them. They come last, so that they hide nothing.
    sys.path += dict.fromkeys(map(str, (path.parent, path.parents[len(packages)], Path.cwd())))
    token = is_loading.set(True)
    try:
        # Compiled here, not imported, so that no __pycache__ is left beside the user's file.
        exec(compile(path.read_bytes(), str(path), "exec"), vars(module))
    except (Exception, SystemExit) as error:
        lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == str(path)]
        place = f", line {lines[-1]}" if lines else ""
        raise InputError(f"{path}{place}: {type(error).__name__}: {error}") from None
    finally:
        is_loading.reset(token)
    return module

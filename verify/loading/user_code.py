"""The code and data that an object can reach, as they are in memory, apart from Python's and the toolkit's own.

Checkpoints keep its digest, a cluster is sent its modules, and `prove` watches its functions.
"""

import copyreg
import dis
import gc
import hashlib
import os
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from contextlib import suppress
from contextvars import ContextVar
from functools import cache, partial
from importlib import import_module
from importlib.util import resolve_name
from pathlib import Path
from types import CodeType, FunctionType, MappingProxyType, ModuleType
from typing import Any, Literal, TypeAlias

from reductions.forecast import Forecast
from reductions.rules.asking import Rule

Origin: TypeAlias = Literal["python", "toolkit", "library", "user"]
is_loading: ContextVar[bool] = ContextVar("is_loading", default=False)
"""A user's file is being run only to get at an object in it."""

_ROOT = Path(__file__).resolve().parents[2]
_TOOLKIT = [_ROOT / name for name in ("problems", "reductions", "solvers", "verify", "bnsl_hardness")]
# A digest names the toolkit's modules, and finds a checkpoint. So those with public names keep their first ones here.
_FIRST_NAMES = {
    "problems.formats.readers.json_instances": "problems.formats.json_format",
    "problems.formats.writers.networks": "problems.formats.networks",
    "problems.formats.writers.score_files": "problems.formats.score_files",
    "solvers.runtime.result": "solvers.result",
    "verify.laws.checking": "verify.laws",
    "verify.reports.report": "verify.report",
    "verify.running.pool": "verify.pool",
    "verify.running.workers": "verify.workers",
}
_BOOKKEEPING = {"__dict__", "__weakref__", "__slotnames__", "_abc_impl", "__dataclass_fields__", "__annotations__"}


@cache
def origin_of_file(file: str) -> Origin:
    path = Path(file).resolve()
    if any(map(path.is_relative_to, _TOOLKIT)):
        return "toolkit"
    if {"site-packages", "dist-packages"} & set(path.parts):
        return "library"
    return "python" if path.is_relative_to(Path(sysconfig.get_path("stdlib")).resolve()) else "user"


def origin(namespace: dict[str, Any]) -> Origin:
    if isinstance(file := namespace.get("__file__"), str):
        return origin_of_file(file)
    return "python" if str(namespace.get("__name__")).partition(".")[0] in sys.stdlib_module_names else "user"


def file_digest(file: str | Path) -> str:
    try:
        return hashlib.sha256(Path(file).read_bytes()).hexdigest()
    except OSError:
        return "unreadable"


def codes_within(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from codes_within(constant)


class UserCode:
    """Equal digests mean equal code and data. What cannot be compared gives a digest that never comes again."""

    def __init__(self, root: object) -> None:
        self.functions: list[FunctionType] = []
        """The user's, and the parts of shipped reductions that they or the root hold."""
        self.partials: list[partial[Any]] = []
        self.caches: list[Any] = []
        self.rules: list[Any] = []
        self.numbers: dict[int, None] = {}
        """The whole numbers among the code's constants and the data, as they were met."""
        self.modules: dict[str, ModuleType] = {}
        self.imported_late: dict[str, ModuleType] = {}
        """The modules that a function imports when it runs."""
        self._own_package: str | None = None
        self._known: dict[int, tuple[object, str]] = {}
        try:
            self.digest = self._digest(root)
        except RecursionError:
            self.digest = os.urandom(32).hex()

    def _digest(self, item: Any) -> str:
        if isinstance(item, Forecast):  # it only refuses early what would be refused later
            return self._digest(item.construct)
        if type(item) is int or (type(item) is float and item.is_integer()):
            self.numbers[int(item)] = None
        if item is None or type(item) in (bool, float, complex, str, bytes):
            return repr(item)
        if type(item) is int:
            return hex(item)
        if id(item) not in self._known:
            self._known[id(item)] = item, "cycle"  # keeping the item keeps its id taken
            parts = [self._digest(part) for part in self._parts(item)]
            text = repr((type(item).__qualname__, sorted(parts) if type(item) in (set, frozenset) else parts))
            self._known[id(item)] = item, hashlib.sha256(text.encode()).hexdigest()
        return self._known[id(item)][1]

    def _parts(self, item: Any) -> Iterable[Any]:
        if type(item) in (list, tuple, set, frozenset):
            return list(item)
        if type(item) in (dict, MappingProxyType):
            return list(item.items())
        if isinstance(item, CodeType):
            return item.co_code, item.co_consts, item.co_names, item.co_varnames, item.co_exceptiontable
        if isinstance(item, FunctionType):
            return self._function(item)
        if isinstance(item, ModuleType):
            members = {name: value for name, value in vars(item).items() if not name.startswith("__")}
            return self._outside(vars(item), may_own=False) or [members]
        if isinstance(item, type):
            module = sys.modules.get(item.__module__)
            members = {name: value for name, value in vars(item).items() if name not in _BOOKKEEPING}
            return [item.__qualname__, (module and self._outside(vars(module))) or (item.__bases__, members)]
        return self._state(item)

    def _function(self, function: FunctionType) -> Iterable[Any]:
        held = [gc.get_referents(cell) for cell in function.__closure__ or ()]
        own = [function.__qualname__, held, function.__defaults__, function.__kwdefaults__, vars(function)]
        outside = self._outside(function.__globals__)
        if not outside or outside[0].startswith("reductions."):
            self.functions.append(function)
        if outside:
            return [*own, outside]
        codes = list(codes_within(function.__code__))
        used = {name: function.__globals__.get(name) for code in codes for name in code.co_names}
        used.pop("__name__", None)
        imported = [module for code in codes for module in self._imports(code, function.__globals__)]
        return [*own, function.__code__, used, imported]

    def _imports(self, code: CodeType, namespace: dict[str, Any]) -> Iterator[ModuleType]:
        steps = [step for step in dis.get_instructions(code) if step.opname != "EXTENDED_ARG"]
        for level, members, step in zip(steps, steps[1:], steps[2:], strict=False):
            if step.opname == "IMPORT_NAME":
                with suppress(Exception):  # the function meets this error itself, if it gets there
                    parts = resolve_name("." * level.argval + step.argval, namespace.get("__package__")).split(".")
                    packages = [".".join(parts[: i + 1]) for i in range(len(parts))]
                    for name in (*packages, *(f"{packages[-1]}.{member}" for member in members.argval or ())):
                        with suppress(ModuleNotFoundError):
                            yield (module := import_module(name))
                            if origin(vars(module)) == "user":
                                self.imported_late[name] = module

    def _state(self, item: Any) -> Iterable[Any]:
        if isinstance(item, partial):
            self.partials.append(item)
        if isinstance(item, Rule):
            self.rules.append(item.function)
        if hasattr(type(item), "cache_clear"):
            self.caches.append(item)
        try:
            reducer = copyreg.dispatch_table.get(type(item))
            state: Any = reducer(item) if reducer else item.__reduce_ex__(4)
        except Exception:  # it cannot be pickled, as a property or a lock cannot
            return [type(item), gc.get_referents(item)]
        if isinstance(state, str):  # it is pickled by name, as a built-in or a cached function is
            return [state, getattr(item, "__dict__", None)]
        return [list(part) if isinstance(part, Iterator) else part for part in state]

    def _outside(self, namespace: dict[str, Any], may_own: bool = True) -> list[str]:
        """What stands for a module that is not entered. Empty for the user's.

        An installed package is the user's if the first code that is met lies in it.
        """
        name, where = str(namespace.get("__name__")), origin(namespace)
        package = name.partition(".")[0]
        if where in ("user", "library") and may_own and self._own_package is None:
            self._own_package = package
        if where == "user" or (where == "library" and package == self._own_package):
            if (module := sys.modules.get(name)) and vars(module) is namespace:
                self.modules[name] = module
            return []
        return [name, _package_digest(package)] if where == "library" else [_FIRST_NAMES.get(name, name)]


@cache
def _package_digest(package: str) -> str:
    module = sys.modules.get(package)
    files = [path for folder in getattr(module, "__path__", ()) for path in sorted(Path(folder).rglob("*.py"))]
    digests = map(file_digest, files or [Path(getattr(module, "__file__", None) or "")])
    return hashlib.sha256("".join(digests).encode()).hexdigest()

"""The code and data that an object can reach, as they are in memory, apart from Python's and the toolkit's own.

Checkpoints keep its digest, a cluster is sent its modules, and `prove` watches its functions.
"""

import copyreg
import dis
import gc
import hashlib
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress
from contextvars import ContextVar
from functools import cache, partial
from importlib import import_module
from importlib.util import resolve_name
from pathlib import Path
from types import CodeType, FunctionType, MappingProxyType, ModuleType
from typing import Annotated, Any, get_origin

from problems.shapes.annotations import N
from problems.shapes.shape import Shape
from problems.support import reachable
from problems.support.reachable import codes_within, origin
from reductions import Rules
from reductions.forecast import Forecast
from reductions.rules.asking import Rule

is_loading: ContextVar[bool] = ContextVar("is_loading", default=False)
"""A user's file is being run only to get at an object in it."""

# A digest names the toolkit's modules, and finds a checkpoint. So those with public names keep their first ones here.
_FIRST_NAMES = {
    "problems.formats.readers.json_instances": "problems.formats.json_format",
    "problems.formats.writers.networks": "problems.formats.networks",
    "problems.formats.writers.score_files": "problems.formats.score_files",
    "reductions.rules.targets.scores": "reductions.rules.patterns",
    "solvers.runtime.result": "solvers.result",
    "verify.laws.checking": "verify.laws",
    "verify.reports.report": "verify.report",
    "verify.running.pool": "verify.pool",
    "verify.running.workers": "verify.workers",
}
_LATER_KEYWORDS = {"solve": {"optimize"}, "draw": {"terminals"}, "prove": {"recheck"}}
"""For the same reason, a digest leaves out the arguments that the toolkit's functions have gained."""
_LATER_SETTINGS = {
    "is_signed": False,
    "signed_columns": (),
    "is_natural": False,
    "total_of": "",
    "is_optional": False,
    "widths": (),
}
"""And the settings that shapes have gained, while they have these values."""
_ONCE_FUNCTIONS = [
    "reductions.classic.clique_to_independent_set",
    "reductions.classic.vertex_cover_to_dominating_set",
    "reductions.classic.vertex_cover_to_feedback_arc_set",
    "reductions.classic.vertex_cover_to_set_cover",
]
"""Their rules build the images that a function `construct` built in a release, so they keep its digest."""
_BOOKKEEPING = {"__dict__", "__weakref__", "__slotnames__", "_abc_impl", "__dataclass_fields__", "__annotations__"}


def file_digest(file: str | Path) -> str:
    try:
        return hashlib.sha256(Path(file).read_bytes()).hexdigest()
    except OSError:
        return "unreadable"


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
        self._digests: dict[int, str] = {}
        found: list[str] = []
        try:
            reachable.walk(self._digest_each([root], found), self._enter, depth=sys.getrecursionlimit())
            self.digest = found[0]
        except RecursionError:
            self.digest = os.urandom(32).hex()

    def _enter(self, item: object) -> Iterator[object]:
        """An object's digest is the hash of its type and the digests of its parts."""
        self._digests[id(item)] = "cycle"  # for a part that leads back here
        digests: list[str] = []
        yield from self._digest_each(self._parts(item), digests)
        if type(item) in (set, frozenset):
            digests.sort()
        self._digests[id(item)] = hashlib.sha256(repr((type(item).__qualname__, digests)).encode()).hexdigest()

    def _digest_each(self, items: Iterable[Any], digests: list[str]) -> Iterator[object]:
        """Appends to `digests`. A number or a text stands for itself, and anything else is handed to the walk."""
        for item in items:
            while isinstance(item, Forecast):  # it only refuses early what would be refused later
                item = item.construct
            item = _as_released(item) if isinstance(item, Rules) else item
            if type(item) is int or (type(item) is float and item.is_integer()):
                self.numbers[int(item)] = None
            if type(item) is int:
                digests.append(hex(item))  # `repr` refuses very long numbers
            elif item is None or type(item) in (bool, float, complex, str, bytes):
                digests.append(repr(item))
            else:
                yield item
                digests.append(self._digests[id(item)])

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
        held = [reachable.contents(cell) for cell in function.__closure__ or ()]
        outside, keywords = self._outside(function.__globals__), function.__kwdefaults__
        if outside and keywords and (later := _LATER_KEYWORDS.get(function.__qualname__)):
            keywords = {name: default for name, default in keywords.items() if name not in later}
        own = [function.__qualname__, held, function.__defaults__, keywords, vars(function)]
        if not outside or outside[0].startswith("reductions."):
            self.functions.append(function)
        if outside:
            return [*own, outside]
        code, namespace = function.__code__, function.__globals__
        used = {name: namespace.get(name) for name in reachable.names_used(code) if name != "__name__"}
        imported = [module for inner in codes_within(code) for module in self._imports(inner, namespace)]
        return [*own, code, used, imported]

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
        if get_origin(item) is Annotated and item.__parameters__ == (N,):  # `Numbers` means `Numbers[int]`
            item = item[int]
        if isinstance(item, partial):
            self.partials.append(item)
        if isinstance(item, Rule):
            self.rules.append(item.function)
        if reachable.is_cached_function(item):
            self.caches.append(item)
        try:
            reducer = copyreg.dispatch_table.get(type(item))
            state: Any = reducer(item) if reducer else item.__reduce_ex__(4)
        except Exception:  # it cannot be pickled, as a property or a lock cannot
            return [type(item), gc.get_referents(item)]
        if isinstance(state, str):  # it is pickled by name, as a built-in or a cached function is
            return [state, getattr(item, "__dict__", None)]
        if isinstance(item, Shape):
            settings = dict(pair for pair in vars(item).items() if pair not in _LATER_SETTINGS.items())
            state = (*state[:2], settings, *state[3:])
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


def _as_released(rules: Rules) -> object:
    return next((_function_of(name) for name in _ONCE_FUNCTIONS if sys.modules[name].rules is rules), rules)


@cache
def _function_of(module: str) -> FunctionType:
    function = FunctionType((lambda: None).__code__, vars(sys.modules[module]))
    function.__qualname__ = "construct"
    return function


@cache
def _package_digest(package: str) -> str:
    module = sys.modules.get(package)
    files = [path for folder in getattr(module, "__path__", ()) for path in sorted(Path(folder).rglob("*.py"))]
    digests = map(file_digest, files or [Path(getattr(module, "__file__", None) or "")])
    return hashlib.sha256("".join(digests).encode()).hexdigest()

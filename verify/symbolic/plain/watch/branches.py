"""Runs a construction with probes, and names the branches that the runs have left untested."""

import ast
import dis
import linecache
import sys
from collections import defaultdict
from collections.abc import Callable, Iterator
from textwrap import shorten
from types import CodeType, FrameType, FunctionType
from typing import Any

from problems import Problem
from problems.support.reachable import codes_within, origin, origin_of_file
from verify.loading.user_code import UserCode
from verify.symbolic.plain.watch.dependence import Dependence
from verify.symbolic.plain.watch.probes import Recorder, with_probes
from verify.symbolic.plain.watch.scopes import Function, Scopes
from verify.symbolic.plain.watch.tables import key_of
from verify.tracing.never_ran import Gap

_PROFILED = 16  # the first so many runs, and one in so many later, look for code without probes


class Watch:
    """Covers the user's functions that the construction can reach, and the shipped constructions among them.

    The fullest instance should run first, as its lookups tell which ones merely follow the edges.
    """

    def __init__(self, construct: Callable[[Any], Any]) -> None:
        self._construct = construct
        self._code = UserCode(construct)
        self._recorder = Recorder()
        self._probed: dict[FunctionType, CodeType] = {}  # each function's code with probes
        self._files: dict[ast.Module, str] = {}
        self._unseen: set[Gap] = set()  # functions with branches, but without probes
        self._rules: list[Function] = []  # the definitions of functions that serve as rules
        self._runs = 0
        by_file = defaultdict(list)
        for function in self._code.functions:
            by_file[function.__code__.co_filename].append(function)
        definitions = [node for file, functions in by_file.items() for node in self._probe(file, functions)]
        self._scopes = Scopes(self._files, definitions)
        outermost = [*self._probed.values(), *(function.__code__ for function in self._code.functions)]
        self._known_code = {id(code): code for outer in outermost for code in codes_within(outer)}
        presets = [(*bound.args, *bound.keywords.values()) for bound in self._code.partials]
        for function in self._probed:
            presets += [function.__defaults__ or (), tuple((function.__kwdefaults__ or {}).values())]
        self._recorder.presets = {id(value) for values in presets for value in values}

    def run(self, instance: Problem) -> None:
        """Runs the construction once. Its functions have their probes only for that long."""
        self._recorder.source = instance
        for cache in self._code.caches:  # a cached call would pass no probe
            cache.cache_clear()
        originals = {function: function.__code__ for function in self._probed}
        self._runs += 1
        is_profiled = sys.getprofile() is None and (self._runs < _PROFILED or self._runs % _PROFILED == 0)
        try:
            for function, code in self._probed.items():
                function.__code__ = code
            if is_profiled:
                sys.setprofile(self._notice)
            self._construct(instance)
        finally:
            if is_profiled:
                sys.setprofile(None)
            for function, code in originals.items():
                function.__code__ = code
            self._recorder.tables.end_run()

    def untested(self) -> list[Gap]:
        """The branches that depend on the facts and have only ever gone one way, at most one per line."""
        found: dict[tuple[str, int], Gap] = {}
        for node, finding in self._findings():
            line = next(part.lineno for part in ast.walk(node) if hasattr(part, "lineno"))  # a `case` has none itself
            found[self._file(node), line] = Gap(self._file(node), line, finding)
        return sorted([*found.values(), *self._unseen])

    def _findings(self) -> Iterator[tuple[ast.AST, str]]:
        """The most telling kind comes last."""
        recorder, nodes = self._recorder, self._recorder.nodes
        dependence = self._dependence()
        for site, is_zero in recorder.always_zero.items():
            if is_zero and dependence.depends(nodes[site]):
                yield nodes[site], f"`{_text(nodes[site])}` was always 0"
        for site, entry in recorder.tables.unasked():
            key = key_of(nodes[site], self._scopes.parent[nodes[site]])
            shown = shorten(repr(entry), 60)
            if not key:
                yield nodes[site], f"`{_text(nodes[site])}` was never asked for {shown}"
            elif dependence.depends(key):
                yield key, f"`{_text(key)}` was never {shown}"
        for site, reached in recorder.reached.items():
            if finding := self._finding(nodes[site], reached, recorder.taken[site], dependence):
                yield nodes[site], finding

    def size_path(self) -> set[tuple[int, bool]]:
        """How the conditions that do not depend on the facts have gone since the last call."""
        recorder, dependence = self._recorder, self._dependence()
        path = set()
        for site, reached in recorder.reached.items():
            node = recorder.nodes[site]
            is_loop_target = isinstance(getattr(node, "ctx", None), ast.Store)
            if isinstance(node, ast.expr) and not is_loop_target and not dependence.depends(node):
                if recorder.taken[site] > 0:
                    path.add((site, True))
                if recorder.taken[site] != reached:
                    path.add((site, False))
        recorder.reached.clear()
        recorder.taken.clear()
        return path

    def _file(self, node: ast.AST) -> str:
        return next(self._files[outer] for outer in self._scopes.around(node) if isinstance(outer, ast.Module))

    def _finding(self, node: ast.AST, reached: int, taken: int, dependence: Dependence) -> str | None:
        """What is untested about a loop, condition, case or handler with these counts, if anything."""
        parent = self._scopes.parent[node]
        if isinstance(node, ast.For | ast.comprehension):
            is_untested = not taken and dependence.depends(node.iter) and not dependence.lists_facts(node.iter)
            return f"the loop over `{_text(node.iter)}` was never entered" if is_untested else None
        if isinstance(parent, ast.For) and node is parent.target:
            is_untested = not taken and dependence.is_left_early(parent)
            return f"the loop over `{_text(parent.iter)}` never ran to its end" if is_untested else None
        if 0 < taken < reached:
            return None
        how_often = "always" if taken else "never"
        match node, parent:
            case ast.match_case(pattern), ast.Match(subject) if dependence.depends(subject):
                return f"the case `{_text(pattern)}` was {how_often} taken"
            case ast.ExceptHandler(body=[*_, ast.Raise()]), _:
                return None  # it only passes a failure on
            case ast.ExceptHandler(), ast.Try(body) if any(map(dependence.depends, body)):
                return f"this exception was {how_often} raised"
            case ast.With(), _ if dependence.depends(node):
                return f"the suppressed exception was {how_often} raised"
            case ast.expr(), ast.If(body=[ast.Raise(ast.Call(ast.Name("LimitError" | "exceeded")))]):
                return None  # a limit says nothing about a law
            case ast.expr(), _ if dependence.depends(node):
                return f"`{_text(node)}` was {how_often} true"
        return None

    def _dependence(self) -> Dependence:
        recorder, nodes = self._recorder, self._recorder.nodes
        # A shipped construction tests sizes only, also if it is the second step of a chain.
        foreign = {nodes[i] for i in recorder.foreign if origin_of_file(self._file(nodes[i])) != "toolkit"}
        preset = {node for i, node in enumerate(nodes) if isinstance(node, ast.arg) and i not in recorder.overridden}
        given_source = {nodes[i] for i in recorder.holding_source}
        return Dependence(self._scopes, foreign, given_source, preset, self._rules)

    def _notice(self, frame: FrameType, event: str, _: object) -> None:
        """Code that no reference led to, as after an import by a computed name, runs without probes."""
        if event == "call" and id(frame.f_code) not in self._known_code:
            code = self._known_code[id(frame.f_code)] = frame.f_code
            if origin(frame.f_globals) == "user" and code.co_name != "<module>":
                self._give_up_on(code, "it is reached in a way that cannot be followed")

    def _give_up_on(self, code: CodeType, reason: str) -> None:
        """Code without probes counts as untested, if it has a branch or a comparison."""
        is_generated = "__create_fn__" in code.co_qualname  # by a dataclass
        steps = (step.opname for inner in codes_within(code) for step in dis.get_instructions(inner))
        if not is_generated and any("_IF_" in step or step in ("COMPARE_OP", "CONTAINS_OP") for step in steps):
            self._unseen.add(Gap(code.co_filename, code.co_firstlineno, f"{code.co_name} has branches, and {reason}"))

    def _probe(self, file: str, functions: list[FunctionType]) -> Iterator[Function]:
        """Finds these functions' code with probes, and gives their definitions."""
        text = _source(file, functions[0])
        try:
            tree, probed = with_probes(text, file, self._recorder)
            plain = compile(text, file, "exec", dont_inherit=True)
        except (SyntaxError, ValueError):  # then no function is found in it
            tree, probed = with_probes("", file, self._recorder)
            plain = probed
        self._files[tree] = file
        for function in functions:
            live = function.__code__
            twins = list(zip(_namesakes(live, plain), _namesakes(live, probed), strict=False))  # without and with
            fitting = [new for old, new in twins if old == live] or [new for old, new in twins if _fits(old, live)]
            if not fitting:
                self._give_up_on(live, "its source text is missing or has changed")
                continue
            self._probed[function] = fitting[0]
            nodes = [node for node in ast.walk(tree) if isinstance(node, Function) and _defines(node, live)]
            if function in self._code.rules and len(nodes) == 1:  # of two lambdas on a line, either may be the rule
                self._rules += nodes
            yield from nodes


def _source(file: str, function: FunctionType) -> str:
    linecache.checkcache(file)
    if file == "<string>" and sys.argv[:1] == ["-c"]:  # the program stands just before its arguments
        return sys.orig_argv[-len(sys.argv)]
    return "".join(linecache.getlines(file, function.__globals__))


def _namesakes(live: CodeType, module: CodeType) -> list[CodeType]:
    on_its_line = [code for code in codes_within(module) if code.co_firstlineno == live.co_firstlineno]
    return [code for code in on_its_line if code.co_qualname == live.co_qualname]


def _fits(compiled: CodeType, live: CodeType) -> bool:
    """A notebook compiles the same text a little differently, and pytest adds code to assertions."""
    names = {name for code in codes_within(compiled) for name in code.co_names}
    live_names = {name for code in codes_within(live) for name in code.co_names}
    has_same_names = names == live_names or (names < live_names and "@pytest_ar" in live_names)
    return has_same_names and compiled.co_freevars == live.co_freevars


def _defines(node: Function, code: CodeType) -> bool:
    first = min([node.lineno, *(decorator.lineno for decorator in getattr(node, "decorator_list", ()))])
    return (getattr(node, "name", "<lambda>"), first) == (code.co_name, code.co_firstlineno)


def _text(node: ast.AST) -> str:
    text = ast.unparse(node)
    return text if len(text) <= 80 else text[:77] + "..."

"""From what was recorded to the parts of a user's source text that never ran."""

import ast
import linecache
import re
from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from problems.support.reachable import is_users_file
from reductions import Reduction
from verify.loading.user_code import UserCode
from verify.tracing.recording import ENTERED, FELL_THROUGH, GAVE_UP, JUMPED, RAN, Event, entering

_Function = ast.FunctionDef | ast.Lambda
_EXCUSED = re.compile(r"#\s*pragma:\s*no (cover|branch)")
_LONGEST_QUOTE = 60


class Gap(NamedTuple):
    file: str
    line: int
    finding: str

    def __str__(self) -> str:
        return f"{self.file}, line {self.line}: {self.finding}"


def never_ran(reduction: Reduction, events: Collection[Event]) -> list[Gap]:
    """In the functions that were entered. Code that only raises or returns None is not meant to run."""
    gaps = set()
    for file in {event.file for event in events}:
        gaps |= set(_File(file, [event for event in events if event.file == file]).gaps())
    for rule in UserCode(reduction.construct).rules if events else ():
        code = getattr(rule, "__code__", None)
        if (
            code
            and is_users_file(code.co_filename)
            and linecache.getlines(code.co_filename)
            and entering(code) not in events
        ):
            gaps.add(Gap(code.co_filename, code.co_firstlineno, f"the rule {code.co_name} never matched"))
    if any(event.what == GAVE_UP for event in events):
        gaps = {gap._replace(finding=f"{gap.finding}, unless late in a very long call") for gap in gaps}
    return sorted(gaps)


class _File:
    def __init__(self, name: str, events: list[Event]) -> None:
        linecache.checkcache(name)
        self._name, self._events, self._lines = name, events, linecache.getlines(name)
        self._variables: set[str] = set()
        """The names whose values can depend on the instance."""

    def gaps(self) -> Iterator[Gap]:
        try:
            tree = ast.parse("".join(self._lines))
        except SyntaxError:  # the file has been edited since it was loaded
            return
        for function in ast.walk(tree):  # outer functions come first
            if isinstance(function, _Function) and self._was_entered(function):
                self._variables |= _bound_names(function)
                found = self._inside(function.body) if isinstance(function, ast.Lambda) else self._block(function.body)
                yield from (gap for gap in found if not self._is_excused(gap.line))

    def _was_entered(self, function: _Function) -> bool:
        if isinstance(function, ast.Lambda):
            return Event(self._name, f"{ENTERED} <lambda>", function.lineno) in self._events and self._ran(
                function.body
            )
        first_line = min([function.lineno, *(decorator.lineno for decorator in function.decorator_list)])
        return Event(self._name, f"{ENTERED} {function.name}", first_line) in self._events

    def _within(self, node: ast.stmt | ast.expr, what: str) -> set[tuple[int, ...]]:
        start, end = (node.lineno, node.col_offset), (node.end_lineno or 0, node.end_col_offset or 0)
        spans = (event[2:] for event in self._events if event.what == what)
        return {span for span in spans if start <= span[:2] and span[2:] <= end}

    def _ran(self, node: ast.stmt | ast.expr) -> bool:
        return bool(self._within(node, RAN))

    def _went_one_way(self, test: ast.expr) -> bool:
        jumped, fell_through = self._within(test, JUMPED), self._within(test, FELL_THROUGH)
        return bool(jumped or fell_through) and jumped.isdisjoint(fell_through)

    def _is_a_setting(self, test: ast.expr) -> bool:
        """Such as `if DEBUG`. No instance could change it."""
        nodes = list(ast.walk(test))
        names = {node.id for node in nodes if isinstance(node, ast.Name)}
        return names.isdisjoint(self._variables) and not any(isinstance(node, ast.Call) for node in nodes)

    def _block(self, statements: Sequence[ast.stmt], is_last_case: bool = False) -> Iterator[Gap]:
        statements = [statement for statement in statements if _does_something(statement)]
        for i, statement in enumerate(statements):
            if not self._ran(statement):
                if not _is_a_guard(statements[-1]):
                    yield self._unrun(statement, statements[-1])
                return
            if isinstance(statement, ast.If):
                ends_the_block = not all(map(self._ran, statements[i + 1 : i + 2]))
                yield from self._if(statement, may_be_one_way=is_last_case or ends_the_block)
            else:
                yield from self._inside(statement)

    def _if(self, node: ast.If, may_be_one_way: bool) -> Iterator[Gap]:
        is_elif = len(node.orelse) == 1 and node.orelse[0].col_offset == node.col_offset
        for arm in (node.body, node.orelse):
            if any(map(self._ran, arm)) or not self._is_a_setting(node.test):
                yield from self._block(arm, is_last_case=is_elif and arm is node.orelse)
        if self._is_a_setting(node.test) or not self._went_one_way(node.test) or _is_a_guard(node.body[-1]):
            return
        if not any(map(self._ran, node.body)):
            if not (may_be_one_way or any(map(_does_something, node.body))):
                yield self._one_way(node.test, "true")
        elif not (may_be_one_way or any(map(_does_something, node.orelse))):
            yield self._one_way(node.test, "false")

    def _inside(self, node: ast.AST) -> Iterator[Gap]:
        """Of a statement or an expression that ran."""
        match node:
            case ast.FunctionDef() | ast.Lambda() | ast.ClassDef() | ast.Assert() | ast.Raise():
                return
            case ast.IfExp(test, body, orelse) if self._ran(test) and not self._is_a_setting(test):
                yield from (self._unrun(arm, arm) for arm in (body, orelse) if not self._ran(arm))
            case ast.BoolOp(values=[first, *later]) if self._ran(first) and not self._is_a_setting(first):
                calls = (value for value in later if isinstance(value, ast.Call))
                yield from [self._unrun(call, call) for call in calls if not self._ran(call)][:1]
            case ast.ListComp(result, loops) | ast.SetComp(result, loops) | ast.GeneratorExp(result, loops):
                yield from self._filters(result, loops)
            case ast.DictComp(result, _, loops):
                yield from self._filters(result, loops)
        for _, value in ast.iter_fields(node):
            children = value if isinstance(value, list) else [value]
            if children and isinstance(children[0], ast.stmt):
                yield from self._block(children)
            else:
                yield from (gap for child in children if isinstance(child, ast.AST) for gap in self._inside(child))

    def _filters(self, result: ast.expr, loops: list[ast.comprehension]) -> Iterator[Gap]:
        parts = [*(part for loop in loops for part in (loop.iter, *loop.ifs)), result]
        tests = [test for loop in loops for test in loop.ifs]
        for part, following in pairwise(parts):
            if part in tests and self._went_one_way(part) and not self._is_a_setting(part):
                yield self._one_way(part, "false" if self._ran(following) else "true")
            elif part in tests or isinstance(following, ast.Name):  # Python 3.13 gives a name no instruction of its own
                continue
            elif self._ran(part) and not self._ran(following):
                yield self._unrun(following, following)

    def _unrun(self, first: ast.stmt | ast.expr, last: ast.stmt | ast.expr) -> Gap:
        further = f", nor did the lines up to {last.end_lineno}" if last.end_lineno != first.lineno else ""
        return Gap(self._name, first.lineno, f"{_quoted(first)} never ran{further}")

    def _one_way(self, test: ast.expr, missing: str) -> Gap:
        return Gap(self._name, test.lineno, f"{_quoted(test)} was never {missing}")

    def _is_excused(self, line: int) -> bool:
        """By coverage.py's comment, on the line itself or on the `if` or `else` before it."""
        before = [text for text in self._lines[: line - 1] if text.strip() and not text.lstrip().startswith("#")]
        opening = [text for text in before[-1:] if text.partition("#")[0].rstrip().endswith(":")]
        return any(map(_EXCUSED.search, [*opening, self._lines[line - 1]]))


def _bound_names(function: _Function) -> set[str]:
    names = set()
    for node in ast.walk(function):
        match node:
            case ast.arg(arg=name) | ast.Name(id=name, ctx=ast.Store()) | ast.MatchAs(name=str(name)):
                names.add(name)
    return names


def _does_something(statement: ast.stmt) -> bool:
    """The compiler may leave no instruction for the others."""
    match statement:
        case ast.Expr(ast.Constant()) | ast.AnnAssign(value=None) | ast.Return(None | ast.Constant(None)):
            return False
    return not isinstance(statement, ast.Pass | ast.Continue | ast.Break | ast.Global | ast.Nonlocal)


def _is_a_guard(statement: ast.stmt) -> bool:
    match statement:
        case ast.Raise() | ast.Assert(test=ast.Constant()) | ast.Return(ast.Constant(None)):
            return True
    return False


def _quoted(node: ast.AST) -> str:
    text = ast.unparse(node).partition("\n")[0]
    return f"`{text if len(text) <= _LONGEST_QUOTE else text[: _LONGEST_QUOTE - 1] + '…'}`"

"""Compiles a source file once more, with a probe at every place where control or a truth value can go two ways."""

import ast
from collections import Counter
from collections.abc import Collection
from types import CodeType
from typing import Any, TypeVar

from problems import Problem
from verify.symbolic.plain.watch.tables import LOOKUP_METHODS, Tables

T = TypeVar("T")
_RECORDER = "<the recorder>"  # a constant that stands for it until the code is compiled

# Attributes of a source or its graph: those that no fact changes, and those that list facts.
SIZES = {"size", "budget", "order", "vertices", "universe", "classes", "colors", "least_size", "name"}
LISTINGS = {"edges", "arcs", "neighbors", "sets"}


class Recorder:
    """What the probes call. A site is a node of the original syntax tree, passed by its number."""

    def __init__(self) -> None:
        self.nodes: list[ast.AST] = []
        self.source: Problem | None = None
        self.reached = Counter[int]()  # how often a site could have gone either way
        self.taken = Counter[int]()  # how often it was true, or was entered
        self.foreign: set[int] = set()  # attributes, such as `.order`, read from other than the source or its graph
        self.holding_source: set[int] = set()  # parameters that were given the source or its graph
        self.tables = Tables()
        self.always_zero: dict[int, bool] = {}  # per value that is computed, as by `a * b` or `counts[7]`
        self.presets: set[int] = set()  # the ids of defaults, and of what `partial` binds
        self.overridden: set[int] = set()  # parameters that were given something other than a preset

    def test(self, site: int, value: T) -> T:
        self.reached[site] += 1
        self.taken[site] += bool(value)
        return value

    def test_if_bool(self, site: int, value: T) -> T:
        return self.test(site, value) if type(value).__name__ == "bool" else value  # NumPy's has that name too

    def computed(self, site: int, value: T) -> T:
        is_zero = type(value) is int and value == 0
        self.always_zero[site] = self.always_zero.get(site, True) and is_zero
        return self.test_if_bool(site, value)

    def reach(self, site: int, value: T) -> T:
        self.reached[site] += 1
        return value

    def take(self, site: int) -> bool:
        self.taken[site] += 1
        return True  # in a comprehension, this probe is a condition

    def contains(self, site: int, key: object, table: Any) -> bool:
        self.tables.note(site, table, key)
        return key in table

    def item(self, site: int, table: object, key: object) -> Any:
        return self.tables.look_up(site, table, "__getitem__", key)

    def method(self, site: int, table: object, name: str) -> Any:
        """Stands for `table.name`, and records the lookups that are made by calling it."""
        method = getattr(table, name)
        if not (isinstance(table, Collection) and callable(method)):
            return method
        return lambda *keys, **named: method(*keys, **named) if named else self.tables.look_up(site, table, name, *keys)

    def attribute(self, site: int, owner: object, name: str, *default: object) -> Any:
        """Stands for `getattr`, to which an object is a table of its attributes."""
        self.tables.note(site, [entry for entry in dir(owner) if not entry.startswith("__")], name)
        return getattr(owner, name, *default)

    def owner(self, site: int, value: T) -> T:
        if not self._is_source(value):
            self.foreign.add(site)
        return value

    def argument(self, site: int, value: object) -> None:
        if self._is_source(value):
            self.holding_source.add(site)
        if id(value) not in self.presets:
            self.overridden.add(site)

    def _is_source(self, value: object) -> bool:
        return value is self.source or value is getattr(self.source, "graph", self.source)


def with_probes(text: str, file: str, recorder: Recorder) -> tuple[ast.Module, CodeType]:
    """The file's own syntax tree, and its code with probes."""
    tree, copy = ast.parse(text), ast.parse(text)  # both are walked in the same order, so numbers carry over
    sites = {node: i for i, node in enumerate(ast.walk(copy), len(recorder.nodes))}
    recorder.nodes += ast.walk(tree)
    probed = ast.fix_missing_locations(_Prober(sites).visit(copy))
    return tree, _with_recorder(compile(probed, file, "exec", dont_inherit=True), recorder)


def _with_recorder(constant: Any, recorder: Recorder) -> Any:
    """The recorder becomes a constant of the code, so that the user's globals need no new name."""
    if isinstance(constant, CodeType):
        return constant.replace(co_consts=tuple(_with_recorder(inner, recorder) for inner in constant.co_consts))
    return recorder if type(constant) is str and constant == _RECORDER else constant


def _leaves(test: ast.expr) -> list[ast.expr]:
    """The conditions that `and`, `or` and `not` join. Each must go both ways."""
    if isinstance(test, ast.BoolOp):
        return [leaf for value in test.values for leaf in _leaves(value)]
    if isinstance(test, ast.UnaryOp) and isinstance(test.op, ast.Not):
        return _leaves(test.operand)
    return [] if isinstance(test, ast.Constant) else [test]


def _tests(node: ast.AST) -> list[ast.expr]:
    """The parts of the node whose truth Python asks for."""
    match node:
        case ast.If(test) | ast.While(test) | ast.IfExp(test) | ast.Assert(test) | ast.UnaryOp(ast.Not(), test):
            return [test]
        case ast.comprehension(ifs=tests):
            return tests
        case ast.BoolOp(values=values):
            return values[:-1]
        case ast.match_case(guard=guard) if guard:
            return [guard]
    return []


def _operands(node: ast.AST) -> list[ast.expr]:
    """Where a truth value that was put together earlier, as by `&=`, can be used as a number."""
    match node:
        case ast.BinOp(left, _, right):
            return [left, right]
        case ast.BoolOp(_, [*_, value]) | ast.AugAssign(value=value) | ast.UnaryOp(_, value) | ast.Call(_, [value]):
            return [value]
    return []


class _Prober(ast.NodeTransformer):
    """Rewrites a tree so that it does what it did, and tells the `Recorder`."""

    def __init__(self, sites: dict[ast.AST, int]) -> None:
        self._sites = sites
        self._tested = {leaf for node in sites for test in _tests(node) for leaf in _leaves(test)}
        self._operands = {operand for node in sites for operand in _operands(node)}
        self._unused = {node.value for node in sites if isinstance(node, ast.Expr)}

    def visit(self, node: ast.AST) -> Any:
        if isinstance(node, ast.pattern):  # it only looks like an expression
            return node
        self.generic_visit(node)
        if isinstance(node, ast.expr):
            return self._with_value_probe(node, self._with_lookup_probe(node))
        self._add_control_probes(node)
        return node

    def _with_lookup_probe(self, node: ast.expr) -> ast.expr:
        match node:
            case ast.Compare(key, [ast.In() | ast.NotIn() as operator], [table]):
                is_in = self._call("contains", node, key, table)
                return is_in if isinstance(operator, ast.In) else ast.UnaryOp(ast.Not(), is_in)
            case ast.Subscript(table, key, ast.Load()) if not isinstance(key, ast.Slice):
                return self._call("item", node, table, key)
            case ast.Attribute(table, name, ast.Load()) if name in LOOKUP_METHODS:
                return self._call("method", node, table, ast.Constant(name))
            case ast.Call(ast.Name("getattr"), [_, _, *_] as arguments):
                return self._call("attribute", node, *arguments)
            case ast.Attribute(owner, name, ast.Load()) if name in SIZES | LISTINGS | {"to_networkx"}:
                node.value = self._call("owner", node, owner)
        return node

    def _add_control_probes(self, node: ast.AST) -> None:
        match node:
            case ast.FunctionDef():
                parameters = [*node.args.posonlyargs, *node.args.args, *node.args.kwonlyargs]
                node.body[:0] = [ast.Expr(self._call("argument", p, ast.Name(p.arg, ast.Load()))) for p in parameters]
            case ast.For():
                node.iter = self._call("reach", node, self._call("reach", node.target, node.iter))
                node.body.insert(0, ast.Expr(self._call("take", node)))
                node.orelse.insert(0, ast.Expr(self._call("take", node.target)))  # the target stands for the end
            case ast.comprehension():
                node.iter = self._call("reach", node, node.iter)
                node.ifs.insert(0, self._call("take", node))
            case ast.Match():
                for case in node.cases:
                    node.subject = self._call("reach", case, node.subject)
                    case.body.insert(0, ast.Expr(self._call("take", case)))
            case ast.Try():
                for handler in node.handlers:
                    node.body.insert(0, ast.Expr(self._call("reach", handler, ast.Constant(None))))
                    handler.body.insert(0, ast.Expr(self._call("take", handler)))
            case ast.With() if any("suppress" in ast.unparse(item) for item in node.items):
                handler = ast.ExceptHandler(None, None, [ast.Expr(self._call("take", node)), ast.Raise(None, None)])
                reach = ast.Expr(self._call("reach", node, ast.Constant(None)))
                node.body = [reach, ast.Try(node.body, [handler], [], [])]

    def _with_value_probe(self, node: ast.AST, result: ast.expr) -> ast.expr:
        """A value can decide without a branch, as in `t - (degrees == {2})`."""
        if node in self._tested:
            return self._call("test", node, result)
        if node in self._unused:
            return result
        match node:
            case ast.Compare() | ast.Call() | ast.BinOp() | ast.Subscript(ctx=ast.Load()):
                return self._call("computed", node, result)
            case ast.Name() | ast.Attribute() if node in self._operands:
                return self._call("test_if_bool", node, result)
        return result

    def _call(self, method: str, site: ast.AST, *values: ast.expr) -> ast.Call:
        """The tree of `recorder.method(site, *values)`."""
        function = ast.Attribute(ast.Constant(_RECORDER), method, ast.Load())
        call = ast.Call(function, [ast.Constant(self._sites[site]), *values], [])
        return ast.copy_location(call, site) if hasattr(site, "lineno") else call

"""Which variable each name in some functions stands for, and everything that sets or changes a variable."""

import ast
from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import NamedTuple, TypeAlias, TypeGuard

Function: TypeAlias = ast.FunctionDef | ast.Lambda
Comprehension: TypeAlias = ast.ListComp | ast.SetComp | ast.DictComp | ast.GeneratorExp

_CHANGE_THEIR_OWNER = {"pop", "popleft", "popitem", "setdefault", "add", "append", "extend", "update", "remove"}
_CHANGE_THEIR_ARGUMENT = {"heappush", "heappop", "insort", "shuffle", "next", "setattr"}


class Variable(NamedTuple):
    scope: ast.AST | None  # None for a global, or for an attribute, whose name starts with a dot
    name: str


class Write(NamedTuple):
    """At this place, the variable is set to the value, or `in_place` its object is changed by it."""

    variable: Variable
    value: ast.AST
    at: ast.AST
    in_place: bool = False


def _last_name(node: ast.AST) -> str | None:  # "b", for both `b` and `a.b`
    return getattr(node, "id", None) or getattr(node, "attr", None)


def parameters(function: Function) -> list[ast.arg]:
    return [node for node in ast.iter_child_nodes(function.args) if isinstance(node, ast.arg)]


def _is_plain_class(owner: ast.AST | None) -> TypeGuard[ast.ClassDef]:
    """Is it a class whose objects get their attributes from assignments alone?"""
    if not isinstance(owner, ast.ClassDef) or owner.bases or owner.decorator_list:
        return False
    return {"setattr", "__setattr__", "vars", "__dict__"}.isdisjoint(map(_last_name, ast.walk(owner)))


class Scopes:
    """`nodes` are those within the functions, and `fields` the attributes that they assign to. Calls go by name."""

    def __init__(self, trees: Collection[ast.Module], functions: Collection[Function]) -> None:
        self.parent = {child: node for tree in trees for node in ast.walk(tree) for child in ast.iter_child_nodes(node)}
        self.nodes = list(dict.fromkeys(node for function in functions for node in ast.walk(function)))
        self._locals = {node: _locals(node) for node in self.parent if isinstance(node, Function)}
        attributes = [node for node in self.nodes if isinstance(node, ast.Attribute)]
        self.fields = {node.attr for node in attributes if isinstance(node.ctx, ast.Store)}
        self.variable = {node: self._look_up(node.id, node) for node in self.nodes if isinstance(node, ast.Name)}
        self.uses: defaultdict[Variable, list[ast.AST]] = defaultdict(list)
        for name, variable in self.variable.items():
            self.uses[variable].append(name)
        calls = [node for node in self.nodes if isinstance(node, ast.Call)]
        self.calls = {
            function: [call for call in calls if _last_name(call.func) in self.names(function)]
            for function in self.nodes
            if isinstance(function, ast.FunctionDef)
        }
        self.writes = [write for node in self.nodes for write in self._writes(node)]

    def names(self, function: ast.FunctionDef) -> set[str]:
        """The names under which it is called."""
        owner = self.parent[function]
        if function.name == "__init__" and _is_plain_class(owner):
            return {function.name, owner.name}
        return {function.name}

    def is_plain_field(self, node: ast.Attribute) -> bool:
        """Is it `self.x` in a plain class?"""
        owner = next((outer for outer in self.around(node) if isinstance(outer, ast.ClassDef)), None)
        return getattr(node.value, "id", None) == "self" and _is_plain_class(owner)

    def only_value(self, node: ast.AST) -> ast.AST:
        """For a local variable that is set in one place and changed in none, its value. Otherwise the node."""
        variable = self.variable.get(node) if isinstance(node, ast.Name) else None
        if variable and isinstance(variable.scope, ast.FunctionDef):
            is_parameter = variable.name in [parameter.arg for parameter in parameters(variable.scope)]
            match [write.at for write in self.writes if write.variable == variable]:
                case [ast.Assign([ast.Name()], value)] if not is_parameter:
                    return value
        return node

    def around(self, node: ast.AST) -> Iterator[ast.AST]:
        """The nodes that enclose it, innermost first."""
        while node in self.parent:
            node = self.parent[node]
            yield node

    def holder(self, value: ast.AST) -> Variable | None:
        """The variable whose object is, or holds, this value."""
        match value:
            case ast.Name():
                return self.variable.get(value)
            case ast.Attribute(attr=attr) if attr in self.fields:
                return Variable(None, f".{attr}")
            case ast.Attribute(inner) | ast.Subscript(inner) | ast.Call(ast.Attribute(inner)):
                return self.holder(inner)
        return None

    def _look_up(self, name: str, node: ast.AST) -> Variable:
        """A loop counts as a scope, since the same few names serve loops over edges and loops over vertices."""
        for outer in self.around(node):
            if isinstance(outer, ast.For) and node is not outer.iter and name in _stored(outer.target):
                return Variable(outer, name)
            if isinstance(outer, Comprehension):
                for loop in reversed(outer.generators):
                    if name in _stored(loop.target):
                        return Variable(loop, name)
            if isinstance(outer, Function) and name in self._locals[outer]:
                return Variable(outer, name)
            node = outer
        return Variable(None, name)

    def _writes(self, node: ast.AST) -> Iterator[Write]:
        match node:
            case ast.Assign(targets, value):
                for target in targets:
                    yield from self._assigned(target, value, node)
            case ast.AugAssign(target, _, value):
                yield from (write._replace(in_place=True) for write in self._assigned(target, value, node))
            case ast.AnnAssign(target, _, ast.expr() as value) | ast.NamedExpr(target, value):
                yield from self._assigned(target, value, node)
            case ast.withitem(value, ast.expr() as target):
                yield from self._assigned(target, value, node)
            case ast.Delete(targets):
                for target in targets:
                    yield from self._assigned(target, target, node)
            case ast.For(target, value):  # the last value stays after the loop
                yield from (Write(self._look_up(name, node), value, target) for name in _stored(target))
            case ast.MatchAs(name=str(name)) | ast.MatchStar(name=str(name)) | ast.MatchMapping(rest=str(name)):
                subject = next(outer.subject for outer in self.around(node) if isinstance(outer, ast.Match))
                yield Write(self._look_up(name, node), subject, node)
            case ast.ExceptHandler(name=str(name)):
                yield Write(self._look_up(name, node), self.parent[node], node)
            case ast.FunctionDef():
                yield Write(self._look_up(node.name, node), node, node)
                yield from (write for call in self.calls[node] for write in self._passed(node, call))
            case ast.Call():
                yield from self._changed(node)

    def _assigned(self, target: ast.expr, value: ast.expr, at: ast.AST) -> Iterator[Write]:
        if isinstance(target, ast.Tuple | ast.List):
            values = [value] * len(target.elts)
            if isinstance(value, ast.Tuple) and not _has_star(value.elts + target.elts):
                values = value.elts  # `a, b = c, d` keeps the two apart
            for part, its_value in zip(target.elts, values, strict=False):
                yield from self._assigned(part.value if isinstance(part, ast.Starred) else part, its_value, at)
        elif variable := self.holder(target):
            yield Write(variable, value, at, in_place=isinstance(target, ast.Subscript))
            if isinstance(target, ast.Subscript):  # the key shapes the table too
                yield Write(variable, target, at, in_place=True)

    def _passed(self, function: ast.FunctionDef, call: ast.Call) -> Iterator[Write]:
        """Arguments set parameters. Where it is unclear which, an argument sets them all."""
        names = [parameter.arg for parameter in parameters(function)]
        positional = [parameter.arg for parameter in (*function.args.posonlyargs, *function.args.args)]
        values = call.args
        if _last_name(call.func) != function.name:  # a class makes its object
            values = [call, *values]
        elif isinstance(call.func, ast.Attribute) and positional[:1] in (["self"], ["cls"]):
            values = [call.func.value, *values]
        if len(values) > len(positional) or _has_star(values):
            pairs = [(name, value) for name in names for value in values]
        else:
            pairs = list(zip(positional, values, strict=False))
        for keyword in call.keywords:
            pairs += [(name, keyword.value) for name in names if name == keyword.arg or keyword.arg not in names]
        return (Write(Variable(function, name), value, function) for name, value in pairs)

    def _changed(self, call: ast.Call) -> Iterator[Write]:
        """A method that is called for no result is there to change its owner."""
        name = _last_name(call.func)
        is_statement = isinstance(self.parent[call], ast.Expr)
        changed = call.args[:1] if name in _CHANGE_THEIR_ARGUMENT else []
        if isinstance(call.func, ast.Attribute) and (is_statement or name in _CHANGE_THEIR_OWNER):
            changed.append(call.func.value)
        return (Write(variable, call, call, in_place=True) for variable in map(self.holder, changed) if variable)


def _has_star(values: list[ast.expr]) -> bool:
    return any(isinstance(value, ast.Starred) for value in values)


def _stored(target: ast.AST) -> set[str]:
    return {node.id for node in ast.walk(target) if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)}


def _locals(function: Function) -> set[str]:
    names = {parameter.arg for parameter in parameters(function)}
    outer = set()
    waiting: list[ast.AST] = list(function.body) if isinstance(function.body, list) else [function.body]
    for node in waiting:
        match node:
            case ast.Global(declared) | ast.Nonlocal(declared):
                outer.update(declared)
            case ast.Name(name, ast.Store()) | ast.FunctionDef(name) | ast.MatchAs(name=str(name)):
                names.add(name)
        if isinstance(node, ast.comprehension):  # its target is its own
            waiting += [node.iter, *node.ifs]
        elif not isinstance(node, Function):
            waiting += ast.iter_child_nodes(node)
    return names - outer

"""Which expressions of a construction can differ between two instances of one size and parameter.

Whatever is computed from the source depends on its facts, except for its sizes, names and parameter.
So does a variable that is set or changed under a condition, or in a loop, that depends on them.

One edge of a loop over the edges does not: the fullest instance shows the loop's body every edge that there can be.
"""

import ast
from collections.abc import Collection, Iterator

from verify.symbolic.plain.watch.probes import LISTINGS, SIZES
from verify.symbolic.plain.watch.scopes import Comprehension, Function, Scopes, Variable, Write, parameters

_REORDERINGS = {"list", "tuple", "sorted", "reversed", "set", "frozenset"}


class Dependence:
    """Finds the dependent variables as a fixed point, and errs towards "depends". It starts from what the runs showed.

    `foreign` are the attributes that were not read from the source, and `preset` the parameters that only ever had
    a default or what `partial` binds. `rules` are called with placeholders and sizes.
    """

    def __init__(
        self,
        scopes: Scopes,
        foreign: Collection[ast.AST],
        given_source: Collection[ast.AST],
        preset: Collection[ast.AST],
        rules: Collection[ast.AST],
    ) -> None:
        self._scopes, self._foreign = scopes, foreign
        self._sources: set[Variable] = set()
        self._dependent: set[Variable] = set()
        self._changed: set[Variable] = set()  # dependent, because their object is changed in place
        for function in (node for node in scopes.nodes if isinstance(node, Function)):
            sources = {Variable(function, given.arg) for given in parameters(function) if given in given_source}
            self._sources |= sources
            self._dependent |= sources
            if function not in rules and self._has_unseen_callers(function):
                settings = preset if sources else ()  # only a construction, which gets the source, may have any
                unknown = [parameter for parameter in parameters(function) if parameter not in settings]
                self._dependent |= {Variable(function, parameter.arg) for parameter in unknown}
        known = None
        while known != len(self._dependent) + len(self._changed):
            known = len(self._dependent) + len(self._changed)
            self._spread()

    def depends(self, node: ast.AST) -> bool:
        """It does if a part of it does. The cases are variables, and what reads the source but none of its facts."""
        scopes = self._scopes
        match node:
            case ast.Name():
                return scopes.variable.get(node) in self._dependent
            case ast.Attribute(attr=attr) if attr in SIZES and node not in self._foreign:
                return False
            case ast.Attribute(attr=attr) if attr in scopes.fields:
                is_filled_otherwise = not scopes.is_plain_field(node) and self.depends(node.value)
                return is_filled_otherwise or Variable(None, f".{attr}") in self._dependent
            case ast.Attribute(graph, "nodes" | "order" | "number_of_nodes") if self._is_networkx(graph):
                return False
            case ast.Call(ast.Name("len"), [graph]) if self._is_networkx(graph):
                return False
            case ast.Call(ast.Name("isinstance"), [ast.Name() as name, _]) if scopes.variable[name] in self._sources:
                return False
            case ast.Compare(ast.Attribute(attr="threshold" | "constraint"), [_], [ast.Constant(None)]):
                return False
            case ast.Call(ast.Name("len" | "list" | "sorted"), [sets], []) if self._is_own(sets, "sets"):  # names only
                return False
            case ast.comprehension(iter=sets, ifs=tests) if self._is_own(sets, "sets"):
                return any(map(self.depends, tests))
            case ast.FunctionDef() | ast.Lambda():  # its own parameters are the caller's business
                inside = set(ast.walk(node))
                read = {part: scopes.holder(part) for part in inside if isinstance(part, ast.Name | ast.Attribute)}
                return any(self.depends(part) for part, holder in read.items() if holder and holder.scope not in inside)
        return any(map(self.depends, ast.iter_child_nodes(node)))

    def lists_facts(self, node: ast.AST) -> bool:
        """Does every value of this loop also occur for the fullest instance?"""
        node = self._value(node)
        match node:
            case ast.Attribute(graph, "edges") if self._is_networkx(graph):
                return True
            case ast.Call(ast.Attribute(graph, "edges"), []) if self._is_networkx(graph):
                return True
            case ast.Call(ast.Name(name), [inner]) if name in _REORDERINGS:
                return self.lists_facts(inner)
            case ast.Call(ast.Name("cliques"), [ast.Attribute(attr="graph"), size]):
                return not self.depends(size)
            case ast.Call(owner, keys):
                return self._is_own(owner, *LISTINGS) and not any(map(self.depends, keys))
            case ast.Subscript(owner, key):
                return self._is_own(owner, "sets") and not self.depends(key)
        return self._is_own(node, "edges", "sets")

    def _value(self, node: ast.AST) -> ast.AST:
        """For a variable that only gives a name to an expression, that expression. Otherwise the node."""
        return node if self._scopes.holder(node) in self._changed else self._scopes.only_value(node)

    def _is_networkx(self, node: ast.AST) -> bool:
        """Is it the source's graph, converted and unchanged?"""
        value = self._value(node)
        return isinstance(value, ast.Call) and self._is_own(value.func, "to_networkx")

    def _is_own(self, node: ast.AST, *attributes: str) -> bool:
        """Is it one of these attributes of the source or its graph?"""
        return isinstance(node, ast.Attribute) and node.attr in attributes and node not in self._foreign

    def _has_unseen_callers(self, function: Function) -> bool:
        """Is it never called by its name, or also handed on?"""
        if isinstance(function, ast.Lambda) or not self._scopes.calls[function]:
            return True
        called = {call.func for call in self._scopes.calls[function]}
        return any(name.id in self._scopes.names(function) and name not in called for name in self._scopes.variable)

    def _spread(self) -> None:
        """One step towards the fixed point."""
        scopes = self._scopes
        for loop in scopes.nodes:
            if isinstance(loop, ast.For | ast.comprehension):
                self._dependent.update(self._dependent_targets(loop))
                if any(variable.scope is loop for variable in self._changed):  # to change an item changes the whole
                    self._change(scopes.holder(loop.iter))
        for write in scopes.writes:
            if self.depends(write.value) or self._is_steered(write):
                self._dependent.add(write.variable)
                if write.in_place:
                    self._changed.add(write.variable)
            if write.variable in self._changed and not write.in_place:  # another name for the same object
                self._change(scopes.holder(write.value))

    def _change(self, variable: Variable | None) -> None:
        if variable:
            self._changed.add(variable)
            self._dependent.add(variable)

    def _dependent_targets(self, loop: ast.For | ast.comprehension) -> Iterator[Variable]:
        target: ast.AST = loop.target
        match loop.iter, target:
            case ast.Call(ast.Attribute(sets, "items")), ast.Tuple([_, members]) if self._is_own(sets, "sets"):
                target = members  # the sets' names are the same in every instance
            case ast.Call(ast.Name("enumerate"), [facts, *_]), ast.Tuple([number, _]) if self.lists_facts(facts):
                target = number  # a fact's number depends on the other facts
        if self.depends(loop.iter) and not self.lists_facts(loop.iter):
            yield from (Variable(loop, node.id) for node in ast.walk(target) if isinstance(node, ast.Name))

    def _is_steered(self, write: Write) -> bool:
        """Do the facts decide whether this happens, and does the variable outlast that decision?"""
        scopes, scope = self._scopes, write.variable.scope
        if scope is write.at:  # an argument is passed
            return False
        for control in scopes.around(write.at):
            is_handed_out = write.in_place and control is scope and isinstance(control, Function)
            outlasts = scope is None or any(control not in scopes.around(use) for use in scopes.uses[write.variable])
            if (outlasts or is_handed_out) and self._steers(control, set()):
                return True
        return False

    def _steers(self, control: ast.AST, asked: set[ast.AST]) -> bool:
        """Do the facts decide whether, or how often, the code inside this runs? `asked` ends a recursion."""
        scopes = self._scopes
        match control:
            case ast.If(test) | ast.IfExp(test) | ast.Match(test):
                return self.depends(test)
            case ast.For(iter=test) | ast.While(test):
                return (self.depends(test) and not self._is_own(test, "sets")) or self.is_left_early(control)
            case ast.BoolOp() | ast.Try() | ast.With():
                return self.depends(control)
            case ast.FunctionDef() if control not in asked:
                asked.add(control)
                callers = (outer for call in scopes.calls.get(control, ()) for outer in scopes.around(call))
                return self.is_left_early(control) or any(self._steers(outer, asked) for outer in callers)
        return isinstance(control, ast.Lambda) or (isinstance(control, Comprehension) and self.depends(control))

    def is_left_early(self, control: ast.AST) -> bool:
        """Do the facts decide about a jump out of this loop or function?"""
        jumps = ast.Return if isinstance(control, Function) else ast.Return | ast.Break | ast.Continue
        inside = set(ast.walk(control)) - {control}
        return any(
            self._steers(outer, set())
            for jump in inside
            if isinstance(jump, jumps)
            for outer in self._scopes.around(jump)
            if outer in inside and not isinstance(outer, Function)
        )

"""Condition 6 of the cutoff lemma: a rule only hands its `classmates` on, all together, as parents.

No call can show this. Whatever can be iterated can be counted, and a rule may change its mind at the millionth
classmate. So the rule's text is read, and all is refused that is not known to be harmless.
"""

import ast
import linecache
import warnings
from collections.abc import Mapping, Set
from types import FunctionType

from problems.support.reachable import codes_within

_PLAIN = (ast.Expr, ast.Assign, ast.If, ast.For, ast.Return, ast.Pass, ast.Continue, ast.Break)
_READ_VARIABLES = {"locals", "vars", "eval", "exec", "f_locals"}


def hands_on_classmates(function: object) -> bool:
    """If so, the rule runs the same way for any number of classmates, and each parent set has all of them or none."""
    if type(function) is not FunctionType or vars(function):  # an attribute may give it another signature
        return False
    definitions = _definitions(function)
    return bool(definitions) and all(_only_hands_on(definition, function) for definition in definitions)


def _definitions(function: FunctionType) -> list[ast.FunctionDef | ast.Lambda]:
    """Those that start in the function's line and take `classmates`. None unless the text compiles to its code."""
    code = function.__code__
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse("".join(linecache.getlines(code.co_filename, function.__globals__)))
            if code not in list(codes_within(compile(tree, code.co_filename, "exec", dont_inherit=True))):
                return []
    except (SyntaxError, ValueError):
        return []
    return [
        node
        for node in ast.walk(tree)
        if isinstance(node, ast.FunctionDef | ast.Lambda)
        and [*getattr(node, "decorator_list", ()), node][0].lineno == code.co_firstlineno
        and any(isinstance(own, ast.arg) and own.arg == "classmates" for own in ast.walk(node.args))
    ]


def _only_hands_on(definition: ast.FunctionDef | ast.Lambda, function: FunctionType) -> bool:
    body = definition.body if isinstance(definition, ast.FunctionDef) else [ast.Expr(definition.body)]
    nodes = [node for statement in body for node in ast.walk(statement)]
    # Other statements, and a lambda, could bind a name unseen, or catch the error that too many parents raise.
    if any(isinstance(node, ast.stmt | ast.Lambda) and not isinstance(node, _PLAIN) for node in nodes):
        return False
    around = {part: node for node in nodes for part in ast.iter_child_nodes(node)}
    names = [node for node in nodes if isinstance(node, ast.Name)]
    code = function.__code__
    scores = code.co_varnames[0]
    used = [name.id for name in names] + [node.attr for node in nodes if isinstance(node, ast.Attribute)]
    if any(name in _READ_VARIABLES or name.startswith("__") for name in used):  # in a class, __x has two names
        return False
    if not all(_is_call(name, around) for name in names if name.id == scores):
        return False
    bound = {name for part in codes_within(code) for name in (*part.co_varnames, *part.co_cellvars, *part.co_freevars)}
    builtin_sets = {"set", "frozenset"} - bound - function.__globals__.keys()
    holders = ["classmates"]
    for holder in holders:  # grows by the variables that get a collection with the classmates
        for name in (name for name in names if name.id == holder):
            collection = _collection(name, around, builtin_sets)
            match around[collection]:
                case ast.Assign(targets=[ast.Name(id=variable)]):
                    holders += [] if variable in holders else [variable]
                case ast.Call(func=ast.Attribute(value=ast.Name(id=owner), attr="set"), args=[child, parents, _]) if (
                    owner == scores and parents is collection and not isinstance(child, ast.Starred)
                ):
                    pass
                case _:
                    return False
    return True


def _is_call(name: ast.Name, around: Mapping[ast.AST, ast.AST]) -> bool:
    """Is it the `scores` of `scores.set(…)` or `scores.add(…)`?"""
    method = around[name]
    is_writing = isinstance(method, ast.Attribute) and method.attr in ("set", "add")
    return is_writing and getattr(around[method], "func", None) is method


def _collection(node: ast.AST, around: Mapping[ast.AST, ast.AST], builtin_sets: Set[str]) -> ast.AST:
    """The largest expression around this one that only puts its members, and perhaps others, into a collection."""
    match outer := around[node]:
        case ast.Starred() if isinstance(around[outer], ast.Set | ast.List | ast.Tuple):
            return _collection(around[outer], around, builtin_sets)
        case ast.Call(func=ast.Name(id=kind), args=[only]) if kind in builtin_sets and only is node:
            return _collection(outer, around, builtin_sets)
        case ast.BinOp(op=ast.BitOr()) if isinstance(outer.right if node is outer.left else outer.left, ast.Set):
            return _collection(outer, around, builtin_sets)
    return node

"""Puts calls of the guards into the syntax tree of a user's file."""

import ast


class Guarding(ast.NodeTransformer):
    """Each method first rewrites what is inside its node, by `generic_visit`."""

    def visit_UnaryOp(self, node: ast.UnaryOp) -> ast.AST:
        """`~x` becomes `inverted(x)`."""
        self.generic_visit(node)
        return _call("inverted", node, node.operand) if _is_inversion(node) else node

    def visit_BinOp(self, node: ast.BinOp) -> ast.AST:
        """`a & ~b` and `~a & b` are right even for Python's truth values, so that ~ stays as it is."""
        if not isinstance(node.op, ast.BitAnd) or _is_inversion(node.left) == _is_inversion(node.right):
            return self.generic_visit(node)
        if _is_inversion(node.left):
            self.generic_visit(node.left)
            node.right = self.visit(node.right)
        else:
            node.left = self.visit(node.left)
            self.generic_visit(node.right)
        return node

    def visit_Compare(self, node: ast.Compare) -> ast.AST:
        """`x in y` becomes `x in asked(y)`. An f-string on either side is asked too."""
        self.generic_visit(node)
        if isinstance(node.left, ast.JoinedStr):
            node.left = _call("asked", node, node.left)
        right = node.comparators[-1]
        if isinstance(node.ops[-1], ast.In | ast.NotIn) or isinstance(right, ast.JoinedStr):
            node.comparators[-1] = _call("asked", node, right)
        return node

    def visit_Call(self, node: ast.Call) -> ast.AST:
        """`len(x)` and `x.get` get `asked(x)` for x, and `m.any({a, b})` becomes `m.any(gathered(m, [a, b]))`."""
        self.generic_visit(node)
        match node:
            case ast.Call(func=ast.Name(id="len"), args=[argument]):
                node.args = [_call("asked", node, argument)]
            case ast.Call(func=ast.Attribute(attr="get") as method):
                method.value = _call("asked", node, method.value)
            case ast.Call(func=ast.Attribute(ast.Name() as receiver, "any" | "all"), args=[ast.Set(members)]):
                node.args = [_call("gathered", node, receiver, ast.List(members, ast.Load()))]
            case ast.Call(func=ast.Attribute(ast.Name() as receiver, "any" | "all"), args=[ast.SetComp(member, loops)]):
                node.args = [_call("gathered", node, receiver, ast.ListComp(member, loops))]
        return node

    def visit_Try(self, node: ast.Try) -> ast.AST:
        """`try: s[v]` only asks whether there is such an item, so that statement stays as it is."""
        match node.body:
            case [ast.Expr(ast.Subscript()) as probe]:
                node.body = []
                self.generic_visit(node)
                node.body = [probe]
                return node
        return self.generic_visit(node)

    def visit_Expr(self, node: ast.Expr) -> ast.AST:
        """The statement `x` becomes `dropped(requirement_count(), [x], is_call)`."""
        self.generic_visit(node)
        node.value = _guarded_statement(node.value)
        return node


def _guarded_statement(value: ast.expr) -> ast.expr:
    match value:
        case ast.Constant() | ast.NamedExpr() | ast.Starred() | ast.Call(func=ast.Name(id="next")):
            return value
        case ast.Call(func=ast.Attribute(attr="require" | "append" | "pop" | "popleft" | "setdefault")):
            return value  # called for their effect
        case ast.Tuple() | ast.List():
            value.elts = [_guarded_statement(part) for part in value.elts]
            return value
    box = ast.List([value], ast.Load())
    is_call = ast.Constant(isinstance(value, ast.Call))
    return _call("dropped", value, _call("requirement_count", value), box, is_call)


def _is_inversion(node: ast.AST) -> bool:
    return isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.Invert)


def _call(guard: str, place: ast.AST, *arguments: ast.expr) -> ast.Call:
    """The call imports its guard, so that the user's module needs no further name."""
    function = ast.parse(f"__import__('problems').model.guards.building.{guard}", mode="eval").body
    for node in ast.walk(function):
        ast.copy_location(node, place)
    call = ast.copy_location(ast.Call(function, list(arguments), []), place)
    return ast.fix_missing_locations(call)

"""Rewrites docs/reference.md from the public names' signatures and docstrings.

python -m scripts.reference

It reads the source text, so that a signature appears as it was written, and a constant can have a docstring below it.
"""

import ast
import inspect
import re
from collections.abc import Iterator
from copy import deepcopy
from functools import cache
from importlib import import_module
from itertools import zip_longest
from pathlib import Path
from typing import NamedTuple

from scripts.doc_tables import table

ROOT = Path(__file__).resolve().parent.parent
PAGE = ROOT / "docs/reference.md"
MODULES = [
    "problems",
    "problems.formats",
    "reductions",
    "solvers",
    "verify",
    "verify.strategies",
    "verify.mutants",
    "bnsl_hardness.drawing",
]
INTRODUCTION = """\
# Python reference

The names on this page are public, and keep working in later releases. Everything else may change. A class also has the
members of the classes that it extends. `python -m scripts.reference` generates the page from the docstrings.

```python
import reductions
from problems import Clique, Graph
from solvers import solve

source = Clique(Graph("abcd", ["ab", "ac", "bc", "cd"]), 3)
reduction = reductions.get("clique")
result = solve(reduction(source))
assert reduction.backward(source, result.certificate) == ["a", "b", "c"]
```"""

# Members that only the toolkit's other modules use. To list one would be a promise to keep it.
INTERNAL = {
    "Assignment": {"flags"},
    "Choice": {"items", "chosen"},
    "Decision": {"usage", "read", "write"},
    "Model": {"usage"},
    "ModelError": {"also"},
    "Parameter": {"among", "values", "others"},
    "Problem": {"facts_help", "is_pairwise", "support", "typical_supports"},
    "Reduction": {"requirements", "require_applicable"},
    "Report": {"takes", "count", "totals", "add", "absorb", "objection", "conclude"},
    "Subset": {"conditions"},
    "Rules": {"budget", "builder", "can_forecast", "chained", "declared", "counts", "outline", "require_complete"},
}
# Base classes whose members are all internal, also where a public class overrides them.
INTERNAL_BASES = {"Requirements", "Shape", "Dependent", "Shown", "Assertable", "Unknown"}
OPERATORS = {"__call__", "__add__", "__getitem__", "__invert__"}


class Definition(NamedTuple):
    """A function, a class or an assignment in a module's source. Its `text` is the docstring, or empty."""

    name: str
    node: ast.stmt
    text: str
    module: str


def definitions(body: list[ast.stmt], module: str) -> dict[str, Definition]:
    """What the statements define. Of a function's overloads, that leaves the implementation."""
    found = {}
    for node, following in zip_longest(body, body[1:]):
        match node:
            case ast.FunctionDef(name) | ast.ClassDef(name):
                found[name] = Definition(name, node, ast.get_docstring(node) or "", module)
            case ast.AnnAssign(ast.Name(name)) | ast.Assign([ast.Name(name)]):
                found[name] = Definition(name, node, attribute_docstring(following), module)
            case ast.Assign([ast.Tuple(targets)]):
                for target in targets:
                    found[target.id] = Definition(target.id, node, attribute_docstring(following), module)
    return found


def attribute_docstring(statement: ast.stmt | None) -> str:
    match statement:
        case ast.Expr(ast.Constant(str(text))):
            return inspect.cleandoc(text)
    return ""


@cache
def source_of(module: str) -> ast.Module:
    return ast.parse(inspect.getsource(import_module(module)))


@cache
def find(module: str, name: str) -> Definition | None:
    """Follows the imports to where the toolkit defines the name. None for a name of Python or of a library."""
    body = source_of(module).body
    own = definitions(body, module)
    if name in own:
        return own[name]
    for node in body:
        if isinstance(node, ast.ImportFrom) and (ROOT / node.module.partition(".")[0]).is_dir():
            for alias in node.names:
                if name == (alias.asname or alias.name):
                    return find(node.module, alias.name)
    return None


@cache
def public(module: str) -> list[Definition]:
    return [find(module, name) for name in sorted(import_module(module).__all__, key=str.lower)]


def is_public(definition: Definition) -> bool:
    return any(definition in public(module) for module in MODULES)


def lineage(cls: Definition) -> list[Definition]:
    """The toolkit's classes that it extends, most basic first, and then the class itself."""
    classes = []
    for base in cls.node.bases:
        found = find(cls.module, ast.unparse(base).partition("[")[0])
        if found:
            classes += lineage(found)
    return [*classes, cls]


def members(cls: Definition) -> list[Definition]:
    """Its fields, properties and methods, except the internal ones and those that a public base class lists."""
    shown, hidden = {}, set()
    for owner in lineage(cls):
        own = definitions(owner.node.body, owner.module)
        hidden |= INTERNAL.get(owner.name, set())
        if owner.name in INTERNAL_BASES or (owner != cls and is_public(owner)):
            hidden |= own.keys()
        shown |= own
    return [
        member
        for name, member in shown.items()
        if name not in hidden and (not name.startswith("_") or (name in OPERATORS and member.text))
    ]


def decorators(node: ast.FunctionDef | ast.ClassDef) -> set[str]:
    """Their names, without a module or arguments."""
    return {ast.unparse(decorator).partition("(")[0].rpartition(".")[2] for decorator in node.decorator_list}


def parameters(function: ast.FunctionDef, *, is_method: bool) -> str:
    """Those that a caller passes: neither `self`, nor the `draw` of a Hypothesis strategy."""
    arguments = deepcopy(function.args)
    takes_self = is_method and "staticmethod" not in decorators(function)
    if takes_self or "composite" in decorators(function):
        del (arguments.posonlyargs or arguments.args)[0]
    return ast.unparse(arguments)


def function_signature(function: ast.FunctionDef, *, is_method: bool) -> str:
    returned = ast.unparse(function.returns)
    if decorators(function) & {"property", "cached_property"}:
        return f"{function.name}: {returned}"
    if "contextmanager" in decorators(function):
        returned = "ContextManager"
    if "composite" in decorators(function):
        returned = f"st.SearchStrategy[{returned}]"
    return f"{function.name}({parameters(function, is_method=is_method)}) -> {returned}"


def type_of(field: ast.AnnAssign) -> str:
    """Without the shape that `Annotated` adds."""
    match field.annotation:
        case ast.Subscript(ast.Name("Annotated"), ast.Tuple([plain, *_])):
            return ast.unparse(plain)
    return ast.unparse(field.annotation)


def field_parameter(field: ast.AnnAssign) -> str | None:
    """The field as a parameter of its dataclass, or None if it is none."""
    annotation = type_of(field)
    default = ast.unparse(field.value) if field.value else ""
    if annotation.startswith("ClassVar") or "init=False" in default:
        return None
    if default.startswith("field("):
        default = "..." if "default" in default else ""
    parameter = f"{field.target.id}: {annotation}"
    return f"{parameter}={default}" if default else parameter


def class_signature(cls: Definition) -> str:
    """How it is called: with the parameters of the nearest constructor, which a dataclass makes of its fields."""
    if "Decision" in [owner.name for owner in lineage(cls)]:  # only a model makes these
        return f"{cls.name}(...)"
    fields = {}
    called_with = "..." if cls.node.bases else ""
    # The fields of an internal base come first and are not shown, so the others must be given by name.
    keywords_only = ""
    for owner in lineage(cls):
        own = definitions(owner.node.body, owner.module)
        if "dataclass" in decorators(owner.node) or "NamedTuple" in map(ast.unparse, owner.node.bases):
            if owner.name in INTERNAL_BASES:
                keywords_only = "*, "
            else:
                fields |= {name: one.node for name, one in own.items() if isinstance(one.node, ast.AnnAssign)}
            called_with = keywords_only + ", ".join(filter(None, map(field_parameter, fields.values())))
        constructor = own.get("__init__") or own.get("__new__")
        if constructor:
            called_with = parameters(constructor.node, is_method=True)
    return f"{cls.name}({called_with})"


def markdown(docstring: str) -> str:
    """The docstring, with its doctests in code blocks."""
    return re.sub(r"(?m)^>>> .*(\n.+)*", r"```pycon\n\g<0>\n```", docstring)


def member_item(member: Definition) -> str:
    if isinstance(member.node, ast.FunctionDef):
        signature = function_signature(member.node, is_method=True)
    elif isinstance(member.node, ast.AnnAssign):
        signature = f"{member.name}: {type_of(member.node)}"
    else:
        signature = member.name
    lines = [f"  {line}".rstrip() for line in markdown(member.text).splitlines()]
    return "\n".join([f"- `{signature}`", *lines])


def details(module: str, definition: Definition) -> Iterator[str]:
    """The paragraphs about one name."""
    yield f"### {module}.{definition.name}"
    if isinstance(definition.node, ast.FunctionDef):
        yield f"`{function_signature(definition.node, is_method=False)}`"
    if isinstance(definition.node, ast.ClassDef):
        yield f"`{class_signature(definition)}`"
        bases = [f"`{base.name}`" for base in lineage(definition)[:-1] if is_public(base)]
        if bases:
            yield f"Extends {bases[-1]}."
    yield markdown(definition.text)
    if isinstance(definition.node, ast.ClassDef):
        yield "\n".join(map(member_item, members(definition)))


def summary(definition: Definition) -> str:
    """The docstring's first line, with the rest of a sentence that it leaves open."""
    lines = []
    for line in definition.text.partition("\n\n")[0].splitlines():
        lines.append(line)
        if line.endswith((".", "?")):
            break
    return " ".join(lines)


def page() -> str:
    paragraphs = [INTRODUCTION]
    for module in MODULES:
        paragraphs.append(f"## {module}")
        paragraphs.append(table(["Name", "What it is"], [(f"`{one.name}`", summary(one)) for one in public(module)]))
        for definition in public(module):
            paragraphs += details(module, definition)
    return "\n\n".join(filter(None, paragraphs)) + "\n"


def undocumented() -> Iterator[str]:
    """The public names, methods and properties that have no docstring."""
    for module in MODULES:
        for definition in public(module):
            if not definition.text:
                yield f"{module}.{definition.name}"
            if isinstance(definition.node, ast.ClassDef):
                for member in members(definition):
                    if isinstance(member.node, ast.FunctionDef) and not member.text:
                        yield f"{module}.{definition.name}.{member.name}"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
    for name in undocumented():
        print(f"{name} has no docstring")

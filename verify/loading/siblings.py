"""A user's file that means its own `problems.py`, say, where the toolkit's package has that name."""

import ast
from collections.abc import Iterator
from pathlib import Path

from bnsl_guard import PACKAGES
from problems import InputError


def refuse_import_of_a_namesake(path: Path) -> None:
    """Checked before the file runs: if both have a `VertexCover`, it would get the wrong one without an error."""
    for package, name, line in _taken(path):
        for sibling in (path.with_name(f"{package}.py"), path.with_name(package)):
            if sibling != path and not path.with_name("bnsl_guard").is_dir() and name in _offered(sibling):
                raise InputError(
                    f"{path}, line {line}: `{package}` is the toolkit's package here, so {name} cannot come from "
                    f"{sibling}. Rename that, to my_{sibling.name} for example, and import it by the new name"
                )


def _taken(path: Path) -> Iterator[tuple[str, str, int]]:
    """Each `from package import name`, `import package.name` and `package.name`, with its line."""
    for node in ast.walk(_parsed(path)):
        match node:
            case ast.ImportFrom(module=str(module), level=0):
                dotted = [f"{module}.{alias.name}" for alias in node.names]
            case ast.Import():
                dotted = [alias.name for alias in node.names]
            case ast.Attribute(value=ast.Name(id=owner)):
                dotted = [f"{owner}.{node.attr}"]
            case _:
                continue
        for package, *names in (text.split(".") for text in dotted):
            if package in PACKAGES and names:
                yield package, names[0], node.lineno


def _offered(path: Path) -> set[str]:
    """The names that a file or a folder defines itself."""
    if path.is_dir():
        return {file.stem for file in path.glob("*.py")} | _offered(path / "__init__.py")
    names = set()
    for node in _parsed(path).body:
        match node:
            case ast.ClassDef(name=name) | ast.FunctionDef(name=name) | ast.Assign(targets=[ast.Name(id=name)]):
                names.add(name)
            case ast.ImportFrom(level=1):
                names |= {alias.asname or alias.name for alias in node.names}
    return names


def _parsed(path: Path) -> ast.Module:
    try:
        return ast.parse(path.read_bytes())
    except (OSError, SyntaxError, ValueError):  # running the file will say so
        return ast.Module([], [])

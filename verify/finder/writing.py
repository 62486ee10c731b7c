"""What the finder hands on is the text of a Python file. This has the parts that all such texts share."""

import json
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from problems import Problem
from problems.library import is_shipped_problem
from reductions import Reduction


class Find(NamedTuple):
    text: str
    new_vertices: dict[str, int]
    parameters: Sequence[int | None]
    """Those that it is to be proved for. None stands for all."""
    note: str = ""


def expression(terms: Iterable[tuple[str, int]]) -> str:
    """Such as `n + 2 * m - 1`. The constant has no name."""
    text = ""
    for name, factor in sorted(terms, key=lambda term: term[1] < 0):
        product_ = name if abs(factor) == 1 and name else f"{abs(factor)} * {name}" if name else str(abs(factor))
        text += f" {'+' if factor > 0 else '-'} {product_}" if factor else ""
    return text.removeprefix(" + ").replace(" - ", "-", text.startswith(" - ")) or "0"


def function(decorator: str, name: str, arguments: Sequence[str], body: Sequence[str]) -> list[str]:
    """Nothing, if it has no body."""
    head = [f"@rules.{decorator}", f"def {name}({', '.join(arguments)}):"]
    return ["", "", *head, *(f"    {line}" for line in body)] if body else []


def file_text(problems: Sequence[type[Problem]], target_name: str, body: Sequence[str]) -> str:
    text = "\n".join(body)
    names = {problem.__name__ for problem in problems if is_shipped_problem(problem)}
    names |= {name for name in ("Gadget", "edge") if f" {name}(" in text or f"({name}(" in text}
    imports = ["from math import comb", ""] if "comb(" in text else []
    imports += [f"from problems import {', '.join(sorted(names))}"] if names else []
    imports += ["from reductions import Reduction, Rules", *_own_imports(problems)]
    summary = f"From {problems[0].name} to {target_name}, as `bnsl find reduction` has found it."
    return "\n".join([json.dumps(summary, ensure_ascii=False).join(['""'] * 2), "", *imports, "", text, ""])


def closing_lines(source: type[Problem], target: type[Problem], target_name: str, requires: str = "") -> list[str]:
    arguments = [json.dumps(f"{source.name}-to-{target_name}"), source.__name__, target.__name__, "rules"]
    return ["", "", f"reduction = Reduction({', '.join([*arguments, *filter(None, [requires])])})"]


def file_of(problem: type[Problem]) -> Path | None:
    """Of a user's class. One from a notebook has none."""
    file = getattr(sys.modules.get(problem.__module__), "__file__", None)
    return Path(file) if file and not is_shipped_problem(problem) else None


def _own_imports(problems: Sequence[type[Problem]]) -> list[str]:
    lines = []
    for problem in dict.fromkeys(problem for problem in problems if not is_shipped_problem(problem)):
        file = file_of(problem)
        is_imported = file is None or problem.__module__.rpartition(".")[2] in (file.stem, file.parent.name)
        lines.append(f"from {problem.__module__ if is_imported or not file else file.stem} import {problem.__name__}")
    return lines


def loaded(text: str, problems: Sequence[type[Problem]]) -> Reduction:
    """A user's own classes are handed to it, as importing them would run their file again."""
    own_imports = _own_imports(problems)
    code = "\n".join("" if line in own_imports else line for line in text.splitlines())
    names: dict[str, Any] = {"__name__": "found"} | {p.__name__: p for p in problems if not is_shipped_problem(p)}
    exec(compile(code, "found.py", "exec"), names)
    reduction: Reduction = names["reduction"]
    return reduction

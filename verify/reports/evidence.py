"""What a failure shows: the law, the instances, the certificate, and a command that repeats it."""

import dataclasses
import json
import os
import shlex
import shutil
import sys
from pathlib import Path
from typing import Any

from problems import Problem, Solution
from problems.formats import to_json
from problems.formats.writers.certificates import certificate_json, certificate_text
from problems.shapes.anatomy import anatomy
from problems.support.reachable import is_users_file
from verify.laws.checking import LAWS, Verdict
from verify.loading.shipped import locate

_SHOWN, _SHOWN_OF_MANY = 60, 6  # vertices, edges or the like
_LONGEST = 400  # characters


def shown_certificate(verdict: Verdict) -> tuple[str, Problem, Any] | None:
    """The one that should not exist or could not be mapped, with its side and that side's instance."""
    found = verdict.witness if verdict.mapped_from is None else verdict.mapped_from
    is_of_image = verdict.law in ("sound", "backward", "optimum")
    side, owner = ("target", verdict.image) if is_of_image else ("source", verdict.instance)
    return None if found is None or owner is None else (side, owner, found)


def evidence(verdict: Verdict) -> dict[str, Any]:
    image, shown = verdict.image, shown_certificate(verdict)
    return {
        "image": to_json(image) if image is not None and dataclasses.is_dataclass(image) else None,
        "side": shown and shown[0],
        "certificate": shown and certificate_json(shown[1], shown[2]),
        **({"optima": verdict.optima} if verdict.optima else {}),
    }


def unshrunk_json(failure: Verdict | None) -> dict[str, Any] | None:
    """The counterexample as it was found, if shrinking has made it degenerate."""
    return to_json(failure.unshrunk.instance) if failure and failure.unshrunk else None


def _contents(instance: Problem, *, is_image: bool) -> str:
    """`bnsl reduce` and the JSON have all of a large image."""
    shapes = anatomy(type(instance))
    text = shapes.contents(instance, _SHOWN)
    if len(text) <= _LONGEST or not is_image:
        return text
    return _shortened(f"{shapes.summary(instance)}; {shapes.contents(instance, _SHOWN_OF_MANY)}")


def _shortened(text: str) -> str:
    return text if len(text) <= _LONGEST else f"{text[:_LONGEST]}…"


def evidence_lines(verdict: Verdict) -> list[tuple[str, str]]:
    """What a person needs to see the mistake, each part with its title."""
    lines = []
    for title, side, answer in (("source", verdict.instance, verdict.source), ("image", verdict.image, verdict.target)):
        if side is not None:
            kind = "" if answer == "unknown" else f"a {answer}-instance of {side.name}: "
            lines.append((title, kind + _contents(side, is_image=title == "image")))
    if shown := shown_certificate(verdict):
        name, owner, found = shown
        text = certificate_text(owner, found)
        if deleted := _deleted(owner, found):
            text += f"; deleted: {', '.join(deleted)}"
        title = "witness" if verdict.mapped_from is None else "map input"
        kind = "an optimal solution" if verdict.law == "optimum" else "a valid certificate"
        lines.append((title, f"{kind} of the {'image' if name == 'target' else name}: {_shortened(text)}"))
    return lines


def _deleted(owner: Problem, certificate: object) -> list[str]:
    """The vertices or edges that a network deletes to obey its constraint. Its text has only the arcs."""
    data = certificate_json(owner, certificate) if isinstance(certificate, Solution) else None
    items = data["deleted"] if isinstance(data, dict) else None
    return [item if isinstance(item, str) else "–".join(item) for item in items or ()]


def describe_failure(name: str, verdict: Verdict) -> str:
    return "\n".join(line.replace("\n", "\\n") for line in failure_lines(name, verdict))


def failure_lines(name: str, verdict: Verdict) -> list[str]:
    """The law, the evidence, and a command that shows the failure again."""
    instance = json.dumps(to_json(verdict.instance))
    kind = "solver fault, not a counterexample" if verdict.status == "solver-fault" else "counterexample"
    lines = [
        ("broken", LAWS[verdict.law or ""]),
        ("cause", verdict.message),
        *evidence_lines(verdict),
        ("instance", instance),
        ("reproduce", reproduction(name, verdict)),
    ]
    shown = [f"{name}: {kind}", *_titled(lines), *verdict.traceback.splitlines()]
    if found := verdict.unshrunk:
        shown.append("  That instance is degenerate, and may fail for a reason of its own. Before shrinking, it was:")
        lines = [("cause", found.message), *evidence_lines(found), ("unshrunk", json.dumps(to_json(found.instance)))]
        shown += [f"  {line}" for line in _titled(lines)]
    return shown


def _titled(lines: list[tuple[str, str]]) -> list[str]:
    return [f"  {title + ':':10} {text}" for title, text in lines]


def reproduction(name: str, verdict: Verdict) -> str:
    """A shell command if the reduction can be named in one, and else a call in Python."""
    instance = json.dumps(to_json(verdict.instance))
    found = locate(verdict.reduction) if verdict.reduction else name
    if found is not None:
        program = _program("bnsl", "bnsl_hardness")
        if verdict.reduction and found != verdict.reduction.name and (folders := _source_folders()):
            program = f"PYTHONPATH={shlex.quote(os.pathsep.join(folders))} {program}"
        return f"printf %s {shlex.quote(instance)} | {program} check {shlex.quote(found)} -"
    call = f"check_laws(reduction, {verdict.instance!r})"
    if test := os.environ.get("PYTEST_CURRENT_TEST"):
        return f"{_program('pytest', 'pytest')} {shlex.quote(_from_anywhere(test.rpartition(' ')[0]))}  # or {call}"
    return call


def _source_folders() -> list[str]:
    """Those on this process's path that a user's packages came from, as in pytest's `pythonpath`."""
    files = [getattr(module, "__file__", None) for name, module in list(sys.modules.items()) if "." not in name]
    packages = [Path(file).parent for file in files if isinstance(file, str) and is_users_file(file)]
    roots = {str(folder.parent if (folder / "__init__.py").exists() else folder) for folder in packages}
    return [folder for folder in dict.fromkeys(sys.path[1:]) if folder in roots]


def _program(name: str, module: str) -> str:
    """A virtual environment need not be active."""
    own = Path(sys.executable).with_name(name)
    if not own.exists():
        return name if shutil.which(name) else f"{shlex.quote(sys.executable)} -m {module}"
    is_running = Path(sys.argv[0]).name == name == "bnsl"
    return name if is_running or shutil.which(name) == str(own) else shlex.quote(str(own))


def _from_anywhere(test: str) -> str:
    """pytest names a test from its root folder, which is the working folder or one above."""
    file = test.partition("::")[0]
    return next((str(root / test) for root in (Path.cwd(), *Path.cwd().parents) if (root / file).is_file()), test)
